#include "rml/run/pass.h"

#include "rml/run/maker.h"
#include "rml/source/unfold.h"

#include <pthread.h>
#include <stdatomic.h>

enum {
  /// With so much in its outbox, a thread waits for its turn before its batch is finished.
  FULL_OUTBOX = 2 << 20,
  /// Likewise after so many unfoldings, so that a record that gives little can be interrupted.
  LONG_UNFOLDING = 1 << 16,
  /// The joins' memory is asked for at once for so many rows.
  PREFETCHED_ROWS = 32,
  CACHE_LINES     = 128,
};

typedef struct {
  SvRmlRun*        run;
  const SvRmlPass* pass;
  SvError*         error; ///< The failure in the earliest batch
  atomic_bool      has_failed;

  pthread_mutex_t reading; ///< Guards the next four
  SvRmlReader*    reader;
  size_t          batches_read;
  size_t          rows_read;
  bool            is_exhausted;

  pthread_mutex_t waiting; ///< Guards `turn`
  pthread_cond_t  turn_passed;
  size_t          turn; ///< The batch that is to be delivered next
} Team;

typedef struct {
  Team*     team;
  pthread_t thread;
  SvError   error;

  SvRmlBatch batch;
  size_t     batch_number;
  size_t     rows_before; ///< In earlier batches

  SvRmlMaker       maker;
  SvRmlOutbox      outbox;
  SvRmlUnfolding** unfoldings; ///< For each task, once it is needed
} Worker;

static bool take_batch(Worker* worker) {
  Team* team = worker->team;
  sv_arena_reset(&worker->batch.arena);
  worker->batch = (SvRmlBatch){.arena = worker->batch.arena};

  pthread_mutex_lock(&team->reading);
  const bool takes = !team->is_exhausted && !team->has_failed;
  if (takes) {
    team->is_exhausted = !team->reader->read(team->reader, &worker->batch, &worker->error) ||
                         !worker->batch.rows.count;
    worker->batch_number = team->batches_read++;
    worker->rows_before  = team->rows_read;
    team->rows_read += worker->batch.rows.count;
  }
  pthread_mutex_unlock(&team->reading);
  return takes;
}

/// Waits for the worker's turn, which it then keeps, and delivers its outbox or its failure.
/// Returns whether the pass goes on.
static bool deliver(Worker* worker) {
  Team*     team = worker->team;
  SvRmlRun* run  = team->run;
  pthread_mutex_lock(&team->waiting);
  while (team->turn != worker->batch_number) {
    pthread_cond_wait(&team->turn_passed, &team->waiting);
  }
  pthread_mutex_unlock(&team->waiting);

  if (team->has_failed) {
    return false;
  }
  if (!sv_failed(&worker->error) && sv_rml_outbox_deliver(&worker->outbox, &worker->error) &&
      sv_watch_check(run->watch, &worker->error)) {
    sv_watch_progress(run->watch, "triples", run->sink.written);
    return true;
  }
  sv_error_clear(team->error);
  *team->error     = worker->error;
  worker->error    = (SvError){0};
  team->has_failed = true;
  return false;
}

static void pass_turn(Team* team) {
  pthread_mutex_lock(&team->waiting);
  ++team->turn;
  pthread_cond_broadcast(&team->turn_passed);
  pthread_mutex_unlock(&team->waiting);
}

static bool make_room(Worker* worker) {
  return worker->outbox.bytes.length < FULL_OUTBOX || deliver(worker);
}

static bool add_statements(Worker* worker, const SvTriple* triple, const SvTerm* graph) {
  const SvRmlModel* model = worker->maker.options->model;
  if (sv_rml_model_quotes(model)) {
    sv_rml_outbox_add_statement(&worker->outbox, triple, graph);
    return make_room(worker);
  }
  SvTripleList triples = {0};
  sv_rml_model_apply(model, triple, &triples, &worker->maker.terms);
  for (size_t i = 0; i < triples.count; ++i) {
    sv_rml_outbox_add_statement(&worker->outbox, &triples.items[i], graph);
  }
  return make_room(worker);
}

