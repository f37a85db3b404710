#include "server/surveyor.h"

#include "view/mark.h"
#include "view/survey.h"
#include "view/survey_file.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

/// All times are in seconds.
enum {
  SHARE      = 20,        ///< Each second of work is paid for with so many before the next survey
  LOOK_SHARE = 2 * SHARE, ///< Likewise before the next look, so that looks leave time for surveys

  LOOK_INTERVAL = 2,
  A_MOMENT      = 5,  ///< For so long after a look, the counts are taken to be the same
  LATELY        = 60, ///< For so long after a query, the database is looked at

  PAUSE_AFTER_SILENCE = 10, ///< Long enough that a wrong password does not lock the user out
  PAUSE_AFTER_FAILURE = 30,
  PAUSE_PAST_LIMITS   = 3600,
};

struct SvSharedSurvey {
  const SvSurvey* survey;
  SvSurvey        outdated; ///< The same without its bookmark
  SvSurveyFile    file;     ///< Knows the checksum under which it is stored
  atomic_size_t   users;
  SvArena         arena;
};

struct SvSurveyor {
  pthread_t   thread;
  atomic_bool is_cancelled;

  // These are the thread's own.
  void (*log)(SvText line);
  SvNeo4j*     client;
  SvWatch      watch;
  SvSurveyFile file;
  SvArena      arena;
  double       earliest_look; ///< Like all times here, on the clock of sv_now()
  double       next_look;
  double       earliest_survey;
  double       surveyed_at;
  bool         has_complained; ///< The last survey could not be taken or stored

  pthread_mutex_t lock; ///< Guards all that follows
  pthread_cond_t  has_news;
  SvSharedSurvey*
         newest; ///< May be NULL. Only the thread replaces it, so it reads without the lock
  bool   is_outdated;
  bool   has_report; ///< A query has seen a change since the last look began
  bool   is_resting; ///< The thread does not look until a query wakes it
  double agreed_at;  ///< When the database last had the mark of `newest`
  double queried_at;
};

// Shared surveys

static SvSharedSurvey* new_shared(const SvSurveyor* surveyor) {
  SvSharedSurvey* shared = sv_allocate(1, sizeof(SvSharedSurvey));
  shared->file           = surveyor->file;
  shared->users          = 1;
  return shared;
}

static void release(SvSharedSurvey* shared) {
  if (shared && atomic_fetch_sub(&shared->users, 1) == 1) {
    sv_arena_free(&shared->arena);
    free(shared);
  }
}

/// Lends `shared` from now on, and takes over the caller's use of it.
static void publish(SvSurveyor* surveyor, SvSharedSurvey* shared, double agreed_at) {
  shared->outdated               = *shared->survey;
  shared->outdated.mark.bookmark = SV_TEXT("");

  pthread_mutex_lock(&surveyor->lock);
  SvSharedSurvey* older = surveyor->newest;
  surveyor->newest      = shared;
  surveyor->is_outdated = !shared->survey->mark.bookmark.length;
  surveyor->agreed_at   = agreed_at;
  pthread_mutex_unlock(&surveyor->lock);
  release(older);
}

/// Publishes the stored survey if it has `mark`, or in any case if that is NULL.
static bool adopt_stored(SvSurveyor* surveyor, const SvMark* mark) {
  SvSharedSurvey* stored = new_shared(surveyor);
  stored->survey         = sv_survey_load(&stored->file, &stored->arena);
  if (!stored->survey || (mark && !sv_marks_agree(stored->survey->mark, *mark))) {
    release(stored);
    return false;
  }
  publish(surveyor, stored, mark ? sv_now() : -INFINITY);
  return true;
}

// The thread

/// Logs the first of a run of failures.
static void complain(SvSurveyor* surveyor, const char* effect, const SvError* trouble) {
  if (sv_failed(trouble) && !surveyor->has_complained && !surveyor->is_cancelled) {
    SvBuffer line = {0};
    sv_buffer_format(&line, "starview: %s: ", effect);
    sv_error_format(trouble, &line);
    surveyor->log(sv_buffer_text(&line));
    sv_buffer_free(&line);
  }
  surveyor->has_complained = sv_failed(trouble);
}

