// Bolt as a transport. A statement has a connection to itself until its last row has come.
#include "neo4j/bolt/attempt.h"
#include "neo4j/bolt/pool.h"
#include "neo4j/bolt/request.h"
#include "neo4j/bolt/zones.h"
#include "neo4j/summary.h"

#include <stdlib.h>

enum {
  PIECE_BYTES = 64 * 1024,
  FIRST_ROWS  = 1000,    ///< That the first PULL asks for
  BATCH_BYTES = 4 << 20, ///< Each further one asks for rows of about this size in all
  /// Of a message. Its values take many times its size, and no statement of ours has such a row.
  MOST_BYTES = 1 << 30,
};

/// The seconds between checks of the watch while waiting.
static const double TICK = 0.05;

/// The seconds for which the answer to RESET is awaited. Hanging up stops the statement too, but
/// then the connection is lost.
static const double TIME_TO_RESET = 0.25;

static void* new_pool(void) {
  return sv_bolt_pool_new();
}

static void free_pool(void* pool) {
  sv_bolt_pool_free(pool);
}

static void hang_up(SvBoltAttempt* self) {
  sv_socket_close(self->socket);
  self->socket = NULL;
}

// Waiting

/// How long the server has been silent.
typedef struct {
  double since;
  bool   is_last_call;
} Silence;

static bool may_wait(SvBoltAttempt* self, Silence* silence) {
  const SvCall* call = self->call;
  if (!sv_watch_check(self->watch, &self->error)) {
    self->fault = SV_HTTP_STOPPED;
    return false;
  }
  if (call->patience <= 0 || sv_now() - silence->since <= call->patience) {
    return true;
  }
  if (silence->is_last_call) {
    self->fault = SV_HTTP_STALLED;
    return SV_FAIL(&self->error, SV_UNAVAILABLE,
                   "the reply from %s has stalled: nothing came for %g s",
                   self->attempt.link.settings->server, call->patience);
  }
  // Work that has only just ended is not found, but its reply is on the way.
  silence->is_last_call = !call->is_working(call->context);
  silence->since        = sv_now() - (silence->is_last_call ? call->patience - 10 * TICK : 0);
  return true;
}

/// Sends what is unsent. If the connection breaks, the server may still have said why, so that
/// shows only when its reply is read.
static bool flush(SvBoltAttempt* self) {
  SvText  bytes   = sv_buffer_text(&self->unsent);
  Silence silence = {sv_now(), false};
  for (size_t left = bytes.length; left && sv_socket_send(self->socket, &bytes, TICK);
       left        = bytes.length) {
    silence = bytes.length < left ? (Silence){sv_now(), false} : silence;
    if (bytes.length && !may_wait(self, &silence)) {
      hang_up(self); // No RESET can follow half a message
      return false;
    }
  }
  sv_buffer_free(&self->unsent);
  return true;
}

/// Waits for more of the reply, and reads it.
static bool receive(SvBoltAttempt* self) {
  Silence silence    = {sv_now(), false};
  self->piece.length = 0;
  self->next_row     = 0;
  while (!self->piece.length) {
    if (!sv_socket_receive(self->socket, PIECE_BYTES, TICK, &self->piece)) {
      self->fault = self->has_heard ? SV_HTTP_CUT_SHORT : SV_HTTP_NO_REPLY;
      hang_up(self);
      sv_bolt_pool_clear(self->attempt.link.pool);
      return false;
    }
    if (!self->piece.length && !may_wait(self, &silence)) {
      return false;
    }
  }
  self->has_heard = true;
  self->batch_bytes += self->piece.length;
  const size_t size = self->reply->message.length + self->piece.length;
  if (size > MOST_BYTES) {
    self->reply->fault = SV_REPLY_MALFORMED;
  } else if (!sv_watch_afford(self->watch, size, &self->error)) {
    self->fault = SV_HTTP_STOPPED;
  } else if (sv_bolt_reply_feed(self->reply, sv_buffer_text(&self->piece))) {
    return true;
  }
  hang_up(self);
  return false;
}

// The statement

static void add_pull(SvBoltAttempt* self, size_t rows) {
  sv_bolt_add_pull(&self->unsent, rows);
  self->batch_rows  = rows;
  self->batch_bytes = 0;
  ++self->reply->unanswered;
}

static bool connect_and_greet(SvBoltAttempt* self) {
  const SvNeo4jSettings* settings = self->attempt.link.settings;
  const SvBoltSettings*  bolt     = settings->bolt;
  const SvSocketTarget target = {bolt->address, settings->server, bolt->uses_tls, bolt->trusts_any,
                                 settings->ca_file};
  self->socket                = sv_socket_open(target, self->watch, &self->fault, &self->error);
  if (!self->socket) {
    return false;
  }
  sv_bolt_add_greeting(&self->unsent, settings);
  self->reply->unanswered = SV_GREETING_MESSAGES;
  if (self->call->may_come_early) {
    return true;
  }
  bool goes_on = flush(self);
  while (goes_on && self->reply->unanswered) {
    goes_on = receive(self) && !self->reply->fault;
  }
  return goes_on;
}

