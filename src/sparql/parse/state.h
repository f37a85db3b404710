// The state of the query parser, and the parts that its files give each other.
//
// The parser builds the algebra as it reads (SPARQL 1.1, section 18.2). As rdf/read/grammar.h
// describes, no function returns NULL for a failure.
#ifndef SV_SPARQL_PARSE_STATE_H
#define SV_SPARQL_PARSE_STATE_H

#include "rdf/read/triples.h"
#include "sparql/parser.h"

typedef struct SvName SvName;

/// A variable of one query or subquery. Its number is provisional until the whole query is read.
struct SvName {
  SvTerm  term;
  bool    hidden;
  bool    projected;
  bool    assigned;     ///< SELECT gives it a value with AS
  bool    grouped_away; ///< In scope before the grouping, and perhaps not after
  size_t  bound_at;     ///< The count of `bindings` when it last came into scope; 0 if it is not
  SvName* outer;        ///< What it is outside the subquery that projects it
};

typedef SV_LIST(SvName*) SvNameList;

/// A variable's coming into scope.
typedef struct {
  SvName* name;
  size_t  bound_before; ///< Its `bound_at` until then
} SvBinding;

/// A group graph pattern, as far as it is read.
typedef struct {
  const SvOp*  op;      ///< All but `triples` and `filter`; NULL for the empty pattern
  SvTripleList triples; ///< Those since the last element of another kind
  SvExpr*      filter;  ///< May be NULL
  size_t       scope;   ///< The count of `bindings` at its start
  size_t       block;   ///< Tells its current basic graph pattern from all others
} SvGroup;

/// A variable outside any aggregate in SELECT, HAVING or ORDER BY.
typedef struct {
  SvExpr* expr;
  size_t  offset;
} SvMention;

/// What the expressions in the SELECT, HAVING and ORDER BY of one query hold.
typedef struct {
  SV_LIST(SvAggregate) aggregates;
  SvTextMap*           results; ///< The variable of each aggregate, by its text
  SV_LIST(SvMention)   mentions;
} SvAggregation;

typedef struct {
  SvGrammar      grammar; ///< Its arena is the query's
  SvQuery*       query;
  SvWatch*       watch;   ///< May be NULL
  SvArena        scratch; ///< For all that the query does not keep
  SvGroup*       group;
  SvAggregation* aggregation; ///< NULL where no aggregate may stand

  SvNameList         names;
  SvTextMap*         name_by_text; ///< Of the innermost query or subquery
  SV_LIST(SvBinding) bindings;     ///< The variables in scope, with repeats, outermost first
  SvTextMap*         blank_by_label;
  SV_LIST(SvOp*)     ops;

  SvTextList warnings;
  unsigned   path_depth;
  unsigned   exists_depth;
  unsigned   service_depth;

  size_t block_count;
  size_t hidden_count;
  size_t pattern_count;
  size_t nondeterministic_count; ///< Of calls such as RAND()
  size_t size;                   ///< Of all that was made, in bytes
} SvParser;

// scope.c

static inline SvName* sv_name_of(const SvParser* parser, SvVariable variable) {
  return parser->names.items[variable];
}

/// The variable with this text in the innermost query or subquery.
SvName* sv_name_find(SvParser* parser, SvText text);

/// A new variable that the user does not see. `role` starts its name.
SvName* sv_name_hidden(SvParser* parser, const char* role);

SvName* sv_parse_name(SvParser* parser);

/// Brings a variable into scope (section 18.2.1).
void sv_scope_bind(SvParser* parser, SvName* name);

/// Brings a variable, at `offset` after AS, into scope. Fails if it came into scope since `scope`.
void sv_scope_assign(SvParser* parser, SvName* name, size_t scope, size_t offset);

/// Whether `name` came into scope since the count of bindings was `scope`.
static inline bool sv_scope_has(const SvName* name, size_t scope) {
  return name->bound_at > scope;
}

/// The variables that came into scope since `scope`, in that order.
SvNameList sv_scope_names(SvParser* parser, size_t scope);

/// Takes back all bindings since `scope`.
void sv_scope_leave(SvParser* parser, size_t scope);

/// Gives every variable its final number, everywhere in the query.
void sv_number_variables(SvParser* parser);

// build.c

