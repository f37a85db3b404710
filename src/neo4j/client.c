#include "neo4j/client.h"

#include "neo4j/bookmarks.h"
#include "neo4j/transaction.h"
#include "neo4j/transport.h"
#include "util/table.h"

#include <inttypes.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/random.h>

/// The seconds to wait before each further attempt after a transient failure.
static const double RETRY_DELAYS[] = {0.1, 0.3, 0.9};

enum {
  LONGEST_SILENT_DELAY = 1,   ///< The user is told of a wait of more seconds
  LONGEST_DELAY        = 600, ///< The most seconds of a Retry-After that work without a limit waits
  HOME_SECONDS         = 60,  ///< For the question about the home database
};

struct SvNeo4j {
  SvLink        link;
  SvArena       arena; ///< For the link's texts
  SvBookmarks   bookmarks;
  SvNeo4jTotals totals;
  uint64_t      next_tag; ///< Starts at random, so that no two clients have a tag in common
};

struct SvResult {
  SvNeo4j*   client;
  SvWatch*   watch;
  SvArena    arena;
  SvCall     call;
  SvAttempt* attempt; ///< NULL until one is made
  size_t     attempts;
  double     sent_at;
  size_t     doubts;         ///< How often the silent server did not list the statement
  bool       has_given_rows; ///< From then on, the statement cannot be repeated
  bool       is_closed;
  SvOutcome  outcome; ///< Of the last attempt, once that has ended
};

SvNeo4j* sv_neo4j_new(const SvNeo4jSettings* settings) {
  SvNeo4j*           client    = sv_allocate(1, sizeof(SvNeo4j));
  const SvTransport* transport = settings->bolt ? &sv_bolt_transport : &sv_http_transport;
  client->link = (SvLink){settings, settings->database ? settings->database : "neo4j", transport,
                          transport->new_pool()};
  if (getentropy(&client->next_tag, sizeof(client->next_tag)) != 0) {
    client->next_tag = sv_hash_mix((uintptr_t)client, (uint64_t)(sv_now() * 1e9));
  }
  return client;
}

SvNeo4j* sv_neo4j_new_like(const SvNeo4j* client) {
  return sv_neo4j_new(client->link.settings);
}

void sv_neo4j_free(SvNeo4j* client) {
  if (client) {
    client->link.transport->free_pool(client->link.pool);
    sv_bookmarks_clear(&client->bookmarks);
    sv_arena_free(&client->arena);
    free(client);
  }
}

SvNeo4jTotals sv_neo4j_totals(const SvNeo4j* client) {
  return client->totals;
}

double sv_neo4j_row_cost(const SvNeo4j* client) {
  return client->link.transport->row_cost;
}

SvText sv_neo4j_bookmark(const SvNeo4j* client) {
  return client->bookmarks.list.count == 1 ? client->bookmarks.list.items[0] : SV_TEXT("");
}

void sv_neo4j_forget(SvNeo4j* client) {
  sv_bookmarks_clear(&client->bookmarks);
}

static void release_result(void* result) {
  sv_result_free(result);
}

static bool is_working(void* context) {
  SvResult*     result = context;
  const SvLink* link   = &result->client->link;
  if (sv_transaction_is_running(link, result->call.tag, result->sent_at, result->watch)) {
    return true;
  }
  // A server that has just started, or is overloaded, may not even have begun the transaction.
  return !(result->attempt && link->transport->columns(result->attempt)) && result->doubts++ == 0;
}

SvResult* sv_neo4j_run(SvNeo4j* client, const SvStatement* statement, SvRunOptions options,
                       SvWatch* watch, SvArena* arena) {
  SvResult* result = sv_allocate(1, sizeof(SvResult));
  result->client   = client;
  result->watch    = watch;
  result->call     = (SvCall){
          options, sv_arena_format(&result->arena, "%016" PRIx64, client->next_tag++),
          .patience = client->link.settings->patience, .is_working = is_working, .context = result};
  client->link.transport->encode(&result->call, statement);
  if (arena) {
    sv_arena_own(arena, release_result, result);
  }
  return result;
}

bool sv_neo4j_execute(SvNeo4j* client, const SvStatement* statement, SvRunOptions options,
                      SvWatch* watch, SvError* error) {
  SvResult* result = sv_neo4j_run(client, statement, options, watch, NULL);
  while (sv_result_next(result, error)) {
  }
  sv_result_free(result);
  return !sv_failed(error);
}

bool sv_neo4j_ping(SvNeo4j* client, SvWatch* watch, SvError* error) {
  const SvStatement statement = {.text = SV_TEXT("RETURN 1")};
  return sv_neo4j_execute(client, &statement, (SvRunOptions){0}, watch, error);
}

static void send_statement(SvResult* result) {
  SvNeo4j* client        = result->client;
  result->call.bookmarks = sv_bookmarks_copy(&client->bookmarks, &result->arena);
  result->sent_at        = sv_now();
  client->totals.requests += result->attempts++ == 0 && !result->call.options.is_aside;
  result->attempt = client->link.transport->open(&client->link, &result->call, result->watch);
}

