// The operators that neither evaluate expressions nor join.
#include "sparql/eval/operators.h"
#include "sparql/tree.h"
#include "sparql/tuples.h"
#include "sparql/variables.h"

#include <inttypes.h>

typedef struct {
  SvRows         rows;
  const SvOp*    op;
  size_t         done;
  const SvTerm** row;
} Values;

static SvRow next_value(SvRows* rows, SvError* error) {
  (void)error;
  Values*     self = (Values*)rows;
  const SvOp* op   = self->op;
  if (self->done == op->row_count) {
    return NULL;
  }
  if (op->variables.count) {
    sv_row_unpack(self->row, &op->variables, op->cells + self->done * op->variables.count);
  }
  ++self->done;
  return self->row;
}

SvRows* sv_plan_values(const SvDemand* demand, const SvOp* op, SvError* error) {
  (void)error;
  sv_demand_title(demand, op == demand->batch ? "Batch of" : "Values", &op->variables);
  Values* self = SV_NEW(demand->arena, Values);
  *self        = (Values){{.next = next_value}, op, 0, sv_demand_row(demand)};
  return &self->rows;
}

typedef struct {
  SvRows   rows;
  SvRows** branches;
  size_t   count;
  size_t   current;
} Union;

static SvRow next_of_union(SvRows* rows, SvError* error) {
  Union* self = (Union*)rows;
  for (; self->current < self->count; ++self->current) {
    SvRows* branch = self->branches[self->current];
    SvRow   row    = branch->next(branch, error);
    if (row || sv_failed(error)) {
      return row;
    }
  }
  return NULL;
}

SvRows* sv_plan_union(const SvDemand* demand, const SvOp* op, SvError* error) {
  sv_demand_title(demand, "Union", NULL);
  Union* self     = SV_NEW(demand->arena, Union);
  self->rows.next = next_of_union;
  self->count     = op->branches.count;
  self->branches  = SV_NEW_ARRAY(demand->arena, SvRows*, self->count);
  for (size_t i = 0; i < self->count; ++i) {
    self->branches[i] = sv_plan(demand, op->branches.items[i], error);
  }
  return sv_failed(error) ? NULL : &self->rows;
}

typedef struct {
  SvRows         rows;
  SvRows*        input;
  SvVariableList kept;
  const SvTerm** row;
} Project;

static SvRow next_projected(SvRows* rows, SvError* error) {
  Project* self = (Project*)rows;
  SvRow    row  = self->input->next(self->input, error);
  if (!row) {
    return NULL;
  }
  sv_row_copy(self->row, &self->kept, row);
  return self->row;
}

SvRows* sv_plan_project(const SvDemand* demand, const SvOp* op, SvError* error) {
  sv_demand_title(demand, "Project", &op->variables);
  Project* self = SV_NEW(demand->arena, Project);
  *self         = (Project){{.next = next_projected}, NULL, demand->needed, sv_demand_row(demand)};
  self->input   = sv_plan(demand, op->input, error);
  return self->input ? &self->rows : NULL;
}

typedef struct {
  SvRows    rows;
  SvRows*   input;
  SvWatch*  watch;
  SvTuples* seen;
} Distinct;

static SvRow next_distinct(SvRows* rows, SvError* error) {
  Distinct* self = (Distinct*)rows;
  SvRow     row  = NULL;
  do {
    row = sv_pull(self->watch, self->input, error);
  } while (row && !sv_tuples_add(self->seen, row));
  return row;
}

SvRows* sv_plan_distinct(const SvDemand* demand, const SvOp* op, SvError* error) {
  sv_demand_title(demand, "Distinct", NULL);
  SvDemand below = *demand;
  below.needed   = demand->as_set ? demand->needed : sv_op_possible(op, demand->arena);
  below.as_set   = true;

  Distinct* self  = SV_NEW(demand->arena, Distinct);
  self->rows.next = next_distinct;
  self->watch     = demand->run->watch;
  self->seen      = sv_tuples_new(below.needed, SV_COPY_TERMS, demand->arena);
  self->input     = sv_plan(&below, op->input, error);
  return self->input ? &self->rows : NULL;
}

typedef struct {
  SvRows   rows;
  SvRows*  input;
  SvWatch* watch;
  uint64_t to_skip;
  uint64_t to_give;
} Slice;

static SvRow next_of_slice(SvRows* rows, SvError* error) {
  Slice* self = (Slice*)rows;
  if (!self->to_give) {
    return NULL;
  }
  --self->to_give;
  SvRow row = sv_pull(self->watch, self->input, error);
  for (; row && self->to_skip; --self->to_skip) {
    row = sv_pull(self->watch, self->input, error);
  }
  return row;
}

/// Whether `op` gives a solution for each of its input's, in their order.
static bool maps_in_order(const SvOp* op) {
  return op->kind == SV_OP_PROJECT || (op->kind == SV_OP_EXTEND && !sv_expr_has_exists(op->expr) &&
                                       sv_expr_is_repeatable(op->expr));
}

static bool sorts_by(const SvOp* order, SvVariable variable, SvArena* arena) {
  SvVariableList used = {0};
  for (size_t i = 0; i < order->keys.count; ++i) {
    sv_add_expr_variables(&used, order->keys.items[i].expr, arena);
  }
  return sv_variables_has(&used, variable);
}

/// A SLICE moved below its input, where the source may take it and fewer rows are computed; or
/// NULL.
static const SvOp* lower_slice(const SvOp* slice, SvArena* arena) {
  const SvOp* input = slice->input;
  if (maps_in_order(input)) {
    return sv_op_over(input, sv_op_over(slice, input->input, arena), arena);
  }
  const SvOp* extend = input->input;
  if (input->kind == SV_OP_ORDER && extend->kind == SV_OP_EXTEND && maps_in_order(extend) &&
      !sorts_by(input, extend->variable, arena)) {
    const SvOp* order = sv_op_over(input, extend->input, arena);
    return sv_op_over(extend, sv_op_over(slice, order, arena), arena);
  }
  return NULL;
}

SvRows* sv_plan_slice(const SvDemand* demand, const SvOp* op, SvError* error) {
  const SvOp* lowered = lower_slice(op, demand->arena);
  if (lowered) {
    return sv_plan_locally(demand, lowered, error);
  }
  const bool has_limit = op->limit != SV_NO_LIMIT;
  SvDemand   below     = sv_demand_all(demand, demand->needed);
  below.may_stop       = demand->may_stop || has_limit;
  below.top            = op->limit < SV_NO_LIMIT - op->offset ? op->offset + op->limit : 0;
  const SvText title   = has_limit
                             ? sv_arena_format(demand->arena, "Offset %" PRIu64 ", limit %" PRIu64,
                                               op->offset, op->limit)
                             : sv_arena_format(demand->arena, "Offset %" PRIu64, op->offset);
  sv_demand_title(demand, title.data, NULL);

  Slice* self = SV_NEW(demand->arena, Slice);
  *self       = (Slice){{.next = next_of_slice}, NULL, demand->run->watch, op->offset, op->limit};
  self->input = sv_plan(&below, op->input, error);
  return self->input ? &self->rows : NULL;
}