static bool write_triples(Worker* worker, const SvRmlTask* task, SvRmlTerms triples) {
  const SvRmlTerms graphs =
      task->graph ? sv_rml_make(&worker->maker, task->graph) : (SvRmlTerms){NULL, 1};
  bool ok = true;
  for (size_t g = 0; ok && g < graphs.count; ++g) {
    const SvTerm* graph =
        task->graph && !sv_rml_is_default_graph(&graphs.items[g]) ? &graphs.items[g] : NULL;
    for (size_t i = 0; ok && i < triples.count; ++i) {
      ok = add_statements(worker, &triples.items[i].triple, graph);
    }
  }
  return ok;
}

static bool fill_join(Worker* worker, const SvRmlJoin* join, SvRmlTerms terms) {
  const SvRmlKeys keys = sv_rml_make_keys(&worker->maker, &join->keys);
  bool            ok   = true;
  for (size_t k = 0; ok && k < keys.count; ++k) {
    for (size_t i = 0; ok && i < terms.count; ++i) {
      sv_rml_outbox_add_entry(&worker->outbox, join, keys.items[k], &terms.items[i]);
      ok = make_room(worker);
    }
  }
  return ok;
}

static bool do_task(Worker* worker, const SvRmlTask* task) {
  const SvRmlTerms terms = sv_rml_make(&worker->maker, task->recipe);
  const bool       ok    = !terms.count || (task->fills ? fill_join(worker, task->fills, terms)
                                                        : write_triples(worker, task, terms));
  return ok && !sv_failed(&worker->error);
}

static void start_row(Worker* worker, const SvRmlRow* row, size_t number) {
  // A writer needs the terms of the statements that wait in the outbox.
  if (!worker->outbox.sink->writer || !worker->outbox.parcels.count) {
    sv_arena_reset(&worker->maker.terms);
  }
  sv_rml_maker_start(&worker->maker, row->values, (SvRmlRowPlace){number, row->line});
}

static bool do_unfolded(Worker* worker, size_t task_index, const SvRmlRow* row, size_t number) {
  const SvRmlTask* task      = worker->team->pass->tasks.items[task_index];
  SvRmlUnfolding** unfolding = &worker->unfoldings[task_index];
  if (!*unfolding) {
    *unfolding = sv_rml_unfolding_new(task->feed, task->references.items, task->references.count,
                                      &worker->maker.kept);
  }
  bool ok = true;
  sv_rml_unfolding_start(*unfolding, row->nested);
  for (size_t count = 1; ok && sv_rml_unfolding_next(*unfolding, row->values); ++count) {
    start_row(worker, row, number);
    ok = do_task(worker, task) && (count % LONG_UNFOLDING || deliver(worker));
  }
  return ok;
}

static bool do_row(Worker* worker, const SvRmlRow* row, size_t number) {
  const SvRmlTaskList* tasks = &worker->team->pass->tasks;
  bool                 ok    = true;
  start_row(worker, row, number);
  for (size_t i = 0; ok && i < tasks->count; ++i) {
    ok = row->nested ? do_unfolded(worker, i, row, number) : do_task(worker, tasks->items[i]);
  }
  return ok;
}

/// Loads what the rows from `first` on will look up in a join, so that the cache misses overlap.
static void prefetch(Worker* worker, const SvRmlRecipe* lookup, size_t first) {
  const SvRmlIndex* index = &worker->maker.indexes[lookup->join->number];
  SvDigest          keys[PREFETCHED_ROWS];
  size_t            count = 0;
  for (size_t i = first; i < first + PREFETCHED_ROWS && i < worker->batch.rows.count; ++i) {
    start_row(worker, &worker->batch.rows.items[i], worker->rows_before + i + 1);
    const SvRmlKeys made = sv_rml_make_keys(&worker->maker, &lookup->inputs);
    if (made.count) {
      keys[count++] = made.items[0];
      sv_rml_index_prefetch(index, made.items[0]);
    }
  }
  for (size_t i = 0; i < count; ++i) {
    sv_rml_index_prefetch_terms(index, keys[i]);
  }
}

