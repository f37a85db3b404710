#include "cypher/emit/outline.h"

#include "cypher/emit/nodes.h"
#include "neo4j/quote.h"

static bool same_edge(const SvAtom* a, const SvAtom* b) {
  return a == b || (sv_edge_term(a) && sv_term_equals(a->at[SV_SLOT_EDGE], b->at[SV_SLOT_EDGE]) &&
                    sv_term_equals(a->at[SV_SLOT_SINGLETON], b->at[SV_SLOT_SINGLETON]));
}

/// Whether an atom about the edge of `about` has `term` at `slot`.
static bool edge_has(SvAtomList atoms, const SvAtom* about, SvSlot slot, const SvTerm* term) {
  for (size_t i = 0; i < atoms.count; ++i) {
    if (same_edge(&atoms.items[i], about) && sv_term_equals(atoms.items[i].at[slot], term)) {
      return true;
    }
  }
  return false;
}

/// Whether `atom` says only that an edge exists which other atoms match in any case, as the triple
/// before an annotation does.
static bool is_implied(SvAtomList atoms, const SvAtom* atom) {
  for (size_t i = 0; i < atoms.count && sv_is_plain_edge(atom) && !atom->both_ways; ++i) {
    const SvAtom* other = &atoms.items[i];
    if (sv_is_about_edge(other) && !sv_is_plain_edge(other) && !other->both_ways &&
        edge_has(atoms, other, SV_SLOT_NODE, atom->at[SV_SLOT_NODE]) &&
        edge_has(atoms, other, SV_SLOT_EDGE_LABEL, atom->at[SV_SLOT_EDGE_LABEL]) &&
        edge_has(atoms, other, SV_SLOT_TARGET, atom->at[SV_SLOT_TARGET])) {
      return true;
    }
  }
  return false;
}

bool sv_has_parallel_edges(SvAtomList atoms) {
  for (size_t i = 0; i < atoms.count; ++i) {
    const SvAtom* atom = &atoms.items[i];
    if (sv_is_about_edge(atom) && !sv_edge_term(atom) && !atom->is_single &&
        !is_implied(atoms, atom)) {
      return true;
    }
  }
  return false;
}

/// The Cypher variable that earlier clauses have for a part of `term`, or NULL.
static const SvCypher* known_part(const SvOutline* outline, const SvTerm* term, SvShapeKind kind,
                                  size_t part) {
  const SvBinding* binding =
      term && sv_is_variable(term) ? sv_scope_find(outline->context->outer, term->variable) : NULL;
  const SvShape* shape = binding ? sv_shape_like(binding, &(SvShape){.kind = kind}) : NULL;
  return shape && sv_cypher_is_variable(shape->parts[part]) ? shape->parts[part] : NULL;
}

static bool has_term(const SvOutlineNode* node, const SvTerm* term) {
  for (size_t i = 0; i < node->terms.count; ++i) {
    if (sv_term_equals(node->terms.items[i], term)) {
      return true;
    }
  }
  return false;
}

static SvOutlineNode* add_node(SvOutline* outline, const SvCypher* known, SvText name) {
  for (size_t i = 0; known && i < outline->nodes.count; ++i) {
    if (outline->nodes.items[i]->variable == known) {
      return outline->nodes.items[i];
    }
  }
  SvOutlineNode* node = SV_NEW(outline->e->arena, SvOutlineNode);
  node->variable      = known ? known : sv_block_declare(outline->block, name);
  node->known         = known != NULL;
  SV_APPEND(outline->e->arena, &outline->nodes, node);
  return node;
}

/// The node that `term` stands for already, or NULL.
static SvOutlineNode* find_node(SvOutline* outline, const SvTerm* term) {
  for (size_t i = 0; i < outline->nodes.count; ++i) {
    if (term && has_term(outline->nodes.items[i], term)) {
      return outline->nodes.items[i];
    }
  }
  const SvNode* constant = sv_found_constant(outline->e, outline->block, term);
  if (constant) {
    SvOutlineNode* node = add_node(outline, constant->variable, SV_TEXT(""));
    node->groups        = sv_groups_and(node->groups, constant->groups, outline->e->arena);
    return node;
  }
  const SvCypher* known = known_part(outline, term, SV_SHAPE_NODE, 0);
  SvOutlineNode*  node  = known ? add_node(outline, known, SV_TEXT("")) : NULL;
  if (node && term) {
    const SvBinding* binding = sv_scope_find(outline->context->outer, term->variable);
    node->groups             = sv_groups_and(node->groups,
                                             sv_shape_like(binding, &(SvShape){.kind = SV_SHAPE_NODE})->groups,
                                             outline->e->arena);
  }
  return node;
}

