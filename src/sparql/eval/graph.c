// GRAPH, which evaluates its pattern in one named graph after another.
#include "sparql/eval/operators.h"
#include "sparql/eval/split.h"
#include "sparql/tree.h"
#include "sparql/variables.h"

typedef struct {
  SvRows         rows;
  SvDemand       demand; ///< Its arena is reset for each graph
  const SvOp*    op;
  const SvOp*    batch;    ///< May be NULL
  bool           is_split; ///< `names` come from the batch, each with its part of it
  const SvTuple* names;    ///< Of the graphs still to come
  SvRows*        current;
} Graph;

/// The rows of `batch`, or one empty row if it is NULL, each with `variable` bound to `name`.
static const SvOp* with_name(const SvOp* batch, SvVariable variable, const SvTerm* name,
                             SvArena* arena) {
  SvVariableList variables = {0};
  SvTermList     cells     = {0};
  if (batch) {
    sv_variables_add_all(&variables, &batch->variables, arena);
  }
  sv_variables_add(&variables, variable, arena);
  for (size_t row = 0, taken = 0; row < (batch ? batch->row_count : 1); ++row) {
    for (size_t i = 0; i < variables.count; ++i) {
      SV_APPEND(arena, &cells,
                !batch || variables.items[i] == variable ? name : batch->cells[taken++]);
    }
  }
  SvOp* values    = sv_values_op(variables, cells, arena);
  values->pending = batch && batch->pending;
  return values;
}

/// Plans `pattern`, joined with `batch` unless that is NULL, in the graph called `name`.
static SvRows* plan_in(const SvDemand* outer, const SvTerm* name, const SvOp* batch,
                       const SvOp* pattern, SvError* error) {
  static const SvOp nothing = {.kind = SV_OP_VALUES};
  const SvTuple*    graph   = sv_tuples_find(outer->run->graphs.named, &name);
  if (!graph) {
    return sv_plan(outer, &nothing, error);
  }
  SvDemand demand = *outer;
  demand.source   = graph->value;
  demand.batch    = batch;
  return sv_plan(&demand, batch ? sv_join_op(batch, pattern, demand.arena) : pattern, error);
}

static SvRows* plan_next_graph(Graph* self, SvError* error) {
  const SvTerm* name = self->names->terms[0];
  sv_arena_reset(self->demand.arena);
  const SvOp* batch =
      self->is_split ? self->names->value
                     : with_name(self->batch, self->op->name->variable, name, self->demand.arena);
  self->names = self->names->next;
  return plan_in(&self->demand, name, batch, self->op->input, error);
}

static SvRow next_in_graphs(SvRows* rows, SvError* error) {
  Graph* self = (Graph*)rows;
  for (;;) {
    SvRow row = self->current ? self->current->next(self->current, error) : NULL;
    if (row || sv_failed(error) || !self->names) {
      return row;
    }
    self->current = plan_next_graph(self, error);
  }
}

SvRows* sv_plan_graph(const SvDemand* demand, const SvOp* batch, const SvOp* op, SvError* error) {
  if (!sv_is_variable(op->name)) {
    const SvText title =
        sv_arena_format(demand->arena, "Graph <%.*s>", SV_TEXT_ARGS(op->name->text));
    sv_demand_title(demand, title.data, NULL);
    return plan_in(demand, op->name, batch, op->input, error);
  }
  SvVariable variable = op->name->variable;
  sv_demand_title(demand, "Each graph", &(SvVariableList){.items = &variable, .count = 1});
  Graph* self = SV_NEW(demand->arena, Graph);
  *self       = (Graph){.rows.next = next_in_graphs, .demand = *demand, .op = op, .batch = batch};
  self->demand.arena = sv_arena_child(demand->arena);
  self->is_split     = batch && !batch->pending && sv_variables_has(&batch->variables, variable);
  self->names        = self->is_split ? sv_split_batch(batch, variable, demand->arena)
                                      : sv_tuples_first(demand->run->graphs.named);
  if (demand->run->explaining && self->names) {
    plan_next_graph(self, error);
  }
  return sv_failed(error) ? NULL : &self->rows;
}
