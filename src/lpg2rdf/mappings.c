#include "lpg2rdf/mappings.h"

#include "neo4j/quote.h"
#include "rdf/iri.h"
#include "rdf/language.h"
#include "rdf/writer.h"
#include "rdf/xsd/value.h"

enum { DEEPEST_COMPOSITE = 32 };

/// The reading of one part. After a failure it goes on with empty values, and nothing is added.
typedef struct {
  const SvDescription* description;
  SvConfig*            config;
  SvWatch*             watch;
  SvArena*             arena;
  SvError*             error;

  SvConfigPart   part;
  SvNameMapping* names;       ///< Where the rules go, unless the part is SV_PART_NODES
  SvTextMap*     fixed_names; ///< Those that have a rule of their own
  SvNameMapping  wide_rules;  ///< Those that cover more than one name
  bool           is_complete; ///< Every node has a rule
} Reader;

#define FAIL(reader, entry, ...) \
  sv_description_fail((reader)->description, entry, (reader)->error, __VA_ARGS__)

static void warn(const Reader* reader, const SvEntry* entry, const char* message) {
  sv_watch_notice(reader->watch, "%.*s:%zu: %s", SV_TEXT_ARGS(reader->description->file),
                  entry->line, message);
}

// The values of fields. A missing field gives the empty text.

static SvText string_of(Reader* reader, const SvEntry* entry, SvField field) {
  if (entry->value->kind == SV_TERM_LITERAL && entry->value->datatype == SV_XSD_STRING) {
    return entry->value->text;
  }
  FAIL(reader, entry, "%s needs a plain string", sv_field_name(field));
  return SV_TEXT("");
}

static SvText read_string(Reader* reader, const SvResource* resource, SvField field) {
  const SvEntry* entry = sv_resource_entry(resource, field);
  return entry ? string_of(reader, entry, field) : SV_TEXT("");
}

static SvText name_of(Reader* reader, const SvEntry* entry, SvField field) {
  const SvText name = string_of(reader, entry, field);
  if (!sv_cypher_is_name(name)) {
    FAIL(reader, entry, "%s needs a name that is not empty and holds no NUL", sv_field_name(field));
  }
  return name;
}

static SvText read_name(Reader* reader, const SvResource* resource, SvField field) {
  const SvEntry* entry = sv_resource_entry(resource, field);
  return entry ? name_of(reader, entry, field) : SV_TEXT("");
}

static SvText read_iri(Reader* reader, const SvResource* resource, SvField field) {
  const SvEntry* entry = sv_resource_entry(resource, field);
  if (!entry) {
    return SV_TEXT("");
  }
  // The vocabulary's own file binds xsd: to a draft's namespace, and configurations copy that.
  const SvTerm* value = entry->value;
  if (value->kind != SV_TERM_IRI &&
      (value->kind != SV_TERM_LITERAL ||
       !sv_text_ends_with(value->tag, SV_TEXT("/XMLSchema#anyURI")))) {
    FAIL(reader, entry, "%s needs an IRI, written <...> or \"...\"^^xsd:anyURI",
         sv_field_name(field));
    return SV_TEXT("");
  }
  const SvText iri = sv_text_trim(value->text);
  if (!sv_iri_is_valid(iri)) {
    FAIL(reader, entry, "the %s \"%.*s\" is not an absolute IRI", sv_field_name(field),
         SV_TEXT_ARGS(iri));
  }
  return iri;
}

static const SvTerm* lasting(Reader* reader, SvTerm term) {
  term.lasting = true;
  return sv_term_new(reader->arena, term);
}

static SvTextList read_only_on(Reader* reader, const SvResource* resource) {
  SvEntryList items = {0};
  for (size_t i = 0; i < resource->entries.count; ++i) {
    const SvEntry* entry = &resource->entries.items[i];
    if (entry->field != SV_FIELD_ONLY_ON) {
      continue;
    }
    if (!sv_description_is_list(reader->description, entry->value)) {
      SV_APPEND(reader->arena, &items, entry);
    } else if (sv_description_list(reader->description, entry, &items, reader->error) &&
               !items.count) {
      FAIL(reader, entry, "sv:onlyOn needs at least one label or edge type");
    }
  }
  SvTextList names = {0};
  for (size_t i = 0; i < items.count; ++i) {
    const SvText name = name_of(reader, items.items[i], SV_FIELD_ONLY_ON);
    if (!sv_text_list_has(&names, name)) {
      SV_APPEND(reader->arena, &names, name);
    }
  }
  return names;
}

