// The order of joins, and the ways to take a join apart.
#ifndef SV_SPARQL_REWRITE_JOINS_H
#define SV_SPARQL_REWRITE_JOINS_H

#include "sparql/source.h"

/// What tells how large the operands of a join are.
typedef struct {
  SvSource*              source; ///< If it has no `estimate`, the patterns themselves must tell
  const SvVariableTable* variables;
} SvJoinGuide;

/// Those of the `available` variables by whose values `op` can be looked up, so that joining it
/// with a batch of such values is less work than evaluating it whole.
SvVariableList sv_lookup_keys(const SvOp* op, const SvVariableList* available, SvArena* arena);

/// Appends the operands of `op`, through nested joins, or else `op` itself.
void sv_add_join_operands(SvOpList* operands, const SvOp* op, SvArena* arena);

/// The join of the operands in their order, as a tree that is never very deep.
const SvOp* sv_join_all(SvOpList operands, SvArena* arena);

/// The same operands with their BGPs merged, in an order in which each can be looked up by what
/// those before it bind, where that is possible.
SvOpList sv_arrange_join(SvJoinGuide guide, SvOpList operands, SvArena* arena);

/// Whether the patterns of a BGP all hang together by their variables.
bool sv_bgp_is_connected(const SvOp* bgp, SvArena* arena);

/// A BGP of several patterns as a join of smaller ones, which starts near the `bound` variables.
const SvOp* sv_split_bgp(SvJoinGuide guide, const SvOp* bgp, const SvVariableList* bound,
                         SvArena* arena);

#endif