/// Turns to the user's home database if the user named none, and the one that was tried is missing.
/// False if there is no other to try.
static bool go_home(SvResult* result) {
  SvNeo4j* client = result->client;
  if (client->link.settings->database || result->outcome.causes != SV_CAUSE_NO_DATABASE) {
    return false;
  }
  const SvStatement question = {.text = SV_TEXT("SHOW HOME DATABASE YIELD name")};
  SvLink            system   = client->link;
  SvText            home     = {0};
  system.database            = "system";
  if (!sv_link_ask_text(&system, &question, sv_watch_within(result->watch, HOME_SECONDS), &home,
                        &result->arena) ||
      !home.length || sv_text_is(home, result->attempt->link.database)) {
    return false;
  }
  client->link.database = sv_arena_copy(&client->arena, home).data;
  return true;
}

/// When to make another attempt; 0 if the server asks for a longer wait than the work has time for.
static double time_of_retry(const SvResult* result) {
  SvWatch*     watch = result->watch;
  const long   asked = result->outcome.retry_after;
  const double until = sv_now() + (asked > 0 ? (double)asked : RETRY_DELAYS[result->attempts - 1]);
  if (asked > 0 && (watch->deadline > 0 ? until > watch->deadline : asked > LONGEST_DELAY)) {
    return 0;
  }
  if (asked > LONGEST_SILENT_DELAY) {
    sv_watch_notice(watch, "Neo4j at %s is busy (HTTP %ld), so we wait for %ld s as it asks",
                    result->client->link.settings->server, result->outcome.status, asked);
  }
  return until;
}

/// If the statement, which has failed, is to be sent again, drops its attempt and waits until then.
static bool prepare_retry(SvResult* result) {
  if (result->has_given_rows || result->attempts > SV_COUNT(RETRY_DELAYS)) {
    return false;
  }
  const double until = go_home(result)                ? sv_now()
                       : result->outcome.is_transient ? time_of_retry(result)
                                                      : 0;
  if (until <= 0) {
    return false;
  }
  const SvTransport* transport = result->client->link.transport;
  transport->stop(result->attempt);
  transport->release(result->attempt);
  result->attempt   = NULL;
  result->outcome   = (SvOutcome){0};
  SvError objection = {0};
  while (sv_now() < until && sv_watch_check(result->watch, &objection)) {
    poll(NULL, 0, 20);
  }
  sv_error_clear(&objection);
  return true;
}

/// Reads more of the reply. False at its end and on a failure.
static bool read_on(SvResult* result, SvError* error) {
  SvNeo4j*           client    = result->client;
  const SvTransport* transport = client->link.transport;
  if (!sv_watch_check(result->watch, error)) {
    return false;
  }
  if (!result->attempt) {
    send_statement(result);
  }
  if (transport->advance(result->attempt)) {
    return true;
  }
  result->outcome = transport->outcome(result->attempt, &result->arena);
  if (result->outcome.has_succeeded) {
    client->totals.db_hits += result->outcome.summary.db_hits;
    sv_bookmarks_update(&client->bookmarks, result->call.bookmarks, result->outcome.bookmarks);
    return false;
  }
  if (prepare_retry(result)) {
    return true;
  }
  transport->explain(result->attempt, error);
  return false;
}

const SvValue* sv_result_next(SvResult* result, SvError* error) {
  const SvTransport* transport = result->client->link.transport;
  while (!result->is_closed) {
    const SvValue* row = result->attempt ? transport->row(result->attempt) : NULL;
    if (row) {
      result->has_given_rows = true;
      result->client->totals.rows += !result->call.options.is_aside;
      return row;
    }
    if (!read_on(result, error)) {
      sv_result_close(result);
    }
  }
  return NULL;
}

const SvTextList* sv_result_columns(const SvResult* result) {
  static const SvTextList none    = {0};
  const SvAttempt*        attempt = result->attempt;
  const SvTextList*       columns = attempt ? attempt->link.transport->columns(attempt) : NULL;
  return columns ? columns : &none;
}

const SvSummary* sv_result_summary(const SvResult* result) {
  return &result->outcome.summary;
}

bool sv_result_may_have_failed_for(const SvResult* result, SvCause cause) {
  return result->outcome.causes & cause;
}

SvText sv_result_failure_message(const SvResult* result) {
  return result->outcome.message;
}

void sv_result_close(SvResult* result) {
  if (result->attempt && !result->is_closed) {
    result->attempt->link.transport->stop(result->attempt);
  }
  sv_buffer_free(&result->call.body);
  result->is_closed = true;
}

void sv_result_free(SvResult* result) {
  if (result) {
    sv_result_close(result);
    if (result->attempt) {
      result->attempt->link.transport->release(result->attempt);
    }
    sv_arena_free(&result->arena);
    free(result);
  }
}