/// Takes, publishes and stores a survey. Returns the least pause before the next.
static double take_survey(SvSurveyor* surveyor) {
  SvError         trouble = {0};
  SvSharedSurvey* taken   = new_shared(surveyor);
  double          pause   = 0;
  surveyor->surveyed_at   = sv_now();
  taken->survey = sv_survey_take(surveyor->client, &surveyor->watch, &taken->arena, &trouble);
  if (taken->survey) {
    publish(surveyor, taken, sv_now());
    sv_survey_store(&taken->file, taken->survey, &trouble);
    complain(surveyor, "only this server has its survey", &trouble);
  } else {
    release(taken);
    complain(surveyor, "queries go without a new survey", &trouble);
    pause = trouble.status == SV_OVER_BUDGET ? PAUSE_PAST_LIMITS : PAUSE_AFTER_FAILURE;
  }
  sv_error_clear(&trouble);
  return pause;
}

/// Whether there is a survey that has `mark`. Another process may have stored one.
static bool has_current_survey(SvSurveyor* surveyor, SvMark mark) {
  const SvSharedSurvey* newest = surveyor->newest;
  const bool            agrees = newest && sv_marks_agree(newest->survey->mark, mark);
  pthread_mutex_lock(&surveyor->lock);
  surveyor->is_outdated = !agrees;
  surveyor->agreed_at   = agrees ? sv_now() : -INFINITY;
  pthread_mutex_unlock(&surveyor->lock);
  if (newest && !agrees) {
    sv_survey_outdate(&newest->file);
  }
  return agrees || adopt_stored(surveyor, &mark);
}

/// Looks at the database, surveys it if that is needed and due, and sets the times for more.
static void do_round(SvSurveyor* surveyor) {
  const double start   = sv_now();
  SvArena      arena   = {0};
  SvError      trouble = {0}; // Queries will meet the same, and report it
  SvMark       mark    = {0};
  const bool   answers =
      sv_mark_read(sv_mark_ask(surveyor->client, &surveyor->watch, &arena), &mark, &trouble);
  const bool is_needed = answers && !has_current_survey(surveyor, mark);
  sv_error_clear(&trouble);
  sv_arena_free(&arena);

  const double looked = sv_now();
  const double pause  = is_needed && start >= surveyor->earliest_survey ? take_survey(surveyor) : 0;
  sv_neo4j_forget(surveyor->client);

  // Waiting in vain is no work for Neo4j, and must not put off the survey for long.
  const double end  = sv_now();
  const double work = answers ? end - start : 0;
  surveyor->earliest_look =
      answers ? start + LOOK_SHARE * (looked - start) : end + PAUSE_AFTER_SILENCE;
  surveyor->next_look = fmax(surveyor->earliest_look, end + LOOK_INTERVAL);
  surveyor->earliest_survey =
      fmax(fmax(surveyor->earliest_survey, start) + SHARE * work, end + pause);
}

/// When the next round is due, which is never for a server that nobody asks. Needs the lock.
static double next_round(const SvSurveyor* surveyor) {
  if (surveyor->has_report) {
    return surveyor->earliest_look;
  }
  if (surveyor->next_look < surveyor->queried_at + LATELY) {
    return surveyor->next_look;
  }
  const bool is_wanted = surveyor->is_outdated && surveyor->queried_at > surveyor->surveyed_at;
  return is_wanted ? fmax(surveyor->next_look, surveyor->earliest_survey) : INFINITY;
}

/// Waits until a round is due. False if the thread is to end.
static bool await_round(SvSurveyor* surveyor) {
  pthread_mutex_lock(&surveyor->lock);
  for (double due = 0; !surveyor->is_cancelled && (due = next_round(surveyor)) > sv_now();) {
    surveyor->is_resting = due > surveyor->next_look;
    if (isinf(due)) {
      pthread_cond_wait(&surveyor->has_news, &surveyor->lock);
    } else {
      const struct timespec until = {(time_t)due, (long)((due - floor(due)) * 1e9)};
      pthread_cond_timedwait(&surveyor->has_news, &surveyor->lock, &until);
    }
  }
  surveyor->has_report = false;
  pthread_mutex_unlock(&surveyor->lock);
  return !surveyor->is_cancelled;
}

