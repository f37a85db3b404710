#include "rdf2pg/defaults.h"

enum { SUBJECT, PREDICATE, OBJECT };

/// Below, a "statement" is a term that stands for a triple: a quoted triple or a reifier.
typedef struct {
  SvPg*               graph;
  const SvGraph*      rdf;
  const SvDictionary* dictionary;
  SvTermId            type;    ///< rdf:type; 0 if the input lacks it
  SvTermId            reifies; ///< rdf:reifies; 0 if the input lacks it, and in RDF-star
  SvTermId*           reified; ///< For each term, the last triple term that it reifies, or 0
} Mapper;

static const SvTerm* term_of(const Mapper* mapper, SvTermId id) {
  return sv_dictionary_term(mapper->dictionary, id);
}

static bool is_statement(const Mapper* mapper, const SvTerm* term) {
  return term->kind == SV_TERM_TRIPLE || mapper->reified[sv_dictionary_id(term)];
}

static bool is_reification(const Mapper* mapper, SvIdTriple triple) {
  return triple.ids[PREDICATE] == mapper->reifies &&
         term_of(mapper, triple.ids[OBJECT])->kind == SV_TERM_TRIPLE;
}

static void lose(const Mapper* mapper, SvLossKind kind, SvIdTriple triple) {
  const SvTriple terms = sv_graph_terms(mapper->rdf, triple);
  sv_losses_add(mapper->graph->losses, kind, &terms, NULL);
}

/// Why no edge stands for the triple `quoted`, or SV_LOSS_KINDS if one does.
static SvLossKind obstacle(const Mapper* mapper, const SvTriple* quoted) {
  if (is_statement(mapper, quoted->subject) || is_statement(mapper, quoted->object)) {
    return SV_LOSS_DEEP_NESTING;
  }
  if (quoted->object->kind == SV_TERM_LITERAL) {
    return SV_LOSS_ABOUT_LITERAL;
  }
  if (!sv_pg_can_be_node(quoted->subject) || !sv_pg_can_be_node(quoted->object)) {
    return SV_LOSS_LONG_IRI;
  }
  const SvIdTriple ids = {{sv_dictionary_id(quoted->subject), sv_dictionary_id(quoted->predicate),
                           sv_dictionary_id(quoted->object)}};
  return sv_graph_match(mapper->rdf, ids).count ? SV_LOSS_KINDS : SV_LOSS_NOT_ASSERTED;
}

/// Counts a triple about a statement if it is lost. Otherwise it is taken with the statement's
/// edge.
static void check_annotation(const Mapper* mapper, SvIdTriple triple) {
  const SvTermId   reified   = mapper->reified[triple.ids[SUBJECT]];
  const bool       reifies   = is_reification(mapper, triple);
  const SvTermId   described = reified ? reified : triple.ids[SUBJECT];
  const SvLossKind kind =
      obstacle(mapper, &term_of(mapper, reifies ? triple.ids[OBJECT] : described)->triple);
  if (kind != SV_LOSS_KINDS) {
    lose(mapper, kind, triple);
  } else if (reifies && triple.ids[OBJECT] != reified) {
    lose(mapper, SV_LOSS_SHARED_REIFIER, triple);
  } else if (reifies && term_of(mapper, triple.ids[SUBJECT])->kind == SV_TERM_IRI) {
    lose(mapper, SV_CHANGE_NAMED_REIFIER, triple);
  }
}

static SvPgElement* add_node(const Mapper* mapper, const SvTerm* term) {
  SvPgElement* node = sv_pg_node(mapper->graph, term);
  node->state       = SV_PG_NEW;
  return node;
}

/// Adds an edge with the triples about `statement`, which may be 0, as its properties.
static void add_edge(const Mapper* mapper, SvPgElement* from, const SvTriple* triple,
                     SvTermId statement) {
  SvPg*        graph = mapper->graph;
  SvPgElement* edge  = sv_pg_add_edge(graph, sv_pg_name(graph, SV_PG_TYPE, triple->predicate), from,
                                      add_node(mapper, triple->object), term_of(mapper, statement));
  const SvMatches about =
      statement ? sv_graph_match(mapper->rdf, (SvIdTriple){{statement}}) : (SvMatches){0};
  for (size_t i = 0; i < about.count; ++i) {
    const SvTriple annotation = sv_graph_terms(mapper->rdf, about.triples[i]);
    if (!is_statement(mapper, annotation.object)) {
      sv_pg_add_value(graph, edge, annotation.predicate, annotation.object);
    } else if (!is_reification(mapper, about.triples[i])) {
      lose(mapper, SV_LOSS_TRIPLE_AS_OBJECT, about.triples[i]);
    }
  }
}

