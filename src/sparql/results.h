// The answers of SELECT and ASK as text.
#ifndef SV_SPARQL_RESULTS_H
#define SV_SPARQL_RESULTS_H

#include "rdf/writer.h"
#include "sparql/algebra.h"

typedef struct SvResultWriter  SvResultWriter;
typedef struct SvResultMethods SvResultMethods;

typedef struct {
  SvFormatNames          called;
  const SvResultMethods* methods;
} SvResultFormat;

/// The format at `index`, or NULL past the last. They are in the order in which a server should
/// prefer them: json, xml, tsv, csv, spreadsheet, table.
const SvResultFormat* sv_result_format_at(size_t index);

/// The format called `name`, or NULL.
const SvResultFormat* sv_result_format_find(SvText name);

/// What JSON and XML call the term at `position` of a triple.
static inline const char* sv_position_name(size_t position) {
  static const char* const names[] = {"subject", "predicate", "object"};
  return names[position];
}

/// Appends the whole answer of an ASK.
void sv_result_write_boolean(const SvResultFormat* format, bool answer, SvBuffer* out);

/// Starts the answer of a SELECT in `out`, which the caller may empty between calls. The columns,
/// the syntax of triple terms and the prefixes are the query's. It is released with `arena`.
SvResultWriter* sv_result_writer_new(const SvResultFormat* format, const SvQuery* query,
                                     SvBuffer* out, SvArena* arena);

/// Writes a solution; a table holds some back to measure its columns. No term is kept. Fails if the
/// format cannot hold one of the terms.
bool sv_result_writer_add(SvResultWriter* writer, SvRow row, SvError* error);

/// Ends the answer. Do not call it after a failure, so that a part never looks like the whole.
void sv_result_writer_finish(SvResultWriter* writer);

#endif
