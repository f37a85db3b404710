// Reads JSON as a whole document, and JSON Lines as a stream.
//
// A reference that starts with `$` is JSONPath as RML-Core has it: values keep their natural
// datatypes, and an array is no value. Any other is read as Morph-KGC reads it: values are plain
// text, and an array stands for its elements.
#include "rml/json/path.h"
#include "rml/mapping/logical_source.h"
#include "rml/source/lines.h"
#include "rml/source/readers.h"
#include "rml/source/unfold.h"

typedef struct {
  const SvJsonPath* path;
  bool              is_rooted;
  bool              is_dotted;
  size_t            first_object_line; ///< Of an object that a reference without a root led to
} Reference;

typedef struct {
  SvRmlReader       reader;
  const SvRmlFeed*  feed;
  const SvJsonPath* iterator;
  Reference*        references;
  bool*             matched; ///< For each reference, whether it has led anywhere
  bool              has_rooted;
  bool              iterates_lines; ///< The iterator takes the lines for the elements of an array
  size_t            row_count;

  SvRmlLines* lines; ///< For JSON Lines; else NULL
  SvBuffer    text;
  SvJsonList  records; ///< Of a whole document
  size_t      next_record;
} JsonReader;

static void close_json(void* reader) {
  sv_buffer_free(&((JsonReader*)reader)->text);
}

static SvRmlValue natural_value(const SvJson* json) {
  switch (json->kind) {
  case SV_JSON_ARRAY:
  case SV_JSON_OBJECT:
    return (SvRmlValue){json->kind == SV_JSON_ARRAY ? SV_TEXT("an array") : SV_TEXT("an object"),
                        .kind = SV_RML_COMPOSITE};
  case SV_JSON_BOOLEAN:
    return (SvRmlValue){json->text, .datatype = SV_XSD_BOOLEAN};
  case SV_JSON_NUMBER:
    return (SvRmlValue){json->text, .datatype = strpbrk(json->text.data, ".eE") ? SV_XSD_DOUBLE
                                                                                : SV_XSD_INTEGER};
  default:
    return (SvRmlValue){.text = json->text};
  }
}

static SvRmlValue plain_value(Reference* reference, const SvJson* json) {
  if (!sv_json_is_composite(json)) {
    return (SvRmlValue){.text = json->text};
  }
  if (!reference->first_object_line) {
    reference->first_object_line = json->line;
  }
  return (SvRmlValue){0};
}

static bool add_row(JsonReader* json, const SvJson* record, SvRmlBatch* batch, SvError* error) {
  SvRmlRow* row = sv_rml_add_row(batch, json->feed->references.count, record->line);
  ++json->row_count;
  for (size_t i = 0; i < json->feed->references.count; ++i) {
    Reference*      reference = &json->references[i];
    SvJsonSelection found     = {.flattens = !reference->is_rooted};
    if (!sv_jsonpath_select(reference->path, record, &found, &batch->arena, error)) {
      sv_error_place(error, json->feed->source->path, record->line, 0);
      return false;
    }
    SvRmlValue* values = sv_arena_take(&batch->arena, found.nodes.count * sizeof(SvRmlValue));
    for (size_t n = 0; n < found.nodes.count; ++n) {
      const SvJson* node = found.nodes.items[n];
      values[n] = reference->is_rooted ? natural_value(node) : plain_value(reference, node);
    }
    row->values[i]   = (SvRmlValues){values, found.nodes.count};
    json->matched[i] = json->matched[i] || found.nodes.count;
    if (reference->is_dotted && found.met_array) {
      row->nested = record;
    }
  }
  return true;
}

/// Appends what the iterator selects from each of `documents`.
static bool iterate(const JsonReader* json, const SvJson* documents, SvJsonList* records,
                    SvArena* arena, SvError* error) {
  for (size_t i = 0; i < documents->count; ++i) {
    const SvJson*   document = &documents->items[i];
    const SvJson    wrapped  = {.kind = SV_JSON_ARRAY, .items = document, .count = 1};
    const bool      wraps    = json->iterates_lines && document->kind != SV_JSON_ARRAY;
    SvJsonSelection found    = {0};
    if (!sv_jsonpath_select(json->iterator, wraps ? &wrapped : document, &found, arena, error)) {
      sv_error_place(error, json->feed->source->path, document->line, 0);
      return false;
    }
    for (size_t n = 0; n < found.nodes.count; ++n) {
      if (json->has_rooted) {
        SV_APPEND(arena, records, found.nodes.items[n]);
      } else {
        sv_json_flatten(found.nodes.items[n], records, arena);
      }
    }
  }
  return true;
}

static bool read_document(SvRmlReader* reader, SvRmlBatch* batch, SvError* error) {
  JsonReader* json = (JsonReader*)reader;
  bool        ok   = true;
  while (ok && json->next_record < json->records.count && batch->rows.count < SV_RML_BATCH_ROWS) {
    ok = add_row(json, json->records.items[json->next_record++], batch, error);
  }
  return ok;
}

