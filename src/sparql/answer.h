// The answer to a query of any form, as text that is pulled piece by piece.
#ifndef SV_SPARQL_ANSWER_H
#define SV_SPARQL_ANSWER_H

#include "sparql/execute.h"
#include "sparql/results.h"

/// Whether the answer is a graph, and not solutions or a boolean.
static inline bool sv_query_gives_graph(const SvQuery* query) {
  return query->form == SV_QUERY_CONSTRUCT || query->form == SV_QUERY_DESCRIBE;
}

/// Only the one that suits the query is used. If that is NULL, the answer is found but not written.
typedef struct {
  const SvResultFormat* solutions;
  const SvGraphFormat*  graph;
} SvAnswerFormat;

typedef struct SvAnswer SvAnswer;

/// Prepares to append the answer of `execution`, a run of `query`, to `out`.
SvAnswer* sv_answer_new(const SvQuery* query, SvExecution* execution, SvAnswerFormat format,
                        SvBuffer* out, SvArena* arena);

/// Writes on until `out` holds at least `length` bytes, which the caller may then take out of it.
/// Returns false once the answer has ended in `out`, and after a failure, which is in `error`.
bool sv_answer_advance(SvAnswer* answer, size_t length, SvError* error);

/// The solutions or triples so far. An ASK has one if it is true.
size_t sv_answer_count(const SvAnswer* answer);

#endif
