// The values are joined in below every operator that looks at the variable, so that a FILTER or a
// BIND sees it wherever it stands. SHACL defines the pre-binding of variables in this way.
#include "rdf2pg/bind.h"

#include "sparql/tree.h"
#include "sparql/variables.h"

typedef struct {
  SvVariable  variable;
  const SvOp* values;
  SvArena*    arena;
} Binder;

static bool mixes_solutions(const SvOp* op, void* context) {
  (void)context;
  return op->kind == SV_OP_GROUP || op->kind == SV_OP_SLICE;
}

bool sv_pg_binds_singly(const SvQuery* query) {
  return sv_op_search(query->root, &(SvSearch){.op = mixes_solutions});
}

/// Whether joining the values above `op` would come too late.
static bool looks_at_variable(const Binder* binder, const SvOp* op) {
  if (op->kind == SV_OP_BGP || op->kind == SV_OP_PATH || op->kind == SV_OP_VALUES ||
      op->kind == SV_OP_SERVICE || (op->kind == SV_OP_EXTEND && op->variable == binder->variable)) {
    return false;
  }
  const SvVariableList mentioned = sv_op_mentioned(op, binder->arena);
  return sv_variables_has(&mentioned, binder->variable);
}

static const SvOp* bind_op(const Binder* binder, const SvOp* op) {
  if (!looks_at_variable(binder, op)) {
    return sv_join_op(binder->values, op, binder->arena);
  }
  SvOp* bound     = sv_op_new(*op, binder->arena);
  bound->input    = op->input ? bind_op(binder, op->input) : NULL;
  bound->branches = (SvOpList){0};
  for (size_t i = 0; i < op->branches.count; ++i) {
    SV_APPEND(binder->arena, &bound->branches, bind_op(binder, op->branches.items[i]));
  }
  if (op->right && looks_at_variable(binder, op->right)) {
    bound->right = bind_op(binder, op->right);
  }
  if (op->kind == SV_OP_PROJECT) {
    bound->variables = (SvVariableList){0};
    sv_variables_add_all(&bound->variables, &op->variables, binder->arena);
    sv_variables_add(&bound->variables, binder->variable, binder->arena);
  }
  return op->kind == SV_OP_GROUP ? sv_join_op(binder->values, bound, binder->arena) : bound;
}

/// The `?iri` of the outermost SELECT, which is added to `query` if that has none. A subquery that
/// does not select its `?iri` has one of its own.
static SvVariable find_variable(SvQuery* query, SvArena* arena) {
  const SvOp* pattern = query->root;
  while (pattern->kind != SV_OP_PROJECT && pattern->input) {
    pattern = pattern->input;
  }
  pattern = pattern->input ? pattern->input : pattern;

  const SvVariableList scopes[] = {query->columns, sv_op_possible(pattern, arena),
                                   sv_op_mentioned(query->root, arena)};
  for (const SvVariableList* scope = scopes; scope < scopes + SV_COUNT(scopes); ++scope) {
    for (size_t i = 0; i < scope->count; ++i) {
      if (sv_text_is(query->variables.items[scope->items[i]].name, "iri")) {
        return scope->items[i];
      }
    }
  }
  query->variables.capacity = query->variables.count; // Its items are still the original's
  return sv_variable_new(&query->variables, "iri", arena)->variable;
}

const SvQuery* sv_pg_bind(const SvQuery* query, SvTermList values, SvVariable* iri,
                          SvArena* arena) {
  SvQuery* bound = SV_NEW(arena, SvQuery);
  *bound         = *query;
  *iri           = find_variable(bound, arena);

  SvVariableList only_iri = {0};
  SV_APPEND(arena, &only_iri, *iri);
  const Binder binder = {*iri, sv_values_op(only_iri, values, arena), arena};
  bound->root         = bind_op(&binder, query->root);

  bound->columns = (SvVariableList){0};
  sv_variables_add_all(&bound->columns, &query->columns, arena);
  sv_variables_add(&bound->columns, *iri, arena);
  return bound;
}
