#include "neo4j/failure.h"

#include <stdlib.h>

enum { OLDEST_MAJOR = 5, OLDEST_MINOR = 26, DISCOVERY_SECONDS = 3 };

static const char* const FAULT_HINTS[SV_HTTP_OTHER + 1] = {
    [SV_HTTP_UNKNOWN_HOST] = "check the host's name in --endpoint or NEO4J_URI",
    [SV_HTTP_REFUSED] = "nothing is listening there: start Neo4j, or give its HTTP address with "
                        "--endpoint or NEO4J_URI",
    [SV_HTTP_UNTRUSTED] =
        "if the server has a certificate of its own, give that or its issuer's with --cacert FILE",
    [SV_HTTP_NO_TLS]   = "if the server speaks plain HTTP, start the endpoint with http://",
    [SV_HTTP_NO_REPLY] = "check that Neo4j is running, and that this is its HTTP port (usually "
                         "7474 for http:// and 7473 for https://) and not its Bolt port (7687)",
    [SV_HTTP_CUT_SHORT] =
        "the result is incomplete; see whether Neo4j, or a proxy before it, has stopped",
    [SV_HTTP_STALLED] =
        "Neo4j does not confirm that the query is running; to wait longer, raise --patience",
};

static const char UNSENT_VALUE_HINT[] =
    "leave that property out of the configuration, or upgrade: Neo4j sends vectors from 2025.11 on";

typedef struct {
  const char* code; ///< A part of Neo4j's code
  SvStatus    status;
  unsigned    cause; ///< An SvCause, or 0
  const char* hint;
} ServerError;

/// The first row that matches applies.
static const ServerError SERVER_ERRORS[] = {
    {"Memory", SV_FAILED, SV_CAUSE_MEMORY,
     "ask for less, or give Neo4j more memory (dbms.memory.transaction.total.max)"},
    {".ArithmeticError", SV_FAILED, SV_CAUSE_ARITHMETIC, NULL},
    {".Statement.TypeError", SV_FAILED, SV_CAUSE_TYPE, NULL},
    {".TransactionTimedOut", SV_TIMED_OUT, 0,
     "ask for less, or raise db.transaction.timeout in Neo4j"},
    {".CredentialsExpired", SV_UNAVAILABLE, 0,
     "change the password first, for example in Neo4j Browser"},
    {".AuthenticationRateLimit", SV_UNAVAILABLE, 0,
     "wait a few seconds, and check --username and --password"},
    {".TokenExpired", SV_UNAVAILABLE, 0, "get a new token for --neo4j-token or NEO4J_TOKEN"},
    {".Security.Forbidden", SV_UNAVAILABLE, SV_CAUSE_FORBIDDEN,
     "check that the user has the privileges for this"},
    {".Security.", SV_UNAVAILABLE, 0, "check that the user has the privileges for this"},
    {".DatabaseNotFound", SV_UNAVAILABLE, SV_CAUSE_NO_DATABASE,
     "name the database with --database or NEO4J_DATABASE; SHOW DATABASES lists them"},
    {".BookmarkTimeout", SV_UNAVAILABLE, SV_CAUSE_TRANSIENT,
     "a member of the cluster lags behind: try again later, or give the leader's address with "
     "--endpoint"},
    {".TransientError.", SV_UNAVAILABLE, SV_CAUSE_TRANSIENT, "try again later"},
    {".NotALeader", SV_UNAVAILABLE, SV_CAUSE_TRANSIENT,
     "give the address of the cluster's leader with --endpoint"},
    {"", SV_FAILED, 0, NULL},
};

static const ServerError* classify(const SvValue* server_error) {
  const SvText       code = sv_value_member_text(server_error, "code");
  const ServerError* row  = SERVER_ERRORS;
  while (*row->code && sv_text_find(code, sv_text(row->code)) == SV_NOT_FOUND) {
    ++row;
  }
  return row;
}

unsigned sv_failure_causes(const SvExchange* exchange) {
  const SvValue* server_error = sv_exchange_server_error(exchange);
  if (server_error) {
    return classify(server_error)->cause;
  }
  // The other causes are known before the statement runs.
  return sv_exchange_broke_off(exchange) ? SV_CAUSE_ARITHMETIC | SV_CAUSE_MEMORY : 0;
}

static bool is_overloaded(long status) {
  return status == 429 || (status >= 502 && status <= 504);
}

bool sv_failure_is_transient(const SvExchange* exchange) {
  const SvHttpReply* reply        = exchange->reply;
  const SvValue*     server_error = sv_exchange_server_error(exchange);
  if (server_error && classify(server_error)->hint) {
    return classify(server_error)->cause == SV_CAUSE_TRANSIENT;
  }
  return is_overloaded(reply->status) || reply->fault == SV_HTTP_NO_REPLY ||
         reply->fault == SV_HTTP_CUT_SHORT;
}

