#include "neo4j/client.h"

#include "neo4j/bookmarks.h"
#include "neo4j/failure.h"
#include "neo4j/request.h"
#include "neo4j/summary.h"
#include "neo4j/transaction.h"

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
  SvNeo4j*    client;
  SvWatch*    watch;
  SvArena     arena;
  SvText      tag;
  SvBuffer    body;
  size_t      body_start; ///< The length of the part of the body that is the same in each attempt
  const char* body_type;
  const char* database;  ///< To which the last attempt went
  SvTextList  bookmarks; ///< Which the last attempt carried
  SvExchange  exchange;
  size_t      attempts;
  double      sent_at;
  size_t      doubts;         ///< How often the silent server did not list the statement
  bool        has_given_rows; ///< From then on, the statement cannot be repeated
  bool        is_closed;
  bool        is_aside;
  SvText      message; ///< Of the error that Neo4j reported, in full
  unsigned    causes;  ///< Each SvCause that the failure may have had
  SvSummary   summary;
};

static void choose_database(SvNeo4j* client, const char* database) {
  client->link.database = database;
  client->link.url      = sv_neo4j_url(client->link.settings, database, &client->arena);
}

SvNeo4j* sv_neo4j_new(const SvNeo4jSettings* settings) {
  SvNeo4j* client = sv_allocate(1, sizeof(SvNeo4j));
  client->link    = (SvLink){.settings = settings, .http = sv_http_new()};
  choose_database(client, settings->database ? settings->database : "neo4j");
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
    sv_http_free(client->link.http);
    sv_bookmarks_clear(&client->bookmarks);
    sv_arena_free(&client->arena);
    free(client);
  }
}

