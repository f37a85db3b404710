#include "rdf2pg/defaults.h"

#include "rdf/vocabulary.h"

enum { SUBJECT, PREDICATE, OBJECT };

/// What is known of a term. A "statement" stands for a triple: it is a quoted triple or a reifier.
typedef struct {
  SvPgElement* node;
  SvTermId     reified;  ///< Of a reifier, the last triple term that it reifies
  uint8_t      kind;     ///< The term's, which is slow to reach among millions
  bool         has_edge; ///< Of a triple term
  bool         is_too_long;
} Role;

typedef struct {
  SvPg*               graph;
  const SvGraph*      rdf;
  const SvDictionary* dictionary;
  SvTermId            type;    ///< rdf:type; 0 if the input lacks it
  SvTermId            reifies; ///< rdf:reifies; 0 if the input lacks it, and in RDF-star
  Role*               roles;   ///< By the number of the term
} Mapper;

static const SvTerm* term_of(const Mapper* mapper, SvTermId id) {
  return sv_dictionary_term(mapper->dictionary, id);
}

static bool is_statement(const Mapper* mapper, SvTermId id) {
  return mapper->roles[id].kind == SV_TERM_TRIPLE || mapper->roles[id].reified;
}

static bool is_reification(const Mapper* mapper, SvIdTriple triple) {
  return triple.ids[PREDICATE] == mapper->reifies &&
         mapper->roles[triple.ids[OBJECT]].kind == SV_TERM_TRIPLE;
}

static void lose(const Mapper* mapper, SvLossKind kind, SvIdTriple triple) {
  const SvTriple terms = sv_graph_terms(mapper->rdf, triple);
  sv_losses_add(mapper->graph->losses, kind, &terms, NULL);
}

static SvPgElement* add_node(const Mapper* mapper, SvTermId id) {
  Role* role = &mapper->roles[id];
  if (!role->node) {
    role->node        = sv_pg_node(mapper->graph, term_of(mapper, id));
    role->node->state = SV_PG_NEW;
  }
  return role->node;
}

static SvMatches triples_about(const Mapper* mapper, SvTermId subject) {
  return subject ? sv_graph_match(mapper->rdf, (SvIdTriple){{subject}}) : (SvMatches){0};
}

/// Adds an edge with the triples about `statement`, which may be 0, as its properties.
static void add_edge(const Mapper* mapper, SvIdTriple link, SvTermId statement) {
  SvPg*        graph = mapper->graph;
  SvPgName*    type  = sv_pg_name(graph, SV_PG_TYPE, term_of(mapper, link.ids[PREDICATE]));
  SvPgElement* from  = add_node(mapper, link.ids[SUBJECT]);
  SvPgElement* to    = add_node(mapper, link.ids[OBJECT]);
  SvPgElement* edge  = sv_pg_add_edge(graph, type, from, to, term_of(mapper, statement));

  const SvMatches about = triples_about(mapper, statement);
  for (size_t i = 0; i < about.count; ++i) {
    const SvIdTriple annotation = about.triples[i];
    if (!is_statement(mapper, annotation.ids[OBJECT])) {
      sv_pg_add_value(graph, edge, term_of(mapper, annotation.ids[PREDICATE]),
                      term_of(mapper, annotation.ids[OBJECT]));
    } else if (!is_reification(mapper, annotation)) {
      lose(mapper, SV_LOSS_TRIPLE_AS_OBJECT, annotation);
    }
  }
}

/// Adds a triple between two resources. A label has no properties, so an annotated rdf:type gives
/// an edge as well; the view is a set, and shows the triple once.
static void add_link(const Mapper* mapper, SvIdTriple link) {
  const SvTermId quoted = sv_dictionary_find_triple(mapper->dictionary, link.ids);
  const bool     is_label =
      link.ids[PREDICATE] == mapper->type && mapper->roles[link.ids[OBJECT]].kind == SV_TERM_IRI;
  if (is_label) {
    sv_pg_add_label(mapper->graph, add_node(mapper, link.ids[SUBJECT]),
                    term_of(mapper, link.ids[OBJECT]));
  }

  const SvMatches reifiers =
      quoted && mapper->reifies
          ? sv_graph_match(mapper->rdf, (SvIdTriple){{0, mapper->reifies, quoted}})
          : (SvMatches){0};
  for (size_t i = 0; i < reifiers.count; ++i) {
    add_edge(mapper, link, reifiers.triples[i].ids[SUBJECT]);
  }
  if (!reifiers.count && (!is_label || triples_about(mapper, quoted).count)) {
    add_edge(mapper, link, quoted);
  }
  mapper->roles[quoted].has_edge = true;
}

