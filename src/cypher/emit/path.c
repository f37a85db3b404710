// Property paths with `?`, `*` or `+`, which become breadth-first searches in Neo4j. The evaluator
// writes all other paths as patterns.
#include "cypher/guess.h"
#include "cypher/emit/nodes.h"
#include "cypher/emit/operators.h"
#include "cypher/emit/terms.h"

/// The edges that one step of a closure may take.
typedef struct {
  SvTextList forwards;
  SvTextList backwards;
} Step;

static void add_link(SvEmitter* t, SvTextList* types, const SvTerm* iri) {
  static const SvTerm from    = {.kind = SV_TERM_VARIABLE, .variable = 0};
  static const SvTerm to      = {.kind = SV_TERM_VARIABLE, .variable = 1};
  const SvTriple      pattern = {.terms = {&from, iri, &to}};
  const SvAtomList    atoms   = sv_likely_steps(t, sv_unfold(t, &pattern));
  for (size_t i = 0; i < atoms.count; ++i) {
    const SvAtom* atom = &atoms.items[i];
    if (atom->rule->slots[1] != SV_SLOT_EDGE_LABEL) {
      sv_decline(t, "a step of the path may be something other than an edge");
    }
    for (size_t k = 0; k < atom->names.count; ++k) {
      if (!sv_text_list_has(types, atom->names.items[k])) {
        SV_APPEND(t->arena, types, atom->names.items[k]);
      }
    }
  }
}

static void add_step(SvEmitter* t, Step* step, const SvPath* path, bool inverse) {
  if (path->kind == SV_PATH_LINK) {
    add_link(t, inverse ? &step->backwards : &step->forwards, path->iri);
  } else if (path->kind == SV_PATH_INVERSE || path->kind == SV_PATH_ALTERNATIVE) {
    for (size_t i = 0; i < path->parts.count; ++i) {
      add_step(t, step, path->parts.items[i], inverse != (path->kind == SV_PATH_INVERSE));
    }
  } else {
    sv_decline(t, "Neo4j searches breadth first only along single edges");
  }
}

static bool is_symmetric(const Step* step) {
  for (size_t i = 0; i < step->forwards.count; ++i) {
    if (!sv_text_list_has(&step->backwards, step->forwards.items[i])) {
      return false;
    }
  }
  return step->forwards.count == step->backwards.count;
}

/// The pattern from `start` to `end` for the closure `path`, followed backwards if `inverse`.
static const SvCypher* closure_pattern(SvEmitter* t, const SvPath* path, bool inverse,
                                       const SvCypher* start, const SvCypher* end) {
  SvArena* arena = t->arena;
  Step     step  = {0};
  add_step(t, &step, path->parts.items[0], inverse);
  const bool both = step.forwards.count && step.backwards.count;
  // Cypher never goes back along the edge that it came by, so `+` would miss the start.
  if (both && (path->kind == SV_PATH_ONE_OR_MORE || !is_symmetric(&step))) {
    return sv_decline(t, "the path goes both ways");
  }
  const SvTextList types = step.forwards.count ? step.forwards : step.backwards;
  SvCypherList     names = {0};
  for (size_t i = 0; i < types.count; ++i) {
    SV_APPEND(arena, &names, sv_cypher_name(arena, types.items[i]));
  }
  if (!names.count) {
    return sv_decline(t, "no edge can be on the path");
  }
  const SvCypher* length = sv_cypher_word(arena, path->kind == SV_PATH_ONE_OR_MORE    ? "*"
                                                 : path->kind == SV_PATH_ZERO_OR_MORE ? "*0.."
                                                                                      : "*0..1");
  const SvCypher* edges  = SV_CYPHER(arena, "[:%0%1]", sv_cypher_join(arena, "|", names), length);
  return both                  ? SV_CYPHER(arena, "(%0)-%1-(%2)", start, edges, end)
         : step.forwards.count ? SV_CYPHER(arena, "(%0)-%1->(%2)", start, edges, end)
                               : SV_CYPHER(arena, "(%0)<-%1-(%2)", start, edges, end);
}

/// The node that the rows so far have for `term`, or NULL.
static const SvCypher* known_node(SvEmitter* t, const SvContext* context, const SvTerm* term) {
  const SvBinding* binding =
      sv_is_variable(term) ? sv_scope_find(context->outer, term->variable) : NULL;
  if (!binding) {
    return NULL;
  }
  const SvShape* shape = binding->shapes.items;
  if (sv_may_be_unbound(binding) || binding->shapes.count > 1 || shape->kind != SV_SHAPE_NODE ||
      !sv_cypher_is_variable(shape->parts[0])) {
    return sv_decline(t, "an end of the path may be something other than a node");
  }
  return shape->parts[0];
}

