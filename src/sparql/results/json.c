// SPARQL 1.1 Query Results JSON Format, with the triple terms and directions of 1.2.
#include "sparql/results/methods.h"

#include "rdf/language.h"

/// Each escape of canonical N-Triples is also one of JSON, and they cover all that JSON demands.
static void add_string(SvBuffer* out, const char* before, SvText text) {
  sv_buffer_add_string(out, before);
  sv_buffer_add_char(out, '"');
  sv_write_string_body(out, text);
  sv_buffer_add_char(out, '"');
}

static void add_literal(SvBuffer* out, const SvTerm* term) {
  add_string(out, "{\"type\":\"literal\",\"value\":", term->text);
  if (term->datatype == SV_RDF_LANG_STRING) {
    add_string(out, ",\"xml:lang\":", term->tag);
  } else if (term->datatype != SV_XSD_STRING) {
    add_string(out, ",\"datatype\":", sv_term_datatype_iri(term));
  }
  if (term->direction) {
    add_string(out, ",\"its:dir\":", sv_direction_name(term->direction));
  }
}

static void add_term(SvBuffer* out, const SvTerm* term) {
  if (term->kind == SV_TERM_LITERAL) {
    add_literal(out, term);
  } else if (term->kind == SV_TERM_IRI) {
    add_string(out, "{\"type\":\"uri\",\"value\":", term->text);
  } else if (term->kind == SV_TERM_BLANK) {
    add_string(out, "{\"type\":\"bnode\",\"value\":", term->text);
  } else {
    sv_buffer_add_string(out, "{\"type\":\"triple\",\"value\":");
    for (size_t i = 0; i < 3; ++i) {
      add_string(out, i ? "," : "{", sv_text(sv_position_name(i)));
      sv_buffer_add_char(out, ':');
      add_term(out, term->triple.terms[i]);
    }
    sv_buffer_add_char(out, '}');
  }
  sv_buffer_add_char(out, '}');
}

static void start(SvResultWriter* writer, SvArena* arena) {
  (void)arena;
  sv_buffer_add_string(writer->out, "{\"head\":{\"vars\":[");
  for (size_t i = 0; i < sv_column_count(writer); ++i) {
    add_string(writer->out, i ? "," : "", sv_column_name(writer, i));
  }
  sv_buffer_add_string(writer->out, "]},\"results\":{\"bindings\":[");
}

static bool add(SvResultWriter* writer, SvRow row, SvError* error) {
  (void)error;
  SvBuffer*   out       = writer->out;
  const char* separator = "";
  sv_buffer_add(out, writer->row_count ? SV_TEXT(",\n{") : SV_TEXT("\n{"));
  for (size_t i = 0; i < sv_column_count(writer); ++i) {
    const SvTerm* term = sv_column_term(writer, row, i);
    if (term) {
      add_string(out, separator, sv_column_name(writer, i));
      sv_buffer_add_char(out, ':');
      add_term(out, term);
      separator = ",";
    }
  }
  sv_buffer_add_char(out, '}');
  return true;
}

static void finish(SvResultWriter* writer) {
  sv_buffer_add_string(writer->out, "\n]}}\n");
}

const SvResultMethods sv_json_results = {start, add, finish, "{\"head\":{},\"boolean\":%s}\n"};
