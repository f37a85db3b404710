// What each result format implements.
#ifndef SV_SPARQL_RESULTS_METHODS_H
#define SV_SPARQL_RESULTS_METHODS_H

#include "sparql/results.h"

struct SvResultWriter {
  const SvResultMethods* methods;
  const SvQuery*         query;
  SvBuffer*              out;
  size_t                 row_count; ///< Before the row that is being written
  SvBuffer               scratch;
  void*                  state; ///< The format's own
};

struct SvResultMethods {
  void (*start)(SvResultWriter* writer, SvArena* arena);
  bool (*add)(SvResultWriter* writer, SvRow row, SvError* error);
  void (*finish)(SvResultWriter* writer); ///< May be NULL
  const char* boolean;                    ///< The answer of an ASK, with `%s` for its value
};

extern const SvResultMethods sv_json_results;
extern const SvResultMethods sv_xml_results;
extern const SvResultMethods sv_tsv_results;
extern const SvResultMethods sv_csv_results;
extern const SvResultMethods sv_spreadsheet_results;
extern const SvResultMethods sv_table_results;

static inline size_t sv_column_count(const SvResultWriter* writer) {
  return writer->query->columns.count;
}

static inline SvText sv_column_name(const SvResultWriter* writer, size_t column) {
  return writer->query->variables.items[writer->query->columns.items[column]].name;
}

/// NULL if the column's variable is unbound.
static inline const SvTerm* sv_column_term(const SvResultWriter* writer, SvRow row, size_t column) {
  return row[writer->query->columns.items[column]];
}

#endif
