#include "neo4j/exchange.h"

#include "neo4j/request.h"
#include "neo4j/types.h"

/// libcurl hands over many megabytes at once, whose rows would all be held together.
enum { MOST_FED = 64 * 1024 };

SvHttpRequest sv_exchange_request(const SvLink* link, SvText body) {
  const SvNeo4jSettings* settings = link->settings;
  return (SvHttpRequest){
      .url          = link->url,
      .body         = body,
      .content_type = SV_TYPED_JSON,
      .accept       = SV_TYPED_JSON_VERSIONS,
      .username     = settings->username,
      .password     = settings->password,
      .token        = settings->token,
      .ca_file      = settings->ca_file,
      .patience     = settings->patience,
  };
}

void sv_exchange_open(SvExchange* exchange, const SvLink* link, const SvHttpRequest* request,
                      SvWatch* watch) {
  *exchange         = (SvExchange){.arena.budget = &watch->budget};
  exchange->decoder = sv_decoder_new(&exchange->arena);
  exchange->reply   = sv_http_send(link->http, request, watch, &exchange->error);
}

bool sv_exchange_advance(SvExchange* exchange) {
  if (sv_failed(&exchange->error) || exchange->is_malformed || exchange->has_ended) {
    return false;
  }
  if (!exchange->unread.length) {
    exchange->unread = sv_http_read(exchange->reply, &exchange->error);
  }
  if (sv_failed(&exchange->error)) {
    return false;
  }
  const size_t length    = exchange->unread.length < MOST_FED ? exchange->unread.length : MOST_FED;
  const SvText piece     = sv_text_slice(exchange->unread, 0, length);
  exchange->unread       = sv_text_from(exchange->unread, length);
  exchange->has_ended    = !piece.length;
  exchange->is_malformed = !sv_decoder_feed(exchange->decoder, piece);
  return !exchange->has_ended && !exchange->is_malformed;
}

const SvValue* sv_exchange_server_error(const SvExchange* exchange) {
  const SvValue errors = sv_value_member_list(sv_decoder_document(exchange->decoder), "errors");
  return errors.count ? errors.items : NULL;
}

static bool ended_without_error(const SvExchange* exchange) {
  return exchange->has_ended && exchange->reply->status / 100 == 2 &&
         sv_decoder_columns(exchange->decoder) && !sv_exchange_server_error(exchange);
}

bool sv_exchange_succeeded(const SvExchange* exchange) {
  const SvValue* document = sv_decoder_document(exchange->decoder);
  return ended_without_error(exchange) && !exchange->is_malformed &&
         sv_value_member(document, "bookmarks")->type == SV_VALUE_LIST;
}

bool sv_exchange_broke_off(const SvExchange* exchange) {
  return ended_without_error(exchange) && !sv_exchange_succeeded(exchange);
}

bool sv_exchange_ask(const SvLink* link, const SvStatement* statement, SvWatch watch, SvText* first,
                     SvArena* arena) {
  SvBuffer body = {0};
  sv_request_begin(&body, statement, (SvRunOptions){0}, SV_TEXT(""));
  sv_request_end(&body, (SvTextList){0});
  SvHttpRequest request = sv_exchange_request(link, sv_buffer_text(&body));
  request.patience      = 0;

  SvExchange exchange;
  sv_exchange_open(&exchange, link, &request, &watch);
  *first = (SvText){0};
  while (sv_exchange_advance(&exchange)) {
    const SvValue* row = sv_decoder_row(exchange.decoder);
    if (row && !first->data) {
      const bool is_text =
          sv_decoder_columns(exchange.decoder)->count && row->type == SV_VALUE_STRING;
      *first = sv_arena_copy(arena, is_text ? row->text : SV_TEXT(""));
    }
  }
  const bool answered = sv_exchange_succeeded(&exchange);
  sv_exchange_close(&exchange);
  sv_buffer_free(&body);
  return answered;
}

void sv_exchange_close(SvExchange* exchange) {
  sv_http_close(exchange->reply);
  sv_error_clear(&exchange->error);
  sv_arena_free(&exchange->arena);
  *exchange = (SvExchange){0};
}
