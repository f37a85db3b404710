// Builds, searches and copies trees of algebra.
#ifndef SV_SPARQL_TREE_H
#define SV_SPARQL_TREE_H

#include "sparql/algebra.h"

/// Adds a variable that no query can name to `table`, and returns its term.
const SvTerm* sv_variable_new(SvVariableTable* table, const char* name, SvArena* arena);

/// The term for a variable of `table`.
const SvTerm* sv_variable_term(const SvVariableTable* table, SvVariable variable, SvArena* arena);

static inline bool sv_is_variable(const SvTerm* term) {
  return term && term->kind == SV_TERM_VARIABLE;
}

const SvExpr* sv_term_expr(const SvTerm* term, SvArena* arena);

/// A call of the function named `name`.
const SvExpr* sv_call_expr(const char* name, SvExprList args, SvArena* arena);

/// A call with two arguments, or with one if `second` is NULL.
const SvExpr* sv_call_with(const char* name, const SvExpr* first, const SvExpr* second,
                           SvArena* arena);

/// An xsd:integer, for a column that numbers the rows of a VALUES.
const SvTerm* sv_number_term(size_t number, SvArena* arena);

/// `IF(sameTerm(column, number), value, otherwise)`.
const SvExpr* sv_value_if_numbered(const SvTerm* value, const SvTerm* column, size_t number,
                                   const SvTerm* otherwise, SvArena* arena);

/// The `&&` of the conjuncts, or NULL if there is none.
const SvExpr* sv_conjunction(SvExprList conjuncts, SvArena* arena);

SvOp* sv_op_new(SvOp op, SvArena* arena);

/// A copy of `op` with another `input`.
SvOp* sv_op_over(const SvOp* op, const SvOp* input, SvArena* arena);

/// The BGP of one pattern.
const SvOp* sv_pattern_op(const SvTerm* s, const SvTerm* p, const SvTerm* o, SvArena* arena);

/// A VALUES of `cells`, row by row.
SvOp* sv_values_op(SvVariableList variables, SvTermList cells, SvArena* arena);

const SvOp* sv_join_op(const SvOp* left, const SvOp* right, SvArena* arena);
const SvOp* sv_extend_op(const SvOp* input, SvVariable variable, const SvExpr* expr,
                         SvArena* arena);

/// `input` itself if `expr` is NULL.
const SvOp* sv_filter_op(const SvOp* input, const SvExpr* expr, SvArena* arena);

/// The only branch itself if there is just one.
const SvOp* sv_union_op(SvOpList branches, SvArena* arena);

/// Whether the result of `aggregate` stays the same if a row comes twice.
static inline bool sv_ignores_repeats(const SvAggregate* aggregate) {
  return aggregate->distinct || aggregate->kind == SV_AGGREGATE_MIN ||
         aggregate->kind == SV_AGGREGATE_MAX || aggregate->kind == SV_AGGREGATE_SAMPLE;
}

/// Whether `op` is the empty pattern, whose one solution binds nothing.
static inline bool sv_op_is_unit(const SvOp* op) {
  return op->kind == SV_OP_BGP && op->triples.count == 0;
}

/// Shows each operator and each expression of a tree, also inside EXISTS but not inside SERVICE,
/// to a callback, until one returns true. Either callback may be NULL.
typedef struct {
  bool (*op)(const SvOp* op, void* context);
  bool (*expr)(const SvExpr* expr, void* context);
  void* context;
} SvSearch;

/// Whether a callback returned true. `op` may be NULL.
bool sv_op_search(const SvOp* op, const SvSearch* search);

/// Whether `expr`, which may be NULL, holds an EXISTS.
bool sv_expr_has_exists(const SvExpr* expr);

/// Whether evaluating it twice gives the same, as it does without RAND(), BNODE() and the like.
bool sv_expr_is_repeatable(const SvExpr* expr);
bool sv_op_is_repeatable(const SvOp* op);

typedef struct SvMapper SvMapper;

/// Says what the parts of a tree become. A user of it has this as its first member.
struct SvMapper {
  const SvOp* (*op)(SvMapper* mapper, const SvOp* op);         ///< NULL keeps operators as they are
  const SvExpr* (*expr)(SvMapper* mapper, const SvExpr* expr); ///< NULL is sv_expr_map()
  SvArena* arena;
};

/// A copy of `op` with its operands and its expressions mapped. What a SERVICE holds is another
/// engine's to evaluate, and is kept.
SvOp* sv_op_map(SvMapper* mapper, const SvOp* op);

/// `expr` with its arguments, or its pattern, mapped.
const SvExpr* sv_expr_map(SvMapper* mapper, const SvExpr* expr);

#endif
