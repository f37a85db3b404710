#include "rdf2pg/load.h"

#include "rdf2pg/apply.h"
#include "rdf2pg/defaults.h"
#include "rdf2pg/naming.h"
#include "rdf2pg/order.h"
#include "rdf2pg/settle.h"

SvPg* sv_load_map(const SvLoadOptions* options, SvArena* arena, SvError* error) {
  const size_t set_count = options->rule_folder_count;
  SvWatch*     watch     = options->watch;
  SvPgRuleSet* sets      = SV_NEW_ARRAY(arena, SvPgRuleSet, set_count);
  for (size_t i = 0; i < set_count; ++i) {
    if (!sv_pg_rules_read(options->rule_folders[i], options->syntax, &sets[i], watch, arena,
                          error)) {
      return NULL;
    }
  }

  // Rules can look into named graphs, and what they leave out is left out on purpose.
  SvLosses* losses       = SV_NEW(arena, SvLosses);
  *losses                = (SvLosses){.syntax = options->syntax, .arena = arena};
  const SvPgInput* input = sv_pg_input_read(options->files, options->file_count, options->syntax,
                                            set_count ? NULL : losses, watch, arena, error);
  if (!input) {
    return NULL;
  }
  SvPg* graph = sv_pg_new(input, losses, arena);
  if (set_count ? !sv_pg_apply_rules(graph, sets, set_count, watch, error)
                : !sv_pg_apply_defaults(graph, options->syntax, watch, error)) {
    return NULL;
  }
  sv_pg_name_all(graph, options->earlier);
  sv_pg_sort(graph);
  return sv_pg_settle_values(graph, set_count > 0, watch, error) &&
                 sv_losses_report(losses, options->lossy, watch, error)
             ? graph
             : NULL;
}

static bool compare_with_store(SvPg* graph, const SvPgStore* store, const SvLoadOptions* options,
                               SvError* error) {
  if (!sv_pg_store_prepare(store, error) || !sv_pg_store_is_used(store, error)) {
    return !sv_failed(error);
  }
  if (!options->earlier) {
    sv_watch_notice(options->watch,
                    "note: the database holds an earlier load, and a name that both use is taken "
                    "to mean one IRI; --config with that load's configuration keeps them apart");
  }
  return sv_pg_store_compare(store, graph, error);
}

bool sv_load_fit(SvPg* graph, const SvPgStore* store, const SvLoadOptions* options,
                 SvError* error) {
  if (store && !compare_with_store(graph, store, options, error)) {
    return false;
  }
  sv_pg_drop_mentioned(graph);
  return sv_losses_report(graph->losses, options->lossy, options->watch, error);
}
