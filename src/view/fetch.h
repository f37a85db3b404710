// The rows of a statement, fetched in the way that is fastest for their number.
#ifndef SV_VIEW_FETCH_H
#define SV_VIEW_FETCH_H

#include "cypher/text/select.h"
#include "view/remarks.h"

typedef struct SvFetch SvFetch;

/// Prepares to fetch the rows of `select` for `offer`, in whose arena it lives. It sends nothing
/// yet.
SvFetch* sv_fetch_new(SvView* view, const SvSelect* select, const SvRemarks* remarks,
                      const SvOffer* offer);

/// A value for each column, valid until the next call. NULL at the end and after a failure.
const SvValue* sv_fetch_next(SvFetch* fetch, SvError* error);

/// The doubts for which the statement was withdrawn, or 0. If there is one, no row was handed out
/// and nothing is in `error`.
SvDoubts sv_fetch_withdrawn_for(const SvFetch* fetch);

/// Fails with the message for a value that the statement cannot have returned.
bool sv_fail_unexpected(SvError* error);

/// Appends the statement with its parameters, and Neo4j's plan if it was profiled.
void sv_fetch_explain(const SvFetch* fetch, SvBuffer* out);

#endif
