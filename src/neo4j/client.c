#include "neo4j/client.h"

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

/// The most seconds of a server's Retry-After that are honoured.
enum { LONGEST_DELAY = 3 };

struct SvNeo4j {
  SvLink        link;
  SvNeo4jTotals totals;
  uint64_t      next_tag; ///< Starts at random, so that no two clients have a tag in common
};

struct SvResult {
  SvNeo4j*    client;
  SvWatch*    watch;
  SvArena     arena;
  SvText      tag;
  SvBuffer    body;
  const char* body_type;
  SvExchange  exchange;
  size_t      attempts;
  double      sent_at;
  size_t      doubts;         ///< How often the silent server did not list the statement
  bool        has_given_rows; ///< From then on, the statement cannot be repeated
  bool        is_closed;
  SvSummary   summary;
};

SvNeo4j* sv_neo4j_new(const SvNeo4jSettings* settings) {
  SvNeo4j* client = sv_allocate(1, sizeof(SvNeo4j));
  client->link    = (SvLink){settings, sv_http_new()};
  if (getentropy(&client->next_tag, sizeof(client->next_tag)) != 0) {
    client->next_tag = sv_hash_mix((uintptr_t)client, (uint64_t)(sv_now() * 1e9));
  }
  return client;
}

void sv_neo4j_free(SvNeo4j* client) {
  if (client) {
    sv_http_free(client->link.http);
    free(client);
  }
}

SvNeo4jTotals sv_neo4j_totals(const SvNeo4j* client) {
  return client->totals;
}

static void release_result(void* result) {
  sv_result_free(result);
}

SvResult* sv_neo4j_run(SvNeo4j* client, const SvStatement* statement, SvRunOptions options,
                       SvWatch* watch, SvArena* arena) {
  SvResult* result  = sv_allocate(1, sizeof(SvResult));
  result->client    = client;
  result->watch     = watch;
  result->tag       = sv_arena_format(&result->arena, "%016" PRIx64, client->next_tag++);
  result->body_type = sv_request_write(&result->body, statement, options, result->tag);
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
  const SvLink* link    = &result->client->link;
  SvHttpRequest request = sv_exchange_request(link, sv_buffer_text(&result->body));
  request.content_type  = result->body_type;
  request.is_working    = is_working;
  request.context       = result;
  result->sent_at       = sv_now();
  result->client->totals.requests += result->attempts++ == 0;
  sv_exchange_open(&result->exchange, link, &request, result->watch);
}

/// Drops the failed exchange and waits until it is time for another, or the watch objects.
static void prepare_retry(SvResult* result) {
  const long   asked = result->exchange.reply->retry_after;
  const double delay = asked <= 0 ? RETRY_DELAYS[result->attempts - 1]
                                  : (double)(asked < LONGEST_DELAY ? asked : LONGEST_DELAY);
  const double until = sv_now() + delay;
  sv_transaction_stop(&result->client->link, result->tag, &result->exchange);
  sv_exchange_close(&result->exchange);

  SvError objection = {0};
  while (sv_now() < until && sv_watch_check(result->watch, &objection)) {
    poll(NULL, 0, 20);
  }
  sv_error_clear(&objection);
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
    result->summary = sv_summary_read(sv_decoder_document(exchange->decoder), &result->arena);
    result->client->totals.db_hits += result->summary.db_hits;
    return false;
  }
  if (!result->has_given_rows && result->attempts <= SV_COUNT(RETRY_DELAYS) &&
      sv_failure_is_transient(exchange)) {
    prepare_retry(result);
    return true;
  }
  sv_failure_explain(exchange, &result->client->link, error);
  return false;
}

const SvValue* sv_result_next(SvResult* result, SvError* error) {
  while (!result->is_closed) {
    SvDecoder*     decoder = result->exchange.decoder;
    const SvValue* row     = decoder ? sv_decoder_row(decoder) : NULL;
    if (row) {
      result->has_given_rows = true;
      ++result->client->totals.rows;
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

SvText sv_result_error_code(const SvResult* result) {
  const SvExchange* exchange = &result->exchange;
  return sv_value_member_text(exchange->decoder ? sv_exchange_server_error(exchange) : NULL,
                              "code");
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
