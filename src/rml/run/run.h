// Runs a compiled mapping.
#ifndef SV_RML_RUN_RUN_H
#define SV_RML_RUN_RUN_H

#include "rdf/writer.h"
#include "rml/plan/plan.h"
#include "rml/run/model.h"
#include "util/output.h"

typedef struct {
  const SvGraphFormat* format;
  const SvRmlModel*    model;
  SvText     database;      ///< A file or a URL, in place of those in the mapping; may be empty
  SvText     encoding;      ///< Of the files for which the mapping gives none; may be empty
  SvTextList nulls;         ///< Further values that mean "none"; with any, `nan` is a value
  bool       is_untyped;    ///< Literals do not get the natural datatypes of SQL and JSON
  bool       skips_invalid; ///< A value that makes no term gets a warning, not a failure
  size_t     threads;       ///< 0 for as many as there are cores
} SvRmlOptions;

/// Writes each triple of `plan` once to `output`, which it does not commit. The order is the same
/// for any number of threads. All sources are opened and checked before anything is written.
bool sv_rml_run(const SvRmlPlan* plan, const SvRmlOptions* options, SvOutput* output,
                SvWatch* watch, SvError* error);

#endif
