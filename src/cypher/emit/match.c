// A match has three stages. The MATCH clauses find nodes and edges, with every test that can be
// made on them. Then come the labels, keys and values that may give a solution twice, and a
// DISTINCT. Last come those that cannot, which keeps the DISTINCT narrow.
#include "cypher/emit/match.h"

#include "cypher/emit/assume.h"
#include "cypher/emit/counts.h"
#include "cypher/emit/details.h"
#include "cypher/emit/expr/expression.h"
#include "cypher/emit/names.h"
#include "cypher/emit/nodes.h"
#include "cypher/emit/terms.h"
#include "cypher/emit/union.h"
#include "cypher/plan/node_keys.h"
#include "sparql/variables.h"

const SvCypher* sv_unify(SvMatch* m, const SvTerm* term, SvShape shape) {
  SvEmitter* e = m->e;
  if (!sv_is_variable(term)) {
    return term ? sv_shape_among(e, &shape, sv_only_term(term, e->arena)) : sv_cypher_true;
  }
  const SvBinding* own   = sv_scope_find(&m->scope, term->variable);
  const SvBinding* known = own ? own : sv_scope_find(m->context.outer, term->variable);
  const SvBinding  bound = sv_binding(shape, false, e->arena);
  const SvCypher*  agree = known ? sv_cypher_false : sv_cypher_true;
  for (size_t i = 0; known && i < known->shapes.count; ++i) {
    const SvCypher* same = sv_same_term(e, &known->shapes.items[i], &shape);
    agree = sv_cypher_or(e->arena, agree, sv_cypher_and(e->arena, sv_applies(e, known, i), same));
  }
  const SvRestriction* values = known ? NULL : sv_values_for(&m->context, term);
  if (values) {
    agree = sv_values_test(e, values, &bound);
    SV_APPEND(e->arena, &m->block->settled, values->values);
  }
  if (!own) {
    sv_scope_set(&m->scope, term->variable, bound, e->arena);
  }
  return agree;
}

static void require(SvMatch* m, SvCypherList* conditions, const SvCypher* condition) {
  if (condition != sv_cypher_true) {
    SV_APPEND(m->e->arena, conditions, condition);
  }
}

const SvTermList* sv_given_terms(const SvMatch* m, const SvTerm* term) {
  if (sv_is_constant(term)) {
    SvTermList* terms = SV_NEW(m->e->arena, SvTermList);
    *terms            = sv_only_term(term, m->e->arena);
    return terms;
  }
  const SvRestriction* values = sv_values_for(&m->context, term);
  return values && !values->values->pending ? &values->terms : NULL;
}

SvTextList sv_names_of(const SvMatch* m, const SvNameMapping* mapping, const SvTermList* terms) {
  SvTextList names = {0};
  for (size_t i = 0; i < terms->count; ++i) {
    const SvTextList found = sv_term_to_names(mapping, terms->items[i], m->e->arena);
    for (size_t k = 0; k < found.count; ++k) {
      SV_APPEND(m->e->arena, &names, found.items[k]);
    }
  }
  return names;
}

/// Gives `node` the label by which the terms that it is given are sought.
static void label_by_terms(SvMatch* m, SvOutlineNode* node) {
  for (size_t i = 0; i < node->terms.count && !node->known; ++i) {
    const SvTermList* given = sv_given_terms(m, node->terms.items[i]);
    const SvTextList  label = given ? sv_label_of_terms(m->e, *given) : (SvTextList){0};
    if (label.count) {
      node->is_start = true;
      sv_require_label(&m->outline, node, label);
    }
  }
}

static void bind_node(SvMatch* m, SvOutlineNode* node) {
  SvEmitter*    e     = m->e;
  const SvShape shape = {.kind   = SV_SHAPE_NODE,
                         .parts  = {node->variable},
                         .groups = node->groups,
                         .labels = node->labels};
  for (size_t i = 0; i < node->terms.count; ++i) {
    const SvTerm* term  = node->terms.items[i];
    const bool    own   = !sv_is_variable(term) || !sv_scope_find(&m->scope, term->variable);
    const SvNode* found = sv_found_constant(e, m->block, term);
    if (!found || found->variable != node->variable) {
      node->sought |= sv_is_constant(term) || sv_values_for(&m->context, term);
      require(m, own && !node->known ? &node->conditions : &m->outline.conditions,
              sv_is_constant(term)
                  ? sv_require_node(e, sv_node_of(&shape), sv_only_term(term, e->arena))
                  : sv_unify(m, term, shape));
    }
    if (sv_is_constant(term)) {
      node->groups = sv_groups_and(
          node->groups, sv_groups_of_term(e->known, &e->config->nodes, term, e->arena), e->arena);
    }
    if (sv_is_constant(term) && !node->known) {
      sv_note_constant(e, term, (SvNode){node->variable, .groups = node->groups});
    }
  }
}

