// A match has three stages. The MATCH clauses find nodes and edges, with every test that can be
// made on them. Then come the labels, keys and values that may give a solution twice, and a
// DISTINCT. Last come those that cannot, which keeps the DISTINCT narrow.
#include "cypher/match.h"

#include "cypher/compare.h"
#include "cypher/outline.h"
#include "cypher/properties.h"
#include "cypher/terms.h"
#include "cypher/union.h"
#include "cypher/values.h"
#include "sparql/variables.h"

/// An atom about a label or a value, with the node or the edge that has it.
typedef struct {
  const SvAtom*  atom;
  SvShape        owner;
  SvOutlineNode* node; ///< NULL if an edge has it
  SvOutlineEdge* edge;
  bool           repeats; ///< It may give the same solution twice
} Detail;

typedef struct {
  SvTranslator*   t;
  SvBlock*        block;
  SvContext       context;
  SvAtomList      atoms;
  SvOutline       outline;
  SV_LIST(Detail) details;
  SvScope         scope;
  bool            distinct; ///< The second stage ends in a DISTINCT
} Match;

/// Binds `term` to `shape` if it is a new variable. Returns what must hold for them to agree.
static const SvCypher* unify(Match* m, const SvTerm* term, SvShape shape) {
  SvTranslator* t = m->t;
  if (!sv_is_variable(term)) {
    return term ? sv_shape_among(t, &shape, sv_only_term(term, t->arena)) : sv_cypher_true;
  }
  const SvBinding* own   = sv_scope_find(&m->scope, term->variable);
  const SvBinding* known = own ? own : sv_scope_find(m->context.outer, term->variable);
  const SvBinding  bound = sv_binding(shape, false, t->arena);
  const SvCypher*  agree = known ? sv_cypher_false : sv_cypher_true;
  for (size_t i = 0; known && i < known->shapes.count; ++i) {
    const SvCypher* same = sv_same_term(t, &known->shapes.items[i], &shape);
    agree = sv_cypher_or(t->arena, agree, sv_cypher_and(t->arena, sv_applies(t, known, i), same));
  }
  const SvRestriction* values = known ? NULL : sv_values_for(&m->context, term);
  if (values) {
    agree = sv_values_test(t, values, &bound);
    SV_APPEND(t->arena, &m->block->settled, values->values);
  }
  if (!own) {
    sv_scope_set(&m->scope, term->variable, bound, t->arena);
  }
  return agree;
}

static void require(Match* m, SvCypherList* conditions, const SvCypher* condition) {
  if (condition != sv_cypher_true) {
    SV_APPEND(m->t->arena, conditions, condition);
  }
}

/// The terms that `term` is known to be among, or NULL if it may be any.
static const SvTermList* given_terms(const Match* m, const SvTerm* term) {
  if (sv_is_constant(term)) {
    SvTermList* terms = SV_NEW(m->t->arena, SvTermList);
    *terms            = sv_only_term(term, m->t->arena);
    return terms;
  }
  const SvRestriction* values = sv_values_for(&m->context, term);
  return values && !values->values->pending ? &values->terms : NULL;
}

static SvTextList names_of(const Match* m, const SvNameMapping* mapping, const SvTermList* terms) {
  SvTextList names = {0};
  for (size_t i = 0; i < terms->count; ++i) {
    const SvTextList found = sv_term_to_names(mapping, terms->items[i], m->t->arena);
    for (size_t k = 0; k < found.count; ++k) {
      SV_APPEND(m->t->arena, &names, found.items[k]);
    }
  }
  return names;
}

/// More labels or types than this are not written into a pattern.
enum { MOST_NAMES = 50 };