static void add_term(SvOutline* outline, SvOutlineNode* node, const SvTerm* term) {
  if (term && !has_term(node, term)) {
    SV_APPEND(outline->e->arena, &node->terms, term);
  }
}

SvOutlineNode* sv_outline_node(SvOutline* outline, const SvTerm* term) {
  SvOutlineNode* node = find_node(outline, term);
  node                = node ? node : add_node(outline, NULL, sv_term_name(outline->e, term, "n"));
  add_term(outline, node, term);
  return node;
}

/// The node at the end of `edge` that `slot` names.
static SvOutlineNode* end_of(SvOutline* outline, const SvOutlineEdge* edge, SvSlot slot) {
  const bool     given = slot == SV_SLOT_NODE && outline->context->origin;
  SvOutlineNode* node  = given ? outline->nodes.items[0] : NULL;
  const SvTerm*  named = NULL;
  for (size_t i = 0; i < edge->atoms.count && !node; ++i) {
    const SvAtom*   atom   = edge->atoms.items[i];
    const SvCypher* quoted = known_part(outline, atom->at[SV_SLOT_EDGE_TRIPLE], SV_SHAPE_TRIPLE,
                                        slot == SV_SLOT_NODE ? 0 : 2);
    named                  = named ? named : atom->at[slot];
    node = quoted ? add_node(outline, quoted, SV_TEXT("")) : find_node(outline, atom->at[slot]);
  }
  if (!node) {
    const char* anonymous = slot == SV_SLOT_NODE ? "source" : "target";
    node                  = add_node(outline, NULL, sv_term_name(outline->e, named, anonymous));
  }
  for (size_t i = 0; i < edge->atoms.count; ++i) {
    add_term(outline, node, edge->atoms.items[i]->at[slot]);
  }
  return node;
}

/// Lets `edge` share the ends of an earlier edge, if one variable quotes them both.
static bool share_ends(const SvOutline* outline, SvOutlineEdge* edge) {
  const SvTerm* quoted = edge->atoms.items[0]->at[SV_SLOT_EDGE_TRIPLE];
  for (size_t i = 0; quoted && edge->atoms.count == 1 && i < outline->edges.count; ++i) {
    const SvOutlineEdge* other = outline->edges.items[i];
    if (sv_term_equals(other->atoms.items[0]->at[SV_SLOT_EDGE_TRIPLE], quoted)) {
      edge->source = other->source;
      edge->target = other->target;
      return true;
    }
  }
  return false;
}

static void add_edge(SvOutline* outline, SvAtomList atoms, size_t first) {
  SvArena*       arena = outline->e->arena;
  const SvAtom*  atom  = &atoms.items[first];
  SvOutlineEdge* edge  = SV_NEW(arena, SvOutlineEdge);
  for (size_t i = first; i < atoms.count; ++i) {
    if (same_edge(atom, &atoms.items[i])) {
      SV_APPEND(arena, &edge->atoms, &atoms.items[i]);
    }
  }
  if (!share_ends(outline, edge)) {
    edge->source = end_of(outline, edge, SV_SLOT_NODE);
    edge->target = end_of(outline, edge, SV_SLOT_TARGET);
  }
  const SvTerm* term = sv_edge_term(atom);
  edge->identified   = term != NULL;
  edge->variable =
      known_part(outline, term, atom->at[SV_SLOT_EDGE] ? SV_SHAPE_EDGE : SV_SHAPE_SINGLETON, 0);
  edge->known     = edge->variable != NULL;
  edge->both_ways = atom->both_ways;
  if (edge->known && edge->source == edge->target) { // Neo4j would take any bound edge for a loop
    edge->target = add_node(outline, NULL, SV_TEXT("target"));
    SV_APPEND(arena, &outline->conditions,
              SV_TEST(arena, "%0 = %1", edge->source->variable, edge->target->variable));
  }
  const bool is_read = term || !atom->names.count || sv_is_about_value(atom) ||
                       (atom->both_ways && outline->is_distinct);
  if (!edge->known && is_read) {
    edge->variable = sv_block_declare(outline->block, sv_term_name(outline->e, term, "r"));
  }
  SV_APPEND(arena, &outline->edges, edge);
}

static bool starts_edge(SvAtomList atoms, size_t index) {
  const SvAtom* atom = &atoms.items[index];
  for (size_t i = 0; i < index; ++i) {
    if (same_edge(&atoms.items[i], atom)) {
      return false;
    }
  }
  return sv_is_about_edge(atom) && !is_implied(atoms, atom);
}

