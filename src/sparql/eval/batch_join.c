// A join that holds a batch of its left side, and streams the right side's answer to it.
#include "sparql/eval/correlate.h"
#include "sparql/eval/join.h"
#include "sparql/rewrite/joins.h"
#include "sparql/tree.h"
#include "sparql/variables.h"

enum {
  FIRST_BATCH = 64, ///< Under a LIMIT, batches start so small
  GROWTH      = 8,  ///< Of those batches, and of the left side between two attempts at a hash join
  LARGE_LEFT  = 16, ///< After so many full batches, the right side may be cheaper to fetch whole
  RIGHT_RATIO = 4,  ///< ... unless it turns out so many times larger than the left side so far
};

typedef struct {
  SvRows        rows;
  SvRows        replay; ///< The batch in hand and then the rest of `left`
  const SvJoin* join;
  SvRows*       left; ///< NULL at its end
  SvRows*       hash_join;
  size_t        batch_size;
  size_t        left_count;
  size_t        next_attempt; ///< The `left_count` at which to try a hash join

  SvArena*         batch_arena;
  SvHeld*          batch;
  size_t           groups_asked;
  size_t           groups_finished;
  const SvHeldRow* unfinished;

  SvArena*       request_arena;
  SvHeldGroup*   group;  ///< The one being asked for
  SvVariableList keys;   ///< By which it is
  const SvTuple* unsent; ///< Its next values of `keys`
  SvRows*        answer;
  SvRow          current; ///< The right solution in hand
  SvHeldLink*    link;    ///< Its next match
} BatchJoin;

/// The variables by which to look up the right side for left solutions that bind `bound`.
static SvVariableList keys_for(const SvJoin* join, const SvVariableList* bound, SvArena* arena) {
  if (join->is_correlated) {
    return *bound;
  }
  if (sv_join_pairs(join) && !sv_op_is_repeatable(join->right)) {
    return (SvVariableList){0}; // Equal keys in two batches would get different solutions
  }
  if (join->kind == SV_JOIN_MINUS) {
    // The batch must not hide that the right side leaves a variable unbound.
    const SvVariableList certain = sv_op_certain(join->right, arena);
    const SvVariableList usable  = sv_variables_intersection(bound, &certain, arena);
    return sv_lookup_keys(join->right, &usable, arena);
  }
  return sv_lookup_keys(join->right, bound, arena);
}

/// The right side for `values`, or NULL if it can only be asked for one row of them at a time.
static const SvOp* right_for(const SvJoin* join, const SvOp* values, SvArena* arena) {
  if (join->is_correlated && join->kind == SV_JOIN_EXISTS) {
    return sv_correlate(join->right, values, join->demand.variables, arena);
  }
  const SvOp* op = values->variables.count ? sv_join_op(values, join->right, arena) : join->right;
  return sv_filter_op(op, join->is_correlated ? join->condition : NULL, arena);
}

static SvRows* plan_right(const SvJoin* join, const SvOp* values, const SvOp* op, SvArena* arena,
                          SvError* error) {
  SvDemand demand = join->demand;
  demand.arena    = arena;
  demand.batch    = values;
  demand.may_stop = demand.may_stop || (!sv_join_pairs(join) && !join->shared.count);
  return sv_plan(&demand, op, error);
}

static void send_request(BatchJoin* self, SvError* error) {
  SvArena* arena = self->request_arena;
  sv_arena_reset(arena);
  const SvTuple* first  = self->unsent;
  const SvOp*    values = sv_tuples_as_values(&self->unsent, SIZE_MAX, self->keys, arena);
  const SvOp*    op     = right_for(self->join, values, arena);
  if (!op) {
    self->unsent = first;
    values       = sv_tuples_as_values(&self->unsent, 1, self->keys, arena);
    op           = right_for(self->join, values, arena);
  }
  self->answer = plan_right(self->join, values, op, arena, error);
}

static void take_next_group(BatchJoin* self) {
  self->group = self->batch->groups.items[self->groups_asked++];
  if (self->join->kind != SV_JOIN_MINUS || self->group->bound.count) {
    self->keys   = keys_for(self->join, &self->group->bound, self->batch_arena);
    self->unsent = sv_tuples_first(sv_held_index(self->batch, self->group, &self->keys));
  }
}

static void read_answer(BatchJoin* self, SvError* error) {
  self->current = self->answer->next(self->answer, error);
  if (!self->current) {
    self->answer = NULL;
    return;
  }
  SvTuple* match =
      sv_held_match(self->batch, self->group, self->current, self->join->kind == SV_JOIN_MINUS);
  if (match && sv_join_pairs(self->join)) {
    self->link = match->value;
  } else if (match) {
    for (SvHeldLink* link = match->value; link; link = link->next) {
      link->row->matched = true;
    }
    match->value = NULL;
    self->answer = self->group->bound.count ? self->answer : NULL; // Or else all have matched
  }
}

static SvRow pair_next_match(BatchJoin* self, SvError* error) {
  SvHeldRow* left = self->link->row;
  SvRow      pair =
      sv_join_pair(self->join, self->batch, left, &self->join->right_columns, self->current, error);
  left->matched = left->matched || pair;
  self->link    = self->link->next;
  return pair;
}

/// The next solution of the batch that is not finished, unpacked into the batch's row; or NULL.
static const SvHeldRow* next_unfinished(BatchJoin* self) {
  if (!self->unfinished && self->groups_finished < self->batch->groups.count) {
    self->unfinished = self->batch->groups.items[self->groups_finished++]->first;
  }
  const SvHeldRow* row = self->unfinished;
  if (row) {
    self->unfinished = row->next;
    sv_row_unpack(self->batch->row, &self->batch->columns, row->cells);
  }
  return row;
}