static void bind_node(Match* m, SvOutlineNode* node) {
  const SvShape shape = {.sort = SV_SORT_NODE, .parts = {node->variable}};
  for (size_t i = 0; i < node->terms.count; ++i) {
    const SvTerm* term = node->terms.items[i];
    const bool    own  = !sv_is_variable(term) || !sv_scope_find(&m->scope, term->variable);
    node->sought |= sv_is_constant(term) || sv_values_for(&m->context, term);
    require(m, own && !node->known ? &node->conditions : &m->outline.conditions,
            unify(m, term, shape));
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

static void bind_edge_slots(Match* m, SvOutlineEdge* edge, const SvAtom* atom,
                            const SvCypher* key) {
  static const SvSlot slots[] = {SV_SLOT_EDGE_LABEL, SV_SLOT_EDGE_TRIPLE, SV_SLOT_EDGE,
                                 SV_SLOT_SINGLETON};
  const SvCypher*     parts[][SV_MOST_PARTS] = {{key},
                                                {edge->source->variable, key, edge->target->variable},
                                                {edge->variable},
                                                {edge->variable, key}};
  for (size_t i = atom->names.count ? 1 : 0; i < SV_COUNT(slots); ++i) {
    if (atom->at[slots[i]]) {
      SvShape shape = sv_slot_shape(m->t, atom, slots[i]);
      memcpy(shape.parts, parts[i], sizeof(shape.parts));
      require(m, &m->outline.conditions, unify(m, atom->at[slots[i]], shape));
    }
  }
}

static void bind_edge(Match* m, SvOutlineEdge* edge) {
  SvTranslator*      t      = m->t;
  const SvNameFamily family = {&t->config->edge_labels, t->config->edge_labels.items};
  bool uses_key = edge_term_at(edge, SV_SLOT_EDGE_TRIPLE) || edge_term_at(edge, SV_SLOT_SINGLETON);
  for (size_t i = 0; i < edge->atoms.count; ++i) {
    const SvTerm*     label = edge->atoms.items[i]->at[SV_SLOT_EDGE_LABEL];
    const SvTermList* given = given_terms(m, label);
    if (given && given->count <= MOST_NAMES) {
      sv_require_type(&m->outline, edge, names_of(m, family.mapping, given));
    }
    uses_key |= sv_is_variable(label);
  }
  const bool      unsure = !edge->typed && !sv_covers_all(family);
  const SvCypher* key    = sv_cypher_null;
  if (uses_key || unsure) {
    key = sv_name_part(t, family, SV_CYPHER(t->arena, "type(%0)", edge->variable), NULL);
  }
  if (unsure) {
    require(m, &m->outline.conditions, SV_TEST(t->arena, "@0 IS NOT NULL", key));
  }
  for (size_t i = 0; i < edge->atoms.count; ++i) {
    const SvAtom* atom = edge->atoms.items[i];
    bind_edge_slots(m, edge, atom, key);
    if (sv_is_about_value(atom)) {
      const SvShape owner = {.sort = SV_SORT_EDGE, .parts = {edge->variable}};
      SV_APPEND(t->arena, &m->details, (Detail){atom, owner, .edge = edge});
    }
  }
}

static void bind_fixed_terms(Match* m, const SvAtom* atom) {
  for (size_t i = 0; i < 3; ++i) {
    const SvTerm* fixed = sv_fixed_term(m->t, atom, i);
    if (fixed && sv_is_variable(atom->pattern->terms[i])) {
      require(m, &m->outline.conditions,
              unify(m, atom->pattern->terms[i], sv_constant_shape(m->t, fixed)));
    }
  }
}

static SvProperty property_of(const Match* m, const Detail* detail) {
  return sv_property(m->t, detail->owner.parts[0], detail->atom->key);
}

static SvCypherList* conditions_on(Match* m, const Detail* detail) {
  return detail->node ? &detail->node->conditions : &m->outline.conditions;
}

static void note_seek(const Detail* detail) {
  if (detail->node) {
    detail->node->sought     = true;
    detail->node->sought_key = detail->atom->key;
  }
}

/// A test of a whole property that holds at least where its value passes the filters to come.
static const SvCypher* early_filter(Match* m, const Detail* detail, SvProperty property) {
  SvTranslator*    t        = m->t;
  const size_t     before   = t->number_tests;
  const SvVariable variable = detail->atom->at[SV_SLOT_VALUE]->variable;
  SvShape          shape    = sv_slot_shape(t, detail->atom, SV_SLOT_VALUE);
  SvScope          scope    = {0};
  const SvCypher*  all      = sv_cypher_true;
  shape.parts[0]            = property.indexed;
  sv_scope_set(&scope, variable, sv_binding(shape, false, t->arena), t->arena);
  for (size_t i = 0; i < m->context.restrictions.count; ++i) {
    const SvCypher* test = sv_early_condition(t, m->context.restrictions.items[i].expr, &scope);
    all                  = test ? sv_range(t, property.indexed, all, test) : all;
  }
  sv_note_seek(t, property, before);
  return sv_or_list(t, property, all);
}

/// Adds to the MATCH what can be said of a property whose key is given.
static void test_property(Match* m, const Detail* detail) {
  SvTranslator*     t        = m->t;
  const SvAtom*     atom     = detail->atom;
  const SvNameRule* rule     = sv_name_rule(&t->config->property_names, atom->key);
  const SvProperty  property = property_of(m, detail);
  const SvTermList* given    = given_terms(m, atom->at[SV_SLOT_VALUE]);
  if (rule->only_on.count && detail->node) {
    sv_require_label(&m->outline, detail->node, rule->only_on);
  } else if (rule->only_on.count) {
    sv_require_type(&m->outline, detail->edge, rule->only_on);
  }
  const SvCypher* test = NULL;
  if (!given) {
    test = early_filter(m, detail, property);
  } else if (sv_is_variable(atom->at[SV_SLOT_VALUE])) {
    test = sv_property_seek(t, property, sv_values_of(t, *given, rule->form));
  } else {
    test = sv_property_has(t, property, sv_values_of(t, *given, rule->form));
  }
  if (test != sv_cypher_true || sv_values_for(&m->context, atom->at[SV_SLOT_VALUE])) {
    note_seek(detail);
  } else if (detail->node && !detail->node->sought) {
    detail->node->sought_key = atom->key;
  }
  require(m, conditions_on(m, detail),
          test != sv_cypher_true ? test : SV_TEST(t->arena, "%0 IS NOT NULL", property.indexed));
}

static void test_detail(Match* m, const Detail* detail) {
  const SvTermList* labels = given_terms(m, detail->atom->at[SV_SLOT_LABEL]);
  if (labels && labels->count <= MOST_NAMES) {
    sv_require_label(&m->outline, detail->node, names_of(m, &m->t->config->labels, labels));
  } else if (detail->atom->key.length) {
    test_property(m, detail);
  }
}

/// Applies the filters to come that read only nodes, edges and their names.
static void apply_restrictions(Match* m) {
  for (size_t i = 0; i < m->context.restrictions.count; ++i) {
    const SvExpr*   expr = m->context.restrictions.items[i].expr;
    const SvCypher* test =
        sv_block_is_settled(m->block, expr) ? NULL : sv_early_condition(m->t, expr, &m->scope);
    if (test) {
      require(m, &m->outline.conditions, test);
      SV_APPEND(m->t->arena, &m->block->settled, expr);
    }
  }
}

/// Gives a row for each label or key of the detail's owner that is in the view. Returns that name.
static const SvCypher* expand_names(Match* m, const Detail* detail, SvSlot slot) {
  SvTranslator*   t     = m->t;
  const SvAtom*   atom  = detail->atom;
  const SvCypher* owner = detail->owner.parts[0];
  const SvCypher* name =
      slot == SV_SLOT_LABEL
          ? sv_block_unwind(m->block, SV_CYPHER(t->arena, "labels(%0)", owner),
                            SV_TEXT("node_label"))
          : sv_block_unwind(m->block, SV_CYPHER(t->arena, "keys(%0)", owner), SV_TEXT("k"));
  SvShape shape  = sv_slot_shape(t, atom, slot);
  shape.parts[0] = sv_name_part(t, atom->family, name, &detail->owner);
  if (!sv_covers_all(atom->family)) {
    sv_block_filter(m->block, SV_TEST(t->arena, "@0 IS NOT NULL", shape.parts[0]));
  }
  sv_block_filter(m->block, unify(m, atom->at[slot], shape));
  return name;
}

/// Whether the client can be sent the whole property for `term`, and take a list apart itself.
static bool goes_straight_out(const Match* m, const SvTerm* term) {
  size_t uses = 0;
  for (size_t i = 0; i < m->atoms.count; ++i) {
    const SvOccurrenceList places = sv_occurrences(m->t, &m->atoms.items[i]);
    for (size_t k = 0; k < places.count; ++k) {
      uses += places.items[k].variable == term->variable;
    }
  }
  return uses == 1 && sv_variables_has(&m->context.only_output, term->variable) &&
         !sv_scope_find(m->context.outer, term->variable);
}

static void expand_value(Match* m, const Detail* detail, const SvCypher* property) {
  SvTranslator* t     = m->t;
  const SvTerm* term  = detail->atom->at[SV_SLOT_VALUE];
  SvShape       shape = sv_slot_shape(t, detail->atom, SV_SLOT_VALUE);
  const bool    loose = m->context.as_set || (detail->repeats && m->distinct);
  if (!(detail->repeats && m->distinct) && goes_straight_out(m, term)) {
    shape.parts[0] = property;
    shape.spread   = SV_SPREAD_REQUIRED;
  } else {
    shape.parts[0] = sv_block_unwind(m->block, sv_elements(t, property, !loose),
                                     sv_variable_name(t, term->variable));
  }
  sv_block_filter(m->block, unify(m, term, shape));
}

static void expand(Match* m, const Detail* detail) {
  SvTranslator* t     = m->t;
  const SvAtom* atom  = detail->atom;
  const SvTerm* value = atom->at[SV_SLOT_VALUE];
  if (sv_is_variable(atom->at[SV_SLOT_LABEL])) {
    expand_names(m, detail, SV_SLOT_LABEL);
  }
  if (!value || (atom->key.length && sv_is_constant(value))) {
    return;
  }
  const SvProperty property =
      atom->key.length ? property_of(m, detail)
                       : sv_dynamic_property(t, detail->owner.parts[0],
                                             expand_names(m, detail, SV_SLOT_PROPERTY_NAME));
  if (sv_is_variable(value)) {
    expand_value(m, detail, property.stored);
  } else {
    const SvValueList values =
        sv_values_of(t, sv_only_term(value, t->arena), atom->family.example->form);
    sv_block_filter(m->block, sv_property_has(t, property, values));
  }
}

static bool merges_names(const SvAtom* atom) {
  return (sv_is_variable(atom->at[SV_SLOT_LABEL]) ||
          sv_is_variable(atom->at[SV_SLOT_PROPERTY_NAME])) &&
         sv_names_may_merge(atom->family);
}

static bool may_repeat(SvAtomList atoms) {
  for (size_t i = 0; i < atoms.count; ++i) {
    if (merges_names(&atoms.items[i])) {
      return true;
    }
  }
  return sv_has_anonymous_edge(atoms);
}

static void keep(Match* m, SvProjection* projection, const SvCypher* variable) {
  if (sv_cypher_list_has(&m->block->visible, variable)) {
    sv_project(m->block, projection, variable, SV_TEXT(""));
  }
}

/// Whether the parts of `shape` can be computed from the variables that `projection` keeps.
static bool outlives(const Match* m, const SvShape* shape, const SvProjection* projection) {
  for (size_t i = 0; i < m->block->visible.count; ++i) {
    const SvCypher* variable = m->block->visible.items[i];
    for (size_t k = 0; k < sv_part_count(shape->sort); ++k) {
      if (!sv_cypher_list_has(&projection->values, variable) &&
          sv_cypher_mentions(shape->parts[k], variable)) {
        return false;
      }
    }
  }
  return true;
}

static void write_distinct(Match* m, SvCypherList before) {
  SvProjection projection = {0};
  for (size_t i = 0; i < before.count; ++i) {
    keep(m, &projection, before.items[i]);
  }
  for (size_t i = 0; i < m->outline.nodes.count; ++i) {
    keep(m, &projection, m->outline.nodes.items[i]->variable);
  }
  for (size_t i = 0; i < m->outline.edges.count; ++i) {
    if (m->outline.edges.items[i]->identified) {
      keep(m, &projection, m->outline.edges.items[i]->variable);
    }
  }
  const SvProjection entities = projection;
  for (size_t i = 0; i < m->scope.count; ++i) {
    SvBound* bound = &m->scope.items[i];
    if (!outlives(m, &bound->binding.shapes.items[0], &entities)) {
      bound->binding = sv_project_binding(m->t, m->block, &projection, *bound, true);
    }
  }
  sv_block_with(m->block, &projection, true);
}

static void write_first_stage(Match* m) {
  for (size_t i = 0; i < m->outline.nodes.count; ++i) {
    bind_node(m, m->outline.nodes.items[i]);
  }
  for (size_t i = 0; i < m->outline.edges.count; ++i) {
    bind_edge(m, m->outline.edges.items[i]);
  }
  for (size_t i = 0; i < m->atoms.count; ++i) {
    const SvAtom* atom = &m->atoms.items[i];
    bind_fixed_terms(m, atom);
    if (!sv_is_about_edge(atom)) {
      SvOutlineNode* node  = sv_outline_node(&m->outline, atom->at[SV_SLOT_NODE]);
      const SvShape  owner = {.sort = SV_SORT_NODE, .parts = {node->variable}};
      SV_APPEND(m->t->arena, &m->details, (Detail){atom, owner, .node = node});
    }
  }
  // Labels go first, so that they make the same labels in `sv:onlyOn` needless.
  for (int values = 0; values < 2; ++values) {
    for (size_t i = 0; i < m->details.count; ++i) {
      if (sv_is_about_value(m->details.items[i].atom) == values) {
        test_detail(m, &m->details.items[i]);
      }
    }
  }
  apply_restrictions(m);
  sv_outline_write(&m->outline);
}

static void expand_details(Match* m, bool repeating) {
  for (size_t i = 0; i < m->details.count; ++i) {
    Detail* detail  = &m->details.items[i];
    detail->repeats = merges_names(detail->atom) || (detail->edge && !detail->edge->identified);
    if (detail->repeats == repeating) {
      expand(m, detail);
    }
  }
}

SvScope sv_match(SvTranslator* t, SvBlock* block, SvAtomList atoms, SvContext context) {
  Match m = {t, block, context, atoms, .distinct = !context.as_set && may_repeat(atoms)};
  if (m.distinct && block->repeats) { // The DISTINCT must see one earlier row at a time
    SvBranch only = {.block = sv_block_nested(block)};
    only.scope    = sv_match(t, only.block, atoms, context);
    return sv_unite(t, block, &only, 1, context, SV_UNITE_ALL);
  }
  const SvCypherList before = block->visible;
  m.outline                 = sv_outline(t, block, &context, atoms);
  write_first_stage(&m);
  expand_details(&m, true);
  if (m.distinct) {
    write_distinct(&m, before);
  }
  expand_details(&m, false);
  return m.scope;
}
