// The operators of the algebra, each as sv_translate_op() for one kind.
#ifndef SV_CYPHER_OPERATORS_H
#define SV_CYPHER_OPERATORS_H

#include "cypher/context.h"

typedef SvScope SvOpTranslation(SvTranslator* t, SvBlock* block, const SvOp* op, SvContext context);

// join.c
SvOpTranslation sv_translate_join, sv_translate_left_join, sv_translate_minus;

// path.c
SvOpTranslation sv_translate_path;

// aggregate.c
SvOpTranslation sv_translate_group;

// modifiers.c
SvOpTranslation sv_translate_order, sv_translate_distinct, sv_translate_slice;

/// Whether `pattern` has a solution that agrees with `context.outer`.
const SvCypher* sv_exists(SvTranslator* t, const SvBlock* block, const SvOp* pattern,
                          SvContext context);

/// Keeps the rows that pass `filter`, which may be NULL.
void sv_apply_filter(SvTranslator* t, SvBlock* block, const SvExpr* filter, const SvScope* scope);

/// Gives each computed part of `bound` a variable, so that it is computed once.
SvBinding sv_store(SvTranslator* t, SvBlock* block, SvBound bound);

/// The context for the input of an operator that looks at all its rows at once. Declines if the
/// block has rows already, since Neo4j would then run that operator again for each.
SvContext sv_context_alone(SvTranslator* t, const SvBlock* block, SvContext context);

#endif