/// Counts `size` more bytes of the parsed query, and fails past the limits on memory and time.
void sv_charge(SvParser* parser, size_t size);

/// Places `op` in the query. Fails if the tree gets too deep.
SvOp* sv_make_op(SvParser* parser, const SvOp* op);

/// `op`, or the empty pattern for NULL.
const SvOp* sv_or_empty(SvParser* parser, const SvOp* op);

/// The join of two patterns, either of which may be NULL or empty.
const SvOp* sv_make_join(SvParser* parser, const SvOp* left, const SvOp* right);

const SvOp* sv_make_union(SvParser* parser, const SvOp* left, const SvOp* right);
const SvOp* sv_make_extend(SvParser* parser, const SvOp* input, SvName* name, const SvExpr* expr);

/// `input` if `expr` is NULL.
const SvOp* sv_make_filter(SvParser* parser, const SvOp* input, const SvExpr* expr);

SvExpr* sv_make_expr(SvParser* parser, SvExpr expr);
void    sv_add_argument(SvParser* parser, SvExpr* call, const SvExpr* argument);

/// A call of the function or operator `name`, with up to two arguments.
SvExpr* sv_make_call(SvParser* parser, const char* name, const SvExpr* first, const SvExpr* second);

/// `left && right` or `left || right`, as one call for a whole chain. `left` may be NULL.
SvExpr* sv_make_logical(SvParser* parser, const char* name, SvExpr* left, SvExpr* right);

// expression.c and call.c

SvExpr* sv_parse_expression(SvParser* parser);

/// An expression in parentheses.
SvExpr* sv_parse_bracketed(SvParser* parser);

/// An expression that needs no parentheses after FILTER: a call, or one that has them.
SvExpr* sv_parse_constraint(SvParser* parser);
bool    sv_at_constraint(const SvParser* parser);

/// A variable, as an expression.
SvExpr* sv_parse_variable_expr(SvParser* parser);

/// Adds the expressions of `( a, b, ... )` to the arguments of `call`.
void sv_parse_arguments(SvParser* parser, SvExpr* call);

/// A built-in function, an aggregate or EXISTS.
SvExpr* sv_parse_builtin(SvParser* parser);
bool    sv_at_builtin(const SvParser* parser);

/// The arguments of the function `iri`, which stood at `offset`.
SvExpr* sv_parse_iri_call(SvParser* parser, const SvTerm* iri, size_t offset);

/// The variable for the result of `aggregate`, which joins those of `aggregation`.
SvName* sv_add_aggregate(SvParser* parser, SvAggregation* aggregation, SvAggregate aggregate);

// triples.c

/// Triples in a graph pattern, which go to the current group.
extern const SvDialect sv_pattern_dialect;

/// Triples in CONSTRUCT's template. Their variables do not come into scope.
extern const SvDialect sv_template_dialect;

/// A term in an expression, if `forms` has SV_FORM_VARIABLE, or else in VALUES.
const SvTerm* sv_parse_value(SvParser* parser, unsigned forms, const char* role);

// path.c

const SvPath* sv_parse_path(SvParser* parser);

// pattern.c

/// `{ ... }`.
const SvOp* sv_parse_group(SvParser* parser);

/// Joins `op`, which may be NULL, to all that the current group has so far.
void sv_group_join(SvParser* parser, const SvOp* op);

// values.c

/// What follows the keyword VALUES. It brings no variable into scope.
const SvOp* sv_parse_values(SvParser* parser);

/// Brings the variables of `values`, which may be NULL, into scope, and returns it.
const SvOp* sv_bind_values(SvParser* parser, const SvOp* values);

// select.c

/// What follows the keyword SELECT in a group.
const SvOp* sv_parse_subquery(SvParser* parser);

// advice.c

/// Whether there is room for another warning. A few are of more use than a flood.
static inline bool sv_may_warn(const SvParser* parser) {
  return parser->warnings.count < 10;
}

/// Notes a warning about the text at `offset`. Warnings are told only if the query is well formed.
void sv_warn(SvParser* parser, size_t offset, const char* format, ...)
    __attribute__((format(printf, 3, 4)));

/// The `advise` of the grammar.
void sv_advise_on_query(SvGrammar* grammar, const SvToken* token);

#endif
