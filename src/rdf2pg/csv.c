#include "rdf2pg/csv.h"

#include "rdf/writer.h"
#include "rdf2pg/cypher.h"
#include "rdf2pg/values.h"
#include "util/crypto.h"
#include "util/csv.h"
#include "util/output.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

/// What the importer calls the types.
static const char* const type_names[] = {
    [SV_VALUE_BOOLEAN] = "boolean",    [SV_VALUE_INTEGER] = "long",
    [SV_VALUE_FLOAT] = "double",       [SV_VALUE_STRING] = "string",
    [SV_VALUE_BYTES] = "byte[]",       [SV_VALUE_DATE] = "date",
    [SV_VALUE_TIME] = "time",          [SV_VALUE_LOCAL_TIME] = "localtime",
    [SV_VALUE_DATE_TIME] = "datetime", [SV_VALUE_LOCAL_DATE_TIME] = "localdatetime",
    [SV_VALUE_DURATION] = "duration",  [SV_VALUE_POINT] = "point",
};

/// For the items of a list, the first of these that no item holds is chosen.
static const char delimiters[] = ";|~^\x1F\x1E\x1D\x1C\x01\x02\x03\x04\x05\x06\x07";

typedef struct {
  SvValueType type; ///< SV_VALUE_NULL if the table has no such column
  bool        is_list;
} Column;

/// One file: nodes or edges whose properties agree in their types.
typedef struct {
  bool                        has_edges;
  bool                        has_iris;
  Column*                     columns; ///< By the number of the key
  SV_LIST(const SvPgElement*) rows;
} Table;

typedef struct {
  const SvPg*        graph;
  const char*        folder; ///< Absolute
  SV_LIST(Table*)    tables;
  bool               in_lists[256]; ///< The bytes that items of lists hold
  char               delimiter;
  SV_LIST(SvOutput*) files;
  SvBuffer           field;
  SvWatch*           watch;
  SvArena            arena;
  SvArena            scratch; ///< For one element
} Writer;

/// A property of the element at hand.
typedef struct {
  size_t  key;
  Column  column;
  SvValue value;
} Cell;

typedef SV_LIST(Cell) Cells;

/// In the order of the keys' numbers.
static Cells cells_of(Writer* writer, const SvPgElement* element) {
  Cells cells = {0};
  sv_arena_reset(&writer->scratch);
  for (size_t i = sv_pg_label_count(element), run = 0; i < element->facts.count; i += run) {
    run         = sv_pg_run_length(element, i);
    Cell cell   = {.key = element->facts.items[i].name->number};
    cell.value  = sv_pg_property(&element->facts.items[i], run, &writer->scratch);
    cell.column = (Column){sv_as_list(&cell.value).items->type, run > 1};
    SV_APPEND(&writer->scratch, &cells, cell);
  }
  return cells;
}

static void note_item(Writer* writer, SvText text) {
  for (size_t i = 0; i < text.length; ++i) {
    writer->in_lists[(unsigned char)text.data[i]] = true;
  }
}

static bool suits(const Table* table, bool is_edge, const Cells* cells) {
  bool agrees = table->has_edges == is_edge;
  for (size_t i = 0; i < cells->count && agrees; ++i) {
    const Column ours = cells->items[i].column;
    const Column its  = table->columns[cells->items[i].key];
    agrees = its.type == SV_VALUE_NULL || (its.type == ours.type && its.is_list == ours.is_list);
  }
  return agrees;
}

static Table* add_table(Writer* writer, bool has_edges) {
  Table* table     = SV_NEW(&writer->arena, Table);
  table->has_edges = has_edges;
  table->columns   = SV_NEW_ARRAY(&writer->arena, Column, writer->graph->names[SV_PG_KEY].count);
  SV_APPEND(&writer->arena, &writer->tables, table);
  return table;
}

static void place(Writer* writer, const SvPgElement* element) {
  const bool  is_edge = element->type != NULL;
  const Cells cells   = cells_of(writer, element);
  size_t      at      = 0;
  while (at < writer->tables.count && !suits(writer->tables.items[at], is_edge, &cells)) {
    ++at;
  }
  Table* table = at < writer->tables.count ? writer->tables.items[at] : add_table(writer, is_edge);
  table->has_iris |= element->iri.length > 0;
  SV_APPEND(&writer->arena, &table->rows, element);
  for (const Cell* cell = cells.items; cell && cell < cells.items + cells.count; ++cell) {
    table->columns[cell->key] = cell->column;
    const bool has_strings    = cell->column.is_list && cell->column.type == SV_VALUE_STRING;
    for (size_t i = 0; has_strings && i < cell->value.count; ++i) {
      note_item(writer, cell->value.items[i].text);
    }
  }
}

