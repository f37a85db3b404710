// A table for people to read on a terminal.
#include "sparql/results/methods.h"

/// The rows that are measured together. Later pages may widen a column, but never narrow it.
enum { PAGE_ROWS = 1000, PAGE_BYTES = 1 << 20 };

/// A longer cell sticks out of its row, and does not push all other rows off the screen.
enum { MAX_COLUMN_WIDTH = 100 };

typedef struct {
  size_t end;   ///< Of its text within the page's
  size_t width; ///< In columns of the terminal
} Cell;

typedef struct {
  SvPrefixList prefixes; ///< The query's, after xsd:
  size_t*      widths;
  SvBuffer     text; ///< Of all cells of the page
  SvBuffer     cells;
  size_t       row_count; ///< Of the page
  bool         has_head;  ///< The page's first row has the names
} Table;

static void release(void* object) {
  Table* table = object;
  sv_buffer_free(&table->text);
  sv_buffer_free(&table->cells);
}

static void add_cell(Table* table, size_t column, SvText text) {
  Cell cell = {.width = sv_add_printable(&table->text, text)};
  cell.end  = table->text.length;
  sv_buffer_add(&table->cells, (SvText){(const char*)&cell, sizeof(cell)});
  if (cell.width > table->widths[column] && cell.width <= MAX_COLUMN_WIDTH) {
    table->widths[column] = cell.width;
  }
}

static void add_repeated(SvBuffer* out, char c, size_t count) {
  memset(sv_buffer_reserve(out, count), c, count);
  out->length += count;
}

static void write_rule(SvResultWriter* writer) {
  const Table* table = writer->state;
  for (size_t i = 0; i < sv_column_count(writer); ++i) {
    sv_buffer_add_string(writer->out, i ? "-+-" : "");
    add_repeated(writer->out, '-', table->widths[i]);
  }
  sv_buffer_add_char(writer->out, '\n');
}

static void write_page(SvResultWriter* writer) {
  Table*       table   = writer->state;
  const size_t columns = sv_column_count(writer);
  const Cell*  cell    = (const Cell*)table->cells.data;
  size_t       start   = 0;
  for (size_t row = 0; row < table->row_count && columns; ++row) {
    for (size_t i = 0; i < columns; ++i, ++cell) {
      const bool is_last = i + 1 == columns;
      if (i) {
        sv_buffer_add_string(writer->out, is_last && cell->end == start ? " |" : " | ");
      }
      sv_buffer_add(writer->out, sv_text_slice(sv_buffer_text(&table->text), start, cell->end));
      if (!is_last && cell->width < table->widths[i]) {
        add_repeated(writer->out, ' ', table->widths[i] - cell->width);
      }
      start = cell->end;
    }
    sv_buffer_add_char(writer->out, '\n');
    if (table->has_head) {
      write_rule(writer);
      table->has_head = false;
    }
  }
  table->text.length = table->cells.length = table->row_count = 0;
}

static void start(SvResultWriter* writer, SvArena* arena) {
  Table* table  = SV_NEW(arena, Table);
  table->widths = SV_NEW_ARRAY(arena, size_t, sv_column_count(writer));
  writer->state = table;
  sv_arena_own(arena, release, table);

  SV_APPEND(arena, &table->prefixes, (SvPrefix){SV_TEXT("xsd"), SV_TEXT(SV_XSD)});
  for (size_t i = 0; i < writer->query->prefixes.count; ++i) {
    SV_APPEND(arena, &table->prefixes, writer->query->prefixes.items[i]);
  }
  for (size_t i = 0; i < sv_column_count(writer); ++i) {
    add_cell(table, i, sv_column_name(writer, i));
  }
  table->row_count = 1;
  table->has_head  = true;
}

static bool add(SvResultWriter* writer, SvRow row, SvError* error) {
  (void)error;
  Table* table = writer->state;
  for (size_t i = 0; i < sv_column_count(writer); ++i) {
    const SvTerm* term     = sv_column_term(writer, row, i);
    writer->scratch.length = 0;
    if (term) {
      sv_write_short_term(&writer->scratch, term, writer->query->syntax, &table->prefixes);
    }
    add_cell(table, i, sv_buffer_text(&writer->scratch));
  }
  if (++table->row_count > PAGE_ROWS || table->text.length > PAGE_BYTES) {
    write_page(writer);
  }
  return true;
}

static void finish(SvResultWriter* writer) {
  write_page(writer);
  sv_buffer_format(writer->out, "(%zu %s)\n", writer->row_count,
                   writer->row_count == 1 ? "row" : "rows");
}

const SvResultMethods sv_table_results = {start, add, finish, "%s\n"};