SvNeo4jTotals sv_neo4j_totals(const SvNeo4j* client) {
  return client->totals;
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

SvResult* sv_neo4j_run(SvNeo4j* client, const SvStatement* statement, SvRunOptions options,
                       SvWatch* watch, SvArena* arena) {
  SvResult* result   = sv_allocate(1, sizeof(SvResult));
  result->client     = client;
  result->watch      = watch;
  result->is_aside   = options.is_aside;
  result->tag        = sv_arena_format(&result->arena, "%016" PRIx64, client->next_tag++);
  result->body_type  = sv_request_begin(&result->body, statement, options, result->tag);
  result->body_start = result->body.length;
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

static bool is_working(void* context) {
  SvResult* result = context;
  if (sv_transaction_is_running(&result->client->link, result->tag, result->sent_at,
                                result->watch)) {
    return true;
  }
  // A server that has just started, or is overloaded, may not even have begun the transaction.
  return !result->exchange.reply && result->doubts++ == 0;
}

static void send_statement(SvResult* result) {
  const SvLink* link  = &result->client->link;
  result->database    = link->database;
  result->bookmarks   = sv_bookmarks_copy(&result->client->bookmarks, &result->arena);
  result->body.length = result->body_start;
  sv_request_end(&result->body, result->bookmarks);

  SvHttpRequest request = sv_exchange_request(link, sv_buffer_text(&result->body));
  request.content_type  = result->body_type;
  request.is_working    = is_working;
  request.context       = result;
  result->sent_at       = sv_now();
  result->client->totals.requests += result->attempts++ == 0 && !result->is_aside;
  sv_exchange_open(&result->exchange, link, &request, result->watch);
}

/// Turns to the user's home database if the user named none, and the one that was tried is missing.
/// False if there is no other to try.
static bool go_home(SvResult* result) {
  SvNeo4j* client = result->client;
  if (client->link.settings->database ||
      sv_failure_causes(&result->exchange) != SV_CAUSE_NO_DATABASE) {
    return false;
  }
  const SvStatement question = {.text = SV_TEXT("SHOW HOME DATABASE YIELD name")};
  SvLink            system   = client->link;
  SvText            home     = {0};
  system.url                 = sv_neo4j_url(system.settings, "system", &result->arena);
  if (!sv_exchange_ask(&system, &question, sv_watch_within(result->watch, HOME_SECONDS), &home,
                       &result->arena) ||
      !home.length || sv_text_is(home, result->database)) {
    return false;
  }
  choose_database(client, sv_arena_copy(&client->arena, home).data);
  return true;
}

/// Waits until it is time for another attempt, or the watch objects. False, at once, if the server
/// asks for a longer wait than the work has time for.
static bool await_retry(SvResult* result) {
  SvWatch*     watch = result->watch;
  const long   asked = result->exchange.reply->retry_after;
  const double until = sv_now() + (asked > 0 ? (double)asked : RETRY_DELAYS[result->attempts - 1]);
  if (asked > 0 && (watch->deadline > 0 ? until > watch->deadline : asked > LONGEST_DELAY)) {
    return false;
  }
  sv_transaction_stop(&result->client->link, result->tag, &result->exchange);
  if (asked > LONGEST_SILENT_DELAY) {
    sv_watch_notice(watch, "Neo4j at %s is busy (HTTP %ld), so we wait for %ld s as it asks",
                    result->client->link.settings->server, result->exchange.reply->status, asked);
  }
  SvError objection = {0};
  while (sv_now() < until && sv_watch_check(watch, &objection)) {
    poll(NULL, 0, 20);
  }
  sv_error_clear(&objection);
  return true;
}

/// Whether the statement, which has failed, is to be sent again now.
static bool should_retry(SvResult* result) {
  if (result->has_given_rows || result->attempts > SV_COUNT(RETRY_DELAYS)) {
    return false;
  }
  return go_home(result) || (sv_failure_is_transient(&result->exchange) && await_retry(result));
}

static void note_success(SvResult* result) {
  const SvValue* document = sv_decoder_document(result->exchange.decoder);
  result->summary         = sv_summary_read(document, &result->arena);
  result->client->totals.db_hits += result->summary.db_hits;
  sv_bookmarks_update(&result->client->bookmarks, result->bookmarks,
                      sv_value_member_list(document, "bookmarks"));
}

/// Decodes more of the reply. False at its end and on a failure.
static bool read_on(SvResult* result, SvError* error) {
  SvExchange* exchange = &result->exchange;
  if (!sv_watch_check(result->watch, error)) {
    return false;
  }
  if (!exchange->reply) {
    send_statement(result);
  }
  // Rows that arrive together with an error are not worth giving out.
  if (sv_exchange_advance(exchange) && !sv_exchange_server_error(exchange)) {
    return true;
  }
  if (sv_exchange_succeeded(exchange)) {
    note_success(result);
    return false;
  }
  if (should_retry(result)) {
    sv_exchange_close(exchange);
    return true;
  }
  result->causes  = sv_failure_causes(exchange);
  result->message = sv_value_member_text(sv_exchange_server_error(exchange), "message");
  sv_failure_explain(exchange, &result->client->link, error);
  return false;
}

const SvValue* sv_result_next(SvResult* result, SvError* error) {
  while (!result->is_closed) {
    SvDecoder*     decoder = result->exchange.decoder;
    const SvValue* row     = decoder ? sv_decoder_row(decoder) : NULL;
    if (row) {
      result->has_given_rows = true;
      result->client->totals.rows += !result->is_aside;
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
  const SvDecoder*        decoder = result->exchange.decoder;
  return decoder && sv_decoder_columns(decoder) ? sv_decoder_columns(decoder) : &none;
}

const SvSummary* sv_result_summary(const SvResult* result) {
  return &result->summary;
}

bool sv_result_may_have_failed_for(const SvResult* result, SvCause cause) {
  return result->causes & cause;
}

SvText sv_result_failure_message(const SvResult* result) {
  return result->message;
}

void sv_result_close(SvResult* result) {
  SvExchange* exchange = &result->exchange;
  if (exchange->reply) {
    sv_transaction_stop(&result->client->link, result->tag, exchange);
    sv_http_close(exchange->reply);
    exchange->reply = NULL;
  }
  sv_buffer_free(&result->body);
  result->is_closed = true;
}

void sv_result_free(SvResult* result) {
  if (result) {
    sv_result_close(result);
    sv_exchange_close(&result->exchange);
    sv_arena_free(&result->arena);
    free(result);
  }
}
