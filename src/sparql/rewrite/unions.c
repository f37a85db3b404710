// A federation engine may send the keys of a bind join as a UNION with a branch for each:
//
//     { <a> :name ?name_0 } UNION { <b> :name ?name_1 } UNION ...
//     { <a> :name ?name BIND(<a> AS ?s) } UNION { <b> :name ?name BIND(<b> AS ?s) } UNION ...
//
// Such branches become the rows of a VALUES that is joined with one pattern. Where each branch has
// its own names, the VALUES also numbers its rows, and a BIND for each name asks for that number.
#include "rdf/vocabulary.h"
#include "sparql/rewrite/listed.h"
#include "sparql/rewrite/rewrite.h"
#include "sparql/tree.h"
#include "sparql/variables.h"

enum {
  MIN_BRANCHES = 4,   ///< Fewer are likely written by hand, and cost little as they are
  MAX_RENAMED  = 200, ///< Of names in one merge: each is a BIND, and so a level of the tree
};

typedef struct {
  SvMapper         mapper;
  SvVariableTable* variables;
} Merger;

typedef struct {
  SvVariable    variable;
  const SvTerm* value;
} Binding;

/// A branch as patterns, and variables that have one value throughout.
typedef struct {
  const SvOp*      op;
  SvTripleList     triples;
  SV_LIST(Binding) fixed;
  SvTermList       leaves; ///< The constants and the free variables of the patterns, in order
  SvVariableList   free;
} Branch;

static const SvTerm* fixed_value(const Branch* branch, SvVariable variable) {
  for (size_t i = 0; i < branch->fixed.count; ++i) {
    if (branch->fixed.items[i].variable == variable) {
      return branch->fixed.items[i].value;
    }
  }
  return NULL;
}

static bool fix(Branch* branch, SvVariable variable, const SvTerm* value, SvArena* arena) {
  if (!value || sv_is_variable(value) || branch->fixed.count == MAX_RENAMED ||
      fixed_value(branch, variable)) {
    return false;
  }
  SV_APPEND(arena, &branch->fixed, (Binding){variable, value});
  return true;
}

static bool fix_row(Branch* branch, const SvOp* values, SvArena* arena) {
  bool is_fixed = values && values->row_count == 1;
  for (size_t i = 0; is_fixed && i < values->variables.count; ++i) {
    is_fixed = fix(branch, values->variables.items[i], values->cells[i], arena);
  }
  return is_fixed;
}

static bool fix_filter(Branch* branch, const SvOp* filter, SvArena* arena) {
  const SvOp*          values  = sv_listed_values(filter->expr, true, arena);
  const SvVariableList certain = sv_op_certain(filter->input, arena);
  return values && sv_variables_within(&values->variables, &certain) &&
         fix_row(branch, values, arena);
}

/// Fails if `op` is more than patterns and fixed variables.
static bool read_branch(Branch* branch, const SvOp* op, SvArena* arena) {
  switch (op->kind) {
  case SV_OP_BGP:
    for (size_t i = 0; i < op->triples.count; ++i) {
      SV_APPEND(arena, &branch->triples, op->triples.items[i]);
    }
    return true;
  case SV_OP_JOIN:
    return read_branch(branch, op->input, arena) && read_branch(branch, op->right, arena);
  case SV_OP_VALUES:
    return fix_row(branch, op, arena);
  case SV_OP_EXTEND:
    return op->expr->kind == SV_EXPR_TERM && fix(branch, op->variable, op->expr->term, arena) &&
           read_branch(branch, op->input, arena);
  case SV_OP_FILTER:
    return read_branch(branch, op->input, arena) && fix_filter(branch, op, arena);
  default:
    return false;
  }
}

static void add_leaves(Branch* branch, const SvTriple* triple, SvArena* arena) {
  for (size_t i = 0; i < 3; ++i) {
    const SvTerm* term = triple->terms[i];
    if (term->kind == SV_TERM_TRIPLE) {
      add_leaves(branch, &term->triple, arena);
      continue;
    }
    const SvTerm* value = sv_is_variable(term) ? fixed_value(branch, term->variable) : NULL;
    SV_APPEND(arena, &branch->leaves, value ? value : term);
    sv_add_term_variables(&branch->free, value ? value : term, arena);
  }
}

/// A branch that cannot be merged has no leaves.
static Branch branch_of(const SvOp* op, SvArena* arena) {
  Branch branch = {.op = op};
  if (read_branch(&branch, op, arena)) {
    for (size_t i = 0; i < branch.triples.count; ++i) {
      add_leaves(&branch, &branch.triples.items[i], arena);
    }
  }
  return branch;
}

