// Paths with `?`, `*` or `+`, which become breadth-first searches in Neo4j.
#include "cypher/emit/nodes.h"
#include "cypher/emit/operators.h"
#include "cypher/emit/terms.h"
#include "cypher/plan/node_keys.h"

typedef struct {
  SvEmitter*       e;
  SvBlock*         block;
  const SvContext* context;
  const SvClosure* closure;
  SvScope          scope;
} Search;

/// The pattern from `start` to `end`, which follows the edges backwards if `inverse`.
static const SvCypher* pattern_of(const Search* search, bool inverse, const SvCypher* start,
                                  const SvCypher* end) {
  static const char* const lengths[] = {[SV_PATH_ZERO_OR_ONE]  = "*0..1",
                                        [SV_PATH_ZERO_OR_MORE] = "*0..",
                                        [SV_PATH_ONE_OR_MORE]  = "*"};
  SvArena*                 arena     = search->e->arena;
  const SvClosure*         closure   = search->closure;
  const SvCypher*          edges     = SV_CYPHER(
                   arena, "[%0%1]", sv_with_names(arena, sv_cypher_word(arena, ""), closure->types, "|"),
                   sv_cypher_word(arena, lengths[closure->length]));
  return closure->both_ways ? SV_CYPHER(arena, "(%0)-%1-(%2)", start, edges, end)
         : inverse          ? SV_CYPHER(arena, "(%0)<-%1-(%2)", start, edges, end)
                            : SV_CYPHER(arena, "(%0)-%1->(%2)", start, edges, end);
}

/// The node that the rows so far have for `term`, or NULL.
static const SvShape* known_node(const Search* search, const SvTerm* term) {
  const SvBinding* binding =
      sv_is_variable(term) ? sv_scope_find(search->context->outer, term->variable) : NULL;
  if (!binding) {
    return NULL;
  }
  const SvShape* shape = binding->shapes.items;
  if (sv_may_be_unbound(binding) || binding->shapes.count > 1 || shape->kind != SV_SHAPE_NODE ||
      !sv_cypher_is_variable(shape->parts[0])) {
    sv_decline(search->e, "an end of the path may be something other than a node");
    return NULL;
  }
  return shape;
}

/// Binds `term` to `node`, or requires that it is that node.
static void bind_end(Search* search, const SvTerm* term, SvShape node) {
  SvEmitter*      e       = search->e;
  SvBlock*        block   = search->block;
  const SvBinding binding = sv_binding(node, false, e->arena);
  if (!sv_is_variable(term)) {
    sv_block_filter(block, sv_node_among(e, sv_node_of(&node), sv_only_term(term, e->arena)));
    return;
  }
  const SvBinding*     own    = sv_scope_find(&search->scope, term->variable);
  const SvShape*       known  = own ? own->shapes.items : known_node(search, term);
  const SvRestriction* values = sv_values_for(search->context, term);
  if (known && known->parts[0] != node.parts[0]) {
    sv_block_filter(block, SV_TEST(e->arena, "%0 = %1", known->parts[0], node.parts[0]));
  } else if (!known && values) {
    sv_block_filter(block, sv_values_test(e, values, &binding));
    SV_APPEND(e->arena, &block->settled, values->values);
  }
  sv_scope_set(&search->scope, term->variable,
               known ? sv_binding(*known, false, e->arena) : binding, e->arena);
}

/// Finds the nodes that a closure starts from, when the rows so far have none.
static SvShape find_start(Search* search, const SvTerm* term) {
  SvEmitter*    e     = search->e;
  SvBlock*      block = search->block;
  SvArena*      arena = e->arena;
  const SvNode* found = sv_found_constant(e, block, term);
  if (found) {
    return (SvShape){SV_SHAPE_NODE, {found->variable}, .groups = found->groups};
  }
  SvShape start = {SV_SHAPE_NODE,
                   .parts = {sv_block_declare(block, sv_term_name(e, term, "origin"))}};
  // A path of no steps leads from any term to itself, be it a node or not.
  const bool may_be_other = !search->closure->is_nodal;
  if (may_be_other &&
      (sv_is_variable(term) ||
       sv_node_among(e, sv_node_of(&start), sv_only_term(term, arena)) == sv_cypher_false)) {
    sv_decline(e, "a path of no steps may start at something other than a node");
  } else if (sv_is_variable(term)) {
    sv_block_add_filterable(block, SV_CYPHER(arena, "MATCH (%0)", start.parts[0]));
    bind_end(search, term, start);
  } else {
    sv_match_node(e, block, start.parts[0], sv_only_term(term, arena), may_be_other);
    start.groups = sv_groups_of_term(e->known, &e->config->nodes, term, arena);
  }
  if (may_be_other) {
    const SvCypher* node =
        sv_guard(e, SV_TEST(arena, SV_CYPHER_EXISTS, start.parts[0]), start.parts[0]);
    start.parts[0] = sv_block_declare(block, SV_TEXT("origin"));
    sv_block_add(block, SV_CYPHER(arena, "WITH *, %0 AS %1", node, start.parts[0]));
  }
  return start;
}

/// The groups of the nodes that a search from `start` can reach.
static const SvGroups* groups_reached(const Search* search, bool inverse, const SvShape* start) {
  const SvClosure* closure = search->closure;
  const SvGroups*  ends    = inverse ? closure->found.sources : closure->found.targets;
  if (!search->e->known) {
    return NULL;
  }
  return closure->length == SV_PATH_ONE_OR_MORE
             ? ends
             : sv_groups_or(ends, start->groups, search->e->arena);
}

SvScope sv_emit_closure(SvEmitter* e, SvBlock* block, const SvPlan* plan, SvContext context) {
  SvArena*         arena   = e->arena;
  const SvClosure* closure = &plan->closure;
  Search           search  = {e, block, &context, .closure = closure};
  const SvShape*   known[] = {known_node(&search, closure->ends[0]),
                              known_node(&search, closure->ends[1])};
  const bool       inverse = !known[0] == !known[1] ? closure->backwards : known[1] != NULL;
  if (plan->atoms.count) {
    sv_decline(e, "a step of the path may be something other than an edge");
  }
  const SvShape start =
      known[inverse] ? *known[inverse] : find_start(&search, closure->ends[inverse]);
  if (known[inverse]) {
    bind_end(&search, closure->ends[inverse], start);
  }
  // Only this form makes Neo4j search breadth first. Any other follows every trail.
  const SvTerm*   to      = closure->ends[!inverse];
  const SvCypher* end     = sv_block_name(block, sv_term_name(e, to, "target"));
  SvCypherList    clauses = {0};
  SV_APPEND(arena, &clauses,
            SV_CYPHER(arena, "MATCH %0", pattern_of(&search, inverse, start.parts[0], end)));
  SV_APPEND(arena, &clauses, SV_CYPHER(arena, "RETURN DISTINCT %0", end));
  sv_block_call(block, clauses, false);
  SV_APPEND(arena, &block->visible, end);
  bind_end(&search, to,
           (SvShape){SV_SHAPE_NODE, {end}, .groups = groups_reached(&search, inverse, &start)});
  return search.scope;
}
