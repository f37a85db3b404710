// Makes the nodes of the tree, and keeps it within its limits.
//
// A chain such as `1 + 1 + ...` is read in a loop but gives a deep tree, so the limit on nesting
// does not bound the tree. Each node therefore knows its height.
#include "sparql/parse/state.h"

#include "sparql/function.h"
#include "sparql/tree.h"

typedef struct {
  SvOp     op;
  unsigned height;
} OpNode;

typedef struct {
  SvExpr   expr;
  unsigned height;
  unsigned exists_count; ///< Outside the patterns of EXISTS
} ExprNode;

void sv_charge(SvParser* parser, size_t size) {
  SvLexer* lexer = &parser->grammar.lexer;
  parser->size += size;
  if (parser->size > SV_MAX_PARSED_SIZE) {
    sv_lexer_fail(lexer, lexer->token.start,
                  "once parsed, the query is larger than the limit of %zu MiB",
                  SV_MAX_PARSED_SIZE >> 20U);
  } else if (parser->watch) {
    sv_watch_tick(parser->watch, lexer->error);
  }
}

static unsigned op_height(const SvOp* op) {
  return op ? ((const OpNode*)op)->height : 0;
}

static unsigned expr_height(const SvExpr* expr) {
  return expr ? ((const ExprNode*)expr)->height : 0;
}

/// Raises `*height` above that of a child.
static void rise_above(SvParser* parser, unsigned* height, unsigned child) {
  *height = child < *height ? *height : child + 1;
  if (*height > SV_MAX_QUERY_DEPTH &&
      sv_lexer_fail(&parser->grammar.lexer, sv_here(&parser->grammar),
                    "the query is deeper than the limit of %d operators", SV_MAX_QUERY_DEPTH)) {
    sv_error_hint(
        parser->grammar.lexer.error,
        "each OPTIONAL, BIND, EXISTS, nested group and arithmetic operator in a row counts");
  }
}

/// Raises `node` above an expression of its own. Returns how many EXISTS that has.
static unsigned rise_above_expr(SvParser* parser, OpNode* node, const SvExpr* expr) {
  rise_above(parser, &node->height, expr_height(expr));
  return expr ? ((const ExprNode*)expr)->exists_count : 0;
}

SvOp* sv_make_op(SvParser* parser, const SvOp* op) {
  OpNode* node          = SV_NEW(parser->grammar.arena, OpNode);
  node->op              = *op;
  unsigned exists_count = rise_above_expr(parser, node, op->expr);
  for (size_t i = 0; i < op->aggregates.count; ++i) {
    exists_count += rise_above_expr(parser, node, op->aggregates.items[i].argument);
  }
  for (size_t i = 0; i < op->keys.count; ++i) {
    exists_count += rise_above_expr(parser, node, op->keys.items[i].expr);
  }
  // The planner makes each EXISTS a join between the operator and its input.
  rise_above(parser, &node->height, op_height(op->input) + exists_count);
  rise_above(parser, &node->height, op_height(op->right));
  SV_APPEND(&parser->scratch, &parser->ops, &node->op);
  sv_charge(parser, sizeof(OpNode));
  return &node->op;
}

static bool is_empty(const SvOp* op) {
  return !op || sv_op_is_unit(op);
}

const SvOp* sv_or_empty(SvParser* parser, const SvOp* op) {
  return op ? op : sv_make_op(parser, &(SvOp){.kind = SV_OP_BGP});
}

const SvOp* sv_make_join(SvParser* parser, const SvOp* left, const SvOp* right) {
  if (is_empty(right)) {
    return left;
  }
  return is_empty(left)
             ? right
             : sv_make_op(parser, &(SvOp){.kind = SV_OP_JOIN, .input = left, .right = right});
}

static void add_branch(SvParser* parser, OpNode* node, const SvOp* branch) {
  SV_APPEND(parser->grammar.arena, &node->op.branches, branch);
  rise_above(parser, &node->height, op_height(branch));
}

const SvOp* sv_make_union(SvParser* parser, const SvOp* left, const SvOp* right) {
  OpNode* node = (OpNode*)left; // Nothing else refers to it yet
  if (left->kind != SV_OP_UNION) {
    node = (OpNode*)sv_make_op(parser, &(SvOp){.kind = SV_OP_UNION});
    add_branch(parser, node, left);
  }
  add_branch(parser, node, right);
  return &node->op;
}

const SvOp* sv_make_extend(SvParser* parser, const SvOp* input, SvName* name, const SvExpr* expr) {
  return sv_make_op(parser, &(SvOp){.kind     = SV_OP_EXTEND,
                                    .input    = sv_or_empty(parser, input),
                                    .variable = name->term.variable,
                                    .expr     = expr});
}

const SvOp* sv_make_filter(SvParser* parser, const SvOp* input, const SvExpr* expr) {
  return expr ? sv_make_op(parser, &(SvOp){.kind = SV_OP_FILTER, .input = input, .expr = expr})
              : input;
}

SvExpr* sv_make_expr(SvParser* parser, SvExpr expr) {
  ExprNode* node     = SV_NEW(parser->grammar.arena, ExprNode);
  node->expr         = expr;
  node->exists_count = expr.kind == SV_EXPR_EXISTS;
  rise_above(parser, &node->height, op_height(expr.pattern));
  sv_charge(parser, sizeof(ExprNode));
  return &node->expr;
}

void sv_add_argument(SvParser* parser, SvExpr* call, const SvExpr* argument) {
  SV_APPEND(parser->grammar.arena, &call->args, argument);
  ExprNode* node = (ExprNode*)call;
  node->exists_count += ((const ExprNode*)argument)->exists_count;
  rise_above(parser, &node->height, expr_height(argument));
}

SvExpr* sv_make_call(SvParser* parser, const char* name, const SvExpr* first,
                     const SvExpr* second) {
  SvExpr* call =
      sv_make_expr(parser, (SvExpr){.kind = SV_EXPR_CALL, .function = sv_function_named(name)});
  if (first) {
    sv_add_argument(parser, call, first);
  }
  if (second) {
    sv_add_argument(parser, call, second);
  }
  return call;
}

SvExpr* sv_make_logical(SvParser* parser, const char* name, SvExpr* left, SvExpr* right) {
  if (!left) {
    return right;
  }
  if (!sv_expr_calls(left, name)) {
    return sv_make_call(parser, name, left, right);
  }
  sv_add_argument(parser, left, right);
  return left;
}
