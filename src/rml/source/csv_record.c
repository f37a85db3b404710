#include "rml/source/csv_record.h"

static bool is_line_end(char c) {
  return c == '\n' || c == '\r';
}

static bool is_at(const SvCsvCursor* cursor, size_t offset, SvText sought) {
  return offset < cursor->text.length && cursor->text.data[offset] == sought.data[0] &&
         (sought.length == 1 || sv_text_starts_with(sv_text_from(cursor->text, offset), sought));
}

static bool is_padding(char c, const SvRmlDialect* dialect) {
  return (c == ' ' || c == '\t') && c != dialect->delimiter.data[0];
}

static void skip_padding(SvCsvCursor* cursor, const SvRmlDialect* dialect) {
  while (cursor->offset < cursor->text.length &&
         is_padding(cursor->text.data[cursor->offset], dialect)) {
    ++cursor->offset;
  }
}

void sv_csv_skip_line(SvCsvCursor* cursor) {
  while (cursor->offset < cursor->text.length && !is_line_end(cursor->text.data[cursor->offset])) {
    ++cursor->offset;
  }
  cursor->offset += is_at(cursor, cursor->offset, SV_TEXT("\r"));
  cursor->offset += is_at(cursor, cursor->offset, SV_TEXT("\n"));
  ++cursor->line;
}

static SvText read_bare(SvCsvCursor* cursor, const SvRmlDialect* dialect) {
  const SvText text  = cursor->text;
  const char   first = dialect->delimiter.data[0];
  const size_t start = cursor->offset;
  size_t       end   = start;
  while (end < text.length && !is_line_end(text.data[end]) &&
         !(text.data[end] == first && is_at(cursor, end, dialect->delimiter))) {
    ++end;
  }
  cursor->offset = end;
  while (dialect->trims_end && end > start && is_padding(text.data[end - 1], dialect)) {
    --end;
  }
  return sv_text_slice(text, start, end);
}

/// `text` without the first character of each pair that starts with `escape`.
static SvText unescape(SvText text, char escape, SvArena* arena) {
  char*  data   = sv_arena_take(arena, text.length);
  size_t length = 0;
  for (size_t i = 0; i < text.length; ++i) {
    i += text.data[i] == escape;
    data[length++] = text.data[i];
  }
  return (SvText){data, length};
}

/// Reads the field whose opening quote is at the cursor. Returns false if it has no closing one.
static bool read_quoted(SvCsvCursor* cursor, const SvRmlDialect* dialect, SvText* field,
                        SvArena* arena) {
  const SvText text       = cursor->text;
  const char   quote      = text.data[cursor->offset];
  const char   escape     = (char)(dialect->backslash_escapes ? '\\' : quote);
  bool         has_escape = false;
  size_t       lines      = 0;
  for (size_t i = cursor->offset + 1; i < text.length; ++i) {
    if (text.data[i] == escape && i + 1 < text.length &&
        (escape != quote || text.data[i + 1] == quote)) {
      has_escape = true;
      ++i;
    } else if (text.data[i] == quote) {
      const SvText inside = sv_text_slice(text, cursor->offset + 1, i);
      *field              = has_escape ? unescape(inside, escape, arena) : inside;
      cursor->offset      = i + 1;
      cursor->line += lines;
      return true;
    }
    lines += text.data[i] == '\n';
  }
  return false;
}

static SvCsvStatus read_record(SvCsvCursor* cursor, const SvRmlDialect* dialect,
                               SvCsvRecord* record, SvArena* arena) {
  const SvText quote = dialect->quote.length ? dialect->quote : SV_TEXT("\"");
  while (dialect->comment_prefix.length && is_at(cursor, cursor->offset, dialect->comment_prefix)) {
    sv_csv_skip_line(cursor);
  }
  record->fields.count = 0;
  record->offset       = cursor->offset;
  record->line         = cursor->line;
  if (cursor->offset == cursor->text.length) {
    return SV_CSV_END;
  }
  for (;; cursor->offset += dialect->delimiter.length) {
    SvText field = {0};
    if (dialect->trims_start) {
      skip_padding(cursor, dialect);
    }
    if (dialect->never_quoted || !is_at(cursor, cursor->offset, quote)) {
      field = read_bare(cursor, dialect);
    } else if (read_quoted(cursor, dialect, &field, arena)) {
      skip_padding(cursor, dialect);
    } else {
      return SV_CSV_OPEN_QUOTE;
    }
    SV_APPEND(arena, &record->fields, field);
    if (!is_at(cursor, cursor->offset, dialect->delimiter)) {
      break;
    }
  }
  if (cursor->offset < cursor->text.length && !is_line_end(cursor->text.data[cursor->offset])) {
    return SV_CSV_STRAY_TEXT;
  }
  sv_csv_skip_line(cursor);
  return SV_CSV_RECORD;
}

static bool is_blank(const SvCsvRecord* record) {
  for (size_t i = 0; i < record->fields.count; ++i) {
    if (sv_text_trim(record->fields.items[i]).length) {
      return false;
    }
  }
  return true;
}

SvCsvStatus sv_csv_next_filled(SvCsvCursor* cursor, const SvRmlDialect* dialect,
                               SvCsvRecord* record, SvArena* arena) {
  SvCsvStatus status = SV_CSV_END;
  do {
    status = read_record(cursor, dialect, record, arena);
  } while (status == SV_CSV_RECORD && is_blank(record));
  return status;
}

bool sv_csv_fail(SvCsvStatus status, const SvCsvCursor* cursor, const SvCsvRecord* record,
                 SvText path, SvError* error) {
  size_t start = cursor->offset;
  while (start && !is_line_end(cursor->text.data[start - 1])) {
    --start;
  }
  sv_error_set(error, SV_BAD_INPUT,
               status == SV_CSV_OPEN_QUOTE ? "this quote is never closed"
                                           : "text follows a closing quote");
  sv_error_locate(error, path, sv_text_from(cursor->text, start), cursor->line,
                  cursor->offset - start);
  if (record->line != cursor->line) {
    sv_error_hint(error, "the row starts in line %zu, where a quote may have been left open",
                  record->line);
  }
  sv_error_hint(error, "a quote within a quoted value is written twice");
  return false;
}