static bool plan(Writer* writer, SvError* error) {
  const SvPg* graph = writer->graph;
  add_table(writer, false);
  add_table(writer, true);
  const SvPgElement* element = NULL;
  for (size_t i = 0; (element = sv_pg_element_at(graph, i)) && sv_watch_tick(writer->watch, error);
       ++i) {
    place(writer, element);
  }
  for (size_t i = 0; i < graph->names[SV_PG_LABEL].count; ++i) {
    note_item(writer, graph->names[SV_PG_LABEL].items[i]->text);
  }
  const char* delimiter = delimiters;
  while (*delimiter && writer->in_lists[(unsigned char)*delimiter]) {
    ++delimiter;
  }
  writer->delimiter = *delimiter;
  if (!*delimiter) {
    sv_error_set(error, SV_BAD_INPUT, "the lists hold every character that could part their items");
  }
  return !sv_failed(error);
}

static void add_bytes(Writer* writer, SvText base64) {
  SvText bytes = {0};
  sv_base64_decode(base64, &bytes, &writer->scratch);
  for (size_t i = 0; i < bytes.length; ++i) {
    sv_buffer_add(&writer->field, (SvText){&writer->delimiter, i > 0});
    sv_buffer_add_integer(&writer->field, (int8_t)bytes.data[i]);
  }
}

/// Rewrites `SRID=4326;POINT (1 2)` as `{srid:4326,x:1,y:2}`.
static void add_point(SvBuffer* out, SvText point) {
  const SvText srid = sv_text_slice(point, strlen("SRID="), sv_text_find(point, SV_TEXT(";")));
  char         axis = 'x';
  sv_buffer_format(out, "{srid:%.*s", SV_TEXT_ARGS(srid));
  for (size_t i = sv_text_find(point, SV_TEXT("(")); point.data[i] != ')'; ++i) {
    if (point.data[i] == '(' || point.data[i] == ' ') {
      sv_buffer_format(out, ",%c:", axis++);
    } else {
      sv_buffer_add_char(out, point.data[i]);
    }
  }
  sv_buffer_add_char(out, '}');
}

/// Appends `field` in quotes, by which the importer tells an empty string from no value.
static void end_field(Writer* writer, SvBuffer* out) {
  sv_buffer_add_char(out, ',');
  sv_csv_add_quoted(out, sv_buffer_text(&writer->field));
  writer->field.length = 0;
}

static void write_value(Writer* writer, const SvValue* value, SvBuffer* out) {
  const SvValue list = sv_as_list(value);
  for (size_t i = 0; i < list.count; ++i) {
    sv_buffer_add(&writer->field, (SvText){&writer->delimiter, i > 0});
    if (list.items[i].type == SV_VALUE_BYTES) {
      add_bytes(writer, list.items[i].text);
    } else if (list.items[i].type == SV_VALUE_POINT) {
      add_point(&writer->field, list.items[i].text);
    } else {
      sv_pg_add_scalar(&writer->field, &list.items[i]);
    }
  }
  end_field(writer, out);
}

static void write_identity(Writer* writer, const Table* table, const SvPgElement* element,
                           SvBuffer* out) {
  if (table->has_edges) {
    const SvText fields[] = {element->from->iri, element->to->iri, element->type->text,
                             element->iri};
    for (size_t i = 0; i < SV_COUNT(fields) - !table->has_iris; ++i) {
      sv_buffer_add_string(out, i ? "," : "");
      sv_csv_add_field(out, fields[i]);
    }
    return;
  }
  sv_csv_add_field(out, element->iri);
  sv_buffer_add_string(&writer->field, SV_PG_RESOURCE);
  for (size_t i = 0, count = sv_pg_label_count(element); i < count; ++i) {
    sv_buffer_add_char(&writer->field, writer->delimiter);
    sv_buffer_add(&writer->field, element->facts.items[i].name->text);
  }
  end_field(writer, out);
}

static void write_row(Writer* writer, const Table* table, const SvPgElement* element,
                      SvBuffer* out) {
  const Cells cells = cells_of(writer, element);
  size_t      next  = 0;
  write_identity(writer, table, element, out);
  for (size_t key = 0; key < writer->graph->names[SV_PG_KEY].count; ++key) {
    if (next < cells.count && cells.items[next].key == key) {
      write_value(writer, &cells.items[next++].value, out);
    } else if (table->columns[key].type != SV_VALUE_NULL) {
      sv_buffer_add_char(out, ',');
    }
  }
  sv_buffer_add_char(out, '\n');
}

