// What the evaluator asks of a graph.
//
// The evaluator offers each subtree of a query to the source, largest first, and runs itself what
// the source declines. So a source needs to take very little, and whatever more it takes is only a
// gain in speed. To send a batch of bindings, the evaluator offers JOIN(VALUES, subtree).
#ifndef SV_SPARQL_SOURCE_H
#define SV_SPARQL_SOURCE_H

#include "sparql/expr/evaluate.h"

typedef struct SvRows   SvRows;
typedef struct SvSource SvSource;

/// A stream of solutions. It does no work until the first is asked for, and it is released, even
/// in mid-stream, with the arena that it was made in.
struct SvRows {
  /// The next solution, which is valid with its terms until the next call. NULL at the end, and
  /// after a failure, which is then in `error`.
  SvRow (*next)(SvRows* rows, SvError* error);

  /// Appends whole lines that say how the solutions are found. Only needed of a source's streams.
  void (*explain)(const SvRows* rows, SvBuffer* out);
};

/// A subtree that the source may answer, and what the evaluator will do with the answer.
typedef struct {
  const SvOp*            op;
  const SvQuery*         query;       ///< That `op` comes from; its variables are not those below
  const SvVariableTable* variables;   ///< Its count is the width of a row
  SvVariableList         needed;      ///< Sorted. Other variables may be left unbound
  SvExprList             hints;       ///< Filters to come: rows that fail one may be left out
  bool                   as_set;      ///< How often a row occurs (by `needed`) does not matter
  bool                   may_stop;    ///< A LIMIT or an ASK above may want only the first rows
  const SvExprContext*   expressions; ///< For a source that evaluates some itself
  SvWatch*               watch;
  SvArena*               arena; ///< For the stream; `op` lives at least as long
} SvOffer;

/// One RDF graph. An implementation has this as its first member.
struct SvSource {
  /// The exact solutions of the offer. To decline, returns NULL and may set `reason`; on a failure,
  /// returns NULL and sets `error`.
  ///
  /// Every source takes a BGP of one triple pattern, alone and as the right side of a JOIN whose
  /// left side is a VALUES of distinct rows without UNDEF.
  SvRows* (*take)(SvSource* source, const SvOffer* offer, SvText* reason, SvError* error);

  /// The source's own spelling of a literal (`1.5` for `15e-1`), or `literal` itself. Before a
  /// query runs, this is applied to the objects of its patterns and paths, and to the VALUES of
  /// variables that stand there. May be NULL.
  const SvTerm* (*respell)(SvSource* source, const SvTerm* literal, SvArena* arena);

  /// About how many solutions `op` has for each binding of the variables `bound`, by which the
  /// evaluator orders its own joins. NAN if the source cannot tell. May be NULL.
  double (*estimate)(SvSource* source, const SvOp* op, const SvVariableList* bound,
                     const SvVariableTable* variables, SvArena* arena);

  const char* name;       ///< For explanations, such as "Neo4j"
  size_t      batch_size; ///< How many bindings to send at once
  bool        is_local;   ///< An offer costs no request, so there is no gain in making fewer
};

#endif
