// The labels and properties of a match.
#include "cypher/emit/assume.h"
#include "cypher/emit/expr/compare.h"
#include "cypher/emit/expr/weaker.h"
#include "cypher/emit/matching.h"
#include "cypher/emit/names.h"
#include "cypher/emit/properties.h"
#include "cypher/emit/terms.h"
#include "cypher/emit/values.h"
#include "sparql/variables.h"

static SvProperty property_of(const SvMatch* m, const SvDetail* detail) {
  return sv_property(m->e, detail->owner.parts[0], detail->atom->key);
}

static const SvNameRule* rule_of(const SvMatch* m, const SvDetail* detail) {
  return sv_name_rule(&m->e->config->property_names, detail->atom->key);
}

/// The shape, without its part, of the values of `detail`.
static SvShape value_shape(const SvMatch* m, const SvDetail* detail) {
  SvShape shape = sv_shape_of(sv_slot_terms(m->e->planner, detail->atom, SV_SLOT_VALUE));
  if (m->e->known) {
    shape.types         = sv_types_of(detail->values.types);
    shape.never         = ~detail->values.traits;
    shape.magnitude     = detail->values.magnitude > 1 ? detail->values.magnitude : 1;
    shape.by_code_point = !(detail->values.traits & SV_TRAIT_LIST);
  }
  return shape;
}

/// Whether it is known that no value of `detail` is a byte array or has one of `traits`.
static bool is_known_without(const SvMatch* m, const SvDetail* detail, unsigned traits) {
  return m->e->known && !(detail->values.traits & traits) &&
         !(detail->values.types & (1U << SV_VALUE_BYTES));
}

bool sv_detail_repeats(const SvDetail* detail) {
  return sv_merges_names(detail->atom) || (detail->edge && !detail->edge->identified);
}

/// Whether the client can be sent the whole property for a detail, and take a list apart itself.
static bool goes_straight_out(const SvMatch* m, const SvDetail* detail) {
  const SvTerm* term = detail->atom->at[SV_SLOT_VALUE];
  if (!sv_is_variable(term) || (m->distinct && sv_detail_repeats(detail))) {
    return false;
  }
  size_t uses = 0;
  for (size_t i = 0; i < m->atoms.count; ++i) {
    const SvOccurrenceList places = sv_occurrences(m->e->planner, &m->atoms.items[i]);
    for (size_t k = 0; k < places.count; ++k) {
      uses += places.items[k].variable == term->variable;
    }
  }
  return uses == 1 && sv_variables_has(&m->context.only_output, term->variable) &&
         !sv_scope_find(m->context.outer, term->variable);
}

/// A test of a whole property that holds at least where its value passes the filters to come.
static const SvCypher* early_filter(SvMatch* m, const SvDetail* detail, SvProperty property) {
  SvEmitter*       e        = m->e;
  const size_t     before   = e->number_tests;
  const SvVariable variable = detail->atom->at[SV_SLOT_VALUE]->variable;
  SvShape          shape    = value_shape(m, detail);
  SvScope          scope    = {0};
  const SvCypher*  all      = sv_cypher_true;
  const bool       cached =
      property.stored == property.indexed; // Or else a second test could misread a number
  unsigned also  = 0;
  shape.parts[0] = property.indexed;
  sv_scope_set(&scope, variable, sv_binding(shape, false, e->arena), e->arena);
  for (size_t i = 0; i < m->context.restrictions.count && (cached || all == sv_cypher_true); ++i) {
    const SvExpr*   filter = m->context.restrictions.items[i].expr;
    const SvCypher* test   = sv_early_condition(e, filter, &scope);
    if (!test && (test = sv_weaker_seek(e, filter, &scope))) {
      also = 1U << SV_VALUE_INTEGER; // For byte arrays
    }
    all = test ? sv_range(e, property.indexed, all, test) : all;
  }
  sv_note_seek(e, property, before);
  return sv_or_list(e, property, all, also);
}

