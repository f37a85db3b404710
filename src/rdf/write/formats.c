// The formats of graphs, and the writer that serves them all.
#include "rdf/write/turtle.h"

static const SvGraphFormat formats[] = {
    {.called = {{"nt", "ntriples", "n-triples"}, {"nt"}, {"application/n-triples", "text/plain"}}},
    {.called      = {{"ttl", "turtle", "n3"},
                     {"ttl", "n3"},
                     {"text/turtle", "application/x-turtle", "application/turtle"}},
     .abbreviates = true},
    {.called = {{"nq", "nquads", "n-quads"}, {"nq"}, {"application/n-quads"}}, .has_graphs = true},
};

bool sv_format_has_name(const SvFormatNames* format, SvText name) {
  for (const char* const* known = format->names; *known; ++known) {
    if (sv_text_equals_caseless(name, sv_text(*known))) {
      return true;
    }
  }
  return false;
}

bool sv_format_suits_path(const SvFormatNames* format, SvText path) {
  if (sv_text_ends_with(path, SV_TEXT(".gz"))) {
    path.length -= 3;
  }
  const char* dot = path.length ? memrchr(path.data, '.', path.length) : NULL;
  for (const char* const* known = format->extensions; dot && *known; ++known) {
    if (sv_text_equals_caseless(sv_text_from(path, (size_t)(dot + 1 - path.data)),
                                sv_text(*known))) {
      return true;
    }
  }
  return false;
}

const SvGraphFormat* sv_graph_format_at(size_t index) {
  return index < SV_COUNT(formats) ? &formats[index] : NULL;
}

const SvGraphFormat* sv_graph_format_find(SvText name) {
  for (size_t i = 0; i < SV_COUNT(formats); ++i) {
    if (sv_format_has_name(&formats[i].called, name)) {
      return &formats[i];
    }
  }
  return NULL;
}

struct SvGraphWriter {
  const SvGraphFormat* format;
  SvSyntax             syntax;
  SvBuffer*            out;
  SvTurtleWriter*      turtle; ///< NULL unless the format abbreviates
};

SvGraphWriter* sv_graph_writer_new(const SvGraphFormat* format, SvSyntax syntax,
                                   const SvPrefixList* prefixes, SvBuffer* out, SvArena* arena) {
  SvGraphWriter* writer = SV_NEW(arena, SvGraphWriter);
  *writer               = (SvGraphWriter){.format = format, .syntax = syntax, .out = out};
  if (format->abbreviates) {
    writer->turtle = sv_turtle_writer_new(syntax, prefixes, out, arena);
  }
  return writer;
}

bool sv_graph_writer_add(SvGraphWriter* writer, const SvTriple* triple, const SvTerm* graph,
                         SvError* error) {
  if (graph && !writer->format->has_graphs) {
    sv_error_set(error, SV_BAD_INPUT, "the format %s cannot hold the named graph %.*s",
                 writer->format->called.names[0], SV_TEXT_ARGS(graph->text));
    sv_error_hint(error, "use --format nq");
    return false;
  }
  if (writer->turtle) {
    sv_turtle_writer_add(writer->turtle, triple);
  } else {
    sv_write_statement(writer->out, triple, graph, writer->syntax);
  }
  return true;
}

void sv_graph_writer_finish(SvGraphWriter* writer) {
  if (writer->turtle) {
    sv_turtle_writer_finish(writer->turtle);
  }
}
