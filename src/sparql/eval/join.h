// The four joins, and the two ways to run them.
#ifndef SV_SPARQL_EVAL_JOIN_H
#define SV_SPARQL_EVAL_JOIN_H

#include "sparql/eval/held.h"
#include "sparql/eval/plan.h"

typedef enum { SV_JOIN_INNER, SV_JOIN_OPTIONAL, SV_JOIN_MINUS, SV_JOIN_EXISTS } SvJoinKind;

typedef struct {
  SvJoinKind    kind;
  SvDemand      demand; ///< For the right side
  const SvOp*   right;
  const SvExpr* condition; ///< Of an OPTIONAL; may be NULL
  SvVariable    mark;      ///< Of an EXISTS: gets its result

  /// The right side, or the condition, must be evaluated with the left side's bindings in place.
  bool is_correlated;

  SvVariableList left_columns;
  SvVariableList right_columns;
  SvVariableList shared;
  SvArena*       scratch;
  const SvTerm** row; ///< The solution that is given
} SvJoin;

/// Whether the join pairs solutions, and does not just test the left ones.
static inline bool sv_join_pairs(const SvJoin* join) {
  return join->kind == SV_JOIN_INNER || join->kind == SV_JOIN_OPTIONAL;
}

/// Two compatible solutions as one, or NULL if that fails the condition. `row` has `columns`.
SvRow sv_join_pair(const SvJoin* join, const SvHeld* held, const SvHeldRow* kept,
                   const SvVariableList* columns, SvRow row, SvError* error);

/// What a left solution gives once all its matches are known, or NULL if nothing.
SvRow sv_join_finish(const SvJoin* join, SvRow left, bool matched);

/// Holds a batch of `left` at a time, and looks up the right side by its bindings. It goes on as a
/// hash join where it has nothing to look up by, and when that is cheaper. NULL on failure.
SvRows* sv_batch_join(const SvJoin* join, SvRows* left, SvError* error);

/// The whole right side, in `arena`. NULL on failure, and if it has more than `limit` solutions or
/// would crowd the query's memory. With a `limit` of SIZE_MAX it does not give up.
SvHeld* sv_fetch_right(const SvJoin* join, size_t limit, SvArena* arena, SvError* error);

/// Streams `left` past the right side.
SvRows* sv_hash_join(const SvJoin* join, SvRows* left, SvHeld* right);

#endif
