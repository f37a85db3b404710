// The Query API as a transport.
#include "neo4j/transport.h"

#include "neo4j/http/failure.h"
#include "neo4j/http/request.h"
#include "neo4j/summary.h"
#include "neo4j/transaction.h"

#include <stdlib.h>

/// The seconds for stopping a statement, during which a user waits for the program to end.
static const double TIME_TO_STOP = 4;

/// The seconds for which the rest of a reply is awaited, since that is cheaper than stopping it.
static const double GRACE = 0.005;

/// The seconds between searches for a statement that has not started yet.
static const double SEARCH_DELAY = 0.2;

typedef struct {
  SvAttempt  attempt;
  SvExchange exchange;
  SvText     tag;
  SvArena    arena;
} Attempt;

static void* new_pool(void) {
  return sv_http_new();
}

static void free_pool(void* pool) {
  sv_http_free(pool);
}

static void encode(SvCall* call, const SvStatement* statement) {
  call->body_type  = sv_request_begin(&call->body, statement, call->options, call->tag);
  call->body_start = call->body.length;
}

static SvAttempt* open_attempt(const SvLink* link, SvCall* call, SvWatch* watch) {
  Attempt* self     = sv_allocate(1, sizeof(Attempt));
  *self             = (Attempt){{*link}, .tag = call->tag};
  call->body.length = call->body_start;
  sv_request_end(&call->body, call->bookmarks);
  SvHttpRequest request = sv_exchange_request(link, sv_buffer_text(&call->body), &self->arena);
  request.content_type  = call->body_type;
  request.patience      = call->patience;
  request.is_working    = call->is_working;
  request.context       = call->context;
  sv_exchange_open(&self->exchange, link, &request, watch);
  return &self->attempt;
}

static bool advance(SvAttempt* attempt) {
  SvExchange* exchange = &((Attempt*)attempt)->exchange;
  return sv_exchange_advance(exchange) && !sv_exchange_server_error(exchange);
}

static const SvValue* row(SvAttempt* attempt) {
  return sv_decoder_row(((Attempt*)attempt)->exchange.decoder);
}

static const SvTextList* columns(const SvAttempt* attempt) {
  return sv_decoder_columns(((const Attempt*)attempt)->exchange.decoder);
}

static SvOutcome outcome(const SvAttempt* attempt, SvArena* arena) {
  const SvExchange* exchange = &((const Attempt*)attempt)->exchange;
  const SvValue*    document = sv_decoder_document(exchange->decoder);
  if (sv_exchange_succeeded(exchange)) {
    return (SvOutcome){true, sv_summary_read(document, arena),
                       .bookmarks = sv_value_member_list(document, "bookmarks")};
  }
  return (SvOutcome){.message = sv_value_member_text(sv_exchange_server_error(exchange), "message"),
                     .causes  = sv_exchange_causes(exchange),
                     .is_transient = sv_exchange_is_transient(exchange),
                     .retry_after  = exchange->reply->retry_after,
                     .status       = exchange->reply->status};
}

static void explain(const SvAttempt* attempt, SvError* error) {
  sv_exchange_explain(&((const Attempt*)attempt)->exchange, &attempt->link, error);
}

/// Whether the reply shows that the statement has ended or never began.
static bool is_over(SvExchange* exchange) {
  const long status = exchange->reply->status;
  if (!exchange->reply->was_sent || sv_decoder_document(exchange->decoder)) {
    return true;
  }
  if (status >= 300) { // A gateway's own failure says nothing of the server behind it
    return status != 502 && status != 504;
  }
  return !exchange->is_malformed && sv_http_drain(exchange->reply, GRACE);
}

// Neo4j goes on with a statement after its client has hung up, until it may have used all of the
// server's memory. So a second request stops it.
static void stop(SvAttempt* attempt) {
  Attempt*     self  = (Attempt*)attempt;
  SvHttpReply* reply = self->exchange.reply;
  if (self->tag.length && !is_over(&self->exchange)) {
    const SvWatch watch = {.deadline = sv_now() + TIME_TO_STOP};
    // Until the reply begins, the statement may still be waiting or being parsed, and so not found.
    const bool may_start = !reply->status && reply->fault == SV_HTTP_STOPPED;
    while (sv_transaction_terminate(&attempt->link, self->tag, watch) && may_start &&
           !sv_http_drain(reply, SEARCH_DELAY)) {
    }
  }
  sv_http_close(reply);
  self->exchange.reply = NULL;
}

static void release(SvAttempt* attempt) {
  Attempt* self = (Attempt*)attempt;
  sv_exchange_close(&self->exchange);
  sv_arena_free(&self->arena);
  free(self);
}

const SvTransport sv_http_transport = {new_pool, free_pool, encode,  open_attempt,
                                       advance,  row,       columns, outcome,
                                       explain,  stop,      release, .row_cost = 4};