static SvText language_of(Reader* reader, const SvEntry* entry) {
  const SvText written = string_of(reader, entry, entry->field);
  const SvText tag     = sv_language_tag(written, SV_TAG_WRITABLE, reader->arena);
  if (!tag.length) {
    FAIL(reader, entry, "\"%.*s\" is not a language tag such as \"en\" or \"pt-BR\"",
         SV_TEXT_ARGS(written));
  }
  return tag;
}

static bool boolean_of(Reader* reader, const SvEntry* entry) {
  const SvXsdValue value = sv_xsd_value(entry->value);
  return value.kind == SV_XSD_KIND_BOOLEAN
             ? value.boolean
             : FAIL(reader, entry, "%s needs true or false", sv_field_name(entry->field));
}

static SvValueForm read_form(Reader* reader, const SvResource* resource) {
  const SvEntry* language = sv_resource_entry(resource, SV_FIELD_LANGUAGE);
  const SvEntry* datatype = sv_resource_entry(resource, SV_FIELD_DATATYPE);
  const SvEntry* is_iri   = sv_resource_entry(resource, SV_FIELD_VALUE_IS_IRI);
  const bool     as_iri   = is_iri && boolean_of(reader, is_iri);
  if ((language && datatype) || (as_iri && (language || datatype))) {
    FAIL(reader, datatype ? datatype : language,
         "a mapping takes only one of sv:language, sv:datatype and sv:valueIsIRI");
  }
  if (language) {
    return (SvValueForm){SV_FORM_LANGUAGE, language_of(reader, language)};
  }
  const SvText iri = read_iri(reader, resource, SV_FIELD_DATATYPE);
  if (sv_datatype_needs_language(iri)) {
    FAIL(reader, datatype, "this datatype needs a language: use sv:language");
  }
  return (SvValueForm){datatype ? SV_FORM_DATATYPE : as_iri ? SV_FORM_IRI : SV_FORM_NATURAL, iri};
}

// Rules

static SvNameRule read_name_rule(Reader* reader, const SvResource* resource) {
  SvNameRule rule = {.prefix  = read_iri(reader, resource, SV_FIELD_PREFIX),
                     .strip   = read_string(reader, resource, SV_FIELD_STRIP),
                     .only_on = read_only_on(reader, resource),
                     .form    = read_form(reader, resource)};
  rule.kind       = rule.prefix.length ? SV_NAME_PREFIXED : SV_NAME_LITERAL;

  const SvEntry* regex = sv_resource_entry(resource, SV_FIELD_REGEX);
  if (regex) {
    rule.regex =
        sv_name_regex_new(string_of(reader, regex, regex->field), reader->arena, reader->error);
    if (!rule.regex) {
      sv_description_locate(reader->description, regex, reader->error);
    }
  }
  const SvEntry* name = sv_resource_entry(resource, SV_FIELD_PROPERTY_NAME);
  name                = name ? name : sv_resource_entry(resource, SV_FIELD_LABEL);
  if (name) {
    const SvEntry* literal = sv_resource_entry(resource, SV_FIELD_LITERAL);
    if (literal && literal->value->kind != SV_TERM_LITERAL) {
      FAIL(reader, literal, "lr:literal needs a literal");
    }
    rule.kind = SV_NAME_FIXED;
    rule.name = name_of(reader, name, name->field);
    rule.term = lasting(reader, literal ? *literal->value
                                        : sv_iri(read_iri(reader, resource, SV_FIELD_IRI)));
  }
  return rule;
}

/// Whether the rules so far take every name that `rule` covers.
static bool is_shadowed(const Reader* reader, const SvNameRule* rule) {
  if (rule->kind == SV_NAME_FIXED) {
    return sv_text_map_get(reader->fixed_names, rule->name) ||
           sv_name_rule(&reader->wide_rules, rule->name);
  }
  for (size_t i = 0; i < reader->wide_rules.count; ++i) {
    const SvNameRule* earlier = &reader->wide_rules.items[i];
    if (!earlier->regex && sv_text_starts_with(rule->strip, earlier->strip)) {
      return true;
    }
  }
  return false;
}