SvOutline sv_outline(SvEmitter* e, SvBlock* block, const SvContext* context, SvAtomList atoms,
                     bool is_distinct) {
  SvOutline outline = {.e = e, .block = block, .context = context, .is_distinct = is_distinct};
  if (context->origin) {
    add_term(&outline, add_node(&outline, context->origin, SV_TEXT("")),
             atoms.items[0].at[SV_SLOT_NODE]);
  }
  for (size_t i = 0; i < atoms.count; ++i) {
    if (starts_edge(atoms, i)) {
      add_edge(&outline, atoms, i);
    }
  }
  for (size_t i = 0; i < atoms.count; ++i) {
    if (!sv_is_about_edge(&atoms.items[i])) {
      sv_outline_node(&outline, atoms.items[i].at[SV_SLOT_NODE])->is_start |=
          atoms.items[i].is_start;
    }
  }
  return outline;
}

void sv_require_label(SvOutline* outline, SvOutlineNode* node, SvTextList labels) {
  SvEmitter*      e        = outline->e;
  const SvGroups* labelled = sv_groups_with_label(e->known, labels, e->arena);
  for (size_t i = 0; i < labels.count; ++i) {
    if (sv_text_list_has(&node->labels, labels.items[i])) {
      return;
    }
  }
  // A label that is implied still lets Neo4j find a start.
  if ((node->known || !node->is_start) && sv_groups_within(e->known, node->groups, labelled)) {
    return;
  }
  node->groups = sv_groups_and(node->groups, labelled, e->arena);
  if (labels.count == 1 && !node->known && sv_cypher_is_name(labels.items[0])) {
    SV_APPEND(e->arena, &node->labels, labels.items[0]);
  } else {
    SV_APPEND(e->arena, &node->conditions, sv_has_label(e, node->variable, labels));
  }
}

void sv_require_type(SvOutline* outline, SvOutlineEdge* edge, SvTextList types) {
  SvTextList both = {0};
  for (size_t i = 0; i < types.count; ++i) {
    if (sv_cypher_is_name(types.items[i]) &&
        (!edge->typed || sv_text_list_has(&edge->types, types.items[i]))) {
      SV_APPEND(outline->e->arena, &both, types.items[i]);
    }
  }
  edge->types = both;
  edge->typed = true;
  outline->block->empty |= !both.count;
}

void sv_narrow_ends(SvOutline* outline) {
  SvEmitter* e = outline->e;
  // The edges are in the order of the search, so one round takes what is known of its start along.
  for (size_t i = 0; e->known && i < outline->edges.count; ++i) {
    const SvOutlineEdge* edge  = outline->edges.items[i];
    const SvEdges        found = sv_find_edges(
               e->known, (SvEdges){edge->types, edge->source->groups, edge->target->groups, 0},
               edge->both_ways, e->arena);
    edge->source->groups = found.sources;
    edge->target->groups = sv_groups_and(edge->target->groups, found.targets, e->arena);
  }
}

static const SvCypher* node_pattern(SvArena* arena, SvOutlineNode* node) {
  const SvTextList labels = node->written ? (SvTextList){0} : node->labels;
  node->written           = true;
  return SV_CYPHER(arena, "(%0)", sv_with_names(arena, node->variable, labels, "&"));
}

/// A path of edges in the making.
typedef struct {
  const SvCypher* pattern; ///< NULL before the first edge
  SvOutlineNode*  end;
  SvTextList      types;
  bool            is_closed; ///< Another edge could be one of those that it has
} Chain;

/// Within one MATCH, two patterns may not take the same edge; in SPARQL they may.
static bool can_extend(const Chain* chain, const SvOutlineEdge* edge) {
  bool apart = chain->pattern && !chain->is_closed && edge->typed;
  for (size_t i = 0; apart && i < edge->types.count; ++i) {
    apart = !sv_text_list_has(&chain->types, edge->types.items[i]);
  }
  return apart && (edge->source == chain->end || edge->target == chain->end);
}

static void extend(SvArena* arena, Chain* chain, const SvOutlineEdge* edge) {
  const bool      forwards = edge->source == chain->end;
  const SvCypher* inside   = sv_with_names(
        arena, edge->variable ? edge->variable : sv_cypher_word(arena, ""), edge->types, "|");
  chain->end           = forwards ? edge->target : edge->source;
  const SvCypher* next = node_pattern(arena, chain->end);
  chain->pattern   = edge->both_ways ? SV_CYPHER(arena, "%0-[%1]-%2", chain->pattern, inside, next)
                     : forwards      ? SV_CYPHER(arena, "%0-[%1]->%2", chain->pattern, inside, next)
                                : SV_CYPHER(arena, "%0<-[%1]-%2", chain->pattern, inside, next);
  chain->is_closed = !edge->typed;
  for (size_t i = 0; i < edge->types.count; ++i) {
    SV_APPEND(arena, &chain->types, edge->types.items[i]);
  }
}

