// Rewrites a query, before it is planned, into one with the same solutions that runs faster.
#ifndef SV_SPARQL_REWRITE_REWRITE_H
#define SV_SPARQL_REWRITE_REWRITE_H

#include "sparql/expr/evaluate.h"
#include "sparql/source.h"

/// What the steps of a rewrite work with.
typedef struct {
  SvVariableTable*     variables; ///< Grows by the variables that the steps add
  SvSource*            source;    ///< The default graph
  const SvExprContext* expressions;
  SvArena*             arena;
} SvRewriting;

/// Replaces calls whose arguments are all constant by their values.
const SvOp* sv_fold_constants(const SvRewriting* rewriting, const SvOp* root);

/// Writes alternatives and negated sets as patterns, so that only `?`, `*` and `+` remain paths.
const SvOp* sv_expand_paths(const SvRewriting* rewriting, const SvOp* root);

/// The pattern for a path that is a link or a negated set. Only the latter uses `predicate`, a
/// variable.
const SvOp* sv_link_op(const SvTerm* subject, const SvPath* link, const SvTerm* predicate,
                       const SvTerm* object, SvArena* arena);

/// Applies the source's `respell`, as sparql/source.h describes.
const SvOp* sv_respell(const SvRewriting* rewriting, const SvOp* root);

/// Turns branches of a UNION that differ only in constants and names into one join with VALUES.
const SvOp* sv_merge_unions(const SvRewriting* rewriting, const SvOp* root);

/// Merges and orders the operands of joins, moves filters down to where their variables are bound,
/// and turns those that list the values of variables into joins with VALUES.
const SvOp* sv_place_filters(const SvRewriting* rewriting, const SvOp* root);

/// Moves the BINDs that only the result reads above a LIMIT.
const SvOp* sv_delay_binds(const SvRewriting* rewriting, const SvOp* root);

/// All of the above, in that order. NULL on failure.
const SvOp* sv_rewrite(const SvRewriting* rewriting, const SvOp* root, SvError* error);

#endif
