#include "server/protocol.h"

#include "rdf/iri.h"
#include "server/accept.h"
#include "server/description.h"
#include "server/guard.h"
#include "server/page.h"
#include "server/respond.h"
#include "server/work.h"
#include "sparql/parser.h"
#include "util/input.h"
#include "util/json.h"
#include "util/url.h"

static bool refuse_update(SvRequest* request) {
  return SV_REFUSE(request, MHD_HTTP_FORBIDDEN,
                   "SPARQL Update is refused, because the view is read-only");
}

/// Whether a Content-Type names no charset, or one whose texts are UTF-8.
static bool allows_utf8(SvText content_type) {
  static const char* const CHARSETS[] = {"utf-8", "\"utf-8\"", "utf8", "us-ascii"};
  while (content_type.length) {
    SvText value = sv_take_until(&content_type, ';');
    if (sv_text_equals_caseless(sv_text_trim(sv_take_until(&value, '=')), SV_TEXT("charset"))) {
      bool is_known = false;
      for (size_t i = 0; i < SV_COUNT(CHARSETS); ++i) {
        is_known = is_known || sv_text_equals_caseless(sv_text_trim(value), sv_text(CHARSETS[i]));
      }
      return is_known;
    }
  }
  return true;
}

/// Turns the body of a POST into parameters (sections 2.1.2 and 2.1.3).
static bool read_body(SvRequest* request) {
  const SvText content_type = sv_request_header(request, "Content-Type");
  const SvText type         = sv_media_type(content_type, &request->arena);
  const SvText body         = sv_buffer_finish(&request->body, &request->arena);
  if (sv_text_is(type, "application/x-www-form-urlencoded")) {
    sv_request_add_parameters(request, body);
    return !sv_failed(&request->error);
  }
  if (sv_text_is(type, "application/sparql-update")) {
    return refuse_update(request);
  }
  if (!sv_text_is(type, "application/sparql-query") || !allows_utf8(content_type)) {
    return SV_REFUSE(
        request, MHD_HTTP_UNSUPPORTED_MEDIA_TYPE,
        "the body must be application/sparql-query in UTF-8, or application/x-www-form-urlencoded");
  }
  SV_APPEND(&request->arena, &request->parameters, (SvPair){SV_TEXT("query"), body});
  return true;
}

static bool find_text(SvRequest* request, SvText* text) {
  if (sv_text_is(request->method, "POST") && !read_body(request)) {
    return false;
  }
  if (sv_request_values(request, "update").count) {
    return refuse_update(request);
  }
  const SvTextList queries = sv_request_values(request, "query");
  if (queries.count != 1) {
    return SV_REFUSE(request, MHD_HTTP_BAD_REQUEST,
                     "the request must have one query parameter, but has %zu", queries.count);
  }
  const SvText mark = SV_TEXT("\xEF\xBB\xBF"); // Of a file that is posted as it was saved
  *text =
      sv_text_from(queries.items[0], sv_text_starts_with(queries.items[0], mark) ? mark.length : 0);
  return sv_require_utf8(*text, SV_TEXT("<query>"), 1, &request->error);
}

static bool read_graphs(SvRequest* request, const char* parameter, SvTermList* graphs) {
  const SvTextList values = sv_request_values(request, parameter);
  for (size_t i = 0; i < values.count; ++i) {
    if (!values.items[i].length) { // A form's field that was left empty
      continue;
    }
    if (!sv_iri_is_valid(values.items[i])) {
      return SV_REFUSE(request, MHD_HTTP_BAD_REQUEST, "%s must be an absolute IRI", parameter);
    }
    SV_APPEND(&request->work, graphs, sv_term_new(&request->work, sv_iri(values.items[i])));
  }
  return true;
}

/// A dataset in the request takes the place of the query's own (section 2.1.4).
static bool override_dataset(SvRequest* request, SvQuery* query) {
  SvTermList from       = {0};
  SvTermList from_named = {0};
  if (!read_graphs(request, "default-graph-uri", &from) ||
      !read_graphs(request, "named-graph-uri", &from_named)) {
    return false;
  }
  if (from.count || from_named.count) {
    query->from       = from;
    query->from_named = from_named;
  }
  return true;
}

/// Begins the work, and parses the request's query. NULL on failure.
static const SvQuery* read_query(SvRequest* request) {
  SvText text = {0};
  if (!find_text(request, &text) || !sv_work_begin(request)) {
    return NULL;
  }
  const SvServerOptions* options = &request->site->options;
  const SvParseOptions   parsing = {.file     = SV_TEXT("<query>"),
                                    .base     = sv_request_endpoint(request),
                                    .syntax   = options->model->syntax,
                                    .prefixes = options->config->prefixes,
                                    .watch    = &request->watch};
  SvQuery*               query   = sv_parse_query(text, &parsing, &request->work, &request->error);
  if (!query || !override_dataset(request, query)) {
    return NULL;
  }
  sv_resolve_blank_names(query, text, &request->work);
  return query;
}

static SvExecution* plan(SvRequest* request, const SvQuery* query) {
  const SvServerOptions* options   = &request->site->options;
  const SvExecuteOptions executing = {
      .dataset  = &request->dataset,
      .watch    = &request->watch,
      .services = {.allows  = sv_guard_allows_service,
                   .context = &options->services,
                   .ca_file = options->ca_file},
  };
  return sv_execute(query, executing, &request->work, &request->error);
}

static bool produce_answer(SvRequest* request, void* answer) {
  const bool has_more = sv_answer_advance(answer, SV_RESPONSE_PIECE, &request->error);
  request->rows       = sv_answer_count(answer);
  return has_more;
}

bool sv_serve_query(SvRequest* request) {
  if (!request->parameters.count && !sv_text_is(request->method, "POST")) {
    return sv_serve_description(request);
  }
  const SvQuery* query = read_query(request);
  if (!query) {
    return false;
  }
  const SvChoice choice    = sv_negotiate(request, sv_query_gives_graph(query));
  SvExecution*   execution = choice.media_type ? plan(request, query) : NULL;
  return execution && sv_respond_stream(request, choice.media_type, produce_answer,
                                        sv_answer_new(query, execution, choice.format,
                                                      &request->out, &request->work));
}

bool sv_serve_explanation(SvRequest* request) {
  const SvQuery* query     = read_query(request);
  SvExecution*   execution = query ? plan(request, query) : NULL;
  SvBuffer*      out       = &request->out;
  if (!execution || !sv_execution_explain(execution, out, &request->error)) {
    return false;
  }
  const SvText text = sv_buffer_finish(out, &request->arena);
  sv_buffer_add_string(out, "{\"plan\":");
  sv_json_add_string(out, text);
  sv_buffer_add_string(out, ",\"notices\":[");
  for (size_t i = 0; i < request->notices.count; ++i) {
    sv_buffer_add_string(out, i ? "," : "");
    sv_json_add_string(out, request->notices.items[i]);
  }
  sv_buffer_add_string(out, "]}\n");
  return sv_respond(request, MHD_HTTP_OK, "application/json");
}
