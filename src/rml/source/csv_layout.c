#include "rml/source/csv_layout.h"

#include "rml/mapping/logical_source.h"
#include "rml/source/columns.h"

/// The header is looked for in so many rows, and so many rows under it show how they are spaced.
enum { SAMPLE_ROWS = 30 };

static const struct {
  SvText      text;
  const char* name;
} delimiters[] = {
    {SV_TEXT_INIT(","), "commas"},
    {SV_TEXT_INIT("\t"), "tabs"},
    {SV_TEXT_INIT(";"), "semicolons"},
    {SV_TEXT_INIT("|"), "vertical bars"},
};

/// A row that may be the header.
typedef struct {
  SvText      delimiter;
  SvCsvCursor start;
  size_t      rank;    ///< How many rows are above it
  size_t      matches; ///< How many of the references it names
  size_t      cells;   ///< How many of its fields are filled
} Candidate;

/// Reads a first line such as `sep=;`, with which Excel is told the delimiter.
static SvText read_sep_line(SvCsvCursor* cursor, SvArena* arena) {
  SvCsvCursor after = *cursor;
  sv_csv_skip_line(&after);
  SvText line = sv_text_slice(cursor->text, cursor->offset, after.offset);
  line        = sv_text_from(line, sv_text_starts_with(line, SV_TEXT("\"")));
  if (!line.data || line.length < 5 ||
      !sv_text_equals_caseless(sv_text_slice(line, 0, 4), SV_TEXT("sep="))) {
    return SV_TEXT("");
  }
  for (size_t i = 4; i < line.length; ++i) {
    const bool is_end = line.data[i] == '\r' || line.data[i] == '\n' || line.data[i] == '"';
    if (is_end ? i == 4 : line.data[i] != line.data[4]) {
      return SV_TEXT("");
    }
  }
  *cursor = after;
  return sv_arena_copy(arena, sv_text_slice(line, 4, 5));
}

static void assess(Candidate* candidate, const SvCsvRecord* record, const SvRmlFeed* feed,
                   SvArena* arena) {
  const SvRmlColumns columns = sv_rml_columns(record->fields, arena);
  for (size_t i = 0; i < feed->references.count; ++i) {
    candidate->matches +=
        sv_rml_find_column(&columns, feed->references.items[i].text, false) != SV_NOT_FOUND;
  }
  for (size_t i = 0; i < record->fields.count; ++i) {
    candidate->cells += sv_text_trim(record->fields.items[i]).length > 0;
  }
}

static bool is_better(const Candidate* a, const Candidate* b) {
  if (!a->matches && a->cells < 2) {
    return false; // Any line is one cell to a delimiter that is not in it
  }
  if (a->matches != b->matches) {
    return a->matches > b->matches;
  }
  // A title that happens to be a column's name has one cell.
  return a->rank == b->rank || (a->matches && b->cells == 1) ? a->cells > b->cells
                                                             : a->rank < b->rank;
}

/// Makes `best` the likeliest header of those that `dialect` gives, if that is better.
static void consider(Candidate* best, SvCsvCursor cursor, const SvRmlDialect* dialect,
                     const SvRmlFeed* feed) {
  const size_t rows   = dialect->has_no_header || dialect->column_names.count ? 1 : SAMPLE_ROWS;
  size_t       widest = 0;
  SvArena      arena  = {0};
  for (size_t rank = 0; rank < rows; ++rank) {
    SvCsvRecord       record = {0};
    const SvCsvStatus status = sv_csv_next_filled(&cursor, dialect, &record, &arena);
    Candidate row = {dialect->delimiter, {cursor.text, record.offset, record.line}, .rank = rank};
    if (status != SV_CSV_RECORD) {
      cursor = row.start;
      sv_csv_skip_line(&cursor);
      continue;
    }
    assess(&row, &record, feed, &arena);
    // One name could be a value by chance, unless the rows above are too narrow to be the header.
    if ((row.cells > widest || row.matches > 1) && is_better(&row, best)) {
      *best = row;
    }
    widest = row.cells > widest ? row.cells : widest;
    sv_arena_reset(&arena);
  }
  sv_arena_free(&arena);
}

/// Sets the delimiter of `dialect` unless it has one, and moves the cursor to the header.
static void find_header(SvCsvCursor* cursor, const SvRmlFeed* feed, SvRmlDialect* dialect,
                        SvWatch* watch) {
  const SvText path     = feed->source->path;
  const bool   is_given = dialect->delimiter.length > 0;
  const bool   has_tabs = sv_rml_has_extension(path, "tsv") || sv_rml_has_extension(path, "tab");
  const SvText expected = is_given ? dialect->delimiter : delimiters[has_tabs].text;
  Candidate    best     = {.delimiter = expected, .start = *cursor};

  dialect->delimiter = expected;
  consider(&best, *cursor, dialect, feed);
  for (size_t i = 0; !is_given && i < SV_COUNT(delimiters); ++i) {
    dialect->delimiter = delimiters[i].text;
    consider(&best, *cursor, dialect, feed);
  }
  for (size_t i = 0; i < SV_COUNT(delimiters); ++i) {
    if (sv_text_equals(best.delimiter, delimiters[i].text) &&
        !sv_text_equals(best.delimiter, expected)) {
      sv_watch_notice(watch, "%s: assumed that %s separate the columns", path.data,
                      delimiters[i].name);
    }
  }
  if (best.rank) {
    sv_watch_notice(watch, "%s: assumed that the header is line %zu, and skipped what is above it",
                    path.data, best.start.line);
  }
  dialect->delimiter = best.delimiter;
  *cursor            = best.start;
}

