#include "neo4j/http/exchange.h"

#include "neo4j/types.h"

/// libcurl hands over many megabytes at once, whose rows would all be held together.
enum { MOST_FED = 64 * 1024 };

SvHttpRequest sv_exchange_request(const SvLink* link, SvText body, SvArena* arena) {
  const SvNeo4jSettings* settings = link->settings;
  return (SvHttpRequest){
      .url          = sv_neo4j_url(settings, link->database, arena),
      .body         = body,
      .content_type = SV_TYPED_JSON,
      .accept       = SV_TYPED_JSON_VERSIONS,
      .username     = settings->username,
      .password     = settings->password,
      .token        = settings->token,
      .ca_file      = settings->ca_file,

  };
}

void sv_exchange_open(SvExchange* exchange, const SvLink* link, const SvHttpRequest* request,
                      SvWatch* watch) {
  *exchange         = (SvExchange){.arena.budget = &watch->budget};
  exchange->decoder = sv_decoder_new(&exchange->arena);
  exchange->reply   = sv_http_send(link->pool, request, watch, &exchange->error);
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

void sv_exchange_close(SvExchange* exchange) {
  sv_http_close(exchange->reply);
  sv_error_clear(&exchange->error);
  sv_arena_free(&exchange->arena);
  *exchange = (SvExchange){0};
}
