// The steps that change only constants.
#include "sparql/function.h"
#include "sparql/rewrite/rewrite.h"
#include "sparql/tree.h"
#include "sparql/variables.h"

typedef struct {
  SvMapper             mapper;
  const SvExprContext* expressions;
  SvError              failure; ///< Ends the folding. The run meets it again if the call is reached
} Folder;

static bool is_constant(const SvExpr* expr) {
  return expr->kind == SV_EXPR_TERM && !sv_is_variable(expr->term);
}

static const SvExpr* fold_expr(SvMapper* mapper, const SvExpr* original) {
  Folder*       folder   = (Folder*)mapper;
  const SvExpr* expr     = sv_expr_map(mapper, original);
  bool          foldable = expr->function && !expr->function->nondeterministic;
  for (size_t i = 0; i < expr->args.count; ++i) {
    foldable = foldable && is_constant(expr->args.items[i]);
  }
  if (!foldable || sv_failed(&folder->failure)) {
    return expr;
  }
  SvArena       scratch = {.budget = mapper->arena->budget};
  const SvTerm* value =
      sv_expr_evaluate(folder->expressions, expr, NULL, &scratch, &folder->failure);
  if (value) {
    expr = sv_term_expr(sv_term_keep(value, mapper->arena), mapper->arena);
  }
  sv_arena_free(&scratch);
  return expr;
}

static const SvOp* fold_op(SvMapper* mapper, const SvOp* original) {
  Folder*     folder = (Folder*)mapper;
  const SvOp* op     = sv_op_map(mapper, original);
  if (op->kind != SV_OP_FILTER || !is_constant(op->expr)) {
    return op;
  }
  if (sv_expr_holds(folder->expressions, op->expr, NULL, mapper->arena, &folder->failure)) {
    return op->input;
  }
  return sv_values_op(sv_op_possible(op, mapper->arena), (SvTermList){0}, mapper->arena);
}

const SvOp* sv_fold_constants(const SvRewriting* rewriting, const SvOp* root) {
  Folder folder = {{fold_op, fold_expr, rewriting->arena}, rewriting->expressions, {0}};
  root          = fold_op(&folder.mapper, root);
  sv_error_clear(&folder.failure);
  return root;
}

typedef struct {
  SvMapper       mapper;
  SvSource*      source;
  SvVariableList objects; ///< The variables that stand as objects
} Speller;

static const SvTerm* respell_term(Speller* speller, const SvTerm* term) {
  SvArena* arena = speller->mapper.arena;
  if (!term) {
    return NULL;
  }
  if (term->kind == SV_TERM_LITERAL) {
    return speller->source->respell(speller->source, term, arena);
  }
  if (term->kind == SV_TERM_VARIABLE) {
    sv_variables_add(&speller->objects, term->variable, arena);
  } else if (term->kind == SV_TERM_TRIPLE) {
    const SvTriple* parts = &term->triple;
    const SvTerm*   subject =
        sv_is_variable(parts->subject) ? parts->subject : respell_term(speller, parts->subject);
    const SvTerm* object = respell_term(speller, parts->object);
    return sv_term_new(arena, sv_triple_term(subject, parts->predicate, object));
  }
  return term;
}

static const SvOp* respell_patterns(SvMapper* mapper, const SvOp* op) {
  if (op->kind == SV_OP_GRAPH) {
    return op;
  }
  Speller* speller = (Speller*)mapper;
  SvOp*    copy    = sv_op_map(mapper, op);
  copy->object     = respell_term(speller, op->object);
  copy->triples    = (SvTripleList){0};
  for (size_t i = 0; i < op->triples.count; ++i) {
    const SvTerm quoted = {.kind = SV_TERM_TRIPLE, .triple = op->triples.items[i]};
    SV_APPEND(mapper->arena, &copy->triples, respell_term(speller, &quoted)->triple);
  }
  return copy;
}

static const SvOp* respell_values(SvMapper* mapper, const SvOp* op) {
  if (op->kind != SV_OP_VALUES) {
    return op->kind == SV_OP_GRAPH ? op : sv_op_map(mapper, op);
  }
  Speller*       speller = (Speller*)mapper;
  const size_t   width   = op->variables.count;
  const SvTerm** cells   = SV_NEW_ARRAY(mapper->arena, const SvTerm*, width * op->row_count);
  for (size_t i = 0; i < width * op->row_count; ++i) {
    const bool is_object = sv_variables_has(&speller->objects, op->variables.items[i % width]);
    cells[i]             = is_object ? respell_term(speller, op->cells[i]) : op->cells[i];
  }
  SvOp* copy  = sv_op_new(*op, mapper->arena);
  copy->cells = cells;
  return copy;
}

const SvOp* sv_respell(const SvRewriting* rewriting, const SvOp* root) {
  if (!rewriting->source->respell) {
    return root;
  }
  Speller speller   = {{respell_patterns, NULL, rewriting->arena}, rewriting->source, {0}};
  root              = respell_patterns(&speller.mapper, root);
  speller.mapper.op = respell_values;
  return respell_values(&speller.mapper, root);
}
