#include "server/page.h"

#include "server/overview.h"
#include "server/page_files.h"
#include "server/respond.h"
#include "server/work.h"
#include "sparql/tree.h"

#define BLANK_PREFIX "urn:starview:blank:"

/// Only our own files, nothing inline, and no string that a script could turn into markup.
static const char POLICY[] =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'; trusted-types 'none'";

static const char* media_type_of(SvText name) {
  static const char* const TYPES[][2] = {{".html", "text/html"},
                                         {".css", "text/css"},
                                         {".js", "text/javascript"},
                                         {".svg", "image/svg+xml"}};
  for (size_t i = 0; i < SV_COUNT(TYPES); ++i) {
    if (sv_text_ends_with(name, sv_text(TYPES[i][0]))) {
      return TYPES[i][1];
    }
  }
  return "application/octet-stream";
}

bool sv_serve_page(SvRequest* request) {
  const SvText path = sv_text_is(request->path, "/") ? SV_TEXT("/page/index.html") : request->path;
  const SvText name = {path.data + strlen("/page/"), path.length - strlen("/page/")};
  for (const SvPageFile* file = sv_page_files; file->name; ++file) {
    if (sv_text_is(name, file->name)) {
      request->policy = POLICY;
      sv_buffer_add(&request->out, file->content);
      return sv_respond(request, MHD_HTTP_OK, media_type_of(name));
    }
  }
  return SV_REFUSE(request, MHD_HTTP_NOT_FOUND, "the page has no such file");
}

bool sv_serve_overview(SvRequest* request) {
  if (!sv_work_begin(request)) {
    return false;
  }
  const SvServerOptions* options  = &request->site->options;
  SvOverview             overview = {
                  .watch = &request->watch, .arena = &request->work, .model = options->model};
  if (!(request->client
            ? sv_overview_of_view(&overview, request->client, options->config, &request->error)
            : sv_overview_of_files(&overview, &request->dataset, &request->error))) {
    return false;
  }
  sv_overview_write(&overview, &options->config->prefixes, &request->out);
  return sv_respond(request, MHD_HTTP_OK, "application/json");
}

static const SvTerm* resolved_term(const SvTerm* term, SvArena* arena) {
  if (!term || term->kind != SV_TERM_IRI ||
      !sv_text_starts_with(term->text, SV_TEXT(BLANK_PREFIX))) {
    return term;
  }
  // Writers trust a blank node's label, so it may only have what our own labels have.
  const SvText label = sv_arena_copy(arena, sv_text_from(term->text, strlen(BLANK_PREFIX)));
  const size_t valid =
      strspn(label.data, "0123456789_ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");
  return valid && valid == label.length ? sv_term_new(arena, sv_blank(label)) : term;
}

static const SvOp* resolved(SvMapper* mapper, const SvOp* op) {
  SvArena* arena = mapper->arena;
  SvOp*    copy  = sv_op_map(mapper, op);
  if (op->kind == SV_OP_VALUES) {
    const size_t   count = op->row_count * op->variables.count;
    const SvTerm** cells = SV_NEW_ARRAY(arena, const SvTerm*, count);
    for (size_t i = 0; i < count; ++i) {
      cells[i] = resolved_term(op->cells[i], arena);
    }
    copy->cells = cells;
  }
  return copy;
}

void sv_resolve_blank_names(SvQuery* query, SvText text, SvArena* arena) {
  if (sv_text_find(text, SV_TEXT(BLANK_PREFIX)) != SV_NOT_FOUND) {
    query->root = resolved(&(SvMapper){.op = resolved, .arena = arena}, query->root);
  }
}
