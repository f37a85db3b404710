#include "sparql/rewrite/joins.h"

#include "rdf/vocabulary.h"
#include "sparql/tree.h"
#include "sparql/variables.h"

#include <math.h>

/// Ordering takes quadratic time, so longer joins stay as they were written.
enum { MAX_ORDERED = 256 };

/// A longer join becomes a balanced tree and not a chain.
enum { MAX_CHAIN = 64 };

/// Whether joining `op` with values of certain variables is the same as joining its input.
static bool is_transparent(const SvOp* op) {
  switch (op->kind) {
  case SV_OP_LEFT_JOIN:
  case SV_OP_MINUS:
  case SV_OP_FILTER:
  case SV_OP_EXTEND:
  case SV_OP_GROUP:
  case SV_OP_ORDER:
  case SV_OP_PROJECT:
  case SV_OP_DISTINCT:
    return true;
  default:
    return false;
  }
}

/// A path is searched from one end, and from a constant one if it has any.
static SvVariableList path_ends(const SvOp* op, const SvVariableList* available, SvArena* arena) {
  SvVariableList ends = {0};
  if (sv_term_is_ground(op->subject) || sv_term_is_ground(op->object)) {
    return ends;
  }
  if (sv_is_variable(op->subject) && sv_variables_has(available, op->subject->variable)) {
    sv_variables_add(&ends, op->subject->variable, arena);
  } else if (sv_is_variable(op->object)) {
    sv_variables_add(&ends, op->object->variable, arena);
  }
  return ends;
}

/// Adds the lookup keys of `op`, or only those that each of its solutions binds.
static void add_keys(SvVariableList* keys, const SvOp* op, SvVariableList available,
                     bool only_certain, SvArena* arena) {
  for (; is_transparent(op); op = op->input) {
    only_certain = true;
    if (op->kind == SV_OP_PROJECT || op->kind == SV_OP_GROUP) {
      const SvVariableList kept = sv_op_possible(op, arena);
      available                 = sv_variables_intersection(&available, &kept, arena);
    }
  }
  if (op->kind == SV_OP_SERVICE && sv_is_variable(op->name) &&
      !sv_variables_has(&available, op->name->variable)) {
    return;
  }
  if (only_certain && (op->kind == SV_OP_UNION || op->kind == SV_OP_SERVICE)) {
    const SvVariableList certain = sv_op_certain(op, arena);
    available                    = sv_variables_intersection(&available, &certain, arena);
    only_certain                 = false;
  }
  SvVariableList own = {0};
  if (op->kind == SV_OP_BGP || op->kind == SV_OP_SERVICE) {
    own = sv_op_certain(op->kind == SV_OP_BGP ? op : op->input, arena);
  } else if (op->kind == SV_OP_PATH) {
    own = path_ends(op, &available, arena);
  } else if (op->kind == SV_OP_JOIN || op->kind == SV_OP_GRAPH) {
    add_keys(keys, op->input, available, only_certain, arena);
  }
  if (op->right) {
    add_keys(keys, op->right, available, only_certain, arena);
  }
  for (size_t i = 0; i < op->branches.count; ++i) {
    add_keys(keys, op->branches.items[i], available, only_certain, arena);
  }
  sv_add_term_variables(&own, op->name, arena);
  own = sv_variables_intersection(&own, &available, arena);
  sv_variables_add_all(keys, &own, arena);
}

SvVariableList sv_lookup_keys(const SvOp* op, const SvVariableList* available, SvArena* arena) {
  SvVariableList keys = {0};
  if (available->count) {
    add_keys(&keys, op, *available, false, arena);
  }
  return keys;
}

void sv_add_join_operands(SvOpList* operands, const SvOp* op, SvArena* arena) {
  if (op->kind == SV_OP_JOIN) {
    sv_add_join_operands(operands, op->input, arena);
    sv_add_join_operands(operands, op->right, arena);
  } else if (!sv_op_is_unit(op)) {
    SV_APPEND(arena, operands, op);
  }
}

const SvOp* sv_join_all(SvOpList operands, SvArena* arena) {
  if (operands.count > MAX_CHAIN) {
    const size_t   half   = operands.count / 2;
    const SvOpList first  = {.items = operands.items, .count = half};
    const SvOpList second = {.items = operands.items + half, .count = operands.count - half};
    return sv_join_op(sv_join_all(first, arena), sv_join_all(second, arena), arena);
  }
  const SvOp* all = NULL;
  for (size_t i = 0; i < operands.count; ++i) {
    all = all ? sv_join_op(all, operands.items[i], arena) : operands.items[i];
  }
  return all ? all : sv_op_new((SvOp){.kind = SV_OP_BGP}, arena);
}

/// One BGP with the patterns of those `ops` that are BGPs.
static const SvOp* merge_bgps(const SvOp* const* ops, size_t count, SvArena* arena) {
  SvOp* bgp = sv_op_new((SvOp){.kind = SV_OP_BGP}, arena);
  for (size_t i = 0; i < count; ++i) {
    for (size_t j = 0; j < ops[i]->triples.count; ++j) {
      SV_APPEND(arena, &bgp->triples, ops[i]->triples.items[j]);
    }
  }
  return bgp;
}

