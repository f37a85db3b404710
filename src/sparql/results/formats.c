// The formats of solutions, and the writer that serves them all.
#include "sparql/results/methods.h"

static const SvResultFormat formats[] = {
    {{{"json", "srj"}, {"json", "srj"}, {"application/sparql-results+json", "application/json"}},
     &sv_json_results},
    {{{"xml", "srx"},
      {"xml", "srx"},
      {"application/sparql-results+xml", "application/xml", "text/xml"}},
     &sv_xml_results},
    {{{"tsv"}, {"tsv"}, {"text/tab-separated-values"}}, &sv_tsv_results},
    {{{"csv"}, {"csv"}, {"text/csv"}}, &sv_csv_results},
    {{{"spreadsheet"}, {"csv"}, {"text/csv"}}, &sv_spreadsheet_results},
    {{{"table", "text"}, {"txt"}, {"text/plain"}}, &sv_table_results},
};

const SvResultFormat* sv_result_format_at(size_t index) {
  return index < SV_COUNT(formats) ? &formats[index] : NULL;
}

const SvResultFormat* sv_result_format_find(SvText name) {
  for (size_t i = 0; i < SV_COUNT(formats); ++i) {
    if (sv_format_has_name(&formats[i].called, name)) {
      return &formats[i];
    }
  }
  return NULL;
}

void sv_result_write_boolean(const SvResultFormat* format, bool answer, SvBuffer* out) {
  sv_buffer_format(out, format->methods->boolean, answer ? "true" : "false");
}

static void release(void* writer) {
  sv_buffer_free(&((SvResultWriter*)writer)->scratch);
}

SvResultWriter* sv_result_writer_new(const SvResultFormat* format, const SvQuery* query,
                                     SvBuffer* out, SvArena* arena) {
  SvResultWriter* writer = SV_NEW(arena, SvResultWriter);
  *writer                = (SvResultWriter){.methods = format->methods, .query = query, .out = out};
  sv_arena_own(arena, release, writer);
  writer->methods->start(writer, arena);
  return writer;
}

bool sv_result_writer_add(SvResultWriter* writer, SvRow row, SvError* error) {
  const bool added = writer->methods->add(writer, row, error);
  ++writer->row_count;
  return added;
}

void sv_result_writer_finish(SvResultWriter* writer) {
  if (writer->methods->finish) {
    writer->methods->finish(writer);
  }
}