/// The term at `slot` in some atom about `edge`, or NULL.
static const SvTerm* edge_term_at(const SvOutlineEdge* edge, SvSlot slot) {
  for (size_t i = 0; i < edge->atoms.count; ++i) {
    if (edge->atoms.items[i]->at[slot]) {
      return edge->atoms.items[i]->at[slot];
    }
  }
  return NULL;
}

static void bind_edge_slots(SvMatch* m, SvOutlineEdge* edge, const SvAtom* atom,
                            const SvCypher* key) {
  static const SvSlot slots[] = {SV_SLOT_EDGE_LABEL, SV_SLOT_EDGE_TRIPLE, SV_SLOT_EDGE,
                                 SV_SLOT_SINGLETON};
  const SvCypher*     parts[][SV_MOST_PARTS] = {{key},
                                                {edge->source->variable, key, edge->target->variable},
                                                {edge->variable},
                                                {edge->variable, key}};
  for (size_t i = atom->names.count ? 1 : 0; i < SV_COUNT(slots); ++i) {
    if (atom->at[slots[i]]) {
      SvShape shape = sv_shape_of(sv_slot_terms(m->e->planner, atom, slots[i]));
      memcpy(shape.parts, parts[i], sizeof(shape.parts));
      require(m, &m->outline.conditions, sv_unify(m, atom->at[slots[i]], shape));
    }
  }
}

static void type_edge(SvMatch* m, SvOutlineEdge* edge) {
  for (size_t i = 0; i < edge->atoms.count; ++i) {
    const SvAtom*     atom  = edge->atoms.items[i];
    const SvTermList* given = sv_given_terms(m, atom->at[SV_SLOT_EDGE_LABEL]);
    if (given && given->count <= SV_MOST_NAMES) {
      sv_require_type(&m->outline, edge, sv_names_of(m, &m->e->config->edge_labels, given));
    }
    if (sv_is_about_value(atom)) {
      const SvShape owner = {.kind = SV_SHAPE_EDGE, .parts = {edge->variable}};
      SV_APPEND(m->e->arena, &m->details, (SvDetail){atom, owner, .edge = edge});
    }
  }
  edge->is_covered = edge->typed;
}

static void bind_edge(SvMatch* m, SvOutlineEdge* edge) {
  SvEmitter*         e      = m->e;
  const SvNameFamily family = sv_type_family(e->config);
  bool uses_key = edge_term_at(edge, SV_SLOT_EDGE_TRIPLE) || edge_term_at(edge, SV_SLOT_SINGLETON);
  for (size_t i = 0; i < edge->atoms.count; ++i) {
    uses_key |= sv_is_variable(edge->atoms.items[i]->at[SV_SLOT_EDGE_LABEL]);
  }
  const bool      unsure = !edge->is_covered && !sv_covers_all(family);
  const SvCypher* key    = sv_cypher_null;
  if (uses_key || unsure) {
    key = sv_name_part(e, family, SV_CYPHER(e->arena, "type(%0)", edge->variable), NULL);
  }
  if (unsure) {
    require(m, &m->outline.conditions, SV_TEST(e->arena, "@0 IS NOT NULL", key));
  }
  for (size_t i = 0; i < edge->atoms.count; ++i) {
    bind_edge_slots(m, edge, edge->atoms.items[i], key);
  }
}

const SvCypher* sv_unify_fixed_terms(SvMatch* m, const SvAtom* atom) {
  const SvCypher* all = sv_cypher_true;
  for (size_t i = 0; i < 3; ++i) {
    const SvTerm* fixed = sv_fixed_term(m->e->planner, atom, i);
    if (fixed && sv_is_variable(atom->pattern->terms[i])) {
      all = sv_cypher_and(m->e->arena, all,
                          sv_unify(m, atom->pattern->terms[i], sv_constant_shape(m->e, fixed)));
    }
  }
  return all;
}