static SvOpList single_patterns(const SvOp* bgp, SvArena* arena) {
  SvOpList patterns = {0};
  for (size_t i = 0; i < bgp->triples.count; ++i) {
    const SvTriple* triple = &bgp->triples.items[i];
    SV_APPEND(arena, &patterns,
              sv_pattern_op(triple->subject, triple->predicate, triple->object, arena));
  }
  return patterns;
}

/// The parts of a BGP that hang together by the variables in `links`. A long BGP is one part.
static SvOpList connected_parts(const SvOp* bgp, const SvVariableList* links, SvArena* arena) {
  SvOpList     parts = {0};
  const size_t count = bgp->triples.count;
  if (count > MAX_ORDERED) {
    SV_APPEND(arena, &parts, bgp);
    return parts;
  }
  SvVariableList* linked_by = SV_NEW_ARRAY(arena, SvVariableList, count);
  size_t*         first     = SV_NEW_ARRAY(arena, size_t, count); // Of the part of each pattern
  for (size_t i = 0; i < count; ++i) {
    sv_add_triple_variables(&linked_by[i], &bgp->triples.items[i], arena);
    linked_by[i] = sv_variables_intersection(&linked_by[i], links, arena);
    first[i]     = i;
    for (size_t j = 0; j < i; ++j) {
      if (first[i] != first[j] && sv_variables_meet(&linked_by[i], &linked_by[j])) {
        const size_t early = first[i] < first[j] ? first[i] : first[j];
        const size_t late  = first[i] + first[j] - early;
        for (size_t k = 0; k <= i; ++k) {
          first[k] = first[k] == late ? early : first[k];
        }
      }
    }
  }
  SvOp** started_by = SV_NEW_ARRAY(arena, SvOp*, count);
  for (size_t i = 0; i < count; ++i) {
    if (first[i] == i) {
      started_by[i] = sv_op_new((SvOp){.kind = SV_OP_BGP}, arena);
      SV_APPEND(arena, &parts, started_by[i]);
    }
    SV_APPEND(arena, &started_by[first[i]]->triples, bgp->triples.items[i]);
  }
  return parts;
}

bool sv_bgp_is_connected(const SvOp* bgp, SvArena* arena) {
  const SvVariableList all = sv_op_possible(bgp, arena);
  return bgp->triples.count <= MAX_ORDERED && connected_parts(bgp, &all, arena).count == 1;
}

/// How good a start an operand makes, best first.
typedef enum { LISTED, SELF_CONTAINED, ANCHORED, PLAIN, FREE_PATH, NEEDS_ENDPOINT } Rank;

/// Whether a BGP names a node or a value, and so is likely to have few solutions.
static bool is_anchored(const SvOp* bgp) {
  for (size_t i = 0; i < bgp->triples.count; ++i) {
    const SvTriple* triple = &bgp->triples.items[i];
    if (sv_term_is_ground(triple->subject) ||
        (sv_term_is_ground(triple->object) && !sv_term_equals(triple->predicate, &sv_rdf_type))) {
      return true;
    }
  }
  return false;
}

static bool is_service(const SvOp* op, void* context) {
  (void)context;
  return op->kind == SV_OP_SERVICE;
}

static bool is_variable_service(const SvOp* op, void* context) {
  return is_service(op, context) && sv_is_variable(op->name);
}

static Rank rank_of(const SvOp* op, SvArena* arena) {
  if (op->kind == SV_OP_VALUES) {
    return LISTED;
  }
  if (sv_op_search(op, &(SvSearch){.op = is_service})) {
    // Nothing is known of what an endpoint holds, so it keeps the place that the user gave it.
    return sv_op_search(op, &(SvSearch){.op = is_variable_service}) ? NEEDS_ENDPOINT : ANCHORED;
  }
  const SvVariableList possible = sv_op_possible(op, arena);
  if (!sv_lookup_keys(op, &possible, arena).count) {
    return SELF_CONTAINED;
  }
  while (op->input) {
    op = op->input;
  }
  if (op->kind == SV_OP_PATH) {
    return FREE_PATH;
  }
  return op->kind == SV_OP_VALUES || is_anchored(op) ? ANCHORED : PLAIN;
}

typedef struct {
  const SvOp*    op; ///< NULL once it has its place
  SvVariableList possible;
  Rank           rank;
  double         rows; ///< By the source's estimate, which decides between equal ranks; else 0
} Candidate;

/// Has the source's estimate take the place of what is_anchored() reads from the patterns.
static void ask_source(SvJoinGuide guide, Candidate* candidate, const SvVariableList* given,
                       SvArena* arena) {
  if (guide.source->estimate && (candidate->rank == ANCHORED || candidate->rank == PLAIN)) {
    const double rows =
        guide.source->estimate(guide.source, candidate->op, given, guide.variables, arena);
    candidate->rank = isnan(rows) ? candidate->rank : ANCHORED;
    candidate->rows = isnan(rows) ? 0 : rows;
  }
}

