// SPARQL 1.1 Query Results TSV Format.
#include "sparql/results/methods.h"

static void start(SvResultWriter* writer, SvArena* arena) {
  (void)arena;
  for (size_t i = 0; i < sv_column_count(writer); ++i) {
    sv_buffer_add_string(writer->out, i ? "\t?" : "?");
    sv_buffer_add(writer->out, sv_column_name(writer, i));
  }
  sv_buffer_add_char(writer->out, '\n');
}

static bool add(SvResultWriter* writer, SvRow row, SvError* error) {
  (void)error;
  for (size_t i = 0; i < sv_column_count(writer); ++i) {
    const SvTerm* term = sv_column_term(writer, row, i);
    if (i) {
      sv_buffer_add_char(writer->out, '\t');
    }
    if (term) {
      sv_write_short_term(writer->out, term, writer->query->syntax, NULL);
    }
  }
  sv_buffer_add_char(writer->out, '\n');
  return true;
}

const SvResultMethods sv_tsv_results = {start, add, NULL, "%s\n"};
