#include "sparql/rewrite/describe.h"

#include "sparql/tree.h"

/// The terms of the table below. Those before QUOTED are variables.
typedef enum {
  NODE,
  PREDICATE,
  OBJECT,
  EDGE,
  LABEL,
  KEY,
  VALUE,
  QUOTED, ///< `<< NODE LABEL OBJECT >>`
  REIFIES,
  SUBJECT_OF_STATEMENT,
  SINGLETON_OF,
  PART_COUNT,
} Part;

typedef Part Pattern[3];

// Not those of rdf/vocabulary.h, since sv_is_added_by_describe() knows them by their addresses.
static const SvTerm reifies      = SV_IRI_INIT(SV_RDF "reifies");
static const SvTerm subject      = SV_IRI_INIT(SV_RDF "subject");
static const SvTerm singleton_of = SV_IRI_INIT(SV_RDF "singletonPropertyOf");

/// What is said of a node: its own triples, and its edges' properties in each model.
static const struct {
  size_t  count;
  Pattern patterns[3];
} descriptions[] = {
    {1, {{NODE, PREDICATE, OBJECT}}},
    {1, {{QUOTED, KEY, VALUE}}},
    {2, {{EDGE, REIFIES, QUOTED}, {EDGE, KEY, VALUE}}},
    {2, {{EDGE, SUBJECT_OF_STATEMENT, NODE}, {EDGE, KEY, VALUE}}},
    {3, {{NODE, EDGE, OBJECT}, {EDGE, SINGLETON_OF, LABEL}, {EDGE, KEY, VALUE}}},
};

static SvTriple triple_of(const Pattern pattern, const SvTerm* const* terms) {
  return (SvTriple){.terms = {terms[pattern[0]], terms[pattern[1]], terms[pattern[2]]}};
}

/// The pattern of one description, whose last triple is added to the template. It has variables of
/// its own, so that the solutions of the others leave that triple incomplete.
static const SvOp* describe(SvQuery* query, size_t index, const SvTerm* node, SvArena* arena) {
  static const char* const names[QUOTED] = {NULL, "p", "o", "edge", "label", "key", "value"};

  const SvTerm* terms[PART_COUNT] = {[NODE]                 = node,
                                     [REIFIES]              = &reifies,
                                     [SUBJECT_OF_STATEMENT] = &subject,
                                     [SINGLETON_OF]         = &singleton_of};
  for (Part part = PREDICATE; part < QUOTED; ++part) {
    terms[part] = sv_variable_new(&query->variables, names[part], arena);
  }
  terms[QUOTED] = sv_term_new(arena, sv_triple_term(node, terms[LABEL], terms[OBJECT]));

  SvOp*        bgp   = sv_op_new((SvOp){.kind = SV_OP_BGP}, arena);
  const size_t count = descriptions[index].count;
  for (size_t i = 0; i < count; ++i) {
    SV_APPEND(arena, &bgp->triples, triple_of(descriptions[index].patterns[i], terms));
  }
  SV_APPEND(arena, &query->construct, triple_of(descriptions[index].patterns[count - 1], terms));
  return bgp;
}

/// The distinct resources to describe, as values of `node`.
static const SvOp* resources_of(const SvQuery* query, const SvTerm* node, SvArena* arena) {
  SvVariableList column = {0};
  SvTermList     named  = {0};
  SvOpList       parts  = {0};
  SV_APPEND(arena, &column, node->variable);
  for (size_t i = 0; i < query->describe.count; ++i) {
    const SvTerm* term = query->describe.items[i];
    if (sv_is_variable(term)) {
      const SvExpr* value = sv_term_expr(term, arena);
      const SvOp*   bound =
          sv_filter_op(query->root, sv_call_with("BOUND", value, NULL, arena), arena);
      SV_APPEND(arena, &parts, sv_extend_op(bound, node->variable, value, arena));
    } else {
      SV_APPEND(arena, &named, term);
    }
  }
  if (!parts.count) {
    return sv_values_op(column, named, arena);
  }
  if (named.count) {
    SV_APPEND(arena, &parts, sv_values_op(column, named, arena));
  }
  const SvOp project = {
      .kind = SV_OP_PROJECT, .input = sv_union_op(parts, arena), .variables = column};
  return sv_op_new((SvOp){.kind = SV_OP_DISTINCT, .input = sv_op_new(project, arena)}, arena);
}

void sv_describe_as_construct(SvQuery* query, SvArena* arena) {
  const SvTerm* node     = sv_variable_new(&query->variables, "node", arena);
  SvOpList      branches = {0};
  query->construct       = (SvTripleList){0};
  for (size_t i = 0; i < SV_COUNT(descriptions); ++i) {
    SV_APPEND(arena, &branches, describe(query, i, node, arena));
  }
  query->form = SV_QUERY_CONSTRUCT;
  query->root = sv_join_op(resources_of(query, node, arena), sv_union_op(branches, arena), arena);
}

bool sv_is_added_by_describe(const SvTerm* term) {
  return term == &reifies || term == &subject || term == &singleton_of;
}
