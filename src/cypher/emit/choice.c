// Each pattern unfolds into atoms, and those whose sorts clash with another pattern's are dropped.
// Connected patterns that have one atom left are matched together, so that Neo4j chooses their
// order. A pattern with several is a union of its own, which keeps the combinations from
// multiplying.
#include "cypher/bgp.h"

#include "cypher/guess.h"
#include "cypher/emit/match.h"
#include "cypher/emit/nodes.h"
#include "cypher/emit/terms.h"
#include "cypher/emit/union.h"
#include "sparql/variables.h"

typedef struct {
  const SvTriple* triple;
  SvVariableList  variables;
  SvAtomList      atoms;
  bool            done;
  bool            chosen; ///< For the step at hand
} Pattern;

typedef struct {
  SvEmitter* t;
  SvBlock*      block;
  SvContext     context;
  Pattern*      patterns;
  size_t        count;
  SvScope       own;   ///< The bindings of the patterns that are done
  SvScope       bound; ///< Those and the outer ones
} Bgp;

/// All the shapes that the atoms of `pattern` give `variable`.
static SvBinding possible_shapes(SvEmitter* t, const Pattern* pattern, SvVariable variable) {
  SvBinding shapes = {0};
  for (size_t i = 0; i < pattern->atoms.count; ++i) {
    const SvOccurrenceList places = sv_occurrences(t, &pattern->atoms.items[i]);
    for (size_t k = 0; k < places.count; ++k) {
      if (places.items[k].variable == variable) {
        SV_APPEND(t->arena, &shapes.shapes, places.items[k].shape);
      }
    }
  }
  return shapes;
}

/// Drops the atoms of `pattern` that give `variable` no term of `allowed`. Returns whether any
/// went.
static bool narrow(SvEmitter* t, Pattern* pattern, SvVariable variable,
                   const SvBinding* allowed) {
  SvAtomList kept = {0};
  for (size_t i = 0; i < pattern->atoms.count; ++i) {
    const SvOccurrenceList places = sv_occurrences(t, &pattern->atoms.items[i]);
    bool                   fits   = true;
    for (size_t k = 0; k < places.count; ++k) {
      fits &=
          places.items[k].variable != variable || sv_may_hold(t, allowed, &places.items[k].shape);
    }
    if (fits) {
      SV_APPEND(t->arena, &kept, pattern->atoms.items[i]);
    }
  }
  const bool changed = kept.count < pattern->atoms.count;
  pattern->atoms     = kept;
  return changed;
}

static bool narrow_all(const Bgp* bgp, SvVariable variable, const SvBinding* allowed) {
  bool changed = false;
  for (size_t i = 0; i < bgp->count; ++i) {
    Pattern* pattern = &bgp->patterns[i];
    if (!pattern->done && sv_variables_has(&pattern->variables, variable)) {
      changed |= narrow(bgp->t, pattern, variable, allowed);
    }
  }
  return changed;
}

static void narrow_by_bindings(const Bgp* bgp) {
  for (size_t i = 0; i < bgp->bound.count; ++i) {
    narrow_all(bgp, bgp->bound.items[i].variable, &bgp->bound.items[i].binding);
  }
}

static void narrow_by_each_other(const Bgp* bgp) {
  for (bool changed = true; changed;) {
    changed = false;
    for (size_t i = 0; i < bgp->count; ++i) {
      const Pattern* pattern = &bgp->patterns[i];
      for (size_t k = 0; k < pattern->variables.count; ++k) {
        const SvVariable variable = pattern->variables.items[k];
        const SvBinding  allowed  = possible_shapes(bgp->t, pattern, variable);
        changed |= narrow_all(bgp, variable, &allowed);
      }
    }
  }
}

/// Whether each atom of `pattern` has a node or an edge that one of `variables` leads to.
static bool is_reached_by(SvEmitter* t, const Pattern* pattern,
                          const SvVariableList* variables) {
  for (size_t i = 0; i < pattern->atoms.count; ++i) {
    const SvOccurrenceList places  = sv_occurrences(t, &pattern->atoms.items[i]);
    bool                   reached = false;
    for (size_t k = 0; k < places.count; ++k) {
      const SvShapeKind kind = places.items[k].shape.kind;
      reached |= sort != SV_SHAPE_VALUE && sort != SV_SHAPE_IRI &&
                 sv_variables_has(variables, places.items[k].variable);
    }
    if (!reached) {
      return false;
    }
  }
  return true;
}

static bool is_given(const Bgp* bgp, const SvTerm* term) {
  return sv_is_constant(term) || sv_values_for(&bgp->context, term);
}

