// What a MATCH tests of the labels and properties of its nodes and edges.
#include "cypher/emit/assume.h"
#include "cypher/emit/details.h"
#include "cypher/emit/expr/compare.h"
#include "cypher/emit/expr/weaker.h"
#include "cypher/emit/terms.h"
#include "cypher/emit/values.h"

static SvScope scope_of(const SvMatch* m, const SvDetail* detail, SvShape shape) {
  SvScope scope = {0};
  sv_scope_set(&scope, detail->atom->at[SV_SLOT_VALUE]->variable,
               sv_binding(shape, false, m->e->arena), m->e->arena);
  return scope;
}

/// A test of `shape` that holds at least where it passes the filters to come. `also` gets the types
/// of the lists that sv_or_list() must add.
static const SvCypher* seek_filters(SvMatch* m, const SvDetail* detail, SvShape shape,
                                    unsigned* also) {
  SvEmitter*       e        = m->e;
  const SvProperty property = sv_detail_property(m, detail);
  const SvScope    scope    = scope_of(m, detail, shape);
  const SvCypher*  all      = sv_cypher_true;
  const bool       cached =
      property.stored == property.indexed; // Or else a second test could misread a number
  for (size_t i = 0; i < m->context.restrictions.count && (cached || all == sv_cypher_true); ++i) {
    const SvExpr*   filter = m->context.restrictions.items[i].expr;
    const SvCypher* test   = sv_early_condition(e, m->block, filter, &scope);
    if (!test && (test = sv_weaker_seek(e, filter, &scope))) {
      *also = 1U << SV_VALUE_INTEGER; // For byte arrays
    }
    all = test ? sv_range(e, shape.parts[0], all, test) : all;
  }
  return all;
}

/// The same as one range for the datetimes with an offset and one for those without, which an index
/// keeps apart. NULL unless the filters only compare the value with datetimes.
static const SvCypher* seek_date_times(SvMatch* m, const SvDetail* detail, SvShape shape) {
  const SvScope   scope = scope_of(m, detail, shape);
  const SvCypher* any   = sv_cypher_false;
  for (unsigned type = SV_MAY_BE_LOCAL; type <= SV_MAY_BE_ZONED; type <<= 1U) {
    const SvCypher* all = sv_cypher_true;
    for (size_t i = 0; i < m->context.restrictions.count && shape.types & type; ++i) {
      const SvCypher* test =
          sv_date_time_bound(m->e, m->context.restrictions.items[i].expr, &scope, type);
      all = test ? sv_range(m->e, shape.parts[0], all, test) : all;
    }
    any = shape.types & type ? sv_cypher_or(m->e->arena, any, all) : any;
  }
  return sv_cypher_is_leaf(any) ? NULL : any;
}

/// A test of a whole property that holds at least where its value passes the filters to come. An
/// index can answer it.
static const SvCypher* early_seek(SvMatch* m, const SvDetail* detail, SvProperty property) {
  const size_t before  = m->e->number_tests;
  SvShape      shape   = sv_detail_shape(m, detail);
  unsigned     also    = 0;
  shape.parts[0]       = property.indexed;
  const SvCypher* test = seek_date_times(m, detail, shape);
  test                 = test ? test : seek_filters(m, detail, shape, &also);
  sv_note_seek(m->e, property, before);
  return sv_or_list(m->e, property, test, also);
}

/// The filters to come that read only the value of `detail`, for the type that it is assumed to
/// have. This is much shorter than early_seek(), and exact.
static const SvCypher* early_filter(SvMatch* m, const SvDetail* detail, SvProperty property) {
  SvEmitter* e          = m->e;
  SvShape    shape      = sv_assumed_shape(sv_detail_shape(m, detail), &detail->values);
  shape.parts[0]        = property.stored;
  const SvScope   scope = scope_of(m, detail, shape);
  const SvCypher* all   = sv_cypher_true;
  for (size_t i = 0; i < m->context.restrictions.count; ++i) {
    const SvExpr*   filter = m->context.restrictions.items[i].expr;
    const SvCypher* test   = sv_early_condition(e, m->block, filter, &scope);
    if (test && test != sv_cypher_true) {
      all = sv_range(e, property.stored, all, test);
      SV_APPEND(e->arena, &m->block->settled, filter);
    }
  }
  return all == sv_cypher_true ? all : sv_assume_type(e, &shape, all);
}