static bool read_lines(SvRmlReader* reader, SvRmlBatch* batch, SvError* error) {
  JsonReader* json = (JsonReader*)reader;
  while (!batch->rows.count) {
    const size_t line = sv_rml_lines_next(json->lines);
    json->text.length = 0;
    sv_arena_reset(&batch->arena);
    if (!sv_rml_lines_read(json->lines, &json->text, error)) {
      return !sv_failed(error);
    }
    const SvJson* documents = sv_json_parse(sv_buffer_text(&json->text), json->feed->source->path,
                                            line, &batch->arena, error);
    SvJsonList    records   = {0};
    bool          ok        = documents && iterate(json, documents, &records, &batch->arena, error);
    for (size_t i = 0; ok && i < records.count; ++i) {
      ok = add_row(json, records.items[i], batch, error);
    }
    if (!ok) {
      return false;
    }
  }
  return true;
}

static void report_json(SvRmlReader* reader, SvWatch* watch) {
  const JsonReader* json = (JsonReader*)reader;
  if (json->lines) {
    sv_rml_lines_report(json->lines, watch);
  }
  sv_rml_warn_of_unmatched(json->feed, json->row_count, json->matched, watch);
  for (size_t i = 0; i < json->feed->references.count; ++i) {
    if (json->references[i].first_object_line) {
      sv_watch_notice(watch, "%s:%zu: \"%s\" is an object here, which gives no triple",
                      json->feed->source->path.data, json->references[i].first_object_line,
                      json->feed->references.items[i].text.data);
    }
  }
}

/// The values in the file of `source`, which is parsed once for all of its iterators.
static const SvJson* load(const SvRmlSource* source, SvRmlSources* sources, SvWatch* watch,
                          SvArena* arena, SvError* error) {
  const SvText  key       = sv_arena_format(arena, "json %.*s %s", SV_TEXT_ARGS(source->encoding),
                                            source->real_path.data);
  const SvJson* documents = sv_text_map_get(sources->opened, key);
  SvRmlLines*   lines     = documents ? NULL : sv_rml_lines_open(source, sources, arena, error);
  if (!lines) {
    return documents;
  }
  SvBuffer text = {0};
  while (sv_rml_lines_read(lines, &text, error)) {
  }
  if (!sv_failed(error)) {
    documents = sv_json_parse(sv_buffer_text(&text), source->path, 1, sources->arena, error);
  }
  sv_buffer_free(&text);
  if (!documents || !documents->count) {
    sv_error_set(error, SV_BAD_INPUT, "the file is empty, where JSON is expected");
    sv_error_place(error, source->path, 0, 0);
    return NULL;
  }
  sv_rml_lines_report(lines, watch);
  sv_text_map_put(sources->opened, key, documents);
  return documents;
}

static bool compile_paths(JsonReader* json, SvArena* arena, SvError* error) {
  const SvRmlSource* source = json->feed->source;
  json->iterator =
      sv_jsonpath_parse(source->iterator.length ? source->iterator : SV_TEXT("$"), arena, error);
  if (!json->iterator) {
    sv_rml_locate(error, source->iterator_place);
    return false;
  }
  for (size_t i = 0; i < json->feed->references.count; ++i) {
    const SvRmlReference given = json->feed->references.items[i];
    json->references[i]        = (Reference){
               .path      = sv_jsonpath_parse(given.text, arena, error),
               .is_rooted = sv_jsonpath_is_rooted(given.text),
               .is_dotted = sv_rml_is_dotted(given.text),
    };
    json->has_rooted = json->has_rooted || json->references[i].is_rooted;
    if (!json->references[i].path) {
      sv_rml_locate(error, given.place);
      return false;
    }
  }
  return true;
}

SvRmlReader* sv_rml_open_json(const SvRmlFeed* feed, SvRmlSources* sources, SvWatch* watch,
                              SvArena* arena, SvError* error) {
  const SvRmlSource* source = feed->source;
  const bool         streams =
      sv_rml_has_extension(source->path, "jsonl") || sv_rml_has_extension(source->path, "ndjson");
  const bool expects_array = sv_text_starts_with(source->iterator, SV_TEXT("$[*]")) ||
                             sv_text_starts_with(source->iterator, SV_TEXT("$[?"));
  JsonReader* json = SV_NEW(arena, JsonReader);
  *json            = (JsonReader){
                 .reader         = {streams ? read_lines : read_document, report_json},
                 .feed           = feed,
                 .references     = SV_NEW_ARRAY(arena, Reference, feed->references.count),
                 .matched        = SV_NEW_ARRAY(arena, bool, feed->references.count),
                 .iterates_lines = expects_array,
  };
  sv_arena_own(arena, close_json, json);
  if (!compile_paths(json, arena, error)) {
    return NULL;
  }
  if (streams) {
    json->lines = sv_rml_lines_open(source, sources, arena, error);
    return json->lines ? &json->reader : NULL;
  }
  const SvJson* documents = load(source, sources, watch, arena, error);
  json->iterates_lines    = expects_array && documents && documents->count > 1;
  return documents && iterate(json, documents, &json->records, arena, error) ? &json->reader : NULL;
}
