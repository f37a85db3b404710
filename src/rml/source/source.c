#include "rml/source/source.h"

#include "rml/source/readers.h"

SvRmlReader* sv_rml_open(const SvRmlFeed* feed, SvRmlSources* sources, SvWatch* watch,
                         SvArena* arena, SvError* error) {
  static SvRmlOpen* const openers[] = {
      [SV_RML_CSV]  = sv_rml_open_csv,
      [SV_RML_JSON] = sv_rml_open_json,
      [SV_RML_XML]  = sv_rml_open_xml,
      [SV_RML_SQL]  = sv_rml_open_sql,
  };
  return openers[feed->source->format](feed, sources, watch, arena, error);
}

SvText sv_rml_source_name(const SvRmlSource* source, SvArena* arena) {
  if (source->table.length) {
    return sv_arena_concat(arena, SV_TEXT("table "), source->table);
  }
  if (source->query.length) {
    return sv_arena_concat(arena, SV_TEXT("the query at "),
                           sv_rml_place_text(source->place, arena));
  }
  return source->path;
}

SvRmlRow* sv_rml_add_row(SvRmlBatch* batch, size_t count, size_t line) {
  const SvRmlRow row = {.values = SV_NEW_ARRAY(&batch->arena, SvRmlValues, count), .line = line};
  SV_APPEND(&batch->arena, &batch->rows, row);
  return &batch->rows.items[batch->rows.count - 1];
}

SvRmlValue* sv_rml_add_flat_row(SvRmlBatch* batch, size_t count, size_t line) {
  SvRmlRow*   row    = sv_rml_add_row(batch, count, line);
  SvRmlValue* values = sv_arena_take(&batch->arena, count * sizeof(SvRmlValue));
  for (size_t i = 0; i < count; ++i) {
    row->values[i] = (SvRmlValues){&values[i], 1};
  }
  return values;
}

void sv_rml_warn_of_unmatched(const SvRmlFeed* feed, size_t rows, const bool* matched,
                              SvWatch* watch) {
  const SvRmlSource* source = feed->source;
  if (!rows && source->iterator.length) {
    sv_watch_notice(watch, "%s: the iterator \"%.*s\" selects nothing", source->path.data,
                    SV_TEXT_ARGS(source->iterator));
  }
  for (size_t i = 0; rows && i < feed->references.count; ++i) {
    const SvRmlReference* reference = &feed->references.items[i];
    if (!matched[i]) {
      sv_watch_notice(watch, "%s:%zu: the reference \"%s\" matches nothing in %s",
                      reference->place.document->path.data, reference->place.line,
                      reference->text.data, source->path.data);
    }
  }
}