static void do_batch(Worker* worker) {
  // Only in a table is a key never flawed, so that making it early changes nothing.
  const SvRmlPass*  pass   = worker->team->pass;
  const SvRmlFormat format = pass->feed->source->format;
  const size_t lookups     = format == SV_RML_CSV || format == SV_RML_SQL ? pass->lookups.count : 0;

  bool ok = !sv_failed(&worker->error);
  for (size_t i = 0; ok && i < worker->batch.rows.count; ++i) {
    for (size_t n = 0; i % PREFETCHED_ROWS == 0 && n < lookups; ++n) {
      prefetch(worker, pass->lookups.items[n], i);
    }
    ok = do_row(worker, &worker->batch.rows.items[i], worker->rows_before + i + 1);
  }
}

static void* work(void* argument) {
  Worker* worker = argument;
  while (take_batch(worker)) {
    do_batch(worker);
    deliver(worker);
    pass_turn(worker->team);
  }
  return NULL;
}

static void free_worker(void* object) {
  Worker* worker = object;
  sv_error_clear(&worker->error);
  sv_arena_free(&worker->batch.arena);
  sv_rml_maker_free(&worker->maker);
  sv_rml_outbox_free(&worker->outbox);
}

static Worker* new_worker(Team* team, SvArena* arena) {
  SvRmlRun* run    = team->run;
  Worker*   worker = SV_NEW(arena, Worker);
  *worker          = (Worker){
               .team = team,
               .maker =
                   {
                       .options = run->options,
                       .source  = team->pass->feed->source,
                       .indexes = run->sink.indexes,
                       .error   = &worker->error,
                       .made    = SV_NEW_ARRAY(arena, SvRmlMade, run->plan->recipe_count),
                       .flaws   = SV_NEW_ARRAY(arena, SvRmlFlaw, run->plan->recipe_count),
          },
               .outbox     = {.sink = &run->sink},
               .unfoldings = SV_NEW_ARRAY(arena, SvRmlUnfolding*, team->pass->tasks.count),
  };
  sv_arena_own(arena, free_worker, worker);
  sv_arena_take(arena, CACHE_LINES); // Keeps the next worker from writing next to this one
  return worker;
}

static void warn_of_flaws(const Team* team, Worker* const* workers) {
  SvRmlRun* run = team->run;
  for (size_t r = 0; r < run->plan->recipe_count; ++r) {
    SvRmlFlaw flaw = {0};
    for (size_t i = 0; i < run->threads; ++i) {
      sv_rml_flaw_merge(&flaw, &workers[i]->maker.flaws[r]);
    }
    if (flaw.rows && !run->was_warned_of[r]) {
      run->was_warned_of[r] = true;
      sv_rml_flaw_warn(&flaw, team->pass->feed->source, run->watch);
    }
  }
}

bool sv_rml_run_pass(SvRmlRun* run, const SvRmlPass* pass, SvRmlReader* reader, SvError* error) {
  Team team = {
      .run         = run,
      .pass        = pass,
      .error       = error,
      .reading     = PTHREAD_MUTEX_INITIALIZER,
      .reader      = reader,
      .waiting     = PTHREAD_MUTEX_INITIALIZER,
      .turn_passed = PTHREAD_COND_INITIALIZER,
  };
  SvArena  arena   = {0};
  Worker** workers = SV_NEW_ARRAY(&arena, Worker*, run->threads);
  for (size_t i = 0; i < run->threads; ++i) {
    workers[i] = new_worker(&team, &arena);
  }
  // This thread is the first worker. Those that cannot be started are not missed.
  size_t started = 1;
  while (started < run->threads &&
         pthread_create(&workers[started]->thread, NULL, work, workers[started]) == 0) {
    ++started;
  }
  work(workers[0]);
  for (size_t i = 1; i < started; ++i) {
    pthread_join(workers[i]->thread, NULL);
  }
  if (!team.has_failed) {
    warn_of_flaws(&team, workers);
  }
  sv_arena_free(&arena);
  return !team.has_failed;
}
