// FILTER and BIND.
#include "sparql/eval/operators.h"
#include "sparql/tuples.h"
#include "sparql/variables.h"

typedef struct {
  SvRows         rows;
  SvRows*        input;
  SvRun*         run;
  const SvOp*    op;
  SvArena*       scratch;
  SvVariableList passed; ///< Of a BIND: the variables that it copies
  const SvTerm** row;
} Evaluation;

static Evaluation* new_evaluation(const SvDemand* below, const SvOp* op, SvError* error) {
  Evaluation* self = SV_NEW(below->arena, Evaluation);
  self->run        = below->run;
  self->op         = op;
  self->scratch    = sv_arena_child(below->arena);
  self->input      = sv_plan(below, op->input, error);
  return self;
}

static SvRow next_filtered(SvRows* rows, SvError* error) {
  Evaluation* self = (Evaluation*)rows;
  while (!sv_failed(error)) {
    SvRow row = sv_pull(self->run->watch, self->input, error);
    sv_arena_reset(self->scratch);
    if (!row || sv_expr_holds(&self->run->expressions, self->op->expr, row, self->scratch, error)) {
      return row;
    }
  }
  return NULL;
}

SvRows* sv_plan_filter(const SvDemand* demand, const SvOp* op, SvError* error) {
  const SvVariableList used = sv_expr_variables(op->expr, demand->arena);
  sv_demand_title(demand, "Filter", &used);
  SvDemand below = *demand;
  sv_demand_expr(&below, op->expr);
  sv_demand_hint(&below, op->expr);
  Evaluation* self = new_evaluation(&below, op, error);
  self->rows.next  = next_filtered;
  return self->input ? &self->rows : NULL;
}

static SvRow next_extended(SvRows* rows, SvError* error) {
  Evaluation*    self     = (Evaluation*)rows;
  SvExprContext* context  = &self->run->expressions;
  const uint64_t previous = context->solution;
  SvRow          row      = self->input->next(self->input, error);
  if (!row) {
    return NULL;
  }
  // BINDs in a row work on one solution, which the first of them to be evaluated numbers.
  if (context->solution == previous || self->op->input->kind != SV_OP_EXTEND) {
    context->solution = sv_expr_new_solution(context);
  }
  sv_arena_reset(self->scratch);
  sv_row_copy(self->row, &self->passed, row);
  self->row[self->op->variable] =
      sv_expr_evaluate(context, self->op->expr, row, self->scratch, error);
  return sv_failed(error) ? NULL : self->row;
}

SvRows* sv_plan_extend(const SvDemand* demand, const SvOp* op, SvError* error) {
  SvVariable variable = op->variable;
  sv_demand_title(demand, "Bind", &(SvVariableList){.items = &variable, .count = 1});
  SvDemand below = *demand;
  sv_demand_expr(&below, op->expr);
  Evaluation* self = new_evaluation(&below, op, error);
  self->rows.next  = next_extended;
  sv_variables_add_all(&self->passed, &demand->needed, demand->arena);
  if (below.tally) {
    sv_variables_add(&self->passed, below.tally->result, demand->arena);
  }
  self->row = sv_demand_row(demand);
  return self->input ? &self->rows : NULL;
}
