// A whole plan as one statement, with the way from its columns to the variables.
#ifndef SV_CYPHER_EMIT_STATEMENT_H
#define SV_CYPHER_EMIT_STATEMENT_H

#include "cypher/emit/binding.h"

/// What will be done with the solutions. The fields are as in SvOffer.
typedef struct {
  SvVariableList needed;
  SvExprList     hints;
  bool           as_set;
} SvWanted;

/// A shape of a variable in the statement's rows.
///
/// Its parts are in the columns from `column` on: a node as sv_node_reference() gives it, an edge
/// as its id. The first is null where the shape does not apply.
typedef struct {
  SvVariable variable;
  SvShape    shape;
  size_t     column; ///< SV_NOT_FOUND for a constant that each row has
} SvOutputShape;

typedef struct {
  SvSelect               select;
  SV_LIST(SvOutputShape) outputs;
  bool                   is_empty; ///< There is no solution, so there is nothing to ask
} SvEmitted;

/// Writes an ordered plan. If that cannot be done exactly, `planner` gets the reason.
SvEmitted sv_emit_statement(SvPlanner* planner, const SvPlan* plan, SvWanted wanted);

#endif