static bool is_too_old(SvText version) {
  char*      rest  = NULL;
  const long major = strtol(version.data, &rest, 10);
  const long minor = *rest == '.' ? strtol(rest + 1, NULL, 10) : 0;
  return major < OLDEST_MAJOR ||
         (major == OLDEST_MAJOR && minor < OLDEST_MINOR && !strstr(rest, "aura"));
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
  if (version.length && is_too_old(version)) {
    sv_error_set(error, SV_UNAVAILABLE, "Neo4j %s at %s is too old", version.data,
                 settings->server);
    sv_error_hint(error, "starview needs the Query API of Neo4j %d.%d or later", OLDEST_MAJOR,
                  OLDEST_MINOR);
  } else if (exchange.reply->status == 200 &&
             sv_text_is(exchange.reply->media_type, "application/json") &&
             (!document || sv_value_member(document, "auth_config")->type == SV_VALUE_MAP) &&
             !version.length) {
    sv_error_set(error, SV_UNAVAILABLE,
                 "%s is Neo4j's Bolt port, but starview speaks to it over HTTP", settings->server);
    sv_error_hint(error, "give the server's HTTP port, usually 7474, with --endpoint");
  } else if (version.length && !sv_value_member_text(document, "query").length) {
    sv_error_set(error, SV_UNAVAILABLE, "Neo4j at %s has its Query API turned off",
                 settings->server);
    sv_error_hint(error, "add QUERY_API_ENDPOINTS to server.http_enabled_modules in neo4j.conf");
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

static void explain_refusal(const SvNeo4jSettings* settings, SvError* error) {
  if (settings->token) {
    sv_error_set(error, SV_UNAVAILABLE, "Neo4j at %s did not accept the token", settings->server);
    sv_error_hint(error, "check that --neo4j-token or NEO4J_TOKEN has not expired, and that the "
                         "server is set up for single sign-on");
  } else if (settings->username) {
    sv_error_set(error, SV_UNAVAILABLE, "Neo4j at %s did not accept the password for user '%s'",
                 settings->server, settings->username);
  } else {
    sv_error_set(error, SV_UNAVAILABLE, "Neo4j at %s asks for a user name and a password",
                 settings->server);
  }
  sv_error_hint(
      error,
      "authentication takes --username and --password, or NEO4J_USERNAME and NEO4J_PASSWORD");
}

static void explain_server_error(const SvValue* server_error, SvError* error) {
  const ServerError* row     = classify(server_error);
  const SvText       message = sv_value_member_text(server_error, "message");
  const size_t       end     = sv_text_find(message, SV_TEXT("\n")); // An excerpt may follow
  sv_error_set(error, row->status, "Neo4j reports: %.*s (%s)",
               SV_TEXT_ARGS(sv_text_trim(
                   sv_text_slice(message, 0, end == SV_NOT_FOUND ? message.length : end))),
               sv_value_member_text(server_error, "code").data);
  if (row->hint) {
    sv_error_hint(error, "%s", row->hint);
  } else if (sv_text_find(message, SV_TEXT("is not supported as a column value")) != SV_NOT_FOUND) {
    sv_error_hint(error, "%s", UNSENT_VALUE_HINT);
  }
}

static void explain_strange_reply(const SvExchange* exchange, const char* server, SvError* error) {
  const SvHttpReply* reply = exchange->reply;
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
    sv_error_set(error, SV_FAILED, "Neo4j at %s cannot send one of the values: %s", server,
                 sv_decoder_refusal(exchange->decoder).data);
    sv_error_hint(error, "%s", UNSENT_VALUE_HINT);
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
    sv_error_hint(error, "%s", FAULT_HINTS[SV_HTTP_CUT_SHORT]);
  }
}

void sv_failure_explain(const SvExchange* exchange, const SvLink* link, SvError* error) {
  const SvNeo4jSettings* settings     = link->settings;
  const SvHttpReply*     reply        = exchange->reply;
  const SvValue*         server_error = sv_exchange_server_error(exchange);
  const SvText           code         = sv_value_member_text(server_error, "code");
  if (reply->status == 401) {
    explain_refusal(settings, error);
  } else if (suggests_wrong_server(reply, code)) {
    examine_server(link, error);
  }
  if (sv_failed(error)) {
    return;
  }
  if (sv_failure_causes(exchange) == SV_CAUSE_NO_DATABASE) {
    sv_error_set(error, SV_UNAVAILABLE, "Neo4j at %s has no database '%s'", settings->server,
                 link->database);
    sv_error_hint(error, "%s", classify(server_error)->hint);
  } else if (server_error && !(reply->status == 404 && suggests_wrong_server(reply, code))) {
    explain_server_error(server_error, error);
  } else if (sv_failed(&exchange->error)) {
    const char* hint =
        exchange->error.hint.length ? exchange->error.hint.data : FAULT_HINTS[reply->fault];
    sv_error_set(error, exchange->error.status, "%s", exchange->error.message.data);
    if (hint) {
      sv_error_hint(error, "%s", hint);
    }
  } else {
    explain_strange_reply(exchange, settings->server, error);
  }
}