size_t sv_uses_of(const SvMatch* m, SvVariable variable) {
  size_t uses = 0;
  for (size_t i = 0; i < m->atoms.count; ++i) {
    const SvOccurrenceList places = sv_occurrences(m->e->planner, &m->atoms.items[i]);
    for (size_t k = 0; k < places.count; ++k) {
      uses += places.items[k].variable == variable;
    }
  }
  return uses;
}

/// Applies the filters and the sets to come that read only what the MATCH binds.
static void apply_restrictions(SvMatch* m) {
  for (size_t i = 0; i < m->context.restrictions.count; ++i) {
    const SvRestriction* restriction = &m->context.restrictions.items[i];
    const void*     name = restriction->set ? (const void*)restriction->set : restriction->expr;
    const SvCypher* test = sv_block_is_settled(m->block, name) ? NULL
                           : restriction->set
                               ? sv_set_test(m->e, restriction, &m->scope)
                               : sv_early_condition(m->e, m->block, restriction->expr, &m->scope);
    if (test) {
      require(m, &m->outline.conditions, test);
      SV_APPEND(m->e->arena, &m->block->settled, name);
    }
  }
}

bool sv_merges_names(const SvAtom* atom) {
  return (sv_is_variable(atom->at[SV_SLOT_LABEL]) ||
          sv_is_variable(atom->at[SV_SLOT_PROPERTY_NAME])) &&
         sv_names_may_merge(atom->family);
}

static bool may_repeat(SvAtomList atoms) {
  for (size_t i = 0; i < atoms.count; ++i) {
    if (sv_merges_names(&atoms.items[i])) {
      return true;
    }
  }
  return sv_has_parallel_edges(atoms);
}

static void keep(SvMatch* m, SvProjection* projection, const SvCypher* variable) {
  if (sv_cypher_list_has(&m->block->visible, variable)) {
    sv_project(m->block, projection, variable, SV_TEXT(""));
  }
}

/// Whether `edge` is undirected and may be a loop, which Cypher then finds once and a union twice.
static bool counts_twice(const SvMatch* m, const SvOutlineEdge* edge) {
  return edge->both_ways && !edge->atoms.items[0]->is_loopless && !m->context.as_set;
}

static void repeat_loops(SvMatch* m) {
  for (size_t i = 0; i < m->outline.edges.count; ++i) {
    const SvOutlineEdge* edge = m->outline.edges.items[i];
    m->block->repeats |= edge->both_ways;
    if (counts_twice(m, edge)) {
      sv_block_unwind(m->block,
                      SV_CYPHER(m->e->arena, "CASE WHEN %0 = %1 THEN [1, 2] ELSE 1 END",
                                edge->source->variable, edge->target->variable),
                      SV_TEXT("way"));
    }
  }
}

/// Whether anything after the DISTINCT reads `node`.
static bool is_read_later(const SvMatch* m, const SvOutlineNode* node) {
  bool read = node->known;
  for (size_t i = 0; i < m->outline.edges.count; ++i) {
    const SvOutlineEdge* edge = m->outline.edges.items[i];
    read |= counts_twice(m, edge) && (edge->source == node || edge->target == node);
  }
  for (size_t i = 0; i < m->details.count; ++i) {
    const SvDetail* detail = &m->details.items[i];
    const SvAtom*   atom   = detail->atom;
    read |= detail->node == node && !sv_detail_repeats(detail) &&
            (sv_is_variable(atom->at[SV_SLOT_LABEL]) || sv_is_variable(atom->at[SV_SLOT_VALUE]) ||
             sv_is_variable(atom->at[SV_SLOT_PROPERTY_NAME]));
  }
  for (size_t i = 0; i < m->scope.count; ++i) {
    const SvShape* shape = m->scope.items[i].binding.shapes.items;
    if (shape->kind == SV_SHAPE_NODE ? shape->parts[0] == node->variable
                                     : shape->kind == SV_SHAPE_TRIPLE) {
      read |= shape->kind == SV_SHAPE_TRIPLE ||
              sv_variables_has(&m->context.needed, m->scope.items[i].variable);
    }
  }
  return read;
}

