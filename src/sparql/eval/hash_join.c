// A join with its whole right side in memory.
#include "sparql/eval/join.h"

static bool is_crowded(const SvBudget* budget) {
  return budget->limit && budget->used > budget->limit / 2;
}

SvHeld* sv_fetch_right(const SvJoin* join, size_t limit, SvArena* arena, SvError* error) {
  SvWatch*   watch        = join->demand.run->watch;
  const bool one_suffices = join->demand.as_set && !join->right_columns.count;
  SvDemand   demand       = join->demand;
  demand.arena            = arena;
  demand.may_stop         = one_suffices;

  SvHeld* held = sv_held_new(join->right_columns, join->shared, demand.variables->count, arena);
  SvRows* rows = sv_plan(&demand, join->right, error);
  while (rows && !(one_suffices && held->count)) {
    SvRow row = sv_pull(watch, rows, error);
    if (!row) {
      break;
    }
    if (limit != SIZE_MAX && (held->count == limit || is_crowded(&watch->budget))) {
      return NULL;
    }
    sv_held_add(held, row);
  }
  return sv_failed(error) ? NULL : held;
}

typedef struct {
  SvRows            rows;
  const SvJoin*     join;
  SvRows*           left;
  SvHeld*           right;
  SvRow             current; ///< The left solution in hand, or NULL
  size_t            group;   ///< The next of `right` to search for it
  const SvHeldLink* link;    ///< Its next match
  bool              matched;
} HashJoin;

/// Takes one step with the left solution in hand, and returns the solution that this gives, if any.
static SvRow advance(HashJoin* self, SvError* error) {
  const SvJoin* join = self->join;
  if (self->link) {
    SvRow pair =
        sv_join_pair(join, self->right, self->link->row, &join->left_columns, self->current, error);
    self->link    = self->link->next;
    self->matched = self->matched || pair;
    return pair;
  }
  if (self->group < self->right->groups.count) {
    const SvTuple* match = sv_held_match(self->right, self->right->groups.items[self->group++],
                                         self->current, join->kind == SV_JOIN_MINUS);
    if (match && sv_join_pairs(join)) {
      self->link = match->value;
    } else if (match) {
      self->matched = true;
    }
    return NULL;
  }
  SvRow left    = self->current;
  self->current = NULL;
  return sv_join_finish(join, left, self->matched);
}

static SvRow next_joined(SvRows* rows, SvError* error) {
  HashJoin* self = (HashJoin*)rows;
  SvRow     row  = NULL;
  while (!row && !sv_failed(error) && sv_watch_tick(self->join->demand.run->watch, error)) {
    if (!self->current) {
      self->current = self->left->next(self->left, error);
      self->group   = 0;
      self->matched = false;
    }
    if (!self->current) {
      break;
    }
    row = advance(self, error);
  }
  return row;
}

SvRows* sv_hash_join(const SvJoin* join, SvRows* left, SvHeld* right) {
  HashJoin* self = SV_NEW(join->demand.arena, HashJoin);
  *self          = (HashJoin){.rows.next = next_joined, .join = join, .left = left, .right = right};
  return &self->rows;
}
