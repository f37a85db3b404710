#include "neo4j/transaction.h"

#define LIST                                                                         \
  "SHOW TRANSACTIONS YIELD transactionId AS id, parameters AS given, currentQuery, " \
  "elapsedTime "

/// While a statement is being parsed, its transaction shows neither text nor parameters. It may
/// then be any such transaction of the right age.
static const char FIND[] =
    LIST "WHERE given.starview = $tag "
         "OR (currentQuery = '' AND $youngest <= elapsedTime.milliseconds / 1000.0 <= $oldest) "
         "RETURN id";

static const char TERMINATE[] =
    LIST "WHERE given.starview = $tag TERMINATE TRANSACTIONS id YIELD message RETURN message";

/// The seconds for saying whether a statement runs, which a server at its limit is slow to do.
static const double TIME_TO_CONFIRM = 10;

/// The seconds for stopping a statement, during which a user waits for the program to end.
static const double TIME_TO_STOP = 4;

/// The seconds for which the rest of a reply is awaited, since that is cheaper than stopping it.
static const double GRACE = 0.005;

/// The seconds between searches for a statement that has not started yet.
static const double SEARCH_DELAY = 0.2;

typedef enum { FOUND, NOT_FOUND, NO_ANSWER } Answer;

/// Whether a statement about transactions gives a row.
static Answer ask(const SvLink* link, const SvStatement* statement, SvWatch watch) {
  SvArena    arena    = {0};
  SvText     first    = {0};
  const bool answered = sv_exchange_ask(link, statement, watch, &first, &arena);
  const bool found    = first.data != NULL;
  sv_arena_free(&arena);
  return !answered ? NO_ANSWER : found ? FOUND : NOT_FOUND;
}

bool sv_transaction_is_running(const SvLink* link, SvText tag, double sent_at,
                               const SvWatch* watch) {
  const double age          = sv_now() - sent_at;
  SvParameter  parameters[] = {
       {SV_TEXT("tag"), sv_string_value(tag)},
       {SV_TEXT("youngest"), sv_float_value(age - 2 * link->settings->patience)},
       {SV_TEXT("oldest"), sv_float_value(age + TIME_TO_CONFIRM)},
  };
  const SvStatement find = {sv_text(FIND), {.items = parameters, .count = SV_COUNT(parameters)}};
  return ask(link, &find, sv_watch_within(watch, TIME_TO_CONFIRM)) == FOUND;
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

void sv_transaction_stop(const SvLink* link, SvText tag, SvExchange* exchange) {
  if (is_over(exchange)) {
    return;
  }
  SvParameter       parameter = {SV_TEXT("tag"), sv_string_value(tag)};
  const SvStatement terminate = {sv_text(TERMINATE), {.items = &parameter, .count = 1}};
  const SvWatch     watch     = {.deadline = sv_now() + TIME_TO_STOP};

  // Until the reply begins, the statement may still be waiting or being parsed, and so not found.
  SvHttpReply* reply     = exchange->reply;
  const bool   may_start = !reply->status && reply->fault == SV_HTTP_STOPPED;
  while (ask(link, &terminate, watch) == NOT_FOUND && may_start &&
         !sv_http_drain(reply, SEARCH_DELAY)) {
  }
}
