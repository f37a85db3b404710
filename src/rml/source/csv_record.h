// Splits the text of a table into records and fields (RFC 4180, and CSVW's dialects).
#ifndef SV_RML_SOURCE_CSV_RECORD_H
#define SV_RML_SOURCE_CSV_RECORD_H

#include "rml/mapping/mapping.h"

/// A position in whole lines of a table.
typedef struct {
  SvText text;
  size_t offset;
  size_t line; ///< Of `offset`, from 1
} SvCsvCursor;

typedef enum {
  SV_CSV_RECORD,
  SV_CSV_END,
  SV_CSV_OPEN_QUOTE, ///< The text ends within quotes; the cursor is at the opening one
  SV_CSV_STRAY_TEXT, ///< Text follows a closing quote; the cursor is at that text
} SvCsvStatus;

typedef struct {
  SvTextList fields; ///< They borrow the cursor's text, unless they had escapes
  size_t     offset; ///< Where it starts
  size_t     line;
} SvCsvRecord;

/// Reads the next record that is no comment, and has more than spaces in its fields. `dialect` must
/// have a delimiter. A record may be filled again and again, as long as `arena` is not reset.
SvCsvStatus sv_csv_next_filled(SvCsvCursor* cursor, const SvRmlDialect* dialect,
                               SvCsvRecord* record, SvArena* arena);

/// Moves past the end of the line, whatever is in it.
void sv_csv_skip_line(SvCsvCursor* cursor);

/// Records the failure that `status` stands for, at the cursor in the file at `path`.
bool sv_csv_fail(SvCsvStatus status, const SvCsvCursor* cursor, const SvCsvRecord* record,
                 SvText path, SvError* error);

#endif