/// Lower is better. An operand that shares no variable with `bound` multiplies the solutions.
static unsigned cost_of(const Candidate* candidate, const SvVariableList* bound) {
  const bool is_linked =
      candidate->rank != NEEDS_ENDPOINT &&
      (!candidate->possible.count || sv_variables_meet(&candidate->possible, bound));
  return candidate->rank + (is_linked ? 0 : NEEDS_ENDPOINT);
}

static bool is_better(const Candidate* a, const Candidate* b, const SvVariableList* bound) {
  const unsigned first  = cost_of(a, bound);
  const unsigned second = cost_of(b, bound);
  return first == second ? a->rows < b->rows : first < second;
}

static SvOpList order(SvJoinGuide guide, SvOpList operands, const SvVariableList* given,
                      SvArena* arena) {
  if (operands.count < 2 || operands.count > MAX_ORDERED) {
    return operands;
  }
  Candidate* candidates = SV_NEW_ARRAY(arena, Candidate, operands.count);
  bool       has_remote = false;
  for (size_t i = operands.count; i-- > 0;) {
    const SvOp* op = operands.items[i];
    candidates[i]  = (Candidate){op, sv_op_possible(op, arena), rank_of(op, arena), 0};
    has_remote     = has_remote || sv_op_search(op, &(SvSearch){.op = is_service});
    if (has_remote && candidates[i].rank == PLAIN) {
      candidates[i].rank = ANCHORED; // So that it stays before the SERVICE that it feeds
    }
  }
  for (size_t i = 0; i < operands.count && !has_remote; ++i) {
    ask_source(guide, &candidates[i], given, arena);
  }
  SvOpList       ordered = {0};
  SvVariableList bound   = {0};
  sv_variables_add_all(&bound, given, arena);
  while (ordered.count < operands.count) {
    Candidate* best = candidates;
    for (Candidate* other = candidates; other < candidates + operands.count; ++other) {
      if (!best->op || (other->op && is_better(other, best, &bound))) {
        best = other;
      }
    }
    SV_APPEND(arena, &ordered, best->op);
    sv_variables_add_all(&bound, &best->possible, arena);
    best->op = NULL;
  }
  return ordered;
}

static SvOpList merge_neighbours(SvOpList operands, SvArena* arena) {
  SvOpList merged = {0};
  for (size_t start = 0, end = 0; start < operands.count; start = end) {
    const SvOp* op = operands.items[end++];
    if (op->kind == SV_OP_BGP) {
      while (end < operands.count && operands.items[end]->kind == SV_OP_BGP) {
        ++end;
      }
      op = merge_bgps(operands.items + start, end - start, arena);
    }
    SV_APPEND(arena, &merged, op);
  }
  return merged;
}

SvOpList sv_arrange_join(SvJoinGuide guide, SvOpList operands, SvArena* arena) {
  operands = merge_neighbours(operands, arena);
  if (operands.count < 2) {
    return operands;
  }
  // Patterns that only meet through another operand, such as a path, must not be multiplied.
  SvOpList parts      = {0};
  bool     has_merged = false;
  for (size_t i = 0; i < operands.count; ++i) {
    if (operands.items[i]->kind != SV_OP_BGP) {
      SV_APPEND(arena, &parts, operands.items[i]);
    } else if (!has_merged) {
      const SvOp*          bgp    = merge_bgps(operands.items, operands.count, arena);
      const SvVariableList all    = sv_op_possible(bgp, arena);
      const SvOpList       pieces = connected_parts(bgp, &all, arena);
      for (size_t j = 0; j < pieces.count; ++j) {
        SV_APPEND(arena, &parts, pieces.items[j]);
      }
      has_merged = true;
    }
  }
  return merge_neighbours(order(guide, parts, &(SvVariableList){0}, arena), arena);
}

static void add_subjects(SvVariableList* set, const SvTriple* triple, SvArena* arena) {
  if (sv_is_variable(triple->subject)) {
    sv_variables_add(set, triple->subject->variable, arena);
  }
  for (size_t i = 0; i < 3; ++i) {
    if (triple->terms[i]->kind == SV_TERM_TRIPLE) {
      add_subjects(set, &triple->terms[i]->triple, arena);
    }
  }
}

const SvOp* sv_split_bgp(SvJoinGuide guide, const SvOp* bgp, const SvVariableList* bound,
                         SvArena* arena) {
  // A source that cannot join on values may well join on nodes, so those joins are kept longest.
  SvVariableList subjects = {0};
  for (size_t i = 0; i < bgp->triples.count; ++i) {
    add_subjects(&subjects, &bgp->triples.items[i], arena);
  }
  const SvOpList parts = connected_parts(bgp, &subjects, arena);
  if (parts.count > 1) {
    return sv_join_all(order(guide, parts, bound, arena), arena);
  }
  const SvOpList patterns = order(guide, single_patterns(bgp, arena), bound, arena);
  const size_t   half     = patterns.count / 2;
  return sv_join_op(merge_bgps(patterns.items, half, arena),
                    merge_bgps(patterns.items + half, patterns.count - half, arena), arena);
}