static void* run_thread(void* surveyor) {
  do {
    do_round(surveyor);
  } while (await_round(surveyor));
  return NULL;
}

static bool is_cancelled(void* surveyor) {
  return ((SvSurveyor*)surveyor)->is_cancelled;
}

// What other threads call

static void destroy(SvSurveyor* surveyor) {
  release(surveyor->newest);
  sv_neo4j_free(surveyor->client);
  sv_arena_free(&surveyor->arena);
  pthread_cond_destroy(&surveyor->has_news);
  pthread_mutex_destroy(&surveyor->lock);
  free(surveyor);
}

SvSurveyor* sv_surveyor_start(const SvNeo4jSettings* settings, void (*log)(SvText line),
                              SvError*               error) {
  SvSurveyor* surveyor = sv_allocate(1, sizeof(SvSurveyor));
  surveyor->log        = log;
  surveyor->client     = sv_neo4j_new(settings);
  surveyor->watch      = (SvWatch){.is_cancelled = is_cancelled, .context = surveyor};
  surveyor->file       = sv_survey_file(settings, &surveyor->arena);
  surveyor->queried_at = -INFINITY;

  pthread_condattr_t clock;
  pthread_condattr_init(&clock);
  pthread_condattr_setclock(&clock, CLOCK_MONOTONIC);
  pthread_cond_init(&surveyor->has_news, &clock);
  pthread_condattr_destroy(&clock);
  pthread_mutex_init(&surveyor->lock, NULL);

  adopt_stored(surveyor, NULL);
  if (pthread_create(&surveyor->thread, NULL, run_thread, surveyor) != 0) {
    destroy(surveyor);
    sv_error_set(error, SV_FAILED, "cannot start the thread that surveys the database");
    return NULL;
  }
  return surveyor;
}

SvSurveyLoan sv_surveyor_lend(SvSurveyor* surveyor) {
  const double now = sv_now();
  pthread_mutex_lock(&surveyor->lock);
  SvSurveyLoan loan = {.shared = surveyor->newest};
  if (loan.shared) {
    ++loan.shared->users;
    loan.survey       = surveyor->is_outdated ? &loan.shared->outdated : loan.shared->survey;
    loan.counts_agree = !surveyor->is_outdated && now < surveyor->agreed_at + A_MOMENT;
  }
  if (surveyor->is_resting) {
    surveyor->is_resting = false;
    pthread_cond_signal(&surveyor->has_news);
  }
  surveyor->queried_at = now;
  pthread_mutex_unlock(&surveyor->lock);
  return loan;
}

void sv_surveyor_report_change(SvSurveyor* surveyor, SvSurveyLoan loan) {
  pthread_mutex_lock(&surveyor->lock);
  if (loan.shared == surveyor->newest && !surveyor->is_outdated) {
    surveyor->is_outdated = true;
    surveyor->has_report  = true;
    pthread_cond_signal(&surveyor->has_news);
  }
  pthread_mutex_unlock(&surveyor->lock);
}

void sv_surveyor_give_back(SvSurveyLoan loan) {
  release(loan.shared);
}

void sv_surveyor_cancel(SvSurveyor* surveyor) {
  if (surveyor) {
    pthread_mutex_lock(&surveyor->lock);
    surveyor->is_cancelled = true;
    pthread_cond_signal(&surveyor->has_news);
    pthread_mutex_unlock(&surveyor->lock);
  }
}

void sv_surveyor_free(SvSurveyor* surveyor) {
  if (surveyor) {
    sv_surveyor_cancel(surveyor);
    pthread_join(surveyor->thread, NULL);
    destroy(surveyor);
  }
}