static SvAttempt* open_attempt(const SvLink* link, SvCall* call, SvWatch* watch) {
  SvBoltAttempt* self = sv_allocate(1, sizeof(SvBoltAttempt));
  *self               = (SvBoltAttempt){
                    {*link}, call, watch, {.budget = &watch->budget}, .socket = sv_bolt_pool_take(link->pool)};
  self->reply = sv_bolt_reply_new(self->socket != NULL, &self->arena);
  if (self->socket || connect_and_greet(self)) {
    sv_bolt_add_run(&self->unsent, call, link->database);
    ++self->reply->unanswered;
    add_pull(self, FIRST_ROWS);
    flush(self);
  }
  return &self->attempt;
}

static bool has_failed(const SvBoltAttempt* self) {
  return self->fault || self->reply->fault;
}

/// Asks for the next rows while the reader is still busy with the last ones.
static void pull_more(SvBoltAttempt* self) {
  const size_t row_bytes = 1 + self->batch_bytes / self->batch_rows;
  self->reply->stage     = SV_AWAITS_ROWS;
  add_pull(self, 1 + BATCH_BYTES / row_bytes);
  flush(self);
}

static void complete_times(SvBoltAttempt* self) {
  SvBoltReply* reply = self->reply;
  if (!self->call->tag.length) { // Our own statements have no such values, and must not ask again
    reply->fault = SV_REPLY_MALFORMED;
  } else if (!sv_ask_for_offsets(&self->attempt.link, &reply->unpacker, self->watch,
                                 &self->error)) {
    self->fault = SV_HTTP_OTHER;
  }
}

static bool advance(SvAttempt* attempt) {
  SvBoltAttempt* self  = (SvBoltAttempt*)attempt;
  SvBoltReply*   reply = self->reply;
  if (has_failed(self) || reply->summary || !receive(self) || has_failed(self)) {
    return false;
  }
  if (reply->stage == SV_AWAITS_PULL) {
    pull_more(self);
  }
  if (reply->unpacker.named_times.count && !has_failed(self)) {
    complete_times(self);
  }
  return !has_failed(self);
}

static const SvValue* row(SvAttempt* attempt) {
  SvBoltAttempt* self = (SvBoltAttempt*)attempt;
  return self->next_row < self->reply->rows.count ? self->reply->rows.items[self->next_row++]
                                                  : NULL;
}

static const SvTextList* columns(const SvAttempt* attempt) {
  const SvBoltReply* reply = ((const SvBoltAttempt*)attempt)->reply;
  return reply->has_columns ? &reply->columns : NULL;
}

static SvOutcome outcome(const SvAttempt* attempt, SvArena* arena) {
  const SvBoltAttempt* self  = (const SvBoltAttempt*)attempt;
  const SvBoltReply*   reply = self->reply;
  if (!has_failed(self)) {
    return (SvOutcome){true, sv_summary_read(reply->summary, arena),
                       .bookmarks = sv_as_list(sv_value_member(reply->summary, "bookmark"))};
  }
  const unsigned cause = reply->fault == SV_REPLY_FAILED ? sv_failure_cause(reply->failure) : 0;
  const bool     is_lost =
      !reply->fault && (self->fault == SV_HTTP_NO_REPLY || self->fault == SV_HTTP_CUT_SHORT);
  return (SvOutcome){.message      = reply->failure.message,
                     .causes       = cause,
                     .is_transient = is_lost || cause == SV_CAUSE_TRANSIENT};
}

// The end

/// Stops the statement, or clears its failure, and skips what the server still sends of it.
static void reset(SvBoltAttempt* self) {
  SvBoltReply* reply    = self->reply;
  const double deadline = sv_now() + TIME_TO_RESET;
  sv_bolt_add_signal(&self->unsent, SV_BOLT_RESET);
  SvText bytes = sv_buffer_text(&self->unsent);
  bool   works = sv_socket_send(self->socket, &bytes, TIME_TO_RESET) && !bytes.length;
  reply->stage = SV_AWAITS_RESET;
  ++reply->unanswered;
  while (works && reply->unanswered && sv_now() < deadline) {
    self->piece.length = 0;
    works = sv_socket_receive(self->socket, PIECE_BYTES, deadline - sv_now(), &self->piece) &&
            sv_bolt_reply_feed(reply, sv_buffer_text(&self->piece));
  }
  if (!works) {
    hang_up(self);
  }
}

static void stop(SvAttempt* attempt) {
  SvBoltAttempt* self = (SvBoltAttempt*)attempt;
  if (self->socket && self->reply->stage >= SV_AWAITS_COLUMNS && !self->reply->summary) {
    reset(self);
  }
  if (self->socket && sv_bolt_reply_is_over(self->reply)) {
    sv_bolt_pool_put(attempt->link.pool, self->socket);
    self->socket = NULL;
  }
  hang_up(self);
}

static void release(SvAttempt* attempt) {
  SvBoltAttempt* self = (SvBoltAttempt*)attempt;
  sv_buffer_free(&self->unsent);
  sv_buffer_free(&self->piece);
  sv_error_clear(&self->error);
  sv_arena_free(&self->arena);
  free(self);
}

const SvTransport sv_bolt_transport = {new_pool,        free_pool, sv_bolt_encode, open_attempt,
                                       advance,         row,       columns,        outcome,
                                       sv_bolt_explain, stop,      release,        .row_cost = 1};