static bool write_header(Writer* writer, const Table* table, SvBuffer* out, SvError* error) {
  const SvPgNameList* keys = &writer->graph->names[SV_PG_KEY];
  sv_buffer_add_string(out, table->has_edges ? ":START_ID,:END_ID,:TYPE" : SV_PG_IRI ":ID,:LABEL");
  sv_buffer_add_string(out, table->has_edges && table->has_iris ? "," SV_PG_IRI ":string" : "");
  for (size_t i = 0; i < keys->count; ++i) {
    const Column column = table->columns[i];
    const SvText key    = keys->items[i]->text;
    if (column.type == SV_VALUE_NULL) {
      continue;
    }
    if (memchr(key.data, '(', key.length) || memchr(key.data, '{', key.length)) {
      sv_error_set(error, SV_BAD_INPUT, "Neo4j's importer cannot read the bracket in the key %.*s",
                   SV_TEXT_ARGS(key));
      sv_error_hint(error, "give the key another name with --config, or load without --csv");
      return false;
    }
    sv_buffer_format(&writer->field, "%.*s:%s%s", SV_TEXT_ARGS(key), type_names[column.type],
                     column.is_list ? "[]" : "");
    sv_buffer_add_char(out, ',');
    sv_csv_add_field(out, sv_buffer_text(&writer->field));
    writer->field.length = 0;
  }
  sv_buffer_add_char(out, '\n');
  return true;
}

static SvText path_of(Writer* writer, const char* name) {
  return sv_arena_format(&writer->arena, "%s/%s", writer->folder, name);
}

static SvOutput* open_file(Writer* writer, const char* name, SvError* error) {
  SvOutput* file =
      sv_output_open(path_of(writer, name).data, false, writer->watch, &writer->arena, error);
  if (file) {
    SV_APPEND(&writer->arena, &writer->files, file);
  }
  return file;
}

static bool write_table(Writer* writer, const Table* table, const char* name, SvError* error) {
  SvOutput* file = open_file(writer, name, error);
  if (!file || !write_header(writer, table, &file->buffer, error)) {
    return false;
  }
  for (size_t i = 0; i < table->rows.count; ++i) {
    write_row(writer, table, table->rows.items[i], &file->buffer);
    if (!sv_output_drain(file, error) || !sv_watch_tick(writer->watch, error)) {
      return false;
    }
  }
  return sv_output_flush(file, error);
}

/// Appends a line of a file of arguments, in which quotes and backslashes are as in N-Triples.
static void add_argument(SvBuffer* out, const char* option, SvText value) {
  sv_buffer_format(out, "\"--%s=", option);
  sv_write_string_body(out, value);
  sv_buffer_add_string(out, "\"\n");
}

static bool write_tables(Writer* writer, SvError* error) {
  SvOutput* arguments = open_file(writer, SV_PG_IMPORT_ARGUMENTS, error);
  if (!arguments) {
    return false;
  }
  sv_buffer_format(&arguments->buffer, "--array-delimiter=U+%04X\n--multiline-fields=true\n",
                   (unsigned)writer->delimiter);
  size_t counts[2] = {0};
  for (size_t i = 0; i < writer->tables.count; ++i) {
    const Table* table  = writer->tables.items[i];
    const char*  kind   = table->has_edges ? "relationships" : "nodes";
    const size_t number = ++counts[table->has_edges];
    const SvText name   = number == 1 ? sv_arena_format(&writer->arena, "%s.csv", kind)
                                      : sv_arena_format(&writer->arena, "%s-%zu.csv", kind, number);
    add_argument(&arguments->buffer, kind, path_of(writer, name.data));
    if (!write_table(writer, table, name.data, error)) {
      return false;
    }
  }
  return true;
}

static bool write_schema(Writer* writer, SvError* error) {
  SvOutput* file = open_file(writer, SV_PG_IMPORT_SCHEMA, error);
  if (file) {
    sv_buffer_add_string(&file->buffer, SV_PG_CONSTRAINT ";\n");
    sv_pg_write_indexes(writer->graph, &file->buffer);
  }
  return file != NULL;
}

bool sv_pg_write_csv(const SvPg* graph, const char* folder, SvWatch* watch, SvError* error) {
  char* absolute = mkdir(folder, 0777) == 0 || errno == EEXIST ? realpath(folder, NULL) : NULL;
  if (!absolute) {
    return SV_FAIL(error, errno == ENOENT ? SV_BAD_INPUT : SV_FAILED,
                   "cannot create the folder %s: %s", folder, strerror(errno));
  }
  Writer writer = {.graph = graph, .folder = absolute, .watch = watch};
  if (plan(&writer, error) && write_tables(&writer, error) && write_schema(&writer, error)) {
    for (size_t i = 0; i < writer.files.count && !sv_failed(error); ++i) {
      sv_output_commit(writer.files.items[i], error);
    }
  }
  sv_buffer_free(&writer.field);
  sv_arena_free(&writer.scratch);
  sv_arena_free(&writer.arena);
  free(absolute);
  return !sv_failed(error);
}
