// Runs a query over a dataset, at the pace of whoever pulls its results.
#ifndef SV_SPARQL_EXECUTE_H
#define SV_SPARQL_EXECUTE_H

#include "sparql/dataset.h"

/// Which endpoints SERVICE may call. `{0}` allows any http or https URL.
typedef struct {
  /// Asked before each request, and again for the target of each redirect. May be NULL.
  bool (*allows)(const void* context, SvText url);
  const void* context;
  const char* ca_file; ///< Certificates to trust in place of the system's; may be NULL
} SvServicePolicy;

typedef struct {
  const SvDataset* dataset; ///< The query's FROM and FROM NAMED choose among its named graphs
  SvWatch*         watch;   ///< Not NULL. All that the execution holds is charged to its budget
  SvServicePolicy  services;
  bool             profile; ///< Count rows and keep the plans of batches, for the explanation
} SvExecuteOptions;

/// One run of one query, used by one thread at a time.
typedef struct SvExecution SvExecution;

/// Prepares `query` and requests nothing yet. Freeing `arena` ends the execution, even in
/// mid-stream; the query, the dataset and the watch must live until then. NULL on failure.
SvExecution* sv_execute(const SvQuery* query, SvExecuteOptions options, SvArena* arena,
                        SvError* error);

/// The next solution of a SELECT, indexed by variable: column `i` is
/// `row[query->columns.items[i]]`. It is valid with its terms until the next call. NULL at the end
/// and after a failure.
SvRow sv_execution_next_row(SvExecution* execution, SvError* error);

/// The answer to an ASK. False also after a failure, so test `error`.
bool sv_execution_ask(SvExecution* execution, SvError* error);

/// The next triple of a CONSTRUCT or a DESCRIBE; none comes twice. It is valid with its terms until
/// the next call. NULL at the end and after a failure.
const SvTriple* sv_execution_next_triple(SvExecution* execution, SvError* error);

/// Appends whole lines that show the plan: what runs where, and why a part stayed local. It
/// requests nothing. After a run with `profile`, each operator also shows how many rows it gave.
bool sv_execution_explain(SvExecution* execution, SvBuffer* out, SvError* error);

/// Answers an offer that was made to another source, by evaluating it over `source` as any query
/// is. The offer holds no GRAPH and no SERVICE. NULL on failure.
SvRows* sv_execute_offer(const SvOffer* offer, SvSource* source, SvError* error);

#endif