/// Adds a triple between two resources. A label has no properties, so an annotated rdf:type gives
/// an edge as well; the view is a set, and shows the triple once.
static void add_link(const Mapper* mapper, SvPgElement* from, SvIdTriple ids) {
  const SvTriple triple = sv_graph_terms(mapper->rdf, ids);
  const SvTermId quoted = sv_dictionary_find_triple(mapper->dictionary, ids.ids);
  const bool is_label   = ids.ids[PREDICATE] == mapper->type && triple.object->kind == SV_TERM_IRI;
  if (is_label) {
    sv_pg_add_label(mapper->graph, from, triple.object);
  }

  const SvMatches reifiers =
      quoted && mapper->reifies
          ? sv_graph_match(mapper->rdf, (SvIdTriple){{0, mapper->reifies, quoted}})
          : (SvMatches){0};
  for (size_t i = 0; i < reifiers.count; ++i) {
    add_edge(mapper, from, &triple, reifiers.triples[i].ids[SUBJECT]);
  }
  if (!reifiers.count &&
      (!is_label || (quoted && sv_graph_match(mapper->rdf, (SvIdTriple){{quoted}}).count))) {
    add_edge(mapper, from, &triple, quoted);
  }
}

static void add_triple(const Mapper* mapper, SvIdTriple ids) {
  const SvTriple triple = sv_graph_terms(mapper->rdf, ids);
  if (is_statement(mapper, triple.subject)) {
    check_annotation(mapper, ids);
  } else if (is_statement(mapper, triple.object)) {
    lose(mapper, SV_LOSS_TRIPLE_AS_OBJECT, ids);
  } else if (!sv_pg_can_be_node(triple.subject) ||
             (triple.object->kind != SV_TERM_LITERAL && !sv_pg_can_be_node(triple.object))) {
    lose(mapper, SV_LOSS_LONG_IRI, ids);
  } else if (triple.object->kind == SV_TERM_LITERAL) {
    sv_pg_add_value(mapper->graph, add_node(mapper, triple.subject), triple.predicate,
                    triple.object);
  } else {
    add_link(mapper, add_node(mapper, triple.subject), ids);
  }
}

static void find_reifiers(Mapper* mapper) {
  static const SvTerm reifies = SV_IRI_INIT(SV_RDF "reifies");

  mapper->reifies       = sv_dictionary_find(mapper->dictionary, &reifies);
  const SvMatches found = mapper->reifies
                              ? sv_graph_match(mapper->rdf, (SvIdTriple){{0, mapper->reifies, 0}})
                              : (SvMatches){0};
  for (size_t i = 0; i < found.count; ++i) {
    if (is_reification(mapper, found.triples[i])) {
      mapper->reified[found.triples[i].ids[SUBJECT]] = found.triples[i].ids[OBJECT];
    }
  }
}

bool sv_pg_apply_defaults(SvPg* graph, SvSyntax syntax, SvWatch* watch, SvError* error) {
  static const SvTerm type = SV_IRI_INIT(SV_RDF "type");

  SvArena scratch   = {0};
  Mapper  mapper    = {.graph = graph, .rdf = graph->input->graph};
  mapper.dictionary = sv_graph_dictionary(mapper.rdf);
  mapper.type       = sv_dictionary_find(mapper.dictionary, &type);
  mapper.reified    = SV_NEW_ARRAY(&scratch, SvTermId, sv_dictionary_count(mapper.dictionary) + 1);
  if (syntax == SV_SYNTAX_RDF12) {
    find_reifiers(&mapper);
  }

  const SvMatches all = sv_graph_match(mapper.rdf, (SvIdTriple){0});
  for (size_t i = 0; i < all.count && sv_watch_tick(watch, error); ++i) {
    add_triple(&mapper, all.triples[i]);
  }
  sv_arena_free(&scratch);
  return !sv_failed(error);
}