/// How good a start `term` is: a known node, else a given one.
static int start_rank(SvEmitter* t, const SvContext* context, const SvTerm* term) {
  return known_node(t, context, term) ? 2 : !sv_is_variable(term) || sv_values_for(context, term);
}

/// Binds `term` to `node`, or requires that it is that node.
static void bind_end(SvEmitter* t, SvBlock* block, SvScope* scope, const SvContext* context,
                     const SvTerm* term, const SvCypher* node) {
  const SvShape   shape   = {.kind = SV_SHAPE_NODE, .parts = {node}};
  const SvBinding binding = sv_binding(shape, false, t->arena);
  if (!sv_is_variable(term)) {
    sv_block_filter(block, sv_node_among(t, node, sv_only_term(term, t->arena)));
    return;
  }
  const SvBinding*     own    = sv_scope_find(scope, term->variable);
  const SvCypher*      known  = own ? own->shapes.items[0].parts[0] : known_node(t, context, term);
  const SvRestriction* values = sv_values_for(context, term);
  if (known && known != node) {
    sv_block_filter(block, SV_TEST(t->arena, "%0 = %1", known, node));
  } else if (!known && values) {
    sv_block_filter(block, sv_values_test(t, values, &binding));
    SV_APPEND(t->arena, &block->settled, values->values);
  }
  sv_scope_set(scope, term->variable, binding, t->arena);
}

/// Finds the nodes that a closure starts from, when the rows so far have none.
static const SvCypher* find_start(SvEmitter* t, SvBlock* block, SvScope* scope,
                                  const SvContext* context, const SvOp* op, const SvTerm* term) {
  SvArena*   arena       = t->arena;
  const bool zero_length = op->path->kind != SV_PATH_ONE_OR_MORE;
  if (sv_block_has_rows(block) && (block->broad || !start_rank(t, context, term))) {
    return sv_decline(t, "the path is not connected to the other patterns");
  }
  // A path of no steps leads from any term to itself, be it a node or not.
  const SvCypher* start = sv_block_declare(block, sv_term_name(t, term, "origin"));
  if (zero_length && (sv_is_variable(term) ||
                      sv_node_among(t, start, sv_only_term(term, arena)) == sv_cypher_false)) {
    return sv_decline(t, "a path of no steps may start at something other than a node");
  }
  sv_block_add_filterable(block, zero_length ? SV_CYPHER(arena, "OPTIONAL MATCH (%0)", start)
                                             : SV_CYPHER(arena, "MATCH (%0)", start));
  bind_end(t, block, scope, context, term, start);
  if (!zero_length) {
    return start;
  }
  const SvCypher* found = sv_block_declare(block, SV_TEXT("origin"));
  const SvCypher* node  = sv_guard(t, SV_TEST(arena, "%0 IS NOT NULL", start), start);
  sv_block_add(block, SV_CYPHER(arena, "WITH *, %0 AS %1", node, found));
  return found;
}

SvScope sv_emit_path(SvEmitter* t, SvBlock* block, const SvOp* op, SvContext context) {
  SvArena*   arena     = t->arena;
  const bool inverse   = start_rank(t, &context, op->object) > start_rank(t, &context, op->subject);
  const SvTerm*   from = inverse ? op->object : op->subject;
  const SvTerm*   to   = inverse ? op->subject : op->object;
  const SvCypher* start = known_node(t, &context, from);
  SvScope         scope = {0};
  if (from->kind == SV_TERM_TRIPLE || to->kind == SV_TERM_TRIPLE) {
    sv_decline(t, "an end of the path is a quoted triple");
    return scope;
  }
  if (start) {
    bind_end(t, block, &scope, &context, from, start);
  } else {
    start = find_start(t, block, &scope, &context, op, from);
  }
  // Only this form makes Neo4j search breadth first. Any other follows every trail.
  const SvCypher* end     = sv_block_name(block, sv_term_name(t, to, "target"));
  SvCypherList    clauses = {0};
  SV_APPEND(arena, &clauses,
            SV_CYPHER(arena, "MATCH %0", closure_pattern(t, op->path, inverse, start, end)));
  SV_APPEND(arena, &clauses, SV_CYPHER(arena, "RETURN DISTINCT %0", end));
  sv_block_call(block, clauses, false);
  SV_APPEND(arena, &block->visible, end);
  block->broad = true;
  bind_end(t, block, &scope, &context, to, end);
  return scope;
}
