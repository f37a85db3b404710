#include "sparql/eval/graphs.h"

#include "sparql/eval/plan.h"
#include "sparql/tree.h"
#include "sparql/variables.h"

/// The union of several graphs, or of none. It takes only what every source must.
typedef struct {
  SvSource           source;
  SV_LIST(SvSource*) members;
} Merge;

typedef struct {
  SvRows           rows;
  SvWatch*         watch;
  SV_LIST(SvRows*) parts;
  size_t           current;
  SvTuples*        seen;
} MergedRows;

static SvRow next_merged(SvRows* rows, SvError* error) {
  MergedRows* self = (MergedRows*)rows;
  while (self->current < self->parts.count && !sv_failed(error)) {
    SvRow row = sv_pull(self->watch, self->parts.items[self->current], error);
    if (row && sv_tuples_add(self->seen, row)) {
      return row;
    }
    self->current += !row;
  }
  return NULL;
}

static void explain_merged(const SvRows* rows, SvBuffer* out) {
  sv_buffer_format(out, "one pattern in %zu graphs\n", ((const MergedRows*)rows)->parts.count);
}

/// Whether no two rows of a VALUES are the same, and none has an UNDEF.
static bool is_batch(const SvOp* values, SvArena* arena) {
  SvVariableList columns = {0};
  for (SvVariable i = 0; i < values->variables.count; ++i) {
    SV_APPEND(arena, &columns, i);
  }
  SvTuples* seen  = sv_tuples_new(columns, SV_BORROW_TERMS, arena);
  bool      is_so = columns.count && sv_op_certain(values, arena).count == columns.count;
  for (size_t i = 0; is_so && i < values->row_count; ++i) {
    is_so = sv_tuples_add(seen, values->cells + i * columns.count);
  }
  return is_so;
}

static SvRows* take_merged(SvSource* source, const SvOffer* offer, SvText* reason, SvError* error) {
  const Merge* merge   = (const Merge*)source;
  const SvOp*  op      = offer->op;
  const bool   batched = op->kind == SV_OP_JOIN && op->input->kind == SV_OP_VALUES;
  if ((batched ? op->right : op)->triples.count != 1 ||
      (batched && !is_batch(op->input, offer->arena))) {
    return NULL;
  }
  SvOffer* whole = SV_NEW(offer->arena, SvOffer);
  *whole         = *offer;
  whole->needed  = offer->as_set ? offer->needed : sv_op_possible(op, offer->arena);

  MergedRows* self = SV_NEW(offer->arena, MergedRows);
  self->rows       = (SvRows){next_merged, explain_merged};
  self->watch      = offer->watch;
  self->seen       = sv_tuples_new(whole->needed, SV_COPY_TERMS, offer->arena);
  for (size_t i = 0; i < merge->members.count; ++i) {
    SvSource* member = merge->members.items[i];
    SvRows*   part   = member->take(member, whole, reason, error);
    if (!part) {
      return NULL;
    }
    SV_APPEND(offer->arena, &self->parts, part);
  }
  return &self->rows;
}

static SvSource* merge_of(const SvTuples* graphs, SvArena* arena) {
  enum { BATCH_SIZE = 1024 };
  Merge* merge  = SV_NEW(arena, Merge);
  merge->source = (SvSource){.take       = take_merged,
                             .name       = "The graphs of FROM",
                             .batch_size = BATCH_SIZE,
                             .is_local   = true};
  for (const SvTuple* graph = sv_tuples_first(graphs); graph; graph = graph->next) {
    SV_APPEND(arena, &merge->members, graph->value);
  }
  return merge->members.count == 1 ? merge->members.items[0] : &merge->source;
}

static SvTuples* new_name_set(SvArena* arena) {
  SvVariableList name = {0};
  SV_APPEND(arena, &name, 0);
  return sv_tuples_new(name, SV_BORROW_TERMS, arena);
}

static SvTuples* choose(const SvTuples* all, const SvTermList* names, SvWatch* watch,
                        SvArena* arena) {
  SvTuples* chosen = new_name_set(arena);
  for (size_t i = 0; i < names->count; ++i) {
    const SvTuple* graph = sv_tuples_find(all, &names->items[i]);
    if (graph) {
      sv_tuples_get(chosen, graph->terms)->value = graph->value;
    } else {
      sv_watch_notice(watch,
                      "no graph <%.*s> was given, so it is empty: FROM fetches nothing, and "
                      "--named-data gives a graph",
                      SV_TEXT_ARGS(names->items[i]->text));
    }
  }
  return chosen;
}

static bool is_graph(const SvOp* op, void* context) {
  (void)context;
  return op->kind == SV_OP_GRAPH;
}

SvActiveGraphs sv_active_graphs(const SvDataset* dataset, const SvQuery* query, SvWatch* watch,
                                SvArena* arena) {
  const bool chooses = query->from.count || query->from_named.count;
  if (!chooses && !sv_op_search(query->root, &(SvSearch){.op = is_graph})) {
    return (SvActiveGraphs){dataset->default_graph, NULL};
  }
  SvTuples* all = new_name_set(arena);
  for (size_t i = 0; i < dataset->named.count; ++i) {
    sv_tuples_get(all, &dataset->named.items[i].name)->value = dataset->named.items[i].source;
  }
  if (!chooses) {
    return (SvActiveGraphs){dataset->default_graph, all};
  }
  SvSource* merged = merge_of(choose(all, &query->from, watch, arena), arena);
  return (SvActiveGraphs){merged, choose(all, &query->from_named, watch, arena)};
}