/// Whether each atom of `pattern` has a given node, edge or value, so that it matches little.
static bool is_selective(const Bgp* bgp, const Pattern* pattern) {
  static const SvSlot slots[] = {SV_SLOT_NODE, SV_SLOT_TARGET, SV_SLOT_VALUE, SV_SLOT_EDGE,
                                 SV_SLOT_SINGLETON};
  for (size_t i = 0; i < pattern->atoms.count; ++i) {
    bool given = false;
    for (size_t k = 0; k < SV_COUNT(slots); ++k) {
      given |= is_given(bgp, pattern->atoms.items[i].at[slots[k]]);
    }
    if (!given) {
      return false;
    }
  }
  return true;
}

static SvVariableList bound_variables(const Bgp* bgp) {
  SvVariableList variables = {0};
  for (size_t i = 0; i < bgp->bound.count; ++i) {
    sv_variables_add(&variables, bgp->bound.items[i].variable, bgp->t->arena);
  }
  return variables;
}

/// The best pattern to go on with: one that the rows so far lead to, else a selective one; and of
/// those, one that needs no union. NULL when all are done.
static Pattern* next_pattern(const Bgp* bgp, const SvVariableList* bound) {
  Pattern* best       = NULL;
  int      best_score = -1;
  for (size_t i = 0; i < bgp->count; ++i) {
    Pattern* pattern = &bgp->patterns[i];
    if (!pattern->done) {
      const int score = 4 * is_reached_by(bgp->t, pattern, bound) + 2 * is_selective(bgp, pattern) +
                        (pattern->atoms.count == 1);
      best       = score > best_score ? pattern : best;
      best_score = score > best_score ? score : best_score;
    }
  }
  return best;
}

/// Chooses, beside the chosen patterns, all with one atom that `reach` leads to, step by step.
static void choose_connected(const Bgp* bgp, SvVariableList reach) {
  for (bool grew = true; grew;) {
    grew = false;
    for (size_t i = 0; i < bgp->count; ++i) {
      Pattern* pattern = &bgp->patterns[i];
      if (!pattern->done && !pattern->chosen && pattern->atoms.count == 1 &&
          is_reached_by(bgp->t, pattern, &reach)) {
        pattern->chosen = grew = true;
        reach                  = sv_variables_union(&reach, &pattern->variables, bgp->t->arena);
      }
    }
  }
}

/// The context of the chosen patterns, whose variables the others still have to read.
static SvContext step_context(const Bgp* bgp) {
  SvContext context = bgp->context;
  context.outer     = &bgp->bound;
  for (size_t i = 0; i < bgp->count; ++i) {
    if (!bgp->patterns[i].done && !bgp->patterns[i].chosen) {
      context = sv_context_reading(context, &bgp->patterns[i].variables, bgp->t->arena);
    }
  }
  return context;
}

static SvScope match_chosen(const Bgp* bgp) {
  SvAtomList atoms = {0};
  for (size_t i = 0; i < bgp->count; ++i) {
    if (bgp->patterns[i].chosen) {
      SV_APPEND(bgp->t->arena, &atoms, bgp->patterns[i].atoms.items[0]);
    }
  }
  return sv_match(bgp->t, bgp->block, atoms, step_context(bgp));
}

static bool has_overlap(SvEmitter* t, SvAtomList atoms) {
  for (size_t i = 0; i < atoms.count; ++i) {
    for (size_t k = 0; k < i; ++k) {
      if (sv_atoms_overlap(t, &atoms.items[i], &atoms.items[k])) {
        return true;
      }
    }
  }
  return false;
}

/// Starts a statement that asks for all facts about all nodes with a scan of the nodes, which lets
/// its rows be computed in parts. Returns the node, or NULL for any other statement.
static const SvCypher* start_at_every_node(const Bgp* bgp, const Pattern* pattern) {
  SvEmitter* t     = bgp->t;
  SvBlock*      block = bgp->block;
  const bool    open =
      sv_is_variable(pattern->triple->predicate) && sv_is_variable(pattern->triple->object);
  if (!open || block->parent || block->clauses.count || bgp->context.restrictions.count) {
    return NULL;
  }
  t->select.anchor = sv_block_declare(block, SV_TEXT("n"));
  sv_block_add(block, SV_CYPHER(t->arena, "MATCH (%0)", t->select.anchor));
  t->select.anchor_clauses = block->clauses;
  return t->select.anchor;
}

/// Finds once the constant node that all atoms of `pattern` start at. NULL if there is none.
static const SvCypher* start_at_subject(const Bgp* bgp, const Pattern* pattern) {
  SvArena*      arena   = bgp->t->arena;
  const SvTerm* subject = pattern->triple->subject;
  for (size_t i = 0; i < pattern->atoms.count; ++i) {
    if (!sv_is_constant(subject) || pattern->atoms.items[i].at[SV_SLOT_NODE] != subject) {
      return NULL;
    }
  }
  const SvCypher* node = sv_block_declare(bgp->block, SV_TEXT("n"));
  sv_block_add_filterable(bgp->block, SV_CYPHER(arena, "MATCH (%0)", node));
  sv_block_filter(bgp->block, sv_node_among(bgp->t, node, sv_only_term(subject, arena)));
  return node;
}

