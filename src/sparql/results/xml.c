// SPARQL Query Results XML Format, with the triple terms and directions of 1.2.
#include "sparql/results/methods.h"

#include "rdf/language.h"
#include "util/xml.h"

#define PROLOGUE                                 \
  "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" \
  "<sparql xmlns=\"http://www.w3.org/2005/sparql-results#\">\n"

static bool add_between(SvBuffer* out, const char* before, SvText text, const char* after,
                        SvError* error) {
  sv_buffer_add_string(out, before);
  const bool added = sv_xml_add_text(out, text, error);
  sv_buffer_add_string(out, after);
  return added;
}

static bool add_literal(SvBuffer* out, const SvTerm* term, SvError* error) {
  bool added = true;
  sv_buffer_add_string(out, "<literal");
  if (term->datatype == SV_RDF_LANG_STRING) {
    added = add_between(out, " xml:lang=\"", term->tag, "\"", error);
  } else if (term->datatype != SV_XSD_STRING) {
    added = add_between(out, " datatype=\"", sv_term_datatype_iri(term), "\"", error);
  }
  if (term->direction) { // Declared in place, since the head is written before any row is known
    sv_buffer_format(out,
                     " xmlns:its=\"http://www.w3.org/2005/11/its\" its:version=\"2.0\""
                     " its:dir=\"%s\"",
                     sv_direction_name(term->direction).data);
  }
  return added && add_between(out, ">", term->text, "</literal>", error);
}

static bool add_term(SvBuffer* out, const SvTerm* term, SvError* error) {
  if (term->kind == SV_TERM_LITERAL) {
    return add_literal(out, term, error);
  }
  if (term->kind == SV_TERM_IRI) {
    return add_between(out, "<uri>", term->text, "</uri>", error);
  }
  if (term->kind == SV_TERM_BLANK) {
    return add_between(out, "<bnode>", term->text, "</bnode>", error);
  }
  sv_buffer_add_string(out, "<triple>");
  for (size_t i = 0; i < 3; ++i) {
    sv_buffer_format(out, "<%s>", sv_position_name(i));
    if (!add_term(out, term->triple.terms[i], error)) {
      return false;
    }
    sv_buffer_format(out, "</%s>", sv_position_name(i));
  }
  sv_buffer_add_string(out, "</triple>");
  return true;
}

/// A variable's name has no character that needs an escape.
static void add_name(SvResultWriter* writer, const char* before, size_t column, const char* after) {
  sv_buffer_add_string(writer->out, before);
  sv_buffer_add(writer->out, sv_column_name(writer, column));
  sv_buffer_add_string(writer->out, after);
}

static void start(SvResultWriter* writer, SvArena* arena) {
  (void)arena;
  sv_buffer_add_string(writer->out, PROLOGUE "<head>");
  for (size_t i = 0; i < sv_column_count(writer); ++i) {
    add_name(writer, "<variable name=\"", i, "\"/>");
  }
  sv_buffer_add_string(writer->out, "</head>\n<results>\n");
}

static bool add(SvResultWriter* writer, SvRow row, SvError* error) {
  sv_buffer_add_string(writer->out, "<result>");
  for (size_t i = 0; i < sv_column_count(writer); ++i) {
    const SvTerm* term = sv_column_term(writer, row, i);
    if (!term) {
      continue;
    }
    add_name(writer, "<binding name=\"", i, "\">");
    if (!add_term(writer->out, term, error)) {
      sv_error_hint(error, "it is ?%.*s of row %zu; the formats json and tsv hold any text",
                    SV_TEXT_ARGS(sv_column_name(writer, i)), writer->row_count + 1);
      return false;
    }
    sv_buffer_add_string(writer->out, "</binding>");
  }
  sv_buffer_add_string(writer->out, "</result>\n");
  return true;
}

static void finish(SvResultWriter* writer) {
  sv_buffer_add_string(writer->out, "</results>\n</sparql>\n");
}

const SvResultMethods sv_xml_results = {start, add, finish,
                                        PROLOGUE "<head/>\n<boolean>%s</boolean>\n</sparql>\n"};
