#include "sparql/remote/request.h"

#include "sparql/remote/inbox.h"
#include "util/url.h"

enum {
  PATIENCE_SECONDS = 300,
  QUOTED_BYTES     = 300, ///< Of the body of a refusal
  HTTP_OK          = 200,
};

typedef struct {
  SvRows         rows;
  SvWatch*       watch;
  SvHttpReply*   reply;
  SvInbox*       inbox;
  SvReplyReader* reader; ///< NULL at the end of the reply
} Reply;

SvText sv_endpoint_title(const SvTerm* endpoint, SvArena* arena) {
  if (!endpoint || endpoint->kind != SV_TERM_IRI) {
    return SV_TEXT("SERVICE");
  }
  const SvText iri       = sv_arena_copy(arena, endpoint->text);
  const size_t slashes   = sv_text_find(iri, SV_TEXT("://"));
  const size_t authority = slashes == SV_NOT_FOUND ? 0 : slashes + 3;
  const char*  start     = iri.data + authority;
  const char*  at        = memrchr(start, '@', strcspn(start, "/?#"));
  return sv_arena_format(arena, "SERVICE <%.*s%s>", (int)authority, iri.data, at ? at + 1 : start);
}

static bool is_allowed(const SvRun* run, SvText url) {
  return !run->services.allows || run->services.allows(run->services.context, url);
}

static bool forbid(const char* cause, SvError* error) {
  sv_error_set(error, SV_FORBIDDEN, "%s", cause);
  sv_error_hint(error, "start the server with --allow-service URL");
  return false;
}

static bool check_endpoint(const SvRun* run, const SvTerm* endpoint, SvError* error) {
  if (!endpoint || endpoint->kind != SV_TERM_IRI) {
    return SV_FAIL(error, SV_BAD_INPUT, "its variable is not bound to an IRI");
  }
  const size_t colon  = sv_text_find(endpoint->text, SV_TEXT("://"));
  const SvText scheme = sv_text_slice(endpoint->text, 0, colon == SV_NOT_FOUND ? 0 : colon);
  if (!sv_text_equals_caseless(scheme, SV_TEXT("http")) &&
      !sv_text_equals_caseless(scheme, SV_TEXT("https"))) {
    return SV_FAIL(error, SV_BAD_INPUT, "it is not an http or https URL");
  }
  return is_allowed(run, endpoint->text) || forbid("it is not allowed", error);
}

static bool may_follow(void* context, const char* url, SvError* error) {
  return is_allowed(context, sv_text(url)) ||
         forbid("it redirects to a URL that is not allowed", error);
}

static bool read_piece(Reply* self, SvError* error) {
  const SvText piece = sv_http_read(self->reply, error);
  self->inbox->unfinished += piece.length;
  if (sv_failed(error) || !sv_watch_afford(self->watch, self->inbox->unfinished, error) ||
      !self->reader->feed(self->reader, piece, error)) {
    return false;
  }
  self->reader = piece.length ? self->reader : NULL;
  return self->reader || self->inbox->has_solutions ||
         SV_FAIL(error, SV_UNAVAILABLE, "its reply has no solutions of a SELECT");
}

static SvRow next_solution(SvRows* rows, SvError* error) {
  Reply* self = (Reply*)rows;
  SvRow  row  = sv_inbox_take(self->inbox);
  while (!row && self->reader && read_piece(self, error)) {
    row = sv_inbox_take(self->inbox);
  }
  return row;
}

static void report_refusal(SvHttpReply* reply, SvError* error) {
  SvBuffer body    = {0};
  SvError  ignored = {0};
  if (!sv_text_is(reply->media_type, "text/html")) {
    sv_http_read_all(reply, QUOTED_BYTES, &body, &ignored);
  }
  body.length       = body.length < QUOTED_BYTES ? body.length : QUOTED_BYTES;
  const SvText said = sv_text_trim(sv_buffer_text(&body));
  sv_error_set(error, SV_UNAVAILABLE, "it answers with status %ld%s%.*s", reply->status,
               said.length ? ": " : "", SV_TEXT_ARGS(said));
  sv_error_clear(&ignored);
  sv_buffer_free(&body);
}

static SvReplyReader* reader_for(const Reply* self, SvArena* arena, SvError* error) {
  const SvText type = self->reply->media_type;
  if (self->reply->status != HTTP_OK) {
    report_refusal(self->reply, error);
  } else if (sv_text_ends_with(type, SV_TEXT("json"))) {
    return sv_json_reply_reader(self->inbox, arena);
  } else if (sv_text_ends_with(type, SV_TEXT("xml"))) {
    return sv_xml_reply_reader(self->inbox, arena, error);
  } else {
    sv_error_set(error, SV_UNAVAILABLE, "it answers with '%.*s', not with results in JSON or XML",
                 SV_TEXT_ARGS(type));
  }
  return NULL;
}

static void close_reply(void* reply) {
  sv_http_close(reply);
}

static SvHttpReply* post(SvRun* run, SvText url, SvText query, SvArena* arena, SvError* error) {
  SvBuffer form = {0};
  sv_buffer_add_string(&form, "query=");
  sv_url_add_safe(&form, query);
  SvHttpRequest* request = SV_NEW(arena, SvHttpRequest);
  request->url           = sv_arena_copy(arena, url).data;
  request->body          = sv_buffer_finish(&form, arena);
  request->content_type  = "application/x-www-form-urlencoded";
  request->accept        = "application/sparql-results+json, application/sparql-results+xml;q=0.9";
  request->ca_file       = run->services.ca_file;
  request->patience      = PATIENCE_SECONDS;
  request->may_follow    = may_follow;
  request->context       = run;

  run->http          = run->http ? run->http : sv_http_new();
  SvHttpReply* reply = sv_http_send(run->http, request, run->watch, error);
  sv_arena_own(arena, close_reply, reply);
  return reply;
}

SvRows* sv_endpoint_select(const SvDemand* demand, const SvTerm* endpoint, SvText query,
                           bool at_once, SvError* error) {
  if (!check_endpoint(demand->run, endpoint, error)) {
    return NULL;
  }
  Reply* self     = SV_NEW(demand->arena, Reply);
  self->rows.next = next_solution;
  self->watch     = demand->run->watch;
  self->inbox     = sv_inbox_new(demand);
  self->reply     = post(demand->run, endpoint->text, query, demand->arena, error);
  self->reader    = sv_failed(error) ? NULL : reader_for(self, demand->arena, error);
  while (at_once && self->reader && read_piece(self, error)) {
  }
  return sv_failed(error) ? NULL : &self->rows;
}