static void require_owner(SvMatch* m, SvDetail* detail) {
  const SvTextList only_on = detail->covered ? (SvTextList){0} : rule_of(m, detail)->only_on;
  if (only_on.count && detail->node) {
    sv_require_label(&m->outline, detail->node, only_on);
  } else if (only_on.count) {
    sv_require_type(&m->outline, detail->edge, only_on);
  }
  detail->covered = true;
}

static void require_test(SvMatch* m, SvDetail* detail, const SvCypher* test) {
  SV_APPEND(m->e->arena, detail->node ? &detail->node->conditions : &m->outline.conditions, test);
  detail->tested = true;
}

/// Adds to the MATCH what is asked of a property's value. Returns whether anything is.
static bool test_value(SvMatch* m, SvDetail* detail) {
  SvEmitter*        e        = m->e;
  const SvTerm*     value    = detail->atom->at[SV_SLOT_VALUE];
  const SvProperty  property = property_of(m, detail);
  const SvTermList* given    = sv_given_terms(m, value);
  const SvCypher*   test     = given ? NULL : early_filter(m, detail, property);
  if (given) {
    const SvValueList values = sv_values_of(e, *given, rule_of(m, detail)->form);
    test = (sv_is_variable(value) ? sv_property_seek : sv_property_has)(e, property, values);
  }
  if (test == sv_cypher_true && !sv_values_for(&m->context, value)) {
    return false;
  }
  require_owner(m, detail);
  require_test(m, detail, test);
  detail->filtered = true;
  if (detail->node) {
    detail->node->sought     = true;
    detail->node->sought_key = detail->atom->key;
  }
  return true;
}

/// Adds to the MATCH what helps to find the owners of a property that may have any value. Where
/// something else is `selective`, a test of it would only run for more rows than its reading does.
static void test_presence(SvMatch* m, SvDetail* detail, bool selective) {
  const bool alone = !m->outline.edges.count;
  if (detail->edge || alone || !selective) {
    require_owner(m, detail);
  }
  if (detail->node && alone && !detail->node->sought) {
    detail->node->sought_key = detail->atom->key;
    if (goes_straight_out(m, detail)) {
      require_test(m, detail,
                   SV_TEST(m->e->arena, "%0 IS NOT NULL", property_of(m, detail).indexed));
    }
  }
}

/// Whether the rows that count are those with the least or the greatest values of `detail` among
/// many nodes of a label, so that an index could give just those.
static bool could_lead(const SvMatch* m, const SvDetail* detail) {
  return detail->node && detail->node->labels.count && !detail->node->sought &&
         !m->outline.edges.count && !m->distinct && !sv_block_has_rows(m->block) &&
         detail->atom->key.length && sv_is_variable(m->context.leader) &&
         sv_term_equals(detail->atom->at[SV_SLOT_VALUE], m->context.leader) &&
         rule_of(m, detail)->form.kind == SV_FORM_NATURAL &&
         !sv_values_for(&m->context, m->context.leader);
}

void sv_label_details(SvMatch* m) {
  for (size_t i = 0; i < m->details.count; ++i) {
    const SvDetail*   detail = &m->details.items[i];
    const SvTermList* labels = sv_given_terms(m, detail->atom->at[SV_SLOT_LABEL]);
    if (labels && labels->count <= SV_MOST_NAMES) {
      sv_require_label(&m->outline, detail->node, sv_names_of(m, &m->e->config->labels, labels));
    }
  }
  for (size_t i = 0; m->e->known && i < m->details.count; ++i) {
    const SvDetail*  detail = &m->details.items[i];
    const SvTextList types  = detail->atom->found.types;
    if (detail->node && !detail->node->known && detail->atom->start_labels.count) {
      sv_require_label(&m->outline, detail->node, detail->atom->start_labels);
    } else if (detail->edge && !detail->edge->known && types.count <= SV_MOST_NAMES) {
      sv_require_type(&m->outline, detail->edge, types);
    }
  }
}

