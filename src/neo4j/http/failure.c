#include "neo4j/http/failure.h"

#include "neo4j/failure.h"

enum { DISCOVERY_SECONDS = 3 };

static const char* fault_hint(SvHttpFault fault) {
  if (fault == SV_HTTP_NO_REPLY) {
    return "check that Neo4j is running, and that this is its HTTP port (usually 7474 for http:// "
           "and 7473 for https://); its Bolt port (7687) takes bolt://";
  }
  return fault == SV_HTTP_NO_TLS
             ? "if the server speaks plain HTTP, start the endpoint with http://"
             : sv_fault_hint(fault);
}

static SvServerError reported_in(const SvExchange* exchange) {
  const SvValue* map = sv_exchange_server_error(exchange);
  return (SvServerError){sv_value_member_text(map, "code"), sv_value_member_text(map, "message")};
}

unsigned sv_exchange_causes(const SvExchange* exchange) {
  if (sv_exchange_server_error(exchange)) {
    return sv_failure_cause(reported_in(exchange));
  }
  // The other causes are known before the statement runs.
  return sv_exchange_broke_off(exchange) ? SV_CAUSE_ARITHMETIC | SV_CAUSE_MEMORY : 0;
}

static bool is_overloaded(long status) {
  return status == 429 || (status >= 502 && status <= 504);
}

bool sv_exchange_is_transient(const SvExchange* exchange) {
  const SvHttpReply* reply = exchange->reply;
  if (sv_failure_is_known(reported_in(exchange))) {
    return sv_exchange_causes(exchange) == SV_CAUSE_TRANSIENT;
  }
  return is_overloaded(reply->status) || reply->fault == SV_HTTP_NO_REPLY ||
         reply->fault == SV_HTTP_CUT_SHORT;
}

/// Looks in the server's discovery document for the reason that it does not take our requests.
/// Leaves `error` alone if there is none.
static void examine_server(const SvLink* link, SvError* error) {
  const SvNeo4jSettings* settings = link->settings;
  SvWatch                watch    = {.budget.limit = 1U << 20U};
  SvArena                arena    = {0};
  const SvHttpRequest    request  = {.url    = sv_arena_format(&arena, "%s/", settings->server).data,
                                     .accept = "application/json",
                                     .ca_file = settings->ca_file};
  SvExchange             exchange;
  sv_watch_set_timeout(&watch, DISCOVERY_SECONDS);
  sv_exchange_open(&exchange, link, &request, &watch);
  while (sv_exchange_advance(&exchange)) {
  }

  const SvValue* document = sv_decoder_document(exchange.decoder);
  const SvText   version  = sv_value_member_text(document, "neo4j_version");
  sv_check_release(settings, version, error);
  if (exchange.reply->status == 200 && sv_text_is(exchange.reply->media_type, "application/json") &&
      (!document || sv_value_member(document, "auth_config")->type == SV_VALUE_MAP) &&
      !version.length) {
    sv_error_set(error, SV_UNAVAILABLE, "%s is Neo4j's Bolt port, and not its HTTP port",
                 settings->server);
    sv_error_hint(error, "start the endpoint with bolt://, or give the HTTP port, usually 7474");
  } else if (!sv_failed(error) && version.length &&
             !sv_value_member_text(document, "query").length) {
    sv_error_set(error, SV_UNAVAILABLE, "Neo4j at %s has its Query API turned off",
                 settings->server);
    sv_error_hint(error, "give its bolt:// address, or add QUERY_API_ENDPOINTS to "
                         "server.http_enabled_modules in neo4j.conf");
  }
  sv_exchange_close(&exchange);
  sv_arena_free(&arena);
}

/// Whether the failure is of a kind that the wrong server, or an old one, would cause.
static bool suggests_wrong_server(const SvHttpReply* reply, SvText code) {
  if (code.length) {
    return sv_text_ends_with(code, SV_TEXT(".Request.Invalid")) ||
           sv_text_ends_with(code, SV_TEXT(".SyntaxError"));
  }
  return reply->fault == SV_HTTP_NO_REPLY ||
         (reply->status / 100 == 4 && !is_overloaded(reply->status));
}

static void explain_strange_reply(const SvExchange* exchange, const SvNeo4jSettings* settings,
                                  SvError* error) {
  const char*        server = settings->server;
  const SvHttpReply* reply  = exchange->reply;
  if (is_overloaded(reply->status)) {
    sv_error_set(error, SV_UNAVAILABLE, "Neo4j at %s is %s (HTTP %ld)", server,
                 reply->status == 429 ? "refusing further requests" : "unavailable", reply->status);
    if (reply->retry_after > 0) {
      sv_error_hint(error,
                    "it asks for a wait of %ld s: try again then, or allow that with --timeout",
                    reply->retry_after);
    }
    sv_error_hint(error, "try again later");
  } else if (sv_decoder_refusal(exchange->decoder).data) {
    sv_explain_unsent_value(settings, sv_decoder_refusal(exchange->decoder), error);
  } else if (sv_exchange_broke_off(exchange)) {
    sv_error_set(error, SV_UNAVAILABLE, "the reply from %s was cut short, and gives no reason",
                 server);
    sv_error_hint(error, "the result is incomplete; see in Neo4j's log whether the statement was "
                         "terminated or ran out of time or memory, or whether a proxy stopped it");
  } else if (reply->status / 100 != 2 ||
             (!sv_decoder_columns(exchange->decoder) &&
              sv_text_starts_with(reply->media_type, SV_TEXT("text/")))) {
    sv_error_set(error, SV_UNAVAILABLE,
                 "%s does not answer as Neo4j's Query API does (HTTP %ld, %s)", server,
                 reply->status,
                 reply->media_type.length ? reply->media_type.data : "no content type");
    sv_error_hint(error, reply->status / 100 == 3
                             ? "it redirects: give the final address with --endpoint"
                             : "check --endpoint, and any proxy or sign-in page before Neo4j");
  } else {
    const bool is_cut = exchange->has_ended && exchange->is_malformed;
    sv_error_set(error, SV_UNAVAILABLE, "the reply from %s %s", server,
                 is_cut ? "was cut short" : "is malformed");
    sv_error_hint(error, "%s", fault_hint(SV_HTTP_CUT_SHORT));
  }
}

void sv_exchange_explain(const SvExchange* exchange, const SvLink* link, SvError* error) {
  const SvNeo4jSettings* settings     = link->settings;
  const SvHttpReply*     reply        = exchange->reply;
  const SvValue*         server_error = sv_exchange_server_error(exchange);
  const SvText           code         = sv_value_member_text(server_error, "code");
  if (reply->status == 401) {
    sv_explain_refusal(settings, error);
  } else if (suggests_wrong_server(reply, code)) {
    examine_server(link, error);
  }
  if (sv_failed(error)) {
    return;
  }
  if (server_error && !(reply->status == 404 && suggests_wrong_server(reply, code))) {
    sv_explain_server_error(reported_in(exchange), settings, link->database, error);
  } else if (sv_failed(&exchange->error)) {
    const char* hint =
        exchange->error.hint.length ? exchange->error.hint.data : fault_hint(reply->fault);
    sv_error_set(error, exchange->error.status, "%s", exchange->error.message.data);
    if (hint) {
      sv_error_hint(error, "%s", hint);
    }
  } else {
    explain_strange_reply(exchange, settings, error);
  }
}
