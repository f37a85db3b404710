#include "sparql/execute.h"

#include "sparql/eval/construct.h"
#include "sparql/rewrite/describe.h"
#include "sparql/rewrite/rewrite.h"
#include "sparql/tree.h"
#include "sparql/variables.h"

struct SvExecution {
  SvArena      arena; ///< Charged to the watch
  SvQuery      query; ///< As rewritten
  SvRun        run;
  SvStep*      report; ///< Of the run; NULL unless it is profiled
  SvRows*      rows;   ///< NULL until the first is pulled
  SvConstruct* construct;
  bool         has_ended;
};

static void release(void* object) {
  SvExecution* execution = object;
  sv_arena_free(&execution->arena);
  sv_http_free(execution->run.http);
}

/// An execution of a copy of `query`, whose variables may be added to.
static SvExecution* new_execution(const SvQuery* query, SvWatch* watch, SvArena* arena) {
  SvExecution* self = SV_NEW(arena, SvExecution);
  sv_arena_own(arena, release, self);
  self->arena.budget             = &watch->budget;
  self->query                    = *query;
  self->query.variables.capacity = 0;
  self->run.query                = &self->query;
  self->run.watch                = watch;
  self->run.expressions          = sv_expr_context(query->base, query->syntax, watch, &self->arena);
  return self;
}

static bool add_mark(const SvExpr* expr, void* context) {
  SvExecution* self = context;
  if (expr->kind == SV_EXPR_EXISTS) {
    sv_variable_new(&self->query.variables, "exists", &self->arena);
  }
  return false;
}

/// Makes room in the rows for the result of each EXISTS.
static void add_marks(SvExecution* self) {
  self->run.first_mark = (SvVariable)self->query.variables.count;
  sv_op_search(self->query.root, &(SvSearch){.expr = add_mark, .context = self});
}

SvExecution* sv_execute(const SvQuery* query, SvExecuteOptions options, SvArena* arena,
                        SvError* error) {
  SvExecution* self  = new_execution(query, options.watch, arena);
  self->run.services = options.services;
  self->run.graphs   = sv_active_graphs(options.dataset, query, options.watch, &self->arena);
  self->report       = options.profile ? sv_report_new(&self->arena) : NULL;
  if (query->form == SV_QUERY_DESCRIBE) {
    sv_describe_as_construct(&self->query, &self->arena);
  }
  const SvRewriting rewriting = {&self->query.variables, self->run.graphs.default_graph,
                                 &self->run.expressions, &self->arena};
  self->query.root            = sv_rewrite(&rewriting, self->query.root, error);
  add_marks(self);
  return self->query.root ? self : NULL;
}

static SvDemand root_demand(SvExecution* self, SvStep* report) {
  SvDemand demand = {.run       = &self->run,
                     .source    = self->run.graphs.default_graph,
                     .variables = &self->query.variables,
                     .arena     = &self->arena,
                     .step      = report};
  if (self->query.form == SV_QUERY_CONSTRUCT) {
    sv_construct_demand(&demand);
  } else if (self->query.form == SV_QUERY_ASK) {
    demand.as_set   = true;
    demand.may_stop = true;
  } else {
    sv_variables_add_all(&demand.needed, &self->query.columns, demand.arena);
  }
  return demand;
}

/// Plans the query unless that is done, and returns whether there may be more to pull.
static bool is_running(SvExecution* self, SvError* error) {
  if (!self->rows && !self->has_ended) {
    const SvDemand demand = root_demand(self, self->report);
    self->rows            = sv_plan(&demand, self->query.root, error);
    self->has_ended       = !self->rows;
    if (self->query.form == SV_QUERY_CONSTRUCT) {
      self->construct = sv_construct_new(&demand, self->rows);
    }
  }
  return !self->has_ended;
}

SvRow sv_execution_next_row(SvExecution* execution, SvError* error) {
  SvRow row =
      is_running(execution, error) ? sv_pull(execution->run.watch, execution->rows, error) : NULL;
  execution->has_ended = !row;
  return row;
}

bool sv_execution_ask(SvExecution* execution, SvError* error) {
  return sv_execution_next_row(execution, error) != NULL;
}

const SvTriple* sv_execution_next_triple(SvExecution* execution, SvError* error) {
  const SvTriple* triple =
      is_running(execution, error) ? sv_construct_next(execution->construct, error) : NULL;
  execution->has_ended = !triple;
  return triple;
}

bool sv_execution_explain(SvExecution* execution, SvBuffer* out, SvError* error) {
  if (execution->report && execution->rows) {
    sv_report_write(execution->report, true, out);
    return true;
  }
  const SvDemand demand     = root_demand(execution, sv_report_new(&execution->arena));
  execution->run.explaining = true;
  const bool is_planned     = sv_plan(&demand, execution->query.root, error) != NULL;
  execution->run.explaining = false;
  if (is_planned) {
    sv_report_write(demand.step, false, out);
  }
  return is_planned;
}

SvRows* sv_execute_offer(const SvOffer* offer, SvSource* source, SvError* error) {
  SvQuery query     = *offer->query;
  query.root        = offer->op;
  query.variables   = *offer->variables;
  SvExecution* self = new_execution(&query, offer->watch, offer->arena);
  add_marks(self);
  const SvDemand demand = {.run       = &self->run,
                           .source    = source,
                           .variables = &self->query.variables,
                           .arena     = &self->arena,
                           .needed    = offer->needed,
                           .hints     = offer->hints,
                           .as_set    = offer->as_set,
                           .may_stop  = offer->may_stop};
  return sv_plan(&demand, offer->op, error);
}