/// Asks a current survey about the values of `detail`. Returns whether each owner has one.
static bool look_up(SvMatch* m, SvDetail* detail) {
  const SvSurvey* known = m->e->known;
  const SvText    key   = detail->atom->key;
  if (key.length) {
    require_owner(m, detail);
  }
  if (detail->edge) {
    detail->values = sv_edge_values(known, detail->edge->types, key);
    return detail->values.owners == sv_edge_count(known, detail->edge->types);
  }
  const SvGroups* groups = detail->node->groups;
  detail->values         = sv_node_values(known, groups, key);
  if (key.length) {
    detail->node->groups =
        sv_groups_and(groups, sv_groups_with_key(known, key, m->e->arena), m->e->arena);
  }
  return detail->values.owners == sv_groups_size(known, groups);
}

/// Whether the property can stand for its one value everywhere, also in a test that an index
/// answers.
static bool is_scalar(const SvMatch* m, const SvDetail* detail) {
  const SvShape shape = value_shape(m, detail);
  const bool    given = sv_given_terms(m, detail->atom->at[SV_SLOT_VALUE]) != NULL;
  return detail->atom->key.length && is_known_without(m, detail, SV_TRAIT_LIST) &&
         (shape.types & SV_MAY_BE_NUMBER) != SV_MAY_BE_NUMBER &&
         !(given && sv_may_have(&shape, SV_TRAIT_OFFSET)) &&
         !sv_text_list_has(&m->e->uncached, detail->atom->key);
}

static void bind_scalar(SvMatch* m, SvDetail* detail, bool always_there) {
  const SvTerm* term   = detail->atom->at[SV_SLOT_VALUE];
  const bool    given  = sv_is_constant(term) || (sv_values_for(&m->context, term) &&
                                              !sv_scope_find(&m->scope, term->variable) &&
                                              !sv_scope_find(m->context.outer, term->variable));
  SvShape       shape  = value_shape(m, detail);
  shape.parts[0]       = property_of(m, detail).indexed;
  const SvCypher* test = sv_unify(m, term, shape);
  if (given) {
    require_test(m, detail, test);
  } else if (test != sv_cypher_true) {
    SV_APPEND(m->e->arena, &m->outline.conditions, test);
  }
  // Neo4j reads an index in order only for the nodes that are said to have the property.
  if (!given && (!always_there || could_lead(m, detail))) {
    require_test(m, detail, SV_TEST(m->e->arena, SV_CYPHER_EXISTS, shape.parts[0]));
  }
  if (detail->node) {
    detail->node->sought |= given;
  }
}

void sv_test_details(SvMatch* m) {
  bool selective = false;
  for (size_t i = 0; i < m->outline.nodes.count; ++i) {
    selective |= m->outline.nodes.items[i]->sought || m->outline.nodes.items[i]->known;
  }
  for (size_t i = 0; i < m->details.count; ++i) {
    SvDetail*  detail       = &m->details.items[i];
    const bool always_there = m->e->known && sv_is_about_value(detail->atom) && look_up(m, detail);
    detail->is_scalar       = is_scalar(m, detail);
    if (detail->is_scalar) {
      bind_scalar(m, detail, always_there);
    } else if (detail->atom->key.length) {
      selective |= test_value(m, detail);
    }
  }
  for (size_t i = 0; i < m->details.count; ++i) {
    SvDetail* detail = &m->details.items[i];
    if (detail->atom->key.length && !detail->is_scalar && !detail->tested) {
      test_presence(m, detail, selective);
    }
  }
  for (size_t i = 0; i < m->details.count; ++i) {
    SvDetail* detail = &m->details.items[i];
    detail->sorted =
        !detail->is_scalar && could_lead(m, detail) && sv_may_doubt(m->e, SV_DOUBT_ORDER);
    if (detail->sorted) {
      sv_assume_sorted(m->e, detail->node->labels, detail->atom->key);
      require_test(m, detail,
                   SV_TEST(m->e->arena, SV_CYPHER_EXISTS, property_of(m, detail).indexed));
    }
  }
}

