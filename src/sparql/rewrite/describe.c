#include "sparql/rewrite/describe.h"

#include "sparql/tree.h"
#include "sparql/variables.h"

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

static const SvOp* where_bound(const SvOp* op, const SvExpr* variable, SvArena* arena) {
  return sv_filter_op(op, sv_call_with("BOUND", variable, NULL, arena), arena);
}

/// For each solution of the query, the value of each of `variables` as `node`. The query is
/// evaluated only once, since under a LIMIT a second evaluation may choose other solutions.
static const SvOp* values_in_solutions(SvQuery* query, SvTermList variables, const SvTerm* node,
                                       SvArena* arena) {
  if (variables.count == 1) {
    const SvExpr* value = sv_term_expr(variables.items[0], arena);
    return sv_extend_op(where_bound(query->root, value, arena), node->variable, value, arena);
  }

  const SvTerm*  turn      = sv_variable_new(&query->variables, "turn", arena);
  const SvTerm*  unbound   = sv_variable_new(&query->variables, "unbound", arena);
  SvVariableList column    = {0};
  SvTermList     numbers   = {0};
  SvExprList     choices   = {0};
  SvOp*          solutions = sv_op_new((SvOp){.kind = SV_OP_PROJECT, .input = query->root}, arena);
  SV_APPEND(arena, &column, turn->variable);
  for (size_t i = 0; i < variables.count; ++i) {
    sv_add_term_variables(&solutions->variables, variables.items[i], arena);
    SV_APPEND(arena, &numbers, sv_number_term(i, arena));
    SV_APPEND(arena, &choices, sv_value_if_numbered(variables.items[i], turn, i, unbound, arena));
  }
  const SvOp*   turns = sv_join_op(sv_values_op(column, numbers, arena), solutions, arena);
  const SvExpr* value = sv_call_expr("COALESCE", choices, arena);
  return where_bound(sv_extend_op(turns, node->variable, value, arena), sv_term_expr(node, arena),
                     arena);
}

/// The distinct resources to describe, as values of `node`.
static const SvOp* resources_of(SvQuery* query, const SvTerm* node, SvArena* arena) {
  SvVariableList column    = {0};
  SvTermList     named     = {0};
  SvTermList     variables = {0};
  SV_APPEND(arena, &column, node->variable);
  for (size_t i = 0; i < query->describe.count; ++i) {
    SvTermList* list = sv_is_variable(query->describe.items[i]) ? &variables : &named;
    SV_APPEND(arena, list, query->describe.items[i]);
  }
  if (!variables.count) {
    return sv_values_op(column, named, arena);
  }

  SvOpList parts = {0};
  SV_APPEND(arena, &parts, values_in_solutions(query, variables, node, arena));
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
