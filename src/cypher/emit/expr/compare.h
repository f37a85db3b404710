// Compares a term with a constant, in a way that lets Neo4j use an index.
#ifndef SV_CYPHER_EMIT_EXPR_COMPARE_H
#define SV_CYPHER_EMIT_EXPR_COMPARE_H

#include "cypher/emit/expr/expression.h"

/// A relation, as the set of the outcomes for which it holds.
typedef enum {
  SV_IS_LESS             = 1,
  SV_IS_EQUAL            = 2,
  SV_IS_GREATER          = 4,
  SV_IS_LESS_OR_EQUAL    = SV_IS_LESS | SV_IS_EQUAL,
  SV_IS_GREATER_OR_EQUAL = SV_IS_GREATER | SV_IS_EQUAL,
} SvRelation;

/// Cypher's own comparison of `a` with `b`.
const SvCypher* sv_relate(SvEmitter* e, const SvCypher* a, SvRelation relation, const SvCypher* b);

/// `a AND b`, as a chain if they bound `value` from both sides: inside an OR, Neo4j seeks only a
/// chain as one range.
const SvCypher* sv_range(SvEmitter* e, const SvCypher* value, const SvCypher* a, const SvCypher* b);

/// SPARQL's comparison of the term of `shape` with `constant`, in the rows where `shape` applies.
const SvCypher* sv_compare_with(SvEmitter* e, const SvShape* shape, SvRelation relation,
                                const SvTerm* constant, SvStrictness strictness);

/// Whether `=` with `constant` is true of that very term and of no other.
bool sv_equals_only_itself(const SvTerm* constant);

/// The nearest float to an average, which orders averages exactly: see aggregate.c.
const SvCypher* sv_average_order(SvEmitter* e, const SvShape* average);

#endif
