// Works out how a table was saved: its delimiter, its header, and which column is which.
#ifndef SV_RML_SOURCE_CSV_LAYOUT_H
#define SV_RML_SOURCE_CSV_LAYOUT_H

#include "rml/source/csv_record.h"
#include "rml/source/source.h"

typedef struct {
  SvRmlDialect dialect;
  size_t       width;       ///< The fields in the header
  size_t       least_width; ///< The same, without nameless ones at its end
  size_t*      columns;     ///< For each reference, the index of its field
} SvCsvLayout;

/// Reads the start of a table at `cursor` and moves that to the first row. The references of `feed`
/// tell the header from a title and the delimiter from data. What is assumed goes to `watch`.
bool sv_csv_read_layout(SvCsvCursor* cursor, const SvRmlFeed* feed, SvCsvLayout* layout,
                        SvWatch* watch, SvArena* arena, SvError* error);

#endif
