// Filters that only list the values which their variables may have.
#ifndef SV_SPARQL_REWRITE_LISTED_H
#define SV_SPARQL_REWRITE_LISTED_H

#include "sparql/algebra.h"

/// For a filter such as `?x IN (<a>, <b>)` or `(?x = <a> && sameTerm(?y, 1)) || ...`, the VALUES
/// whose join with solutions that bind its variables keeps the same ones. NULL for other filters.
/// `= "text"` counts only `with_strings`, since a source does as well with such a filter.
const SvOp* sv_listed_values(const SvExpr* filter, bool with_strings, SvArena* arena);

#endif
