// ORDER BY, which under a LIMIT keeps only the best solutions.
#include "sparql/eval/operators.h"
#include "sparql/expr/order.h"
#include "sparql/tuples.h"
#include "sparql/variables.h"

/// How many solutions beyond twice the wanted ones gather before the worst are dropped.
enum { SLACK = 256 };

typedef struct {
  SvSortKey*     keys;
  const SvTerm** cells;
} Entry;

typedef SV_LIST(Entry) EntryList;

typedef struct {
  SvRows         rows;
  SvRows*        input; ///< NULL once it is read
  SvRun*         run;
  const SvOp*    op;
  SvVariableList columns;
  uint64_t       top;    ///< 0 for all
  bool           as_set; ///< Only the best of equal solutions counts towards `top`

  SvArena*  store; ///< Holds the entries
  SvArena*  spare; ///< Takes the best of them when the others are dropped
  SvArena*  scratch;
  EntryList entries;
  bool      has_cut; ///< The first `top` entries are sorted, and no worse one is wanted
  size_t    given;

  SvSortKey*     keys; ///< Of the solution at hand
  const SvTerm** row;
} Sort;

static int compare(const Sort* self, const SvSortKey* a, const SvSortKey* b) {
  for (size_t i = 0; i < self->op->keys.count; ++i) {
    const int order = sv_sort_key_compare(&a[i], &b[i]);
    if (order) {
      return self->op->keys.items[i].descending ? -order : order;
    }
  }
  return 0;
}

/// A stable merge sort, which unlike qsort() can be interrupted.
static bool merge_sort(const Sort* self, Entry* entries, Entry* buffer, size_t count,
                       SvError* error) {
  const size_t half = count / 2;
  if (count < 2) {
    return sv_watch_tick(self->run->watch, error);
  }
  if (!merge_sort(self, entries, buffer, half, error) ||
      !merge_sort(self, entries + half, buffer, count - half, error)) {
    return false;
  }
  memcpy(buffer, entries, half * sizeof(Entry));
  for (size_t left = 0, right = half, out = 0; left < half; ++out) {
    const bool right_wins =
        right < count && compare(self, entries[right].keys, buffer[left].keys) < 0;
    entries[out] = right_wins ? entries[right++] : buffer[left++];
  }
  return true;
}

static bool sort_entries(Sort* self, SvError* error) {
  sv_arena_reset(self->scratch);
  Entry* buffer = SV_NEW_ARRAY(self->scratch, Entry, self->entries.count / 2);
  return merge_sort(self, self->entries.items, buffer, self->entries.count, error);
}

static void keep(Sort* self, const SvSortKey* keys, SvRow row) {
  const Entry entry = {SV_NEW_ARRAY(self->store, SvSortKey, self->op->keys.count),
                       SV_NEW_ARRAY(self->store, const SvTerm*, self->columns.count)};
  for (size_t i = 0; i < self->op->keys.count; ++i) {
    entry.keys[i]      = keys[i];
    entry.keys[i].term = sv_term_keep(keys[i].term, self->store);
  }
  sv_row_pack(row, &self->columns, entry.cells, self->store);
  SV_APPEND(self->store, &self->entries, entry);
}

static void drop_all_but_top(Sort* self) {
  const EntryList sorted = self->entries;
  SvArena*        old    = self->store;
  self->store            = self->spare;
  self->spare            = old;
  self->entries          = (EntryList){0};
  SvTuples* seen         = sv_tuples_new(self->columns, SV_BORROW_TERMS, old);
  for (size_t i = 0; i < sorted.count && self->entries.count < self->top; ++i) {
    sv_row_unpack(self->row, &self->columns, sorted.items[i].cells);
    if (!self->as_set || sv_tuples_add(seen, self->row)) {
      keep(self, sorted.items[i].keys, self->row);
    }
  }
  sv_arena_reset(old);
  self->has_cut = self->entries.count == self->top;
}

static void consider(Sort* self, SvRow row, SvError* error) {
  sv_arena_reset(self->scratch);
  for (size_t i = 0; i < self->op->keys.count; ++i) {
    const SvExpr* key = self->op->keys.items[i].expr;
    self->keys[i] =
        sv_sort_key(sv_expr_evaluate(&self->run->expressions, key, row, self->scratch, error));
  }
  if (self->has_cut && compare(self, self->keys, self->entries.items[self->top - 1].keys) >= 0) {
    return;
  }
  keep(self, self->keys, row);
  const size_t count = self->entries.count;
  if (self->top && count > SLACK && (count - SLACK) / 2 >= self->top && sort_entries(self, error)) {
    drop_all_but_top(self);
  }
}

static SvRow next_sorted(SvRows* rows, SvError* error) {
  Sort* self = (Sort*)rows;
  while (self->input && !sv_failed(error)) {
    SvRow row = sv_pull(self->run->watch, self->input, error);
    if (row) {
      consider(self, row, error);
    } else if (!sv_failed(error) && sort_entries(self, error)) {
      self->input = NULL;
    }
  }
  if (sv_failed(error) || self->given == self->entries.count) {
    return NULL;
  }
  sv_row_unpack(self->row, &self->columns, self->entries.items[self->given++].cells);
  return self->row;
}

SvRows* sv_plan_order(const SvDemand* demand, const SvOp* op, SvError* error) {
  sv_demand_title(demand, demand->top ? "Sort, keeping only the top rows" : "Sort", NULL);
  SvDemand below = *demand;
  below.may_stop = false;
  below.top      = 0;
  for (size_t i = 0; i < op->keys.count && sv_watch_tick(demand->run->watch, error); ++i) {
    sv_demand_expr(&below, op->keys.items[i].expr);
  }
  Sort* self  = SV_NEW(demand->arena, Sort);
  *self       = (Sort){.rows.next = next_sorted,
                       .run       = demand->run,
                       .op        = op,
                       .columns   = demand->needed,
                       .top       = demand->top,
                       .as_set    = demand->as_set,
                       .store     = sv_arena_child(demand->arena),
                       .spare     = sv_arena_child(demand->arena),
                       .scratch   = sv_arena_child(demand->arena),
                       .keys      = SV_NEW_ARRAY(demand->arena, SvSortKey, op->keys.count),
                       .row       = sv_demand_row(demand)};
  self->input = sv_plan(&below, op->input, error);
  return self->input ? &self->rows : NULL;
}
