#include "rml/mapping/term_map.h"

#include "rdf/iri.h"
#include "rdf/language.h"

#define TYPE(name) (1U << SV_RML_##name)
#define ANY_IRI (TYPE(IRI) | TYPE(URI) | TYPE(UNSAFE_IRI))

typedef struct {
  const char*   keys[3]; ///< The property for a term map, and its shortcut
  const char*   noun;
  SvRmlTermType usual_type;
  unsigned      types; ///< The term types that may be declared
} Role;

static const Role roles[] = {
    [SV_ROLE_SUBJECT]   = {{"subjectMap", "subject"},
                           "a subject",
                           SV_RML_IRI,
                           ANY_IRI | TYPE(BLANK_NODE)},
    [SV_ROLE_PREDICATE] = {{"predicateMap", "predicate"}, "a predicate", SV_RML_IRI, ANY_IRI},
    [SV_ROLE_OBJECT]    = {{"objectMap", "object"},
                           "an object",
                           SV_RML_IRI,
                           ANY_IRI | TYPE(BLANK_NODE) | TYPE(LITERAL)},
    [SV_ROLE_GRAPH]    = {{"graphMap", "graph"}, "a graph", SV_RML_IRI, ANY_IRI | TYPE(BLANK_NODE)},
    [SV_ROLE_DATATYPE] = {{"datatypeMap", "datatype"}, "a datatype", SV_RML_IRI, ANY_IRI},
    [SV_ROLE_LANGUAGE] = {{"languageMap", "language"},
                          "a language",
                          SV_RML_LANGUAGE_TAG,
                          TYPE(LITERAL)},
    [SV_ROLE_CHILD]    = {{"childMap", "child"},
                          "a join value",
                          SV_RML_JOIN_KEY,
                          ANY_IRI | TYPE(LITERAL)},
    [SV_ROLE_PARENT]   = {{"parentMap", "parent"},
                          "a join value",
                          SV_RML_JOIN_KEY,
                          ANY_IRI | TYPE(LITERAL)},
};

static const struct {
  const char* name;
  const char* noun;
} term_types[] = {
    [SV_RML_IRI]        = {"IRI", "an IRI"},
    [SV_RML_URI]        = {"URI", "an IRI"},
    [SV_RML_UNSAFE_IRI] = {"UnsafeIRI", "an IRI"},
    [SV_RML_BLANK_NODE] = {"BlankNode", "a blank node"},
    [SV_RML_LITERAL]    = {"Literal", "a literal"},
};

const SvRmlTermMap* sv_rml_constant_map(SvTerm term, SvRmlPlace place, SvArena* arena) {
  SvRmlTermMap* map = SV_NEW(arena, SvRmlTermMap);
  term.lasting      = true;
  *map              = (SvRmlTermMap){
                   .origin = SV_RML_CONSTANT, .place = place, .constant = sv_term_new(arena, term)};
  return map;
}

static void require_type(SvRmlNodes* nodes, const Role* role, SvRmlTermType type,
                         SvRmlPlace place) {
  if (!(role->types & (1U << type))) {
    (void)SV_RML_FAIL(nodes->error, place, "%s cannot be %s", role->noun, term_types[type].noun);
  }
}

/// The type that `edge` declares, or `fallback` if `edge` is NULL.
static SvRmlTermType read_type(SvRmlNodes* nodes, const SvRmlEdge* edge, const Role* role,
                               SvRmlTermType fallback) {
  if (!edge) {
    return fallback;
  }
  for (SvRmlTermType type = 0; type < SV_COUNT(term_types); ++type) {
    if (sv_rml_name_is(sv_rml_value_name(edge), term_types[type].name)) {
      require_type(nodes, role, type, edge->place);
      return role->usual_type == SV_RML_IRI ? type : role->usual_type;
    }
  }
  sv_rml_refuse_value(nodes, edge);
  return fallback;
}

/// The type of a constant that declares none. Only an object's string is a literal: elsewhere it is
/// taken for an IRI, as Morph-KGC does.
static SvRmlTermType constant_type(const SvTerm* constant, const Role* role) {
  if (constant->kind == SV_TERM_BLANK) {
    return SV_RML_BLANK_NODE;
  }
  return constant->kind == SV_TERM_LITERAL && role == &roles[SV_ROLE_OBJECT] ? SV_RML_LITERAL
                                                                             : role->usual_type;
}