static bool is_found_first(const SvOutlineNode* node) {
  return node->known || node->written || node->is_start || node->sought;
}

static void write_edges(const SvOutline* outline) {
  SvArena* arena = outline->e->arena;
  Chain    chain = {0};
  for (size_t i = 0; i <= outline->edges.count; ++i) {
    const SvOutlineEdge* edge = i < outline->edges.count ? outline->edges.items[i] : NULL;
    if (edge && can_extend(&chain, edge)) {
      extend(arena, &chain, edge);
      continue;
    }
    if (chain.pattern) {
      sv_block_add_filterable(outline->block, SV_CYPHER(arena, "MATCH %0", chain.pattern));
    }
    if (edge) {
      SvOutlineNode* start = is_found_first(edge->target) && !is_found_first(edge->source)
                                 ? edge->target
                                 : edge->source;
      chain                = (Chain){node_pattern(arena, start), .end = start};
      extend(arena, &chain, edge);
    }
  }
}

static void add_conditions(SvBlock* block, SvCypherList conditions) {
  for (size_t i = 0; i < conditions.count; ++i) {
    sv_block_filter(block, conditions.items[i]);
  }
}

/// How well a node suits as the start of the search: by a seek, else by a label.
static int rank(const SvOutlineNode* node) {
  return (node->sought ? 4 : 0) + (node->is_start ? 2 : 0) + (node->labels.count > 0);
}

/// Notes how the rows of a statement that starts with `outline` can be computed in parts.
static void note_anchor(const SvOutline* outline) {
  SvArena*             arena = outline->e->arena;
  const SvOutlineNode* best  = outline->nodes.items[0];
  for (size_t i = 1; i < outline->nodes.count; ++i) {
    best = rank(outline->nodes.items[i]) > rank(best) ? outline->nodes.items[i] : best;
  }
  SvOutlineNode start = *best;
  SvBlock       block = {.arena = arena};
  sv_block_add_filterable(&block, SV_CYPHER(arena, "MATCH %0", node_pattern(arena, &start)));
  add_conditions(&block, best->conditions);
  outline->e->select.anchor         = best->variable;
  outline->e->select.anchor_clauses = sv_block_finish(&block);
}

static void note_slow_scan(const SvOutline* outline) {
  SvEmitter*           e    = outline->e;
  const SvOutlineNode* slow = NULL;
  for (size_t i = 0; i < outline->nodes.count; ++i) {
    const SvOutlineNode* node = outline->nodes.items[i];
    if (node->known || (node->sought && (node->labels.count || !node->sought_key.length))) {
      return;
    }
    if (!node->labels.count && node->sought_key.length && (node->sought || !outline->edges.count)) {
      slow = slow && slow->sought ? slow : node;
    }
  }
  if (slow && !e->known) {
    e->slow_scans.capacity = 0; // A copy of the emitter shares the list
    const SvText name      = sv_term_name(e, slow->terms.items[0], "node");
    SV_APPEND(e->arena, &e->slow_scans,
              sv_arena_format(e->arena,
                              "?%.*s has no label, so Neo4j scans all nodes for \"%.*s\": add a "
                              "pattern `?%.*s <%.*s> LABEL`, or give the mapping of \"%.*s\" an "
                              "sv:onlyOn with the label of the nodes that have it",
                              SV_TEXT_ARGS(name), SV_TEXT_ARGS(slow->sought_key),
                              SV_TEXT_ARGS(name), SV_TEXT_ARGS(e->config->label_predicate->text),
                              SV_TEXT_ARGS(slow->sought_key)));
  }
}

void sv_outline_write(SvOutline* outline) {
  SvArena* arena = outline->e->arena;
  SvBlock* block = outline->block;
  if (!block->parent && !block->clauses.count) {
    note_anchor(outline);
  }
  note_slow_scan(outline);
  write_edges(outline);
  for (size_t i = 0; i < outline->nodes.count; ++i) {
    SvOutlineNode* node = outline->nodes.items[i];
    if (!node->written && !node->known) {
      sv_block_add_filterable(block, SV_CYPHER(arena, "MATCH %0", node_pattern(arena, node)));
    }
  }
  for (size_t i = 0; i < outline->nodes.count; ++i) {
    add_conditions(block, outline->nodes.items[i]->conditions);
  }
  add_conditions(block, outline->conditions);
}