static void add_name_rule(Reader* reader, const SvResource* resource, const SvEntry* place) {
  const SvNameRule rule = read_name_rule(reader, resource);
  if (sv_failed(reader->error)) {
    return;
  }
  if (is_shadowed(reader, &rule)) {
    warn(reader, place,
         rule.only_on.count
             ? "this mapping never applies: the name alone picks a mapping, and an earlier one "
               "covers it; list all labels and types under that one's sv:onlyOn"
             : "this mapping never applies: an earlier one covers its names");
    return;
  }
  SV_APPEND(reader->arena, reader->names, rule);
  if (rule.kind == SV_NAME_FIXED) {
    sv_text_map_put(reader->fixed_names, rule.name, resource);
  } else {
    SV_APPEND(reader->arena, &reader->wide_rules, rule);
  }
}

static void add_node_rule(Reader* reader, const SvResource* resource, const SvEntry* place) {
  SvNodeMapping*  nodes         = &reader->config->nodes;
  const SvKeyRule rule          = {read_name(reader, resource, SV_FIELD_LABEL),
                                   read_name(reader, resource, SV_FIELD_PROPERTY_NAME),
                                   read_iri(reader, resource, SV_FIELD_PREFIX)};
  bool            is_shadowed   = reader->is_complete;
  bool            shares_prefix = false;
  for (size_t i = 0; i < nodes->keyed.count; ++i) {
    const SvKeyRule* earlier = &nodes->keyed.items[i];
    is_shadowed |= sv_text_equals(earlier->label, rule.label) &&
                   sv_text_equals(earlier->key, rule.key) &&
                   (earlier->prefix.length || !rule.prefix.length);
    shares_prefix |= rule.prefix.length && sv_text_equals(earlier->prefix, rule.prefix);
  }
  if (is_shadowed) {
    warn(reader, place, "this mapping never applies: an earlier one covers its nodes");
    return;
  }
  if (shares_prefix) {
    warn(reader, place, "an earlier mapping has this prefix too, so two nodes may get one IRI");
  }
  if (rule.label.length) {
    SV_APPEND(reader->arena, &nodes->keyed, rule);
  } else {
    nodes->id_prefix    = rule.prefix;
    reader->is_complete = true;
  }
}

// Classes

static SvField first_of(SvFields fields) {
  return (SvField)__builtin_ctz(fields);
}

static bool conforms(Reader* reader, const SvResource* resource, const SvConfigClass* type,
                     const SvEntry* place) {
  SvFields fields = resource->fields;
  if (reader->part == SV_PART_PROPERTY_NAMES && (type->needs & SV_FIELD_BIT(SV_FIELD_IRI)) &&
      (fields & SV_FIELD_BIT(SV_FIELD_LABEL)) && !(fields & SV_FIELD_BIT(SV_FIELD_PROPERTY_NAME))) {
    fields ^= SV_FIELD_BIT(SV_FIELD_LABEL) | SV_FIELD_BIT(SV_FIELD_PROPERTY_NAME); // A synonym
  }
  const SvFields missing = type->needs & ~fields;
  const SvFields surplus = fields & ~(type->needs | type->allows);
  if (missing) {
    return FAIL(reader, place, "the %s lacks %s, which an %s needs",
                sv_config_part_name(reader->part), sv_field_name(first_of(missing)), type->name);
  }
  return !surplus ||
         FAIL(reader, sv_resource_entry(resource, first_of(surplus)), "%s has no meaning on an %s",
              sv_field_name(first_of(surplus)), type->name);
}

/// Checks `resource` against the types that it has in this part, and the one that its fields show.
/// It may have types of other parts beside these, since it may serve in several.
static bool check_types(Reader* reader, const SvResource* resource, const SvEntry* place) {
  const SvEntry* foreign = NULL;
  bool           has_own = false;
  for (size_t i = 0; i < resource->entries.count; ++i) {
    const SvEntry* entry = &resource->entries.items[i];
    if (entry->type && entry->type->part != reader->part) {
      foreign = entry;
    } else if (entry->type) {
      has_own = true;
      conforms(reader, resource, entry->type, entry);
    }
  }
  if (foreign && !has_own) {
    FAIL(reader, foreign, "an %s is no %s", foreign->type->name, sv_config_part_name(reader->part));
  }
  conforms(reader, resource, sv_config_class_infer(reader->part, resource->fields), place);
  return !sv_failed(reader->error);
}

// Composites

static void read_mapping(Reader* reader, const SvEntry* entry, unsigned depth);

