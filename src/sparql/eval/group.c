// GROUP BY and aggregates (SPARQL 1.1, section 18.5.1).
#include "sparql/eval/operators.h"
#include "sparql/expr/aggregate.h"
#include "sparql/tuples.h"
#include "sparql/variables.h"

typedef struct {
  SvRows         rows;
  SvRows*        input; ///< NULL once it is read
  SvRun*         run;
  const SvOp*    op;
  SvArena*       arena;
  SvArena*       scratch;
  SvTuples*      groups; ///< Each has an array of SvAccumulator as its value
  SvTuples**     seen;   ///< For each DISTINCT aggregate: the keys of a group with each value
  SvAggregate    tally;  ///< Borrows the variable of an aggregate, which no input binds otherwise
  const SvTuple* next;
  const SvTerm** row;
} Group;

static SvAccumulator* accumulators_for(Group* self, SvRow row) {
  SvTuple* group = sv_tuples_get(self->groups, row);
  if (!group->value) {
    group->value = SV_NEW_ARRAY(self->arena, SvAccumulator, self->op->aggregates.count);
  }
  return group->value;
}

/// How many solutions `row` stands for.
static int64_t weight_of(const Group* self, SvRow row) {
  const SvTerm* tally  = self->op->aggregates.count ? row[self->tally.result] : NULL;
  int64_t       weight = 1;
  return tally && sv_text_to_integer(tally->text, &weight) ? weight : 1;
}

static void accumulate(Group* self, SvRow row, SvError* error) {
  SvAccumulator* accumulators = accumulators_for(self, row);
  const int64_t  weight       = weight_of(self, row);
  sv_arena_reset(self->scratch);
  sv_row_copy(self->row, &self->op->variables, row);
  self->run->expressions.solution = sv_expr_new_solution(&self->run->expressions);
  for (size_t i = 0; i < self->op->aggregates.count; ++i) {
    const SvAggregate* aggregate = &self->op->aggregates.items[i];
    const SvExpr*      argument  = aggregate->argument;
    const SvTerm*      value =
        argument ? sv_expr_evaluate(&self->run->expressions, argument, row, self->scratch, error)
                      : NULL;
    self->row[aggregate->result] = value;
    const int64_t times =
        self->seen[i] ? sv_tuples_add(self->seen[i], argument ? self->row : row) : weight;
    for (int64_t k = 0; k < times && sv_watch_tick(self->run->watch, error); ++k) {
      sv_accumulator_add(&accumulators[i], aggregate, value, self->arena);
    }
  }
}

static SvRow next_group(SvRows* rows, SvError* error) {
  Group*      self = (Group*)rows;
  const SvOp* op   = self->op;
  while (self->input && !sv_failed(error)) {
    SvRow row = sv_pull(self->run->watch, self->input, error);
    if (row) {
      accumulate(self, row, error);
    } else {
      self->input = NULL;
      self->next  = sv_tuples_first(self->groups);
    }
  }
  if (!self->next || sv_failed(error)) {
    return NULL;
  }
  const SvAccumulator* accumulators = self->next->value;
  sv_arena_reset(self->scratch);
  sv_row_unpack(self->row, &op->variables, self->next->terms);
  for (size_t i = 0; i < op->aggregates.count; ++i) {
    self->row[op->aggregates.items[i].result] =
        sv_accumulator_result(&accumulators[i], &op->aggregates.items[i], self->scratch);
    if (sv_accumulator_is_past_limit(&accumulators[i], &op->aggregates.items[i])) {
      sv_expr_warn(&self->run->expressions, "a SUM or an AVG has no value: " SV_PAST_NUMBER_LIMIT);
    }
  }
  self->next = self->next->next;
  return self->row;
}

static bool ignores_repeats(const SvAggregate* aggregate) {
  return aggregate->distinct || aggregate->kind == SV_AGGREGATE_MIN ||
         aggregate->kind == SV_AGGREGATE_MAX || aggregate->kind == SV_AGGREGATE_SAMPLE;
}

/// The variables that tell the inputs of a DISTINCT aggregate apart.
static SvVariableList told_apart_by(const SvDemand* demand, const SvOp* op,
                                    const SvAggregate* aggregate) {
  SvVariableList variables = {0};
  sv_variables_add_all(&variables, &op->variables, demand->arena);
  if (aggregate->argument) {
    sv_variables_add(&variables, aggregate->result, demand->arena);
    return variables;
  }
  const SvVariableList all = sv_op_possible(op->input, demand->arena);
  for (size_t i = 0; i < all.count; ++i) {
    if (!demand->variables->items[all.items[i]].hidden) {
      sv_variables_add(&variables, all.items[i], demand->arena);
    }
  }
  return variables;
}

SvRows* sv_plan_group(const SvDemand* demand, const SvOp* op, SvError* error) {
  sv_demand_title(demand, op->variables.count ? "Group by" : "Aggregate", &op->variables);
  SvArena* arena = demand->arena;
  Group*   self  = SV_NEW(arena, Group);
  *self          = (Group){.rows.next = next_group,
                           .run       = demand->run,
                           .op        = op,
                           .arena     = arena,
                           .scratch   = sv_arena_child(demand->arena),
                           .groups    = sv_tuples_new(op->variables, SV_COPY_TERMS, arena),
                           .seen      = SV_NEW_ARRAY(arena, SvTuples*, op->aggregates.count),
                           .row       = sv_demand_row(demand)};
  if (!op->variables.count) {
    accumulators_for(self, self->row); // The one group exists even if it stays empty
  }
  SvDemand below = sv_demand_all(demand, (SvVariableList){0});
  below.hints    = demand->hints;
  below.as_set   = true;
  if (op->aggregates.count) {
    self->tally = (SvAggregate){SV_AGGREGATE_COUNT, .result = op->aggregates.items[0].result};
    below.tally = demand->source->is_local ? NULL : &self->tally;
  }
  sv_variables_add_all(&below.needed, &op->variables, arena);
  for (size_t i = 0; i < op->aggregates.count && sv_watch_tick(demand->run->watch, error); ++i) {
    const SvAggregate* aggregate = &op->aggregates.items[i];
    below.as_set                 = below.as_set && ignores_repeats(aggregate);
    sv_demand_expr(&below, aggregate->argument);
    if (aggregate->kind == SV_AGGREGATE_GROUP_CONCAT) { // People count on a subquery's order
      below.tally = NULL;
    }
    if (aggregate->distinct) {
      const SvVariableList variables = told_apart_by(demand, op, aggregate);
      self->seen[i]                  = sv_tuples_new(variables, SV_COPY_TERMS, arena);
      sv_variables_add_all(&below.needed, &variables, arena);
    }
  }
  self->input = sv_plan(&below, op->input, error);
  return self->input ? &self->rows : NULL;
}
