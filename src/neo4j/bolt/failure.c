// What a failed attempt over Bolt means to the user.
#include "neo4j/bolt/attempt.h"

static void explain_reported(const SvBoltAttempt* self, SvError* error) {
  const SvLink*       link     = &self->attempt.link;
  const SvServerError reported = self->reply->failure;
  if (sv_text_ends_with(reported.code, SV_TEXT(".Security.Unauthorized"))) {
    sv_explain_refusal(link->settings, error);
  } else if (sv_text_ends_with(reported.code, SV_TEXT(".SyntaxError"))) {
    sv_check_release(link->settings, self->reply->release, error);
  }
  if (!sv_failed(error)) {
    sv_explain_server_error(reported, link->settings, link->database, error);
  }
}

static void explain_connection(const SvBoltAttempt* self, SvError* error) {
  const SvNeo4jSettings* settings = self->attempt.link.settings;
  const char* hint = self->error.hint.length ? self->error.hint.data : sv_fault_hint(self->fault);
  if (sv_failed(&self->error)) {
    sv_error_set(error, self->error.status, "%s", self->error.message.data);
  } else if (self->fault == SV_HTTP_CUT_SHORT) {
    sv_error_set(error, SV_UNAVAILABLE, "the reply from %s was cut short", settings->server);
  } else {
    sv_error_set(error, SV_UNAVAILABLE, "got no Bolt reply from %s", settings->server);
    hint = "check that Neo4j is running, and that this is its Bolt port (usually 7687); one that "
           "demands TLS takes bolt+s://, and its HTTP port (7474) takes http://";
  }
  if (self->fault == SV_HTTP_NO_TLS) {
    hint = "if the server speaks Bolt without TLS, start the endpoint with bolt:// or neo4j://";
  }
  if (hint) {
    sv_error_hint(error, "%s", hint);
  }
}

void sv_bolt_explain(const SvAttempt* attempt, SvError* error) {
  const SvBoltAttempt*   self     = (const SvBoltAttempt*)attempt;
  const SvNeo4jSettings* settings = attempt->link.settings;
  switch (self->reply->fault) {
  case SV_REPLY_SOUND:
    explain_connection(self, error);
    break;
  case SV_REPLY_FAILED:
    explain_reported(self, error);
    break;
  case SV_REPLY_IS_HTTP:
    sv_error_set(error, SV_UNAVAILABLE, "%s is an HTTP port, and not a Bolt port",
                 settings->server);
    sv_error_hint(error, "start the endpoint with %s://, or give the Bolt port, usually 7687",
                  settings->bolt->uses_tls ? "https" : "http");
    break;
  case SV_REPLY_NO_VERSION:
    sv_error_set(error, SV_UNAVAILABLE,
                 "the server at %s speaks no version of Bolt from 5.1 to 5.4, nor 6.0 or 6.1",
                 settings->server);
    sv_error_hint(error, "starview needs Neo4j 5.26 or later");
    break;
  case SV_REPLY_UNSENT:
    sv_explain_unsent_value(settings, self->reply->unpacker.refusal, error);
    break;
  case SV_REPLY_MALFORMED:
    sv_error_set(error, SV_UNAVAILABLE, "the reply from %s is malformed", settings->server);
    sv_error_hint(error, "check that this is Neo4j's Bolt port, and any proxy before it");
    break;
  }
}
