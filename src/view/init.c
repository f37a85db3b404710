#include "view/init.h"

#include "lpg2rdf/write.h"
#include "neo4j/quote.h"
#include "rdf/iri.h"
#include "rdf/vocabulary.h"
#include "util/ascii.h"
#include "view/init_draft.h"

enum {
  COMMENT_WIDTH = 92,
  LISTED_NAMES  = 40, ///< A comment lists no more than these
};

/// Reads which keys are in use, and drops the others, which Neo4j never forgets, from the names.
static bool read_uses(SvSchema schema, const SvInitOptions* options, SvDraft* draft,
                      SvError* error) {
  const SvSurvey* survey = options->get_survey ? options->get_survey(options->context) : NULL;
  if (survey) {
    draft->uses = sv_surveyed_key_uses(survey, draft->arena);
  } else if (!sv_schema_key_uses(schema, &draft->uses, error)) {
    return false;
  }
  draft->names.keys = (SvTextList){0};
  for (size_t i = 0; i < draft->uses.count; ++i) {
    const SvText key = draft->uses.items[i].key;
    if (!i || !sv_text_equals(key, draft->uses.items[i - 1].key)) {
      SV_APPEND(draft->arena, &draft->names.keys, key);
    }
  }
  return true;
}

static bool read_unique_keys(SvSchema schema, SvDraft* draft, SvError* error) {
  sv_schema_unique_keys(
      schema,
      "this user may not list constraints, so nodes are named by Neo4j's ids; for "
      "IRIs that last, add an sv:KeyBasedNodeMapping for each label that has a key",
      &draft->unique, error);
  return !sv_failed(error);
}

static bool read_database(SvSchema schema, const SvInitOptions* options, SvDraft* draft,
                          SvError* error) {
  bool is_small = false;
  if (!sv_schema_names(schema, &draft->names, error) || !read_unique_keys(schema, draft, error) ||
      !sv_schema_is_small(schema, &is_small, error)) {
    return false;
  }
  const bool is_imported = sv_is_neosemantics(&draft->names);
  return (!options->narrow || sv_schema_indexed_keys(schema, &draft->indexed, error)) &&
         (!is_imported || sv_schema_neosemantics_prefixes(schema, &draft->namespaces, error)) &&
         (!(options->narrow || is_imported || is_small) ||
          read_uses(schema, options, draft, error));
}

// Rules

/// Maps all names to IRIs under `base` and `path`, which queries may write as `prefix`.
static SvNameMapping map_all(SvDraft* draft, const char* prefix, SvText base, const char* path) {
  const SvText  iri     = sv_arena_concat(draft->arena, base, sv_text(path));
  SvNameMapping mapping = {0};
  SV_APPEND(draft->arena, &mapping, (SvNameRule){.kind = SV_NAME_PREFIXED, .prefix = iri});
  sv_offer_prefix(&draft->config.prefixes, (SvPrefix){sv_text(prefix), iri}, draft->arena);
  return mapping;
}

static bool holds_iris(SvText key) {
  return sv_text_equals_caseless(key, SV_TEXT("iri")) ||
         sv_text_equals_caseless(key, SV_TEXT("uri"));
}

static bool has_rule(const SvNodeMapping* nodes, SvText label, bool with_prefix) {
  for (size_t i = 0; i < nodes->keyed.count; ++i) {
    const SvKeyRule* rule = &nodes->keyed.items[i];
    if (sv_text_equals(rule->label, label) && (rule->prefix.length > 0) == with_prefix) {
      return true;
    }
  }
  return false;
}

/// `start`, the IRI-safe `name` and a slash.
static SvText folder(SvText start, SvText name, SvArena* arena) {
  return sv_arena_concat(arena, sv_prefixed_iri(start, name, arena)->text, SV_TEXT("/"));
}

/// Adds a rule for each unique key: first for those that hold whole IRIs, then for the others.
static void map_keys(SvDraft* draft) {
  SvArena*       arena = draft->arena;
  SvNodeMapping* nodes = &draft->config.nodes;
  for (size_t i = 0; i < draft->unique.count; ++i) {
    const SvKeyUse* use = &draft->unique.items[i];
    if (use->owners.count && holds_iris(use->key) &&
        !has_rule(nodes, use->owners.items[0], false)) {
      SV_APPEND(arena, &nodes->keyed, (SvKeyRule){.label = use->owners.items[0], .key = use->key});
    }
  }
  for (size_t i = 0; i < draft->unique.count; ++i) {
    const SvKeyUse* use = &draft->unique.items[i];
    if (!use->owners.count || holds_iris(use->key)) {
      continue;
    }
    // A label's further keys name the nodes that lack the first, each in a folder of its own.
    const SvText label  = use->owners.items[0];
    SvText       prefix = folder(nodes->id_prefix, label, arena);
    prefix              = has_rule(nodes, label, true) ? folder(prefix, use->key, arena) : prefix;
    SV_APPEND(arena, &nodes->keyed, (SvKeyRule){label, use->key, prefix});
    sv_offer_prefix(&draft->config.prefixes, (SvPrefix){sv_lower_text(label, arena), prefix},
                    arena);
  }
}

