// The steps of a plan, each as sv_emit() for one kind.
#ifndef SV_CYPHER_EMIT_OPERATORS_H
#define SV_CYPHER_EMIT_OPERATORS_H

#include "cypher/emit/context.h"

typedef SvScope SvEmission(SvEmitter* e, SvBlock* block, const SvPlan* plan, SvContext context);

// choice.c
SvEmission sv_emit_match, sv_emit_choice;

// join.c
SvEmission sv_emit_join;

// optional.c
SvEmission sv_emit_optional, sv_emit_minus;

// path.c
SvEmission sv_emit_closure;

// aggregate.c
SvEmission sv_emit_group;

// modifiers.c
SvEmission sv_emit_order, sv_emit_distinct, sv_emit_slice;

/// Whether `pattern` has a solution that agrees with `context.outer`.
const SvCypher* sv_exists(SvEmitter* e, const SvBlock* block, const SvPlan* pattern,
                          SvContext context);

/// Keeps the rows that pass the conjunct `filter`. `step` has the plans of its EXISTS, or is NULL.
void sv_apply_filter(SvEmitter* e, SvBlock* block, const SvPlan* step, const SvExpr* filter,
                     const SvScope* scope);

/// Gives each computed part of `bound` a variable, so that it is computed once.
SvBinding sv_store(SvEmitter* e, SvBlock* block, SvBound bound);

/// The context for the input of a GROUP or a DISTINCT. The rows so far and the VALUES to come reach
/// it through those of `keys` that it always binds, since such a key decides the group of a row.
/// Declines if the rows so far have another variable of `plan`.
SvContext sv_context_by_keys(SvEmitter* e, const SvPlan* plan, const SvVariableList* keys,
                             const SvContext* context);

/// Notes that the rows of `block` were all held at once, and cannot be computed in parts.
void sv_note_held(SvEmitter* e, const SvBlock* block);

#endif