/// A node that matters only for how many there are of it, or NULL. Counting those is much faster
/// than making each row distinct and counting the rows.
static const SvOutlineNode* node_to_count(const SvMatch* m) {
  const bool possible = sv_may_weigh(m->block, &m->context);
  for (size_t i = m->outline.nodes.count; possible && i-- > 0;) {
    const SvOutlineNode* node = m->outline.nodes.items[i];
    if (node->terms.count == 1 && sv_is_variable(node->terms.items[0]) &&
        m->outline.nodes.count > 1 && !is_read_later(m, node)) {
      return node;
    }
  }
  return NULL;
}

static void write_distinct(SvMatch* m, SvCypherList before) {
  const SvOutlineNode* counted    = node_to_count(m);
  SvProjection         projection = {0};
  for (size_t i = 0; i < before.count; ++i) {
    keep(m, &projection, before.items[i]);
  }
  for (size_t i = 0; i < m->outline.nodes.count; ++i) {
    if (m->outline.nodes.items[i] != counted) {
      keep(m, &projection, m->outline.nodes.items[i]->variable);
    }
  }
  for (size_t i = 0; i < m->outline.edges.count; ++i) {
    const SvOutlineEdge* edge = m->outline.edges.items[i];
    if (edge->identified) {
      keep(m, &projection, edge->variable);
    } else if (edge->both_ways) { // Each direction is a branch of a union, with its own solutions
      sv_project(m->block, &projection,
                 SV_TEST(m->e->arena, "startNode(%0) = %1", edge->variable, edge->source->variable),
                 SV_TEXT("forwards"));
    }
  }
  const SvProjection entities = projection;
  SvScope            kept     = {0};
  for (size_t i = 0; i < m->scope.count; ++i) {
    SvBound bound = m->scope.items[i];
    if (counted && bound.variable == counted->terms.items[0]->variable) {
      continue;
    }
    if (!sv_outlives(m->block, &bound.binding, &entities)) {
      bound.binding = sv_project_binding(m->e, m->block, &projection, bound, true);
    }
    SV_APPEND(m->e->arena, &kept, bound);
  }
  m->scope = kept;
  if (counted) {
    const SvCypher* count = SV_CYPHER(m->e->arena, "count(DISTINCT %0)", counted->variable);
    m->block->weight      = sv_project(m->block, &projection, count, SV_TEXT("times"));
  }
  sv_block_with(m->block, &projection, !counted);
}

/// Whether the match reads values of all edges between two kinds of nodes. To make sure that none
/// are parallel takes a fifth of the time that a DISTINCT over their values does, and less memory.
static bool reads_all_edges(const SvMatch* m) {
  const SvOutlineEdge* edge = m->outline.edges.count == 1 ? m->outline.edges.items[0] : NULL;
  if (!edge || edge->types.count != 1 || edge->source == edge->target || edge->both_ways ||
      m->e->known || edge->source->sought || edge->target->sought || !m->context.read_all ||
      sv_block_has_rows(m->block)) {
    return false;
  }
  bool reads_value = false;
  for (size_t i = 0; i < m->details.count; ++i) {
    const SvDetail* detail = &m->details.items[i];
    if (detail->filtered || sv_merges_names(detail->atom)) {
      return false;
    }
    reads_value |= detail->edge != NULL;
  }
  return reads_value;
}

/// Gives the nodes and edges their labels and types, and finds what that lets the nodes be.
static void name_outline(SvMatch* m) {
  for (size_t i = 0; i < m->outline.edges.count; ++i) {
    type_edge(m, m->outline.edges.items[i]);
  }
  for (size_t i = 0; i < m->atoms.count; ++i) {
    const SvAtom* atom = &m->atoms.items[i];
    if (!sv_is_about_edge(atom)) {
      SvOutlineNode* node  = sv_outline_node(&m->outline, atom->at[SV_SLOT_NODE]);
      const SvShape  owner = {.kind = SV_SHAPE_NODE, .parts = {node->variable}};
      SV_APPEND(m->e->arena, &m->details, (SvDetail){atom, owner, .node = node});
    }
  }
  for (size_t i = 0; i < m->outline.nodes.count; ++i) {
    label_by_terms(m, m->outline.nodes.items[i]);
  }
  sv_narrow_ends(&m->outline);
  sv_label_details(m);
}

