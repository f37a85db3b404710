#include "neo4j/failure.h"

#include <stdlib.h>

enum { OLDEST_MAJOR = 5, OLDEST_MINOR = 26 };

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

static const ServerError* classify(SvText code) {
  const ServerError* row = SERVER_ERRORS;
  while (*row->code && sv_text_find(code, sv_text(row->code)) == SV_NOT_FOUND) {
    ++row;
  }
  return row;
}

unsigned sv_failure_cause(SvServerError reported) {
  return classify(reported.code)->cause;
}

bool sv_failure_is_known(SvServerError reported) {
  return classify(reported.code)->hint != NULL;
}

void sv_explain_server_error(SvServerError reported, const SvNeo4jSettings* settings,
                             const char* database, SvError* error) {
  const ServerError* row     = classify(reported.code);
  const SvText       message = reported.message;
  const size_t       end     = sv_text_find(message, SV_TEXT("\n")); // An excerpt may follow
  if (row->cause == SV_CAUSE_NO_DATABASE) {
    sv_error_set(error, SV_UNAVAILABLE, "Neo4j at %s has no database '%s'", settings->server,
                 database);
  }
  sv_error_set(error, row->status, "Neo4j reports: %.*s (%.*s)",
               SV_TEXT_ARGS(sv_text_trim(
                   sv_text_slice(message, 0, end == SV_NOT_FOUND ? message.length : end))),
               SV_TEXT_ARGS(reported.code));
  if (row->hint) {
    sv_error_hint(error, "%s", row->hint);
  } else if (sv_text_find(message, SV_TEXT("is not supported as a column value")) != SV_NOT_FOUND) {
    sv_error_hint(error, "%s", UNSENT_VALUE_HINT);
  }
}

void sv_explain_refusal(const SvNeo4jSettings* settings, SvError* error) {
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

void sv_explain_unsent_value(const SvNeo4jSettings* settings, SvText excuse, SvError* error) {
  sv_error_set(error, SV_FAILED, "Neo4j at %s cannot send one of the values: %.*s",
               settings->server, SV_TEXT_ARGS(excuse));
  sv_error_hint(error, "%s", UNSENT_VALUE_HINT);
}

static bool is_too_old(SvText version) {
  char*      rest  = NULL;
  const long major = strtol(version.data, &rest, 10);
  const long minor = *rest == '.' ? strtol(rest + 1, NULL, 10) : 0;
  return major < OLDEST_MAJOR ||
         (major == OLDEST_MAJOR && minor < OLDEST_MINOR && !strstr(rest, "aura"));
}

void sv_check_release(const SvNeo4jSettings* settings, SvText version, SvError* error) {
  if (version.length && is_too_old(version)) {
    sv_error_set(error, SV_UNAVAILABLE, "Neo4j %s at %s is too old", version.data,
                 settings->server);
    sv_error_hint(error, "starview needs Neo4j %d.%d or later", OLDEST_MAJOR, OLDEST_MINOR);
  }
}

const char* sv_fault_hint(SvHttpFault fault) {
  static const char* const hints[SV_HTTP_OTHER + 1] = {
      [SV_HTTP_UNKNOWN_HOST] = "check the host's name in --endpoint or NEO4J_URI",
      [SV_HTTP_REFUSED]      = "nothing is listening there: start Neo4j, or give its address with "
                               "--endpoint or NEO4J_URI",
      [SV_HTTP_UNTRUSTED] = "if the server has a certificate of its own, give that or its issuer's "
                            "with --cacert FILE",
      [SV_HTTP_CUT_SHORT] =
          "the result is incomplete; see whether Neo4j, or a proxy before it, has stopped",
      [SV_HTTP_STALLED] =
          "Neo4j does not confirm that the query is running; to wait longer, raise --patience",
  };
  return hints[fault];
}
