// The plan as it is shown to a user: a tree of steps, with the rows that each gave.
//
// A join plans its right side anew for each batch, and those plans share their steps. Every
// function here does nothing if its step is NULL, as it is when no report is kept.
#ifndef SV_SPARQL_EVAL_REPORT_H
#define SV_SPARQL_EVAL_REPORT_H

#include "sparql/source.h"

typedef struct SvStep SvStep;

/// The root of a report, which is not shown itself. All its steps live in `arena`.
SvStep* sv_report_new(SvArena* arena);

/// The step below `parent` for a stream of `op` that lives in `arena`.
SvStep* sv_step_open(SvStep* parent, const SvOp* op, SvArena* arena);

/// Names the step, unless it has a name. `variables` may be NULL.
void sv_step_title(SvStep* step, SvText title, const SvVariableList* variables,
                   const SvVariableTable* names);

/// Notes that the source called `name` answers with `rows`, which live in `arena`.
void sv_step_taken(SvStep* step, const char* name, const SvRows* rows, SvArena* arena);

/// Notes why the source declined; `reason` may be empty.
void sv_step_declined(SvStep* step, SvText reason);

/// The same solutions, counted.
SvRows* sv_step_count(SvStep* step, SvRows* rows, SvArena* arena);

/// Appends the report, with the counts if the query `has_run`.
void sv_report_write(SvStep* root, bool has_run, SvBuffer* out);

#endif
