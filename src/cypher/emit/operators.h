// The operators of the algebra, each as sv_emit_op() for one kind.
#ifndef SV_CYPHER_OPERATORS_H
#define SV_CYPHER_OPERATORS_H

#include "cypher/emit/context.h"

typedef SvScope SvOpTranslation(SvEmitter* t, SvBlock* block, const SvOp* op, SvContext context);

// join.c
SvOpTranslation sv_emit_join, sv_emit_left_join, sv_emit_minus;

// path.c
SvOpTranslation sv_emit_path;

// aggregate.c
SvOpTranslation sv_emit_group;

// modifiers.c
SvOpTranslation sv_emit_order, sv_emit_distinct, sv_emit_slice;

/// Whether `pattern` has a solution that agrees with `context.outer`.
const SvCypher* sv_exists(SvEmitter* t, const SvBlock* block, const SvOp* pattern,
                          SvContext context);

/// Keeps the rows that pass `filter`, which may be NULL.
void sv_apply_filter(SvEmitter* t, SvBlock* block, const SvExpr* filter, const SvScope* scope);

/// Gives each computed part of `bound` a variable, so that it is computed once.
SvBinding sv_store(SvEmitter* t, SvBlock* block, SvBound bound);

/// The context for the input of an operator that looks at all its rows at once. Declines if the
/// block has rows already, since Neo4j would then run that operator again for each.
SvContext sv_context_alone(SvEmitter* t, const SvBlock* block, SvContext context);

#endif