static void read_components(Reader* reader, const SvEntry* list, unsigned depth) {
  SvEntryList items = {0};
  if (depth == DEEPEST_COMPOSITE) {
    FAIL(reader, list, "composites are nested more than %d deep", DEEPEST_COMPOSITE);
  } else if (sv_description_list(reader->description, list, &items, reader->error)) {
    for (size_t i = 0; i < items.count && !sv_failed(reader->error); ++i) {
      read_mapping(reader, items.items[i], depth + 1);
    }
  }
}

/// Whether `term` was written `[]`. Any other that the file says nothing of is a mistake.
static bool is_anonymous(const SvTerm* term) {
  return term->kind == SV_TERM_BLANK && sv_text_starts_with(term->text, SV_TEXT("_"));
}

/// Adds the rules of the mapping that is the value of `entry`.
static void read_mapping(Reader* reader, const SvEntry* entry, unsigned depth) {
  const char* part     = sv_config_part_name(reader->part);
  SvResource  empty    = {0};
  SvResource* resource = sv_description_find(reader->description, entry->value);
  const bool  is_list  = sv_description_is_list(reader->description, entry->value);
  if (!resource && !is_list && !is_anonymous(entry->value)) {
    SvBuffer name = {0};
    sv_write_term(&name, entry->value, SV_SYNTAX_STAR);
    FAIL(reader, entry, "the file describes no %s %.*s", part, SV_TEXT_ARGS(sv_buffer_text(&name)));
    sv_buffer_free(&name);
    return;
  }
  resource = resource ? resource : &empty;
  if (resource->is_open) {
    FAIL(reader, entry, "the %s is cyclic: it is one of its own components", part);
    return;
  }
  if (resource->read_as & 1U << reader->part) {
    warn(reader, entry, "this mapping never applies: it is listed earlier too");
    return;
  }
  resource->read_as |= 1U << reader->part;
  if (!is_list && !check_types(reader, resource, entry)) {
    return;
  }
  const SvEntry* components = is_list ? entry : sv_resource_entry(resource, SV_FIELD_COMPONENTS);
  if (components) {
    resource->is_open = true;
    read_components(reader, components, depth);
    resource->is_open = false;
  } else if (reader->part == SV_PART_NODES) {
    add_node_rule(reader, resource, entry);
  } else {
    add_name_rule(reader, resource, entry);
  }
}

bool sv_mappings_read(const SvDescription* description, SvResource* resource, SvConfig* config,
                      SvWatch* watch, SvError* error) {
  Reader whole = {description,        config, watch,
                  description->arena, error,  .part = SV_PART_CONFIGURATION};
  resource->read_as |= 1U << whole.part;
  if (!check_types(&whole, resource, &resource->entries.items[0])) {
    return false;
  }
  const struct {
    SvField        field;
    SvNameMapping* names;
  } parts[] = {
      [SV_PART_NODES]          = {SV_FIELD_NODE_MAPPING, NULL},
      [SV_PART_LABELS]         = {SV_FIELD_NODE_LABEL_MAPPING, &config->labels},
      [SV_PART_EDGE_LABELS]    = {SV_FIELD_EDGE_LABEL_MAPPING, &config->edge_labels},
      [SV_PART_PROPERTY_NAMES] = {SV_FIELD_PROPERTY_NAME_MAPPING, &config->property_names},
  };
  for (SvConfigPart part = 0; part < SV_COUNT(parts) && !sv_failed(error); ++part) {
    Reader reader      = whole;
    reader.part        = part;
    reader.names       = parts[part].names;
    reader.fixed_names = sv_text_map_new(reader.arena);
    read_mapping(&reader, sv_resource_entry(resource, parts[part].field), 0);
  }
  config->label_predicate =
      lasting(&whole, sv_iri(read_iri(&whole, resource, SV_FIELD_LABEL_PREDICATE)));
  config->nodes.edge_prefix = read_iri(&whole, resource, SV_FIELD_EDGE_PREFIX);
  if (config->nodes.edge_prefix.length &&
      sv_text_equals(config->nodes.edge_prefix, config->nodes.id_prefix)) {
    FAIL(&whole, sv_resource_entry(resource, SV_FIELD_EDGE_PREFIX),
         "sv:edgePrefix is the prefix of the nodes too, so an edge and a node would get one IRI");
  }
  return !sv_failed(error);
}
