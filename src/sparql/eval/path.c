// Paths with `?`, `*` and `+`, which connect each pair of nodes once (SPARQL 1.1, section 18.4).
#include "sparql/eval/automaton.h"
#include "sparql/eval/operators.h"
#include "sparql/eval/walk.h"
#include "sparql/tree.h"
#include "sparql/tuples.h"
#include "sparql/variables.h"

typedef struct {
  SvRows         rows;
  const SvOp*    op;
  const SvOp*    batch; ///< The values of `from`; may be NULL
  const SvTerm*  from;  ///< The end of the pattern at which searches start
  const SvTerm*  to;
  SvVariableList variables;
  bool           one_end_suffices; ///< For each start
  SvArena*       arena;
  SvWalk*        walk;

  bool           is_prepared;
  SvTermList     starts;
  size_t         started;
  const SvTerm*  start; ///< Of the search under way, or NULL
  const SvTerm** row;
} Path;

/// Binds the variables of `pattern` so that it is `term`, if that agrees with `row`.
static bool unify(const SvTerm* pattern, const SvTerm* term, const SvTerm** row) {
  if (pattern->kind == SV_TERM_VARIABLE) {
    const SvTerm* bound    = row[pattern->variable];
    row[pattern->variable] = term;
    return !bound || sv_term_equals(bound, term);
  }
  if (pattern->kind != SV_TERM_TRIPLE || term->kind != SV_TERM_TRIPLE) {
    return sv_term_equals(pattern, term);
  }
  return unify(pattern->triple.subject, term->triple.subject, row) &&
         unify(pattern->triple.predicate, term->triple.predicate, row) &&
         unify(pattern->triple.object, term->triple.object, row);
}

static bool find_starts(Path* self, SvError* error) {
  if (!self->batch && !sv_term_is_ground(self->from)) {
    return sv_walk_fetch_all(self->walk, &self->starts, error);
  }
  for (size_t i = 0; i < (self->batch ? self->batch->row_count : 1); ++i) {
    SV_APPEND(self->arena, &self->starts, self->batch ? self->batch->cells[i] : self->from);
    if (!sv_walk_expect(self->walk, self->starts.items[i], error)) {
      return false;
    }
  }
  // A constant reaches itself in no steps, but a variable does so only as a node of the graph.
  return !self->batch || !sv_path_may_be_empty(self->op->path) ||
         sv_walk_keep_nodes(self->walk, &self->starts, error);
}

static SvRow next_pair(SvRows* rows, SvError* error) {
  Path* self = (Path*)rows;
  if (!self->is_prepared) {
    self->is_prepared = true;
    find_starts(self, error);
  }
  while (!sv_failed(error) && (self->start || self->started < self->starts.count)) {
    if (!self->start) {
      self->start = self->starts.items[self->started++];
      sv_walk_start(self->walk, self->start);
    }
    sv_row_clear(self->row, &self->variables);
    const SvTerm* end =
        unify(self->from, self->start, self->row) ? sv_walk_next(self->walk, error) : NULL;
    if (!end) {
      self->start = NULL;
    } else if (unify(self->to, end, self->row)) {
      self->start = self->one_end_suffices ? NULL : self->start;
      return self->row;
    }
  }
  return NULL;
}

static bool starts_at_object(const SvOp* batch, const SvOp* op) {
  if (batch) {
    return !sv_is_variable(op->subject) || op->subject->variable != batch->variables.items[0];
  }
  return !sv_term_is_ground(op->subject) && sv_term_is_ground(op->object);
}

SvRows* sv_plan_path(const SvDemand* demand, const SvOp* batch, const SvOp* op, SvError* error) {
  SvArena*   arena     = demand->arena;
  const bool backwards = starts_at_object(batch, op);
  Path*      self      = SV_NEW(arena, Path);
  *self                = (Path){.rows.next = next_pair,
                                .op        = op,
                                .batch     = batch,
                                .from      = backwards ? op->object : op->subject,
                                .to        = backwards ? op->subject : op->object,
                                .variables = sv_op_possible(op, arena),
                                .arena     = arena,
                                .walk      = sv_walk_new(demand, op->path, backwards),
                                .row       = sv_demand_row(demand)};

  SvVariableList given = {0};
  sv_add_term_variables(&given, self->from, arena);
  self->one_end_suffices =
      sv_variables_within(demand->as_set ? &demand->needed : &self->variables, &given);

  const bool by_frontier = batch || sv_term_is_ground(self->from);
  sv_demand_title(demand, by_frontier ? "Path, breadth first" : "Path, from all nodes", NULL);
  return !demand->run->explaining || sv_walk_explain(self->walk, by_frontier, error) ? &self->rows
                                                                                     : NULL;
}
