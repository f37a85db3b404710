#include "sparql/eval/held.h"

#include "sparql/variables.h"

struct SvHeldIndex {
  SvHeldIndex*   next;
  SvVariableList keys;
  SvTuples*      tuples;
};

SvHeld* sv_held_new(SvVariableList columns, SvVariableList shared, size_t width, SvArena* arena) {
  SvHeld* held      = SV_NEW(arena, SvHeld);
  held->arena       = arena;
  held->columns     = columns;
  held->shared      = shared;
  held->found.items = SV_NEW_ARRAY(arena, SvVariable, shared.count);
  held->row         = SV_NEW_ARRAY(arena, const SvTerm*, width);
  return held;
}

/// Those of `variables` that `row` binds, valid until the next call.
static const SvVariableList* bound_in(SvHeld* held, const SvVariableList* variables, SvRow row) {
  held->found.count = 0;
  for (size_t i = 0; i < variables->count; ++i) {
    if (row[variables->items[i]]) {
      held->found.items[held->found.count++] = variables->items[i];
    }
  }
  return &held->found;
}

static bool are_same(const SvVariableList* a, const SvVariableList* b) {
  bool same = a->count == b->count;
  for (size_t i = 0; same && i < a->count; ++i) {
    same = a->items[i] == b->items[i];
  }
  return same;
}

static SvHeldGroup* group_for(SvHeld* held, SvRow row) {
  const SvVariableList* bound = bound_in(held, &held->shared, row);
  for (size_t i = 0; i < held->groups.count; ++i) {
    if (are_same(&held->groups.items[i]->bound, bound)) {
      return held->groups.items[i];
    }
  }
  SvHeldGroup* group = SV_NEW(held->arena, SvHeldGroup);
  sv_variables_add_all(&group->bound, bound, held->arena);
  SV_APPEND(held->arena, &held->groups, group);
  return group;
}

void sv_held_add(SvHeld* held, SvRow row) {
  SvHeldGroup* group = group_for(held, row);
  SvHeldRow*   kept =
      sv_arena_allocate(held->arena, 1, sizeof(SvHeldRow) + held->columns.count * sizeof(SvTerm*));
  sv_row_pack(row, &held->columns, kept->cells, held->arena);
  *(group->last ? &group->last->next : &group->first) = kept;
  group->last                                         = kept;
  ++held->count;
}

SvTuples* sv_held_index(SvHeld* held, SvHeldGroup* group, const SvVariableList* keys) {
  for (const SvHeldIndex* index = group->indexes; index; index = index->next) {
    if (are_same(&index->keys, keys)) {
      return index->tuples;
    }
  }
  SvHeldIndex* index = SV_NEW(held->arena, SvHeldIndex);
  sv_variables_add_all(&index->keys, keys, held->arena);
  index->tuples  = sv_tuples_new(index->keys, SV_BORROW_TERMS, held->arena);
  index->next    = group->indexes;
  group->indexes = index;
  for (SvHeldRow* row = group->first; row; row = row->next) {
    sv_row_unpack(held->row, &held->columns, row->cells);
    SvTuple*    tuple = sv_tuples_get(index->tuples, held->row);
    SvHeldLink* link  = SV_NEW(held->arena, SvHeldLink);
    *link             = (SvHeldLink){tuple->value, row};
    tuple->value      = link;
  }
  return index->tuples;
}

SvTuple* sv_held_match(SvHeld* held, SvHeldGroup* group, SvRow row, bool must_overlap) {
  const SvVariableList* keys = bound_in(held, &group->bound, row);
  if (must_overlap && !keys->count) {
    return NULL;
  }
  return sv_tuples_find(sv_held_index(held, group, keys), row);
}