static SvRow next_replayed(SvRows* replay, SvError* error) {
  BatchJoin* self = (BatchJoin*)((char*)replay - offsetof(BatchJoin, replay));
  if (next_unfinished(self)) {
    return self->batch->row;
  }
  return self->left ? self->left->next(self->left, error) : NULL;
}

static void start_batch(BatchJoin* self) {
  const SvJoin* join = self->join;
  sv_arena_reset(self->request_arena);
  sv_arena_reset(self->batch_arena);
  self->batch        = sv_held_new(join->left_columns, join->shared, join->demand.variables->count,
                                   self->batch_arena);
  self->groups_asked = 0;
  self->groups_finished = 0;
}

static void fill_batch(BatchJoin* self, SvError* error) {
  start_batch(self);
  while (self->left && self->batch->count < self->batch_size) {
    SvRow row = sv_pull(self->join->demand.run->watch, self->left, error);
    if (row) {
      sv_held_add(self->batch, row);
    } else {
      self->left = NULL;
    }
  }
  const size_t largest = self->join->demand.source->batch_size;
  self->batch_size     = self->batch_size < largest / GROWTH ? self->batch_size * GROWTH : largest;
  self->left_count += self->batch->count;
}

/// Whether the batch needs the whole right side, and later ones are likely to need it again.
static bool needs_hash_join(const BatchJoin* self) {
  const SvJoin* join      = self->join;
  bool          needs_all = false;
  for (size_t i = 0; i < self->batch->groups.count && !needs_all; ++i) {
    const SvVariableList* bound = &self->batch->groups.items[i]->bound;
    needs_all                   = (join->kind != SV_JOIN_MINUS || bound->count) &&
                !keys_for(join, bound, self->batch_arena).count;
  }
  const bool is_first_alone =
      self->left_count == self->batch->count && self->batch->groups.count == 1;
  const bool may_be_last =
      !self->left || (join->demand.may_stop && sv_op_is_repeatable(join->right));
  return needs_all && !join->is_correlated && !(is_first_alone && may_be_last);
}

/// Whether `op` is patterns that a source can stream whole at a cost in line with their solutions.
static bool is_plain(const SvOp* op, SvArena* arena) {
  while (op->kind == SV_OP_FILTER || op->kind == SV_OP_EXTEND) {
    op = op->input;
  }
  bool plain = op->kind == SV_OP_UNION || (op->kind == SV_OP_BGP && sv_bgp_is_connected(op, arena));
  for (size_t i = 0; plain && i < op->branches.count; ++i) {
    plain = is_plain(op->branches.items[i], arena);
  }
  return plain;
}

static void consider_hash_join(BatchJoin* self, SvError* error) {
  const SvJoin* join  = self->join;
  size_t        limit = SIZE_MAX;
  if (!needs_hash_join(self)) {
    if (!self->left || self->left_count < self->next_attempt) {
      return;
    }
    self->next_attempt = self->left_count * GROWTH;
    limit              = self->left_count * RIGHT_RATIO;
  }
  SvHeld* right = sv_fetch_right(join, limit, self->request_arena, error);
  if (right) {
    self->hash_join = sv_hash_join(join, &self->replay, right);
  }
}

static SvRow next_joined(SvRows* rows, SvError* error) {
  BatchJoin* self = (BatchJoin*)rows;
  SvRow      row  = NULL;
  while (!row && !sv_failed(error) && sv_watch_tick(self->join->demand.run->watch, error)) {
    if (self->hash_join) {
      return self->hash_join->next(self->hash_join, error);
    }
    if (self->link) {
      row = pair_next_match(self, error);
    } else if (self->answer) {
      read_answer(self, error);
    } else if (self->unsent) {
      send_request(self, error);
    } else if (self->groups_asked < self->batch->groups.count) {
      take_next_group(self);
    } else {
      const SvHeldRow* left = self->join->kind == SV_JOIN_INNER ? NULL : next_unfinished(self);
      if (left) {
        row = sv_join_finish(self->join, self->batch->row, left->matched);
      } else if (!self->left) {
        break;
      } else {
        fill_batch(self, error);
        consider_hash_join(self, error);
      }
    }
  }
  return row;
}

/// Plans the right side for a batch that binds every shared variable.
static bool explain_batches(const SvJoin* join, SvError* error) {
  SvArena* arena  = join->demand.arena;
  SvOp*    values = sv_values_op(keys_for(join, &join->shared, arena), (SvTermList){0}, arena);
  values->pending = true;
  return plan_right(join, values, right_for(join, values, arena), arena, error) != NULL;
}

SvRows* sv_batch_join(const SvJoin* join, SvRows* left, SvError* error) {
  const SvDemand* demand     = &join->demand;
  const size_t    batch_size = demand->source->batch_size;
  const bool may_switch = !demand->source->is_local && !join->is_correlated && join->shared.count &&
                          is_plain(join->right, demand->arena);

  BatchJoin* self     = SV_NEW(demand->arena, BatchJoin);
  self->rows.next     = next_joined;
  self->replay.next   = next_replayed;
  self->join          = join;
  self->left          = left;
  self->batch_size    = demand->may_stop && batch_size > FIRST_BATCH ? FIRST_BATCH : batch_size;
  self->next_attempt  = may_switch ? LARGE_LEFT * batch_size : SIZE_MAX;
  self->batch_arena   = sv_arena_child(demand->arena);
  self->request_arena = sv_arena_child(demand->arena);
  start_batch(self);
  return !demand->run->explaining || explain_batches(join, error) ? &self->rows : NULL;
}