static SvTerm read_constant(SvRmlNodes* nodes, const SvRmlEdge* edge, const Role* role,
                            SvRmlTermType type) {
  const SvTerm* term = edge->value->term;
  SvText        tag  = {0};
  if ((term->kind == SV_TERM_BLANK) != (type == SV_RML_BLANK_NODE)) {
    sv_rml_refuse(nodes, edge, "does not fit the term type");
  }
  switch (type) {
  case SV_RML_BLANK_NODE:
    require_type(nodes, role, type, edge->place);
    return sv_blank(sv_arena_concat(nodes->arena, SV_TEXT("_m"), term->text));
  case SV_RML_LITERAL:
  case SV_RML_JOIN_KEY:
    return term->kind == SV_TERM_LITERAL ? *term : sv_literal(term->text, SV_XSD_STRING);
  case SV_RML_LANGUAGE_TAG:
    tag = sv_language_tag(term->text, SV_TAG_PLAUSIBLE, nodes->arena);
    if (!tag.length) {
      (void)SV_RML_FAIL(nodes->error, edge->place, "\"%.*s\" is not a language tag",
                        SV_TEXT_ARGS(term->text));
      sv_error_hint(nodes->error, "write a BCP 47 tag, such as \"en\" or \"pt-BR\"");
    }
    return sv_literal(tag, SV_XSD_STRING);
  default:
    if (term->kind != SV_TERM_IRI && !sv_iri_is_valid(term->text)) {
      (void)SV_RML_FAIL(nodes->error, edge->place,
                        "\"%.*s\" is not an IRI, so it cannot be %s here", SV_TEXT_ARGS(term->text),
                        role->noun);
    }
    return sv_iri(term->text);
  }
}

/// Reads the constant, reference or template that `edge` gives into `map`, whose type is set.
static void read_expression(SvRmlNodes* nodes, const SvRmlEdge* edge, SvRmlOrigin origin,
                            const Role* role, SvRmlTermMap* map) {
  map->origin = origin;
  map->place  = edge->place;
  if (origin == SV_RML_CONSTANT) {
    const SvTerm term = read_constant(nodes, edge, role, map->type);
    map->constant     = sv_rml_constant_map(term, edge->place, nodes->arena)->constant;
  } else if (origin == SV_RML_REFERENCE) {
    SV_APPEND(nodes->arena, &map->parts, (SvRmlPart){sv_rml_string(nodes, edge), true});
  } else if (!sv_rml_template_parse(sv_rml_string(nodes, edge), &map->parts, nodes->arena,
                                    nodes->error)) {
    sv_rml_locate(nodes->error, edge->place);
  }
}

static void read_join(SvRmlNodes* nodes, const SvRmlEdge* edge, SvRmlTermMap* map) {
  SvRmlNode*          condition = sv_rml_resource(nodes, edge);
  const SvRmlTermMap* child     = sv_rml_read_term_map(nodes, condition, SV_ROLE_CHILD);
  const SvRmlTermMap* parent    = sv_rml_read_term_map(nodes, condition, SV_ROLE_PARENT);
  if (!child || !parent) {
    sv_rml_refuse(nodes, edge, "needs a child and a parent");
  }
  SV_APPEND(nodes->arena, &map->child_keys, child);
  SV_APPEND(nodes->arena, &map->parent_keys, parent);
}

/// Reads a term map whose terms come from the triples map that `edge` names.
static void read_link(SvRmlNodes* nodes, SvRmlNode* node, const SvRmlEdge* edge, SvRmlRole role,
                      SvRmlTermMap* map) {
  const bool quotes = sv_text_is(edge->key, "quotedTriplesMap");
  map->origin       = quotes ? SV_RML_QUOTED : SV_RML_PARENT;
  map->place        = edge->place;
  map->other        = edge->value->map;
  if (role != SV_ROLE_OBJECT && !(quotes && role == SV_ROLE_SUBJECT)) {
    (void)SV_RML_FAIL(nodes->error, edge->place, "%s%.*s cannot give %s",
                      SV_RML_NAME_ARGS(edge->property), roles[role].noun);
    return;
  }
  if (!map->other) {
    (void)SV_RML_FAIL(nodes->error, edge->place, "<%.*s> is not a triples map",
                      SV_TEXT_ARGS(edge->value->term->text));
  }
  const SvRmlEdge* type = quotes ? sv_rml_one(nodes, node, "termType") : NULL;
  if (type && !sv_rml_name_is(sv_rml_value_name(type), "RDFstarTriple")) {
    sv_rml_refuse(nodes, type, "of a quoted triple can only be rml:RDFstarTriple");
  }
  SV_RML_EACH(condition, node, "joinCondition") {
    read_join(nodes, condition, map);
  }
}

