// Tests that are true at least where a filter is. They spare Neo4j most of its rows, or let it use
// an index, where the exact test is made later or by the evaluator.
#ifndef SV_CYPHER_EMIT_EXPR_WEAKER_H
#define SV_CYPHER_EMIT_EXPR_WEAKER_H

#include "cypher/emit/expr/expression.h"

/// Such a test for `expr`, a conjunct of a filter, or NULL if none is known. It cannot fail, and
/// this never declines. `expr` may be NULL.
const SvCypher* sv_weaker_condition(SvEmitter* e, const SvExpr* expr, const SvScope* scope);

/// The same for an order between a value and a datetime, as one bound that an index can seek. It is
/// only about the values of `type`, which is SV_MAY_BE_LOCAL or SV_MAY_BE_ZONED. No value of a
/// third type passes such a filter.
const SvCypher* sv_date_time_bound(SvEmitter* e, const SvExpr* expr, const SvScope* scope,
                                   unsigned type);

/// The same for a filter of `STR(?v)`, as a test of `?v` that an index can answer. It misses byte
/// arrays, which the caller must find along with lists.
const SvCypher* sv_weaker_seek(SvEmitter* e, const SvExpr* expr, const SvScope* scope);

#endif