static void map_graph(SvDraft* draft, SvText base, bool is_imported) {
  SvConfig* config = &draft->config;
  sv_offer_prefix(&config->prefixes, (SvPrefix){SV_TEXT("rdf"), SV_TEXT(SV_RDF)}, draft->arena);
  sv_offer_prefix(&config->prefixes, (SvPrefix){SV_TEXT("xsd"), SV_TEXT(SV_XSD)}, draft->arena);
  config->label_predicate = &sv_rdf_type;
  config->labels          = map_all(draft, "class", base, "class/");
  config->edge_labels     = map_all(draft, "rel", base, "relationship/");
  config->property_names  = map_all(draft, "prop", base, "property/");
  config->nodes.id_prefix = sv_arena_concat(draft->arena, base, SV_TEXT("node/"));
  sv_offer_prefix(&config->prefixes, (SvPrefix){SV_TEXT("node"), config->nodes.id_prefix},
                  draft->arena);
  if (is_imported) {
    sv_draft_restore_iris(draft);
  }
  map_keys(draft);
}

// Comments

/// `title` and `names` as Cypher writes them, in wrapped lines; nothing if there are no names.
static SvText list_names(const char* title, SvTextList names, SvArena* arena) {
  SvBuffer text       = {0};
  size_t   line_start = 0;
  for (size_t i = 0; i < names.count && i < LISTED_NAMES; ++i) {
    const bool wraps = i && text.length - line_start + names.items[i].length > COMMENT_WIDTH;
    sv_buffer_add_string(&text, !i ? title : wraps ? ",\n  " : ", ");
    line_start = wraps ? text.length : line_start;
    sv_cypher_add_name(&text, names.items[i]);
  }
  if (names.count > LISTED_NAMES) {
    sv_buffer_format(&text, " and %zu more", names.count - LISTED_NAMES);
  }
  sv_buffer_add_string(&text, names.count ? ".\n" : "");
  return sv_buffer_finish(&text, arena);
}

static SvText describe_nodes(const SvDraft* draft, bool is_imported) {
  const SvNodeMapping* nodes   = &draft->config.nodes;
  SvTextList           keyless = {0};
  for (size_t i = 0; i < draft->names.labels.count && !is_imported; ++i) {
    const SvText label = draft->names.labels.items[i];
    if (!has_rule(nodes, label, true) && !has_rule(nodes, label, false)) {
      SV_APPEND(draft->arena, &keyless, label);
    }
  }
  return sv_arena_concat(
      draft->arena,
      SV_TEXT(
          "A unique key gives a node an IRI that survives a reload. The last line names the rest\n"
          "by Neo4j's ids, which do not; [ a lr:BNodeBasedNodeMapping ] leaves them nameless.\n"),
      list_names("No uniqueness constraint gives a key to: ", keyless, draft->arena));
}

static SvConfigComments describe(const SvDraft* draft, bool is_imported, bool narrow) {
  SvArena*     arena = draft->arena;
  const SvText file  = SV_TEXT(
       "Written by `starview init`. Edit it, and pass it with --config. In each list the first\n"
        "mapping that fits wins, and what none fits is not in the view. Queries may use the\n"
        "prefixes without declaring them.\n");
  const SvText imported =
      SV_TEXT("\nThe graph was imported by neosemantics, and gets its original IRIs back. Where a\n"
              "property had a language or a datatype, give it sv:language or sv:datatype.\n");
  const SvText keys =
      narrow
          ? SV_TEXT(
                "sv:onlyOn lets a query use a label's index. It also hides the property on other\n"
                "nodes and edges, so extend it when more labels or types get the property.\n")
          : list_names("Keys: ", draft->names.keys, arena);
  return (SvConfigComments){
      .file  = sv_arena_concat(arena, file, is_imported ? imported : SV_TEXT("")),
      .parts = {[SV_PART_NODES]          = describe_nodes(draft, is_imported),
                [SV_PART_LABELS]         = list_names("Labels: ", draft->names.labels, arena),
                [SV_PART_EDGE_LABELS]    = list_names("Types: ", draft->names.types, arena),
                [SV_PART_PROPERTY_NAMES] = keys}};
}

/// The base as a prefix, which must end in a separator.
static SvText complete_base(SvText base, SvArena* arena) {
  if (!base.length) {
    return SV_TEXT("http://example.org/");
  }
  return strchr("/#:", base.data[base.length - 1]) ? base
                                                   : sv_arena_concat(arena, base, SV_TEXT("/"));
}

bool sv_init(SvNeo4j* client, SvInitOptions options, SvBuffer* out, SvWatch* watch,
             SvError* error) {
  if (options.base.length && !sv_iri_is_valid(options.base)) {
    sv_error_set(error, SV_BAD_INPUT, "the base \"%.*s\" is not an absolute IRI",
                 SV_TEXT_ARGS(options.base));
    sv_error_hint(error, "write it like https://data.example.com/");
    return false;
  }
  SvArena arena = {0};
  SvDraft draft = {.arena = &arena};
  if (read_database((SvSchema){client, watch, &arena}, &options, &draft, error)) {
    const bool is_imported = sv_is_neosemantics(&draft.names);
    map_graph(&draft, complete_base(options.base, &arena), is_imported);
    if (options.narrow) {
      sv_draft_narrow(&draft);
    }
    const SvConfigComments comments = describe(&draft, is_imported, options.narrow);
    sv_config_write(out, &draft.config, &comments);
  }
  sv_arena_free(&arena);
  return !sv_failed(error);
}
