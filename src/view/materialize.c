#include "view/materialize.h"

#include "lpg2rdf/write.h"
#include "view/materialize_scan.h"
#include "view/materialize_triples.h"

/// The prefix of the mapping's last rule, which is the one for most names.
static SvText usual_prefix(const SvNameMapping* mapping) {
  return mapping->count ? mapping->items[mapping->count - 1].prefix : SV_TEXT("");
}

/// The configuration's prefixes, and our own for the namespaces of the view that it has none for.
static SvPrefixList choose_prefixes(const SvConfig* config, SvArena* arena) {
  const SvPrefix spare[] = {
      {SV_TEXT("rdf"), SV_TEXT(SV_RDF)},
      {SV_TEXT("rdfs"), SV_TEXT(SV_RDFS)},
      {SV_TEXT("xsd"), SV_TEXT(SV_XSD)},
      {SV_TEXT("node"), config->nodes.id_prefix},
      {SV_TEXT("class"), usual_prefix(&config->labels)},
      {SV_TEXT("rel"), usual_prefix(&config->edge_labels)},
      {SV_TEXT("prop"), usual_prefix(&config->property_names)},
  };
  SvPrefixList prefixes = {0};
  for (size_t i = 0; i < config->prefixes.count; ++i) {
    if (!sv_is_vocabulary_namespace(config->prefixes.items[i].iri)) {
      SV_APPEND(arena, &prefixes, config->prefixes.items[i]);
    }
  }
  for (size_t i = 0; i < SV_COUNT(spare); ++i) {
    sv_offer_prefix(&prefixes, spare[i], arena);
  }
  return prefixes;
}

/// Whether `row` is `width` lists of one length.
static bool is_packed(const SvResult* result, const SvValue* row, size_t width) {
  bool is_sound = sv_result_columns(result)->count == width;
  for (size_t i = 0; is_sound && i < width; ++i) {
    is_sound = row[i].type == SV_VALUE_LIST && row[i].count == row[0].count;
  }
  return is_sound;
}

static bool write_rows(SvResult* result, SvExporter* exporter, SvOutput* output, SvWatch* watch,
                       SvError* error) {
  const size_t width = SV_SCAN_ID + sv_exporter_needs_ids(exporter);
  for (const SvValue* row = NULL; (row = sv_result_next(result, error));) {
    if (!is_packed(result, row, width)) {
      return SV_FAIL(error, SV_UNAVAILABLE, "Neo4j sent a row of an unknown shape");
    }
    for (size_t i = 0; i < row[0].count; ++i) {
      if (!sv_exporter_add(exporter, row, i, error) || !sv_output_drain(output, error)) {
        return false;
      }
    }
    sv_watch_progress(watch, "triples", sv_exporter_count(exporter));
  }
  return !sv_failed(error);
}

bool sv_materialize(SvNeo4j* client, SvMaterializeOptions options, SvOutput* output, SvWatch* watch,
                    SvError* error) {
  SvArena       arena = {0};
  SvSchemaNames names;
  if (sv_schema_names((SvSchema){client, watch, &arena}, &names, error)) {
    const SvPrefixList prefixes = choose_prefixes(options.config, &arena);
    SvGraphWriter*    writer = sv_graph_writer_new(options.format, options.model->syntax, &prefixes,
                                                   &output->buffer, &arena);
    SvExporter*       exporter = sv_exporter_new(options.config, options.model, writer, &arena);
    const SvStatement scan =
        sv_scan_statement(options.config, &names, sv_exporter_needs_ids(exporter), &arena);
    SvResult* result = sv_neo4j_run(client, &scan, (SvRunOptions){0}, watch, &arena);
    if (write_rows(result, exporter, output, watch, error)) {
      sv_graph_writer_finish(writer);
    }
  }
  sv_arena_free(&arena);
  return !sv_failed(error);
}
