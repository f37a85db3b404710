#include "rdf2pg/config.h"

#include "lpg2rdf/write.h"
#include "rdf/vocabulary.h"
#include "rdf2pg/naming.h"

/// A name that a rule gave as a literal has no IRI to restore, so it gets the default term.
static const SvTerm* term_for(const SvPgName* name, SvPgNameKind kind, SvArena* arena) {
  if (name->term->kind == SV_TERM_IRI) {
    return name->term;
  }
  return sv_name_to_term(sv_pg_mapping(sv_config_default(arena), kind), name->text, arena);
}

static SvNameMapping make_mapping(const SvPg* graph, const SvConfig* earlier, SvPgNameKind kind,
                                  SvArena* arena) {
  SvNameMapping        mapping = {0};
  SvTextMap*           covered = sv_text_map_new(arena);
  const SvNameMapping* kept    = sv_pg_mapping(earlier, kind);
  for (size_t i = 0; i < kept->count; ++i) {
    if (kept->items[i].kind == SV_NAME_FIXED) {
      SV_APPEND(arena, &mapping, kept->items[i]);
      sv_text_map_put(covered, kept->items[i].name, kept);
    }
  }
  for (size_t i = 0; i < graph->names[kind].count; ++i) {
    const SvPgName* name = graph->names[kind].items[i];
    if (name->merged == name && !sv_text_map_get(covered, name->text)) {
      const SvNameRule rule = {SV_NAME_FIXED, name->text, term_for(name, kind, arena),
                               .form = name->form};
      SV_APPEND(arena, &mapping, rule);
    }
  }
  return mapping;
}

static void offer_prefixes(SvConfig* config, const SvPrefixList* prefixes, SvArena* arena) {
  for (size_t i = 0; i < prefixes->count; ++i) {
    sv_offer_prefix(&config->prefixes, prefixes->items[i], arena);
  }
}

void sv_pg_write_config(const SvPg* graph, const SvConfig* earlier, SvBuffer* out) {
  static const SvConfigComments comments = {
      .file = SV_TEXT_INIT("Shows what `starview load` stored as the RDF that it came from.")};

  SvArena  arena  = {0};
  SvConfig config = {
      .label_predicate = &sv_rdf_type,
      .labels          = make_mapping(graph, earlier, SV_PG_LABEL, &arena),
      .edge_labels     = make_mapping(graph, earlier, SV_PG_TYPE, &arena),
      .property_names  = make_mapping(graph, earlier, SV_PG_KEY, &arena),
  };
  SV_APPEND(&arena, &config.nodes.keyed,
            (SvKeyRule){.label = SV_TEXT(SV_PG_RESOURCE), .key = SV_TEXT(SV_PG_IRI)});
  if (earlier) {
    offer_prefixes(&config, &earlier->prefixes, &arena);
  }
  offer_prefixes(&config, &graph->input->prefixes, &arena);
  sv_offer_prefix(&config.prefixes, (SvPrefix){SV_TEXT("rdf"), SV_TEXT(SV_RDF)}, &arena);
  sv_offer_prefix(&config.prefixes, (SvPrefix){SV_TEXT("xsd"), SV_TEXT(SV_XSD)}, &arena);
  sv_config_write(out, &config, &comments);
  sv_arena_free(&arena);
}