/// Whether two patterns have the same nesting, predicates and classes. A source finds those by
/// other means than it finds keys, so they are better left as constants.
static bool have_same_frame(const SvTriple* a, const SvTriple* b) {
  for (size_t i = 0; i < 3; ++i) {
    const SvTerm* x        = a->terms[i];
    const SvTerm* y        = b->terms[i];
    const bool    is_frame = i == 1 || (i == 2 && sv_term_equals(a->predicate, &sv_rdf_type));
    if (x->kind == SV_TERM_TRIPLE || y->kind == SV_TERM_TRIPLE) {
      if (x->kind != y->kind || !have_same_frame(&x->triple, &y->triple)) {
        return false;
      }
    } else if (is_frame && !(sv_is_variable(x) && sv_is_variable(y)) && !sv_term_equals(x, y)) {
      return false;
    }
  }
  return true;
}

/// The first leaf that is the same term as leaf `index`.
static size_t first_place(const Branch* branch, size_t index) {
  size_t place = 0;
  while (!sv_term_equals(branch->leaves.items[place], branch->leaves.items[index])) {
    ++place;
  }
  return place;
}

static bool have_same_shape(const Branch* a, const Branch* b) {
  bool same = a->leaves.count && a->leaves.count <= MAX_RENAMED &&
              a->leaves.count == b->leaves.count && a->triples.count == b->triples.count;
  for (size_t i = 0; same && i < a->triples.count; ++i) {
    same = have_same_frame(&a->triples.items[i], &b->triples.items[i]);
  }
  for (size_t i = 0; same && i < a->leaves.count; ++i) {
    const bool is_free = sv_is_variable(a->leaves.items[i]);
    same               = is_free == sv_is_variable(b->leaves.items[i]) &&
           (!is_free || first_place(a, i) == first_place(b, i));
  }
  return same;
}

/// Branches of one shape, in which a free variable has either one name, or a new name in each.
typedef struct {
  const Branch*  branches;
  size_t         count;
  SvVariableList free;
  SvVariableList fixed;
} Run;

static bool leaves_agree(const Branch* a, const Branch* b, size_t index) {
  return sv_term_equals(a->leaves.items[index], b->leaves.items[index]);
}

/// Adds the next branch to the run if it fits.
static bool extend_run(Run* run, SvArena* arena) {
  const Branch*  first = run->branches;
  const Branch*  next  = first + run->count;
  SvVariableList fixed = {0};
  for (size_t i = 0; i < next->fixed.count; ++i) {
    sv_variables_add(&fixed, next->fixed.items[i].variable, arena);
  }
  bool fits = have_same_shape(first, next) && run->free.count + run->fixed.count < MAX_RENAMED &&
              !sv_variables_meet(&fixed, &run->free) &&
              !sv_variables_meet(&next->free, &run->fixed);
  for (size_t i = 0; fits && run->count && i < next->leaves.count; ++i) {
    const SvTerm* leaf = next->leaves.items[i];
    if (sv_is_variable(leaf)) {
      fits = leaves_agree(first, first + 1, i) ? leaves_agree(first, next, i)
                                               : !sv_variables_has(&run->free, leaf->variable);
    }
  }
  if (fits) {
    sv_variables_add_all(&run->free, &next->free, arena);
    sv_variables_add_all(&run->fixed, &fixed, arena);
    ++run->count;
  }
  return fits;
}

static bool leaf_varies(const Run* run, size_t index) {
  bool varies = false;
  for (size_t i = 1; i < run->count && !varies; ++i) {
    varies = !leaves_agree(run->branches, &run->branches[i], index);
  }
  return varies;
}

/// Whether leaf `index` is, in every branch, the same as leaf `other`.
static bool leaves_coincide(const Run* run, size_t index, size_t other) {
  bool same = true;
  for (size_t i = 0; i < run->count && same; ++i) {
    const SvTermList* leaves = &run->branches[i].leaves;
    same                     = sv_term_equals(leaves->items[index], leaves->items[other]);
  }
  return same;
}

/// The parts of a merged run.
typedef struct {
  const SvTerm**  leaves;  ///< Of the one pattern
  SV_LIST(size_t) keys;    ///< The leaves that are constants which vary
  SV_LIST(size_t) renamed; ///< The leaves that are variables which vary
  const SvTerm*   number;  ///< The variable for the number of a branch, if any is renamed
} Merged;

static Merged generalise(Merger* merger, const Run* run) {
  SvArena*          arena  = merger->mapper.arena;
  const SvTermList* leaves = &run->branches->leaves;
  Merged            merged = {.leaves = SV_NEW_ARRAY(arena, const SvTerm*, leaves->count)};
  for (size_t i = 0; i < leaves->count; ++i) {
    size_t earlier = 0;
    while (!leaves_coincide(run, i, earlier)) {
      ++earlier;
    }
    if (earlier < i || !leaf_varies(run, i)) {
      merged.leaves[i] = earlier < i ? merged.leaves[earlier] : leaves->items[i];
    } else if (sv_is_variable(leaves->items[i])) {
      merged.leaves[i] = sv_variable_new(merger->variables, "found", arena);
      SV_APPEND(arena, &merged.renamed, i);
    } else {
      merged.leaves[i] = sv_variable_new(merger->variables, "key", arena);
      SV_APPEND(arena, &merged.keys, i);
    }
  }
  if (merged.renamed.count || !(merged.keys.count + run->fixed.count)) {
    merged.number = sv_variable_new(merger->variables, "branch", arena);
  }
  return merged;
}

