// Subqueries, alone or as the branches of a union, and the bindings that come out of them.
#ifndef SV_CYPHER_EMIT_UNION_H
#define SV_CYPHER_EMIT_UNION_H

#include "cypher/emit/context.h"

typedef struct {
  SvBlock* block; ///< Nested in the block that the union is added to
  SvScope  scope;
} SvBranch;

typedef enum {
  SV_UNITE_ALL,
  SV_UNITE_DISTINCT, ///< A solution of several branches counts once
  SV_UNITE_OPTIONAL, ///< A row for which no branch has a solution is kept
} SvUniting;

/// A new branch for a union in `block`. It changes `context` to that of the branch.
SvBranch sv_branch(const SvBlock* block, SvContext* context);

/// Adds a CALL of `branches` to `block`. Returns the bindings of their variables that are needed.
SvScope sv_unite(SvEmitter* e, SvBlock* block, const SvBranch* branches, size_t count,
                 SvContext context, SvUniting uniting);

#endif
