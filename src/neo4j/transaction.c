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

typedef enum { FOUND, NOT_FOUND, NO_ANSWER } Answer;

/// Whether a statement about transactions gives a row.
static Answer ask(const SvLink* link, const SvStatement* statement, SvWatch watch) {
  SvArena    arena    = {0};
  SvText     first    = {0};
  const bool answered = sv_link_ask_text(link, statement, watch, &first, &arena);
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

bool sv_transaction_terminate(const SvLink* link, SvText tag, SvWatch watch) {
  SvParameter       parameter = {SV_TEXT("tag"), sv_string_value(tag)};
  const SvStatement terminate = {sv_text(TERMINATE), {.items = &parameter, .count = 1}};
  return ask(link, &terminate, watch) == NOT_FOUND;
}