/// Gives a row for each label or key of the detail's owner that is in the view. Returns that name.
static const SvCypher* expand_names(SvMatch* m, const SvDetail* detail, SvSlot slot) {
  SvEmitter*      e     = m->e;
  const SvAtom*   atom  = detail->atom;
  const SvCypher* owner = detail->owner.parts[0];
  const SvCypher* name =
      slot == SV_SLOT_LABEL
          ? sv_block_unwind(m->block, SV_CYPHER(e->arena, "labels(%0)", owner),
                            SV_TEXT("node_label"))
          : sv_block_unwind(m->block, SV_CYPHER(e->arena, "keys(%0)", owner), SV_TEXT("k"));
  SvShape shape  = sv_shape_of(sv_slot_terms(e->planner, atom, slot));
  shape.parts[0] = sv_name_part(e, atom->family, name, &detail->owner);
  if (!sv_covers_all(atom->family)) {
    sv_block_filter(m->block, SV_TEST(e->arena, "@0 IS NOT NULL", shape.parts[0]));
  }
  sv_block_filter(m->block, sv_unify(m, atom->at[slot], shape));
  return name;
}

/// A variable for a detail's whole property, whose item of a WITH is added to `items`. Neo4j reads
/// a variable several times as fast as it reads even a cached property.
static const SvCypher* store(SvMatch* m, const SvDetail* detail, const SvCypher* property,
                             SvCypherList* items) {
  SvArena*        arena    = m->e->arena;
  const SvText    name     = sv_term_name(m->e, detail->atom->at[SV_SLOT_VALUE], "value");
  const bool      is_value = detail->sorted || goes_straight_out(m, detail);
  const SvCypher* variable =
      sv_block_declare(m->block, is_value ? name : sv_arena_concat(arena, name, SV_TEXT("_all")));
  SV_APPEND(arena, items, sv_cypher_as(arena, property, variable));
  return variable;
}

/// Whether a subquery only reads one value of a node that it is given, and assumes that to be no
/// list. It then has no clause, so an OPTIONAL or an EXISTS becomes an expression.
static bool reads_in_place(const SvMatch* m, const SvDetail* detail) {
  // Neo4j need not compute a value that nothing reads, and would then not meet a list.
  const bool is_read =
      m->context.as_set ||
      sv_variables_has(&m->context.needed, detail->atom->at[SV_SLOT_VALUE]->variable);
  return is_read && m->block->parent && !m->block->clauses.count && m->details.count == 1 &&
         !goes_straight_out(m, detail) && !m->e->known && sv_may_doubt(m->e, SV_DOUBT_USUAL);
}

/// Reads, in one clause, the properties with given keys that variables stand for.
static void read_properties(SvMatch* m, bool repeating) {
  SvEmitter*   e     = m->e;
  SvCypherList items = {0};
  for (size_t i = 0; i < m->details.count; ++i) {
    SvDetail* detail = &m->details.items[i];
    if (sv_detail_repeats(detail) != repeating || detail->is_scalar || !detail->atom->key.length ||
        !sv_is_variable(detail->atom->at[SV_SLOT_VALUE])) {
      continue;
    }
    SvChoice read = {0};
    sv_choice_add(e->arena, &read,
                  detail->covered ? sv_cypher_true
                                  : sv_owner_is_covered(e, rule_of(m, detail), &detail->owner),
                  property_of(m, detail).stored);
    detail->whole = sv_choice_end(e->arena, read);
    if (!(detail->tested && goes_straight_out(m, detail)) && !reads_in_place(m, detail) &&
        (detail->sorted || !is_known_without(m, detail, SV_TRAIT_REPEATS))) {
      detail->whole = store(m, detail, detail->whole, &items);
    }
  }
  sv_block_extend(m->block, items);
}

