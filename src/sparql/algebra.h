// A query as a tree of the operators of SPARQL 1.1, section 18.
//
// Variables are numbered through the whole query. A subquery's variables that it does not project
// have numbers of their own, and so have blank nodes in patterns and the results of aggregates.
#ifndef SV_SPARQL_ALGEBRA_H
#define SV_SPARQL_ALGEBRA_H

#include "rdf/term.h"

typedef struct SvOp       SvOp;
typedef struct SvExpr     SvExpr;
typedef struct SvPath     SvPath;
typedef struct SvFunction SvFunction; ///< A row of the table of functions: see sparql/function.h

/// The number of a variable: its place in a row and in SvQuery's `variables`.
typedef uint32_t SvVariable;

typedef SV_LIST(SvVariable)    SvVariableList;
typedef SV_LIST(const SvExpr*) SvExprList;
typedef SV_LIST(const SvOp*)   SvOpList;

/// A solution: for each variable its term, or NULL if it is unbound.
typedef const SvTerm* const* SvRow;

typedef enum {
  SV_EXPR_TERM,   ///< A variable or a ground term; `<< ?s ?p ?o >>` is a call of TRIPLE
  SV_EXPR_CALL,   ///< An operator, a built-in function or a cast
  SV_EXPR_EXISTS, ///< NOT EXISTS is `!` of this, and NOT IN is `!` of IN
} SvExprKind;

struct SvExpr {
  SvExprKind        kind;
  const SvTerm*     term;     ///< Of a TERM; for a CALL by IRI, that IRI
  const SvFunction* function; ///< Of a CALL; NULL if no function has that IRI
  SvExprList        args;     ///< Of a CALL; `&&`, `||` and IN take any number
  const SvOp*       pattern;  ///< Of an EXISTS
};

typedef enum {
  SV_PATH_LINK,         ///< `iri`
  SV_PATH_INVERSE,      ///< `^parts[0]`
  SV_PATH_SEQUENCE,     ///< `parts[0] / parts[1] / ...`
  SV_PATH_ALTERNATIVE,  ///< `parts[0] | parts[1] | ...`
  SV_PATH_ZERO_OR_ONE,  ///< `parts[0]?`
  SV_PATH_ZERO_OR_MORE, ///< `parts[0]*`
  SV_PATH_ONE_OR_MORE,  ///< `parts[0]+`
  SV_PATH_NEGATED,      ///< `!(parts[0] | ...)`, all of them links
} SvPathKind;

struct SvPath {
  SvPathKind             kind;
  const SvTerm*          iri;
  SV_LIST(const SvPath*) parts;
};

typedef enum {
  SV_AGGREGATE_COUNT,
  SV_AGGREGATE_SUM,
  SV_AGGREGATE_AVG,
  SV_AGGREGATE_MIN,
  SV_AGGREGATE_MAX,
  SV_AGGREGATE_SAMPLE,
  SV_AGGREGATE_GROUP_CONCAT,
} SvAggregateKind;

typedef struct {
  SvAggregateKind kind;
  bool            distinct;
  const SvExpr*   argument;  ///< NULL for `COUNT(*)`
  SvText          separator; ///< Of GROUP_CONCAT
  SvVariable      result;
} SvAggregate;

typedef struct {
  const SvExpr* expr;
  bool          descending;
} SvOrderKey;

/// A SLICE's `limit` if the query has none.
#define SV_NO_LIMIT UINT64_MAX

/// Each kind lists the fields of SvOp that it uses.
typedef enum {
  SV_OP_BGP,       ///< `triples`; with none, the one empty solution
  SV_OP_PATH,      ///< `subject`, `path`, `object`
  SV_OP_VALUES,    ///< `variables`, `cells`, `row_count`, `pending`
  SV_OP_JOIN,      ///< `input`, `right`
  SV_OP_LEFT_JOIN, ///< `input`, `right`, `expr` (may be NULL)
  SV_OP_MINUS,     ///< `input`, `right`
  SV_OP_UNION,     ///< `branches`
  SV_OP_FILTER,    ///< `input`, `expr`
  SV_OP_EXTEND,    ///< `input`, `variable`, `expr`
  SV_OP_GRAPH,     ///< `input`, `name`
  SV_OP_SERVICE,   ///< `input`, `name`, `silent`, `text`
  SV_OP_GROUP,     ///< `input`, `variables` (the keys; an EXTEND below computes any), `aggregates`
  SV_OP_ORDER,     ///< `input`, `keys`
  SV_OP_PROJECT,   ///< `input`, `variables`
  SV_OP_DISTINCT,  ///< `input`; also stands for REDUCED
  SV_OP_SLICE,     ///< `input`, `offset`, `limit`
} SvOpKind;

/// An operator. Trees are never changed, so a rewritten tree may share parts with its original.
struct SvOp {
  SvOpKind    kind;
  const SvOp* input; ///< The only operand, or the left one
  const SvOp* right;
  SvOpList    branches;

  SvTripleList  triples; ///< Their terms may be variables, or quoted triples that hold some
  const SvTerm* subject;
  const SvPath* path; ///< Never a link, an inverse or a sequence: those are written as patterns
  const SvTerm* object;

  SvVariableList       variables;
  const SvTerm* const* cells; ///< Row by row, one for each of `variables`; NULL is UNDEF
  size_t               row_count;
  bool pending; ///< Stands, in an explanation, for the batches that a join will send

  const SvExpr*        expr;
  SvVariable           variable;
  SV_LIST(SvAggregate) aggregates;
  SV_LIST(SvOrderKey)  keys;
  uint64_t             offset;
  uint64_t             limit;

  const SvTerm* name; ///< An IRI or a variable
  bool          silent;
  SvText        text; ///< The group as it was written, with its braces
};

typedef struct {
  SvText name;   ///< Without `?`. Not unique: two subqueries may each have their own `?x`
  bool   hidden; ///< Made by the parser, so neither `SELECT *` nor `COUNT(DISTINCT *)` sees it
} SvVariableInfo;

typedef SV_LIST(SvVariableInfo) SvVariableTable;

typedef enum { SV_QUERY_SELECT, SV_QUERY_ASK, SV_QUERY_CONSTRUCT, SV_QUERY_DESCRIBE } SvQueryForm;

typedef struct {
  SvQueryForm     form;
  SvSyntax        syntax;
  const SvOp*     root; ///< With all solution modifiers
  SvVariableTable variables;
  SvVariableList  columns;    ///< Of a SELECT, in order
  SvTripleList    construct;  ///< The template; its blank nodes are blank nodes, not variables
  SvTermList      describe;   ///< IRIs and variables
  SvTermList      from;       ///< The IRIs of FROM
  SvTermList      from_named; ///< The IRIs of FROM NAMED
  SvPrefixList    prefixes;
  SvText          base; ///< May be empty
} SvQuery;

#endif
