#include "survey/report.h"

#include "util/ascii.h"
#include "util/error.h"

#include <inttypes.h>

enum {
  MOST_COLUMNS  = 6,
  WIDEST_COLUMN = 40, ///< A longer cell pushes the rest of its own row aside, and no other row
};

static const char* const type_names[] = {
    [SV_VALUE_BOOLEAN] = "boolean",    [SV_VALUE_INTEGER] = "integer",
    [SV_VALUE_FLOAT] = "float",        [SV_VALUE_STRING] = "string",
    [SV_VALUE_BYTES] = "bytes",        [SV_VALUE_DATE] = "date",
    [SV_VALUE_TIME] = "time",          [SV_VALUE_LOCAL_TIME] = "local time",
    [SV_VALUE_DATE_TIME] = "datetime", [SV_VALUE_LOCAL_DATE_TIME] = "local datetime",
    [SV_VALUE_DURATION] = "duration",  [SV_VALUE_POINT] = "point",
    [SV_VALUE_OTHER] = "other",
};

static const char* const index_kinds[] = {
    [SV_INDEX_RANGE] = "range", [SV_INDEX_TEXT] = "text", [SV_INDEX_POINT] = "point"};

// Tables

typedef struct {
  SvText cells[MOST_COLUMNS];
} Row;

typedef struct {
  const char*  alignments; ///< For each column, `l` for left or `r` for right
  SV_LIST(Row) rows;       ///< The first is the heading
  SvArena*     arena;
} Table;

static void add_row(Table* table, Row row) {
  SV_APPEND(table->arena, &table->rows, row);
}

static size_t width_of(SvText cell) {
  SvBuffer     printed = {0};
  const size_t width   = sv_add_printable(&printed, cell);
  sv_buffer_free(&printed);
  return width;
}

static void write_row(const Table* table, const Row* row, const size_t* widths, SvBuffer* out) {
  size_t gap = 0; // Spaces wait for the next text, so that no line ends in them
  for (size_t i = 0; table->alignments[i]; ++i) {
    const size_t width    = width_of(row->cells[i]);
    const size_t padding  = width < widths[i] ? widths[i] - width : 0;
    const bool   is_right = table->alignments[i] == 'r';
    gap += is_right ? padding : 0;
    if (row->cells[i].length) {
      sv_buffer_format(out, "%*s", (int)gap, "");
      sv_add_printable(out, row->cells[i]);
      gap = 0;
    }
    gap += (is_right ? 0 : padding) + 2;
  }
  sv_buffer_add_char(out, '\n');
}

static void write_table(const Table* table, SvBuffer* out) {
  if (table->rows.count < 2) {
    return;
  }
  size_t widths[MOST_COLUMNS] = {0};
  for (size_t r = 0; r < table->rows.count; ++r) {
    for (size_t i = 0; table->alignments[i]; ++i) {
      const size_t width = width_of(table->rows.items[r].cells[i]);
      widths[i]          = width > widths[i] && width <= WIDEST_COLUMN ? width : widths[i];
    }
  }
  sv_buffer_add_char(out, '\n');
  for (size_t r = 0; r < table->rows.count; ++r) {
    write_row(table, &table->rows.items[r], widths, out);
  }
}

// Cells

static SvText number(uint64_t value, SvArena* arena) {
  if (value < 1000) {
    return sv_arena_format(arena, "%" PRIu64, value);
  }
  return sv_arena_format(arena, "%s,%03" PRIu64, number(value / 1000, arena).data, value % 1000);
}

/// A name is put in backticks if it could be mistaken for several, or for none.
static void add_name(SvBuffer* out, SvText name) {
  bool is_word = name.length > 0;
  for (size_t i = 0; i < name.length; ++i) {
    const uint8_t c = (uint8_t)name.data[i];
    is_word         = is_word && (sv_is_alphanumeric(c) || c == '_' || c >= 0x80);
  }
  sv_buffer_add_string(out, is_word ? "" : "`");
  for (size_t i = 0; i < name.length; ++i) {
    sv_buffer_add_string(out, name.data[i] == '`' ? "`" : "");
    sv_buffer_add_char(out, name.data[i]);
  }
  sv_buffer_add_string(out, is_word ? "" : "`");
}

static SvText joined(const SvText* names, size_t count, SvArena* arena) {
  SvBuffer text = {0};
  for (size_t i = 0; i < count; ++i) {
    sv_buffer_add_string(&text, i ? ", " : "");
    add_name(&text, names[i]);
  }
  return sv_buffer_finish(&text, arena);
}

/// Labels or a type as in a pattern of Cypher: `(:A:B)` or `[:T]`.
static SvText pattern(const SvText* names, size_t count, bool of_edge, SvArena* arena) {
  SvBuffer text = {0};
  sv_buffer_add_char(&text, of_edge ? '[' : '(');
  for (size_t i = 0; i < count; ++i) {
    sv_buffer_add_char(&text, ':');
    add_name(&text, names[i]);
  }
  sv_buffer_add_char(&text, of_edge ? ']' : ')');
  return sv_buffer_finish(&text, arena);
}