static SvScope match_union(const Bgp* bgp, const Pattern* pattern) {
  SvEmitter* t        = bgp->t;
  SvContext     context  = step_context(bgp);
  const bool    distinct = !context.as_set && has_overlap(t, pattern->atoms);
  SvBranch*     branches = SV_NEW_ARRAY(t->arena, SvBranch, pattern->atoms.count);
  context.origin         = (sv_is_variable(pattern->triple->subject) ? start_at_every_node
                                                                     : start_at_subject)(bgp, pattern);
  if (distinct) {
    context        = sv_context_reading(context, &pattern->variables, t->arena);
    context.as_set = true;
  }
  for (size_t i = 0; i < pattern->atoms.count; ++i) {
    const SvAtomList one = {&pattern->atoms.items[i], 1, 1};
    branches[i].block    = sv_block_nested(bgp->block);
    branches[i].scope    = sv_match(t, branches[i].block, one, context);
  }
  return sv_unite(t, bgp->block, branches, pattern->atoms.count, context,
                  distinct ? SV_UNITE_DISTINCT : SV_UNITE_ALL);
}

/// Declines a step that Neo4j would have to search anew for each row so far. The evaluator joins
/// such parts by hashing.
static void check_start(const Bgp* bgp, const Pattern* first, const SvVariableList* bound) {
  SvBlock* block = bgp->block;
  if (is_reached_by(bgp->t, first, bound)) {
    return;
  }
  const bool selective = is_selective(bgp, first);
  if (sv_block_has_rows(block) && (block->broad || !selective)) {
    sv_decline(bgp->t, "its patterns are not connected by nodes or edges");
  }
  block->broad |= !selective;
}

static void take_step(Bgp* bgp, Pattern* first) {
  SvArena*             arena = bgp->t->arena;
  const SvVariableList bound = bound_variables(bgp);
  check_start(bgp, first, &bound);
  first->chosen = true;
  if (first->atoms.count == 1) {
    choose_connected(bgp, sv_variables_union(&bound, &first->variables, arena));
  }
  const SvScope found = first->atoms.count == 1 ? match_chosen(bgp) : match_union(bgp, first);
  bgp->own            = sv_scope_merge(&found, &bgp->own, arena);
  bgp->bound          = sv_scope_merge(&found, &bgp->bound, arena);
  for (size_t i = 0; i < bgp->count; ++i) {
    bgp->patterns[i].done |= bgp->patterns[i].chosen;
    bgp->patterns[i].chosen = false;
  }
}

static bool has_hopeless_pattern(const Bgp* bgp) {
  for (size_t i = 0; i < bgp->count; ++i) {
    if (!bgp->patterns[i].atoms.count) {
      return true;
    }
  }
  return false;
}

static Pattern new_pattern(const Bgp* bgp, const SvTriple* triple) {
  SvEmitter* t       = bgp->t;
  Pattern       pattern = {triple, .atoms = sv_unfold(t, triple)};
  sv_add_triple_variables(&pattern.variables, triple, t->arena);
  for (size_t i = 0; i < pattern.variables.count; ++i) {
    const SvVariable variable = pattern.variables.items[i];
    const SvBinding* outer    = sv_scope_find(bgp->context.outer, variable);
    if (outer && sv_may_be_unbound(outer)) {
      const SvText name = sv_variable_name(t, variable);
      sv_decline(t, "it joins on ?%.*s, which may be unbound", SV_TEXT_ARGS(name));
    }
  }
  return pattern;
}

SvScope sv_translate_bgp(SvEmitter* t, SvBlock* block, SvTripleList triples, SvContext context) {
  Bgp bgp = {t, block, context, .bound = sv_scope_merge(context.outer, NULL, t->arena)};
  if (triples.count > SV_MOST_PATTERNS) {
    sv_decline(t, "it has more than %d patterns", SV_MOST_PATTERNS);
    return bgp.own;
  }
  bgp.patterns = SV_NEW_ARRAY(t->arena, Pattern, triples.count);
  for (; bgp.count < triples.count; ++bgp.count) {
    bgp.patterns[bgp.count] = new_pattern(&bgp, &triples.items[bgp.count]);
  }
  narrow_by_bindings(&bgp);
  narrow_by_each_other(&bgp);
  for (size_t i = 0; i < bgp.count; ++i) {
    const size_t before   = bgp.patterns[i].atoms.count;
    bgp.patterns[i].atoms = sv_likely_atoms(t, bgp.patterns[i].atoms);
    if (bgp.patterns[i].atoms.count < before) {
      narrow_by_each_other(&bgp);
    }
  }
  while (!sv_declined(t) && !block->empty) {
    const SvVariableList bound = bound_variables(&bgp);
    Pattern*             next  = next_pattern(&bgp, &bound);
    block->empty               = has_hopeless_pattern(&bgp);
    if (!next || block->empty) {
      break;
    }
    take_step(&bgp, next);
    narrow_by_bindings(&bgp);
  }
  return bgp.own;
}