/// Adds a triple about a resource.
static void add_triple(const Mapper* mapper, SvIdTriple triple) {
  const Role* object = &mapper->roles[triple.ids[OBJECT]];
  if (is_statement(mapper, triple.ids[OBJECT])) {
    lose(mapper, SV_LOSS_TRIPLE_AS_OBJECT, triple);
  } else if (mapper->roles[triple.ids[SUBJECT]].is_too_long || object->is_too_long) {
    lose(mapper, SV_LOSS_LONG_IRI, triple);
  } else if (object->kind == SV_TERM_LITERAL) {
    sv_pg_add_value(mapper->graph, add_node(mapper, triple.ids[SUBJECT]),
                    term_of(mapper, triple.ids[PREDICATE]), term_of(mapper, triple.ids[OBJECT]));
  } else {
    add_link(mapper, triple);
  }
}

/// Why no edge stands for the triple term `quoted`.
static SvLossKind obstacle(const Mapper* mapper, SvTermId quoted) {
  const SvTermId subject = sv_dictionary_id(term_of(mapper, quoted)->triple.subject);
  const SvTermId object  = sv_dictionary_id(term_of(mapper, quoted)->triple.object);
  if (is_statement(mapper, subject) || is_statement(mapper, object)) {
    return SV_LOSS_DEEP_NESTING;
  }
  if (mapper->roles[object].kind == SV_TERM_LITERAL) {
    return SV_LOSS_ABOUT_LITERAL;
  }
  return mapper->roles[subject].is_too_long || mapper->roles[object].is_too_long
             ? SV_LOSS_LONG_IRI
             : SV_LOSS_NOT_ASSERTED;
}

/// Counts a triple about a statement, unless an edge has taken it whole.
static void check_annotation(const Mapper* mapper, SvIdTriple triple) {
  const Role*    subject   = &mapper->roles[triple.ids[SUBJECT]];
  const bool     reifies   = is_reification(mapper, triple);
  const SvTermId described = subject->reified ? subject->reified : triple.ids[SUBJECT];
  const SvTermId quoted    = reifies ? triple.ids[OBJECT] : described;
  if (!mapper->roles[quoted].has_edge) {
    lose(mapper, obstacle(mapper, quoted), triple);
  } else if (quoted != described) {
    lose(mapper, SV_LOSS_SHARED_REIFIER, triple);
  } else if (reifies && subject->kind == SV_TERM_IRI) {
    lose(mapper, SV_CHANGE_NAMED_REIFIER, triple);
  }
}

static void find_roles(Mapper* mapper, SvArena* arena) {
  const size_t count = sv_dictionary_count(mapper->dictionary);
  mapper->roles      = SV_NEW_ARRAY(arena, Role, count + 1);
  for (size_t id = 1; id <= count; ++id) {
    const SvTerm* term     = term_of(mapper, (SvTermId)id);
    mapper->roles[id].kind = term->kind;
    mapper->roles[id].is_too_long =
        (term->kind == SV_TERM_IRI || term->kind == SV_TERM_BLANK) && !sv_pg_can_be_node(term);
  }
  const SvMatches found = mapper->reifies
                              ? sv_graph_match(mapper->rdf, (SvIdTriple){{0, mapper->reifies, 0}})
                              : (SvMatches){0};
  for (size_t i = 0; i < found.count; ++i) {
    if (is_reification(mapper, found.triples[i])) {
      mapper->roles[found.triples[i].ids[SUBJECT]].reified = found.triples[i].ids[OBJECT];
    }
  }
}

bool sv_pg_apply_defaults(SvPg* graph, SvSyntax syntax, SvWatch* watch, SvError* error) {

  SvArena scratch   = {0};
  Mapper  mapper    = {.graph = graph, .rdf = graph->input->graph};
  mapper.dictionary = sv_graph_dictionary(mapper.rdf);
  mapper.type       = sv_dictionary_find(mapper.dictionary, &sv_rdf_type);
  mapper.reifies =
      syntax == SV_SYNTAX_RDF12 ? sv_dictionary_find(mapper.dictionary, &sv_rdf_reifies) : 0;
  find_roles(&mapper, &scratch);

  const SvMatches all = sv_graph_match(mapper.rdf, (SvIdTriple){0});
  for (size_t i = 0; i < all.count && sv_watch_tick(watch, error); ++i) {
    if (!is_statement(&mapper, all.triples[i].ids[SUBJECT])) {
      add_triple(&mapper, all.triples[i]);
    }
  }
  for (size_t i = 0; i < all.count && !sv_failed(error); ++i) {
    if (is_statement(&mapper, all.triples[i].ids[SUBJECT])) {
      check_annotation(&mapper, all.triples[i]);
    }
  }
  sv_arena_free(&scratch);
  return !sv_failed(error);
}
