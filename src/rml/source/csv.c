// Reads CSV and TSV as a stream.
#include "rml/source/csv_layout.h"
#include "rml/source/lines.h"
#include "rml/source/readers.h"

enum {
  BATCH_BYTES  = 32 << 10,
  SAMPLE_BYTES = 128 << 10,
};

typedef struct {
  SvRmlReader      reader;
  const SvRmlFeed* feed;
  SvRmlLines*      lines;
  SvBuffer         pending; ///< Whole lines that are in no batch yet
  size_t           line;    ///< The number of the first of those
  bool             is_at_end;
  SvCsvLayout      layout;
  size_t           rows_to_skip;
  bool             nan_is_null;
  size_t           nan_count;
  size_t           first_nan_line;
} CsvReader;

static void close_csv(void* reader) {
  sv_buffer_free(&((CsvReader*)reader)->pending);
}

/// Reads until `size` bytes are pending, or all of the file is.
static bool fill(CsvReader* csv, size_t size, SvError* error) {
  while (!csv->is_at_end && csv->pending.length < size) {
    csv->is_at_end = !sv_rml_lines_read(csv->lines, &csv->pending, error);
  }
  return !sv_failed(error);
}

/// Drops what is pending before `offset`, which is in `line`.
static void consume(CsvReader* csv, size_t offset, size_t line) {
  csv->line = line;
  csv->pending.length -= offset;
  if (csv->pending.length) {
    memmove(csv->pending.data, csv->pending.data + offset, csv->pending.length);
  }
}

/// Fails on a ragged row. Empty fields past the header's are what a trailing delimiter leaves.
static bool check_width(const CsvReader* csv, const SvCsvRecord* record, SvError* error) {
  const SvTextList* fields = &record->fields;
  size_t            count  = fields->count;
  while (count > csv->layout.least_width && !sv_text_trim(fields->items[count - 1]).length) {
    --count;
  }
  if (count >= csv->layout.least_width && count <= csv->layout.width) {
    return true;
  }
  sv_error_set(error, SV_BAD_INPUT, "this row has %zu field%s, but the %s has %zu", fields->count,
               fields->count == 1 ? "" : "s",
               csv->layout.dialect.has_no_header ? "first" : "header", csv->layout.width);
  sv_error_place(error, csv->feed->source->path, record->line, 0);
  if (count > csv->layout.width) {
    sv_error_hint(error, "a value that holds the separator must be in quotes");
  }
  return false;
}

static void add_row(CsvReader* csv, const SvCsvRecord* record, SvRmlBatch* batch) {
  const size_t count  = csv->feed->references.count;
  SvRmlValue*  values = sv_rml_add_flat_row(batch, count, record->line);
  for (size_t i = 0; i < count; ++i) {
    values[i] = (SvRmlValue){.text = record->fields.items[csv->layout.columns[i]]};
    if (csv->nan_is_null && sv_text_equals(values[i].text, SV_TEXT("nan"))) {
      values[i].text.length = 0;
      csv->first_nan_line   = csv->nan_count++ ? csv->first_nan_line : record->line;
    }
  }
}

/// Moves the whole records that are pending to `batch`.
static bool split(CsvReader* csv, SvRmlBatch* batch, SvError* error) {
  SvCsvCursor cursor = {sv_arena_copy(&batch->arena, sv_buffer_text(&csv->pending)), 0, csv->line};
  SvCsvRecord record = {0};
  SvCsvStatus status = SV_CSV_END;
  while ((status = sv_csv_next_filled(&cursor, &csv->layout.dialect, &record, &batch->arena)) ==
         SV_CSV_RECORD) {
    if (csv->rows_to_skip) {
      --csv->rows_to_skip;
    } else if (check_width(csv, &record, error)) {
      add_row(csv, &record, batch);
    } else {
      return false;
    }
  }
  consume(csv, record.offset, record.line);
  const bool may_close = status == SV_CSV_OPEN_QUOTE && !csv->is_at_end;
  if (may_close && csv->pending.length > SV_RML_LONGEST_ROW) {
    sv_error_set(error, SV_BAD_INPUT, "this quote is not closed within %d MiB",
                 SV_RML_LONGEST_ROW >> 20);
  } else if (may_close || status == SV_CSV_END) {
    return true;
  }
  return sv_csv_fail(status, &cursor, &record, csv->feed->source->path, error);
}

static bool read_csv(SvRmlReader* reader, SvRmlBatch* batch, SvError* error) {
  CsvReader* csv = (CsvReader*)reader;
  while (!batch->rows.count && (!csv->is_at_end || csv->pending.length)) {
    // What is pending is an unfinished record. Doubling it keeps the work on a long one linear.
    const size_t doubled = 2 * csv->pending.length;
    const size_t size    = doubled < SV_RML_LONGEST_ROW ? doubled : SV_RML_LONGEST_ROW;
    if (!fill(csv, size + BATCH_BYTES, error) || !split(csv, batch, error)) {
      return false;
    }
    if (!batch->rows.count) {
      sv_arena_free(&batch->arena); // A reset would keep a copy that is too small for the next
    }
  }
  return true;
}

static void report_csv(SvRmlReader* reader, SvWatch* watch) {
  const CsvReader* csv = (CsvReader*)reader;
  sv_rml_lines_report(csv->lines, watch);
  if (csv->nan_count) {
    sv_watch_notice(watch,
                    "%s: assumed that \"nan\" is a null, as Morph-KGC does (%zu in all, first in "
                    "line %zu); --null '' keeps it",
                    csv->feed->source->path.data, csv->nan_count, csv->first_nan_line);
  }
}

SvRmlReader* sv_rml_open_csv(const SvRmlFeed* feed, SvRmlSources* sources, SvWatch* watch,
                             SvArena* arena, SvError* error) {
  const SvRmlSource* source = feed->source;
  CsvReader*         csv    = SV_NEW(arena, CsvReader);
  *csv                      = (CsvReader){
                           .reader       = {read_csv, report_csv},
                           .feed         = feed,
                           .lines        = sv_rml_lines_open(source, sources, arena, error),
                           .rows_to_skip = source->dialect.extra_header_rows,
                           .nan_is_null  = source->nan_is_null && !sources->keeps_nan,
  };
  sv_arena_own(arena, close_csv, csv);

  bool ok = csv->lines != NULL;
  while (ok && !csv->is_at_end && sv_rml_lines_next(csv->lines) <= source->dialect.skipped_rows) {
    ok = fill(csv, csv->pending.length + 1, error);
  }
  if (!ok || !fill(csv, csv->pending.length + SAMPLE_BYTES, error)) {
    return NULL;
  }
  SvCsvCursor cursor = {sv_buffer_text(&csv->pending), 0, 1};
  if (!sv_csv_read_layout(&cursor, feed, &csv->layout, watch, arena, error)) {
    return NULL;
  }
  consume(csv, cursor.offset, cursor.line);
  return &csv->reader;
}