/// Lets the bindings of nodes know all that the match has found out about them.
static void update_groups(SvMatch* m) {
  sv_narrow_ends(&m->outline);
  for (size_t i = 0; i < m->scope.count; ++i) {
    SvShape* shape = m->scope.items[i].binding.shapes.items;
    for (size_t k = 0; shape->kind == SV_SHAPE_NODE && k < m->outline.nodes.count; ++k) {
      if (m->outline.nodes.items[k]->variable == shape->parts[0]) {
        shape->groups = m->outline.nodes.items[k]->groups;
      }
    }
  }
}

static void write_first_stage(SvMatch* m) {
  name_outline(m);
  for (size_t i = 0; i < m->outline.nodes.count; ++i) {
    bind_node(m, m->outline.nodes.items[i]);
  }
  for (size_t i = 0; i < m->outline.edges.count; ++i) {
    bind_edge(m, m->outline.edges.items[i]);
  }
  for (size_t i = 0; i < m->atoms.count; ++i) {
    require(m, &m->outline.conditions, sv_unify_fixed_terms(m, &m->atoms.items[i]));
  }
  sv_narrow_ends(&m->outline);
  sv_test_details(m);
  update_groups(m);
  apply_restrictions(m);
  if (m->distinct && reads_all_edges(m) && sv_may_doubt(m->e, SV_DOUBT_PARALLELS)) {
    const SvOutlineEdge* edge = m->outline.edges.items[0];
    sv_assume_no_parallel_edges(m->e, edge->source->labels, edge->types, edge->target->labels);
    m->distinct = false;
  }
  sv_outline_write(&m->outline);
}

/// sv_match() for the atoms other than `counted`, whose edges are then counted.
static SvScope match_and_count(SvMatch* m, const SvAtom* counted, SvSlot near) {
  SvArena*         arena = m->e->arena;
  const SvVariable node  = counted->at[near]->variable;
  SvAtomList       rest  = {0};
  SvVariableList   read  = {0};
  for (size_t i = 0; i < m->atoms.count; ++i) {
    if (&m->atoms.items[i] != counted) {
      SV_APPEND(arena, &rest, m->atoms.items[i]);
    }
  }
  sv_variables_add(&read, node, arena);
  SvContext context        = sv_context_reading(m->context, &read, arena);
  context.counted          = NULL;
  const SvScope    scope   = sv_match(m->e, m->block, rest, context);
  const SvBinding* binding = sv_scope_find(&scope, node);
  const SvShape* shape = binding ? sv_shape_like(binding, &(SvShape){.kind = SV_SHAPE_NODE}) : NULL;
  if (shape) {
    sv_count_edges(m->e, m->block, counted, near, shape->parts[0]);
  } else if (!m->block->empty) {
    sv_decline(m->e, "the configuration lets two mappings give one term");
  }
  return scope;
}

SvScope sv_match(SvEmitter* e, SvBlock* block, SvAtomList atoms, SvContext context) {
  SvMatch       m    = {e, block, context, atoms, .distinct = !context.as_set && may_repeat(atoms)};
  SvSlot        near = SV_SLOT_NODE;
  const SvAtom* counted = sv_edge_to_count(&m, &near);
  if (counted) {
    return match_and_count(&m, counted, near);
  }
  if (sv_count_by_survey(&m)) {
    return m.scope;
  }
  sv_start_at_sources(&m);
  if (m.distinct && block->repeats) { // The DISTINCT must see one earlier row at a time
    SvBranch only = {.block = sv_block_nested(block)};
    only.scope    = sv_match(e, only.block, atoms, m.context);
    return sv_unite(e, block, &only, 1, context, SV_UNITE_ALL);
  }
  const SvCypherList before   = block->visible;
  const bool         is_first = !sv_block_has_rows(block);
  m.outline                   = sv_outline(e, block, &context, atoms, m.distinct);
  write_first_stage(&m);
  if (is_first) {
    sv_merge_lookalikes(&m);
  }
  sv_expand_details(&m, true);
  if (m.distinct) {
    write_distinct(&m, before);
  }
  repeat_loops(&m);
  sv_expand_details(&m, false);
  return m.scope;
}