static void read_literal_options(SvRmlNodes* nodes, SvRmlNode* node, SvRmlTermMap* map) {
  sv_rml_one_of(nodes, node,
                (const char*[]){"language", "languageMap", "datatype", "datatypeMap", NULL});
  map->language = sv_rml_read_term_map(nodes, node, SV_ROLE_LANGUAGE);
  map->datatype = sv_rml_read_term_map(nodes, node, SV_ROLE_DATATYPE);
}

static void read_in_full(SvRmlNodes* nodes, const SvRmlEdge* edge, SvRmlRole role,
                         SvRmlTermMap* map) {
  static const char* const origins[] = {[SV_RML_CONSTANT]  = "constant",
                                        [SV_RML_REFERENCE] = "reference",
                                        [SV_RML_TEMPLATE]  = "template",
                                        "parentTriplesMap",
                                        "quotedTriplesMap",
                                        NULL};

  SvRmlNode*       node   = sv_rml_resource(nodes, edge);
  const SvRmlEdge* given  = sv_rml_one_of(nodes, node, origins);
  SvRmlOrigin      origin = SV_RML_CONSTANT;
  while (origin < SV_RML_ROW && !(given && sv_text_is(given->key, origins[origin]))) {
    ++origin;
  }
  if (given && origin == SV_RML_ROW) {
    read_link(nodes, node, given, role, map);
    return;
  }

  SvRmlTermType type = roles[role].usual_type;
  if (given && origin == SV_RML_CONSTANT) {
    type = constant_type(given->value->term, &roles[role]);
  }
  if (role == SV_ROLE_OBJECT) {
    read_literal_options(nodes, node, map);
    type = map->language || map->datatype || origin == SV_RML_REFERENCE ? SV_RML_LITERAL : type;
  }
  const SvRmlEdge* declared = sv_rml_one(nodes, node, "termType");
  map->type                 = read_type(nodes, declared, &roles[role], type);
  if (declared && (map->language || map->datatype) && map->type != SV_RML_LITERAL) {
    sv_rml_refuse(nodes, declared, "must be Literal where there is a language or a datatype");
  }

  if (given) {
    read_expression(nodes, given, origin, &roles[role], map);
  } else if (map->type == SV_RML_BLANK_NODE) {
    map->origin = SV_RML_ROW;
  } else {
    sv_rml_refuse(nodes, edge, "needs a constant, a reference or a template");
  }
}

static const SvRmlTermMap* read_edge(SvRmlNodes* nodes, const SvRmlEdge* edge, SvRmlRole role) {
  SvRmlTermMap* map = SV_NEW(nodes->arena, SvRmlTermMap);
  map->place        = edge->place;
  if (sv_text_is(edge->key, roles[role].keys[0])) {
    read_in_full(nodes, edge, role, map);
  } else if (roles[role].usual_type == SV_RML_JOIN_KEY) {
    map->type = SV_RML_JOIN_KEY;
    read_expression(nodes, edge, SV_RML_REFERENCE, &roles[role], map);
  } else {
    if (edge->value->edges.count && edge->value->term->kind == SV_TERM_BLANK) {
      sv_rml_refuse(nodes, edge, "takes a constant, not a term map");
      sv_error_hint(nodes->error, "write %s%s", edge->property.prefix, roles[role].keys[0]);
    }
    map->type = constant_type(edge->value->term, &roles[role]);
    read_expression(nodes, edge, SV_RML_CONSTANT, &roles[role], map);
  }
  return map;
}

void sv_rml_read_term_maps(SvRmlNodes* nodes, SvRmlNode* owner, SvRmlRole role,
                           SvRmlTermMapList* maps) {
  for (const char* const* key = roles[role].keys; *key; ++key) {
    SV_RML_EACH(edge, owner, *key) {
      const SvRmlTermMap* map = read_edge(nodes, edge, role);
      SV_APPEND(nodes->arena, maps, map);
    }
  }
}

const SvRmlTermMap* sv_rml_read_term_map(SvRmlNodes* nodes, SvRmlNode* owner, SvRmlRole role) {
  const SvRmlEdge* edge = sv_rml_one_of(nodes, owner, roles[role].keys);
  return edge ? read_edge(nodes, edge, role) : NULL;
}