static SvText node_pattern(const SvNodeGroup* group, SvArena* arena) {
  return pattern(group->labels.items, group->labels.count, false, arena);
}

static SvText types_of(const SvKeySurvey* key, SvArena* arena) {
  SvBuffer text = {0};
  for (size_t type = 0; type < SV_COUNT(type_names); ++type) {
    if (type_names[type] && (key->types & (1U << type))) {
      sv_buffer_format(&text, "%s%s", text.length ? ", " : "", type_names[type]);
    }
  }
  if (key->traits & SV_TRAIT_LIST) {
    sv_buffer_add_string(&text, text.length ? " (lists)" : "empty lists");
  }
  return sv_buffer_finish(&text, arena);
}

// The four tables

static Table list_groups(const SvSurvey* survey, SvArena* arena) {
  Table table = {"lr", .arena = arena};
  add_row(&table, (Row){{SV_TEXT("Labels"), SV_TEXT("Nodes")}});
  for (size_t i = 0; i < survey->groups.count; ++i) {
    const SvNodeGroup* group = &survey->groups.items[i];
    add_row(&table, (Row){{node_pattern(group, arena), number(group->count, arena)}});
  }
  return table;
}

static Table list_types(const SvSurvey* survey, SvArena* arena) {
  static const char* const remarks[2][2] = {{"", "loops"},
                                            {"parallel edges", "parallel edges, loops"}};

  Table table = {"lllrl", .arena = arena};
  add_row(&table, (Row){{SV_TEXT("Type"), SV_TEXT("From"), SV_TEXT("To"), SV_TEXT("Edges"),
                         SV_TEXT("The type has")}});
  for (size_t i = 0; i < survey->types.count; ++i) {
    const SvEdgeGroup* type = &survey->types.items[i];
    for (size_t k = 0; k < type->ends.count; ++k) {
      const SvEdgeEnds* ends = &type->ends.items[k];
      add_row(&table, (Row){{pattern(&type->type, 1, true, arena),
                             node_pattern(&survey->groups.items[ends->source], arena),
                             node_pattern(&survey->groups.items[ends->target], arena),
                             number(ends->count, arena),
                             sv_text(k ? "" : remarks[type->has_parallels][type->has_loops])}});
    }
  }
  return table;
}

static void add_keys(Table* table, SvText owner, uint64_t owners, const SvKeySurveyList* keys) {
  SvArena* arena = table->arena;
  for (size_t i = 0; i < keys->count; ++i) {
    const SvKeySurvey* key = &keys->items[i];
    add_row(table, (Row){{owner, joined(&key->key, 1, arena),
                          key->owners == owners ? SV_TEXT("all") : number(key->owners, arena),
                          number(key->distinct, arena), types_of(key, arena)}});
  }
}

static Table list_keys(const SvSurvey* survey, SvArena* arena) {
  Table table = {"llrrl", .arena = arena};
  add_row(&table, (Row){{SV_TEXT("On"), SV_TEXT("Key"), SV_TEXT("Have it"), SV_TEXT("~Distinct"),
                         SV_TEXT("Types")}});
  for (size_t i = 0; i < survey->groups.count; ++i) {
    const SvNodeGroup* group = &survey->groups.items[i];
    add_keys(&table, node_pattern(group, arena), group->count, &group->keys);
  }
  for (size_t i = 0; i < survey->types.count; ++i) {
    const SvEdgeGroup* type = &survey->types.items[i];
    add_keys(&table, pattern(&type->type, 1, true, arena), type->count, &type->keys);
  }
  return table;
}

static Table list_indexes(const SvSurvey* survey, SvArena* arena) {
  Table table = {"lll", .arena = arena};
  add_row(&table, (Row){{SV_TEXT("Index on"), SV_TEXT("Keys"), SV_TEXT("Kind")}});
  for (size_t i = 0; i < survey->indexes.count; ++i) {
    const SvIndexSurvey* index = &survey->indexes.items[i];
    add_row(&table, (Row){{pattern(&index->owner, 1, index->on_edges, arena),
                           joined(index->keys.items, index->keys.count, arena),
                           sv_arena_format(arena, "%s%s", index_kinds[index->kind],
                                           index->is_unique ? ", unique" : "")}});
  }
  return table;
}

void sv_survey_report(const SvSurvey* survey, SvBuffer* out) {
  static Table (*const lists[])(const SvSurvey*, SvArena*) = {list_groups, list_types, list_keys,
                                                              list_indexes};

  SvArena      arena = {0};
  const SvMark mark  = survey->mark;
  sv_buffer_format(out, "%s node%s and %s edge%s\n", number(mark.nodes, &arena).data,
                   mark.nodes == 1 ? "" : "s", number(mark.edges, &arena).data,
                   mark.edges == 1 ? "" : "s");
  for (size_t i = 0; i < SV_COUNT(lists); ++i) {
    const Table table = lists[i](survey, &arena);
    write_table(&table, out);
  }
  sv_arena_free(&arena);
}
