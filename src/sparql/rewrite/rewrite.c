#include "sparql/rewrite/rewrite.h"

#include "sparql/parser.h"

/// A step may deepen a tree, and the next one recurses through it.
enum { MAX_DEPTH = 2 * SV_MAX_QUERY_DEPTH };

static bool op_fits(const SvOp* op, unsigned depth);

static bool expr_fits(const SvExpr* expr, unsigned depth) {
  if (!expr) {
    return true;
  }
  bool fits = depth > 0 && op_fits(expr->pattern, depth - 1);
  for (size_t i = 0; fits && i < expr->args.count; ++i) {
    fits = expr_fits(expr->args.items[i], depth - 1);
  }
  return fits;
}

static bool op_fits(const SvOp* op, unsigned depth) {
  if (!op) {
    return true;
  }
  bool fits = depth > 0 && op_fits(op->input, depth - 1) && op_fits(op->right, depth - 1) &&
              expr_fits(op->expr, depth - 1);
  for (size_t i = 0; fits && i < op->branches.count; ++i) {
    fits = op_fits(op->branches.items[i], depth - 1);
  }
  for (size_t i = 0; fits && i < op->aggregates.count; ++i) {
    fits = expr_fits(op->aggregates.items[i].argument, depth - 1);
  }
  for (size_t i = 0; fits && i < op->keys.count; ++i) {
    fits = expr_fits(op->keys.items[i].expr, depth - 1);
  }
  return fits;
}

const SvOp* sv_rewrite(const SvRewriting* rewriting, const SvOp* root, SvError* error) {
  static const SvOp* (*const steps[])(const SvRewriting*, const SvOp*) = {
      sv_fold_constants, sv_expand_paths,  sv_respell,
      sv_merge_unions,   sv_place_filters, sv_delay_binds,
  };
  for (size_t i = 0; i < SV_COUNT(steps); ++i) {
    root = steps[i](rewriting, root);
    if (!op_fits(root, MAX_DEPTH)) {
      sv_error_set(error, SV_BAD_INPUT, "the query is nested too deeply to be planned");
    }
    if (sv_failed(error) || !sv_watch_check(rewriting->expressions->watch, error)) {
      return NULL;
    }
  }
  return root;
}
