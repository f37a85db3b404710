#include "cypher/passes/passes.h"

SvPlan* sv_simplify_plan(SvPlanner* planner, SvPlan* plan) {
  // A pass is listed again where the ones before it may have given it more to do.
  static SvPass* const passes[] = {
      sv_flatten_joins,    sv_note_missing_names, sv_narrow_readings, sv_drop_unlikely_readings,
      sv_drop_empty_steps, sv_merge_matches,      sv_undirect_edges,  sv_flatten_joins,
      sv_narrow_readings,  sv_drop_empty_steps,   sv_merge_matches,   sv_mark_single_edges,
  };
  for (size_t i = 0; i < SV_COUNT(passes) && !planner->reason.length; ++i) {
    plan = passes[i](planner, plan);
  }
  return plan;
}
