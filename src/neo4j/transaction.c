#include "neo4j/transaction.h"

#include "neo4j/request.h"

#define FIND                                                          \
  "SHOW TRANSACTIONS YIELD transactionId AS id, parameters AS given " \
  "WHERE given.starview = $tag "

/// The seconds that a question about a transaction may take, and a search for one.
static const double TIME_ALLOWED = 4;

/// The seconds for which the rest of a reply is awaited, since that is cheaper than stopping it.
static const double GRACE = 0.005;

/// The seconds between searches for a statement that has not started yet.
static const double SEARCH_DELAY = 0.2;

typedef enum { FOUND, NOT_FOUND, NO_ANSWER } Answer;

/// Runs a statement about the tagged transaction, under no watch but its own.
static Answer ask(const SvLink* link, const char* cypher, SvText tag) {
  SvParameter       parameter = {SV_TEXT("tag"), sv_string_value(tag)};
  const SvStatement statement = {sv_text(cypher), {&parameter, 1, 1}};
  SvBuffer          body      = {0};
  sv_request_write(&body, &statement, (SvRunOptions){0}, SV_TEXT(""));

  SvWatch watch = {0};
  sv_watch_set_timeout(&watch, TIME_ALLOWED);
  const SvHttpRequest request = sv_exchange_request(link, sv_buffer_text(&body));
  SvExchange          exchange;
  sv_exchange_open(&exchange, link, &request, &watch);
  bool found = false;
  while (sv_exchange_advance(&exchange)) {
    found = found || sv_decoder_row(exchange.decoder);
  }
  const bool answered = sv_exchange_succeeded(&exchange);
  sv_exchange_close(&exchange);
  sv_buffer_free(&body);
  return !answered ? NO_ANSWER : found ? FOUND : NOT_FOUND;
}

bool sv_transaction_is_running(const SvLink* link, SvText tag) {
  return ask(link, FIND "RETURN id", tag) == FOUND;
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
  // Until the reply begins, the statement may still be waiting or being parsed, and so not listed.
  SvHttpReply* reply     = exchange->reply;
  const bool   may_start = !reply->status && reply->fault == SV_HTTP_STOPPED;
  const double deadline  = sv_now() + TIME_ALLOWED;
  while (ask(link, FIND "TERMINATE TRANSACTIONS id YIELD message RETURN message", tag) ==
             NOT_FOUND &&
         may_start && !sv_http_drain(reply, SEARCH_DELAY) && sv_now() < deadline) {
  }
}