static const SvOp* values_of(const Run* run, const Merged* merged, SvArena* arena) {
  SvVariableList columns = {0};
  SvTermList     cells   = {0};
  sv_variables_add_all(&columns, &run->fixed, arena);
  for (size_t i = 0; i < merged->keys.count; ++i) {
    SV_APPEND(arena, &columns, merged->leaves[merged->keys.items[i]]->variable);
  }
  sv_add_term_variables(&columns, merged->number, arena);
  for (size_t row = 0; row < run->count; ++row) {
    const Branch* branch = &run->branches[row];
    for (size_t i = 0; i < run->fixed.count; ++i) {
      SV_APPEND(arena, &cells, fixed_value(branch, run->fixed.items[i]));
    }
    for (size_t i = 0; i < merged->keys.count; ++i) {
      SV_APPEND(arena, &cells, branch->leaves.items[merged->keys.items[i]]);
    }
    if (merged->number) {
      SV_APPEND(arena, &cells, sv_number_term(row, arena));
    }
  }
  return sv_values_op(columns, cells, arena);
}

/// `frame` with the leaves at `*next`, which moves past them.
static SvTriple refill(const SvTriple* frame, const SvTerm*** next, SvArena* arena) {
  SvTriple triple;
  for (size_t i = 0; i < 3; ++i) {
    SvTerm term = *frame->terms[i];
    if (term.kind == SV_TERM_TRIPLE) {
      term.triple     = refill(&frame->terms[i]->triple, next, arena);
      triple.terms[i] = sv_term_new(arena, term);
    } else {
      triple.terms[i] = *(*next)++;
    }
  }
  return triple;
}

static const SvOp* bind_names(Merger* merger, const Run* run, const Merged* merged,
                              const SvOp* op) {
  SvArena*      arena   = merger->mapper.arena;
  const SvTerm* unbound = sv_variable_new(merger->variables, "unbound", arena);
  for (size_t row = 0; row < run->count; ++row) {
    for (size_t i = 0; i < merged->renamed.count; ++i) {
      const size_t  leaf = merged->renamed.items[i];
      const SvExpr* value =
          sv_value_if_numbered(merged->leaves[leaf], merged->number, row, unbound, arena);
      op = sv_extend_op(op, run->branches[row].leaves.items[leaf]->variable, value, arena);
    }
  }
  return op;
}

static const SvOp* merge_run(Merger* merger, const Run* run) {
  SvArena*       arena  = merger->mapper.arena;
  const Merged   merged = generalise(merger, run);
  const SvTerm** leaves = merged.leaves;
  SvOp*          bgp    = sv_op_new((SvOp){.kind = SV_OP_BGP}, arena);
  for (size_t i = 0; i < run->branches->triples.count; ++i) {
    SV_APPEND(arena, &bgp->triples, refill(&run->branches->triples.items[i], &leaves, arena));
  }
  const SvOp* join = sv_join_op(values_of(run, &merged, arena), bgp, arena);
  return merged.renamed.count ? bind_names(merger, run, &merged, join) : join;
}

typedef SV_LIST(Branch) BranchList;

static void add_branches(BranchList* branches, const SvOp* op, SvArena* arena) {
  if (op->kind != SV_OP_UNION) {
    SV_APPEND(arena, branches, branch_of(op, arena));
  }
  for (size_t i = 0; i < op->branches.count; ++i) {
    add_branches(branches, op->branches.items[i], arena);
  }
}

static const SvOp* merge_op(SvMapper* mapper, const SvOp* op) {
  if (op->kind != SV_OP_UNION) {
    return sv_op_map(mapper, op);
  }
  BranchList branches = {0};
  SvOpList   merged   = {0};
  add_branches(&branches, op, mapper->arena);
  for (size_t start = 0; start < branches.count;) {
    Run run = {.branches = branches.items + start};
    while (start + run.count < branches.count && extend_run(&run, mapper->arena)) {
    }
    if (run.count >= MIN_BRANCHES) {
      SV_APPEND(mapper->arena, &merged, merge_run((Merger*)mapper, &run));
      start += run.count;
    } else {
      SV_APPEND(mapper->arena, &merged, merge_op(mapper, branches.items[start++].op));
    }
  }
  return sv_union_op(merged, mapper->arena);
}

const SvOp* sv_merge_unions(const SvRewriting* rewriting, const SvOp* root) {
  Merger merger = {{merge_op, NULL, rewriting->arena}, rewriting->variables};
  return merge_op(&merger.mapper, root);
}
