// One reading of a feed, shared among threads.
//
// Each thread takes the next batch of rows, makes its terms, and delivers them when all earlier
// batches are delivered. So reading, making and writing overlap, and the order is always the same.
#ifndef SV_RML_RUN_PASS_H
#define SV_RML_RUN_PASS_H

#include "rml/run/outbox.h"

/// What all passes of a run share.
typedef struct {
  const SvRmlPlan*    plan;
  const SvRmlOptions* options;
  size_t              threads;
  SvRmlSink           sink;
  bool*               was_warned_of; ///< For each recipe, since it may be followed in two passes
  SvWatch*            watch;         ///< For the thread whose turn it is
} SvRmlRun;

/// Does the tasks of `pass` for all rows of `reader`, and warns of flawed values.
bool sv_rml_run_pass(SvRmlRun* run, const SvRmlPass* pass, SvRmlReader* reader, SvError* error);

#endif