/// Whether a space stands before each value in the header and in the first rows, but for those in
/// quotes and in the first column.
static bool is_spaced(SvCsvCursor cursor, SvRmlDialect dialect) {
  SvArena     arena   = {0};
  SvCsvRecord record  = {0};
  size_t      spaced  = 0;
  size_t      tight   = 0;
  dialect.trims_start = true;
  for (size_t i = 0;
       i < SAMPLE_ROWS && sv_csv_next_filled(&cursor, &dialect, &record, &arena) == SV_CSV_RECORD;
       ++i) {
    for (size_t f = 1; f < record.fields.count; ++f) {
      const SvText field  = record.fields.items[f];
      const size_t offset = (uintptr_t)field.data - (uintptr_t)cursor.text.data;
      // One that had escapes is no longer within the text.
      if (field.length && offset < cursor.text.length && cursor.text.data[offset - 1] != '"') {
        ++*(cursor.text.data[offset - 1] == ' ' ? &spaced : &tight);
      }
    }
  }
  sv_arena_free(&arena);
  return spaced && !tight;
}

/// The names of the columns that `header` stands for. Without any, CSVW's are `_col.1` and so on.
static SvTextList name_columns(const SvCsvRecord* header, const SvRmlDialect* dialect,
                               SvArena* arena) {
  SvTextList names = {0};
  for (size_t i = dialect->skipped_columns; i < header->fields.count; ++i) {
    const size_t index = i - dialect->skipped_columns;
    if (index < dialect->column_names.count) {
      SV_APPEND(arena, &names, dialect->column_names.items[index]);
    } else if (dialect->has_no_header) {
      SV_APPEND(arena, &names, sv_arena_format(arena, "_col.%zu", index + 1));
    } else {
      SV_APPEND(arena, &names, header->fields.items[i]);
    }
  }
  return names;
}

static bool bind_columns(const SvCsvRecord* header, const SvRmlFeed* feed, SvCsvLayout* layout,
                         SvWatch* watch, SvArena* arena, SvError* error) {
  const SvText       path    = feed->source->path;
  const SvRmlColumns columns = sv_rml_columns(name_columns(header, &layout->dialect, arena), arena);
  layout->width              = header->fields.count;
  layout->least_width        = layout->width;
  for (size_t i = columns.names.count; i > 0 && !sv_text_trim(columns.names.items[i - 1]).length;
       --i) {
    --layout->least_width;
  }
  for (size_t i = 0; i < feed->references.count; ++i) {
    const SvRmlReference reference = feed->references.items[i];
    size_t               index     = 0;
    if (!sv_rml_require_column(&columns, reference, false, path, &index, error)) {
      return false;
    }
    if (!sv_text_equals(columns.names.items[index], reference.text)) {
      sv_watch_notice(watch, "%s: assumed that \"%s\" is the column \"%.*s\"", path.data,
                      reference.text.data, SV_TEXT_ARGS(columns.names.items[index]));
    }
    layout->columns[i] = index + layout->dialect.skipped_columns;
    if (layout->columns[i] >= layout->least_width) {
      layout->least_width = layout->columns[i] + 1;
    }
  }
  return true;
}

bool sv_csv_read_layout(SvCsvCursor* cursor, const SvRmlFeed* feed, SvCsvLayout* layout,
                        SvWatch* watch, SvArena* arena, SvError* error) {
  const SvText  path    = feed->source->path;
  SvRmlDialect* dialect = &layout->dialect;
  *dialect              = feed->source->dialect;
  layout->columns       = SV_NEW_ARRAY(arena, size_t, feed->references.count);

  for (size_t i = 0; i < dialect->skipped_rows && cursor->offset < cursor->text.length; ++i) {
    sv_csv_skip_line(cursor);
  }
  const SvText separator = read_sep_line(cursor, arena);
  if (separator.length && !dialect->delimiter.length) {
    dialect->delimiter = separator;
    sv_watch_notice(watch, "%s: assumed that \"%s\" separates the columns, as its sep= line says",
                    path.data, separator.data);
  }
  find_header(cursor, feed, dialect, watch);
  if (!dialect->trims_start && is_spaced(*cursor, *dialect)) {
    dialect->trims_start = true;
    sv_watch_notice(watch, "%s: assumed that the space after each separator is not part of a value",
                    path.data);
  }

  SvCsvCursor       after  = *cursor;
  SvCsvRecord       header = {0};
  const SvCsvStatus status = sv_csv_next_filled(&after, dialect, &header, arena);
  if (status == SV_CSV_END) {
    if (!dialect->has_no_header) {
      sv_error_set(error, SV_BAD_INPUT, "the file is empty, where a header is expected");
      sv_error_place(error, path, 0, 0);
    }
    *cursor = after;
    return dialect->has_no_header;
  }
  if (status != SV_CSV_RECORD) {
    return sv_csv_fail(status, &after, &header, path, error);
  }
  if (!dialect->has_no_header) {
    *cursor = after;
  }
  return bind_columns(&header, feed, layout, watch, arena, error);
}