static void require_owner(SvMatch* m, SvDetail* detail) {
  const SvTextList only_on = detail->covered ? (SvTextList){0} : sv_detail_rule(m, detail)->only_on;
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
  const SvProperty  property = sv_detail_property(m, detail);
  const SvTermList* given    = sv_given_terms(m, value);
  const bool        is_seek =
      given || !detail->is_typed || (detail->atom->is_start && detail->atom->has_index);
  const SvCypher* test = NULL;
  if (!given) {
    test = (is_seek ? early_seek : early_filter)(m, detail, property);
  } else {
    const SvValueList values = sv_values_of(e, *given, sv_detail_rule(m, detail)->form);
    test = (sv_is_variable(value) ? sv_property_seek : sv_property_has)(e, property, values);
  }
  if (test == sv_cypher_true && !sv_values_for(&m->context, value)) {
    return false;
  }
  if (is_seek || detail->edge || (detail->atom->is_start && !detail->node->labels.count)) {
    require_owner(m, detail);
  }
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
  const bool alone     = !m->outline.edges.count;
  const bool is_tested = alone && sv_goes_straight_out(m, detail);
  if (detail->edge || is_tested ||
      (!detail->node->known && !detail->node->labels.count && (alone || !selective))) {
    require_owner(m, detail);
  }
  if (detail->node && alone && !detail->node->sought) {
    detail->node->sought_key = detail->atom->key;
    if (is_tested) {
      require_test(m, detail,
                   SV_TEST(m->e->arena, "%0 IS NOT NULL", sv_detail_property(m, detail).indexed));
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
         sv_detail_rule(m, detail)->form.kind == SV_FORM_NATURAL &&
         !sv_values_for(&m->context, m->context.leader);
}

/// Whether to check that an index has the values of `detail` in SPARQL's order. Without an index,
/// that check would read them all once more.
static bool is_worth_sorting(const SvMatch* m, const SvDetail* detail) {
  return sv_may_doubt(m->e, SV_DOUBT_ORDER) && (!detail->is_typed || detail->atom->has_index);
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
  const SvShape shape = sv_detail_shape(m, detail);
  const bool    given = sv_given_terms(m, detail->atom->at[SV_SLOT_VALUE]) != NULL;
  return detail->atom->key.length && sv_is_known_without(m, detail, SV_TRAIT_LIST) &&
         (shape.types & SV_MAY_BE_NUMBER) != SV_MAY_BE_NUMBER &&
         !(given && sv_may_have(&shape, SV_TRAIT_OFFSET)) &&
         !sv_text_list_has(&m->e->uncached, detail->atom->key);
}

/// Whether a constraint keeps the nodes of `detail` from sharing a value.
static bool is_unique(const SvMatch* m, const SvDetail* detail) {
  const SvSurvey* known = m->e->known;
  for (size_t i = 0; known && detail->node && i < known->indexes.count; ++i) {
    SvIndexSurvey index = known->indexes.items[i];
    if (index.is_unique && !index.on_edges && index.keys.count == 1 &&
        sv_text_equals(index.keys.items[0], detail->atom->key) &&
        sv_groups_within(
            known, detail->node->groups,
            sv_groups_with_label(known, (SvTextList){&index.owner, 1, 1}, m->e->arena))) {
      return true;
    }
  }
  return false;
}

static void bind_scalar(SvMatch* m, SvDetail* detail, bool always_there) {
  const SvTerm* term  = detail->atom->at[SV_SLOT_VALUE];
  const bool    given = sv_is_constant(term) || (sv_values_for(&m->context, term) &&
                                              !sv_scope_find(&m->scope, term->variable) &&
                                              !sv_scope_find(m->context.outer, term->variable));
  SvShape       shape = sv_detail_shape(m, detail);
  shape.parts[0]      = sv_detail_property(m, detail).indexed;
  // Values of different types are different to a constraint, but may give one term.
  shape.is_unique =
      (shape.types == SV_MAY_BE_STRING || shape.types == SV_MAY_BE_INTEGER) && is_unique(m, detail);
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

/// Asks an outdated survey about the values of `detail`. Returns whether to assume their types.
static bool is_typed(const SvMatch* m, SvDetail* detail) {
  const SvSurvey* survey = m->e->planner->facts.survey;
  const SvAtom*   atom   = detail->atom;
  if (!survey || m->e->known || atom->is_unlikely || !atom->key.length ||
      !sv_is_variable(atom->at[SV_SLOT_VALUE])) {
    return false;
  }
  detail->values = detail->edge ? sv_edge_values(survey, atom->found.types, atom->key)
                                : sv_node_values(survey, atom->found.sources, atom->key);
  return sv_may_assume_type(m->e, &detail->values);
}

/// Those with one label come first, since that label may make the others' tests needless.
static void test_presences(SvMatch* m, bool selective) {
  for (int round = 0; round < 2; ++round) {
    for (size_t i = 0; i < m->details.count; ++i) {
      SvDetail* detail = &m->details.items[i];
      if (detail->atom->key.length && !detail->is_scalar && !detail->tested &&
          (sv_detail_rule(m, detail)->only_on.count > 1) == round) {
        test_presence(m, detail, selective);
      }
    }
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
    detail->is_typed        = is_typed(m, detail);
    if (detail->is_scalar) {
      bind_scalar(m, detail, always_there);
    } else if (detail->atom->key.length) {
      selective |= test_value(m, detail);
    }
  }
  test_presences(m, selective);
  for (size_t i = 0; i < m->details.count; ++i) {
    SvDetail* detail = &m->details.items[i];
    detail->sorted   = !detail->is_scalar && could_lead(m, detail) && is_worth_sorting(m, detail);
    if (detail->sorted) {
      sv_assume_sorted(m->e, detail->node->labels, detail->atom->key);
      require_test(m, detail,
                   SV_TEST(m->e->arena, SV_CYPHER_EXISTS, sv_detail_property(m, detail).indexed));
    }
  }
}
