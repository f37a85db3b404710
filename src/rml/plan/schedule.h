// Groups tasks into as few readings of their sources as the joins allow.
#ifndef SV_RML_PLAN_SCHEDULE_H
#define SV_RML_PLAN_SCHEDULE_H

#include "rml/plan/plan.h"

/// Fills the passes of `plan` with `tasks`, which write triples, and with the tasks that fill the
/// joins that those need.
void sv_rml_schedule(SvRmlPlan* plan, SvRmlTaskList tasks, SvArena* arena);

#endif