/// What to UNWIND for the values of a detail. Notes in their `shape` what it assumes.
static const SvCypher* elements_of(SvMatch* m, const SvDetail* detail, SvShape* shape) {
  const SvAtom* atom       = detail->atom;
  const bool    may_repeat = m->context.as_set || (m->distinct && sv_detail_repeats(detail));
  const bool    is_key     = sv_variables_has(&m->context.keys, atom->at[SV_SLOT_VALUE]->variable);
  if (is_known_without(m, detail, may_repeat ? 0 : SV_TRAIT_REPEATS)) {
    return detail->whole;
  }
  // Among all the properties of a graph, some are likely to break any assumption.
  if (!atom->key.length || (may_repeat && !is_key) || m->e->known ||
      !sv_may_doubt(m->e, SV_DOUBT_USUAL)) {
    return sv_elements(m->e, detail->whole, !may_repeat);
  }
  shape->plain         = is_key;
  shape->by_code_point = sv_variables_has(&m->context.compared, atom->at[SV_SLOT_VALUE]->variable);
  return (is_key ? sv_assume_plain_elements : sv_assume_elements)(m->e, detail->whole,
                                                                  shape->by_code_point);
}

static void expand_value(SvMatch* m, const SvDetail* detail) {
  SvEmitter*    e     = m->e;
  const SvTerm* term  = detail->atom->at[SV_SLOT_VALUE];
  SvShape       shape = value_shape(m, detail);
  shape.parts[0]      = detail->whole;
  if (detail->sorted) {
    shape.sorted = shape.by_code_point = true;
    sv_block_filter(m->block,
                    m->context.has_ties ? sv_assume_no_near_tie(e, detail->whole) : sv_cypher_true);
  } else if (goes_straight_out(m, detail)) {
    shape.spread = SV_SPREAD_REQUIRED;
    sv_block_filter(m->block, detail->tested ? sv_cypher_true
                                             : SV_TEST(e->arena, "@0 IS NOT NULL", detail->whole));
  } else if (reads_in_place(m, detail)) {
    shape.parts[0]      = sv_assume_single(e, detail->whole);
    shape.by_code_point = true;
    sv_block_filter(m->block, SV_TEST(e->arena, "@0 IS NOT NULL", shape.parts[0]));
  } else if (detail->atom->key.length || !is_known_without(m, detail, SV_TRAIT_LIST)) {
    shape.parts[0] = sv_block_unwind(m->block, elements_of(m, detail, &shape),
                                     sv_variable_name(e, term->variable));
  }
  sv_block_filter(m->block, sv_unify(m, term, shape));
}

static void expand_any_key(SvMatch* m, SvDetail* detail) {
  SvEmitter*       e        = m->e;
  const SvTerm*    value    = detail->atom->at[SV_SLOT_VALUE];
  const SvCypher*  key      = expand_names(m, detail, SV_SLOT_PROPERTY_NAME);
  const SvProperty property = sv_dynamic_property(e, detail->owner.parts[0], key);
  SvCypherList     items    = {0};
  if (!sv_is_variable(value)) {
    const SvValueList values =
        sv_values_of(e, sv_only_term(value, e->arena), detail->atom->family.example->form);
    sv_block_filter(m->block, sv_property_has(e, property, values));
    return;
  }
  detail->tested = true;
  detail->whole  = goes_straight_out(m, detail) || is_known_without(m, detail, SV_TRAIT_REPEATS)
                       ? property.stored
                       : store(m, detail, property.stored, &items);
  sv_block_extend(m->block, items);
  expand_value(m, detail);
}

void sv_expand_details(SvMatch* m, bool repeating) {
  read_properties(m, repeating);
  for (size_t i = 0; i < m->details.count; ++i) {
    SvDetail* detail = &m->details.items[i];
    if (sv_detail_repeats(detail) != repeating) {
      continue;
    }
    if (sv_is_variable(detail->atom->at[SV_SLOT_LABEL])) {
      expand_names(m, detail, SV_SLOT_LABEL);
    } else if (sv_is_variable(detail->atom->at[SV_SLOT_PROPERTY_NAME])) {
      expand_any_key(m, detail);
    } else if (detail->whole) {
      expand_value(m, detail);
    }
  }
}
