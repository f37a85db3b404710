// The clauses after a MATCH that give a row for each label, key and value.
#include "cypher/emit/assume.h"
#include "cypher/emit/details.h"
#include "cypher/emit/names.h"
#include "cypher/emit/operators.h"
#include "cypher/emit/terms.h"
#include "cypher/emit/values.h"
#include "sparql/variables.h"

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
    const SvBound bound = {atom->at[slot]->variable, sv_binding(shape, false, e->arena)};
    shape               = sv_store(e, m->block, bound).shapes.items[0];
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
  const bool      is_value = detail->sorted || sv_goes_straight_out(m, detail);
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
         !sv_goes_straight_out(m, detail) && !m->e->known && sv_may_doubt(m->e, SV_DOUBT_USUAL);
}

/// The property of `detail`, or null where it is not in the view.
static const SvCypher* read_property(SvMatch* m, const SvDetail* detail) {
  const SvCypher* property = sv_detail_property(m, detail).stored;
  SvChoice        read     = {0};
  sv_choice_add(m->e->arena, &read, sv_detail_coverage(m, detail),
                reads_in_place(m, detail) ? sv_assume_single(m->e, property) : property);
  return sv_choice_end(m->e->arena, read);
}

/// Checks, in one clause, the types that are assumed. What follows reads the checked values, so
/// Neo4j cannot drop a row for a value before it has seen that the value is of its type.
static void check_types(SvMatch* m, bool repeating) {
  SvEmitter*   e     = m->e;
  SvCypherList items = {0};
  for (size_t i = 0; i < m->details.count; ++i) {
    SvDetail* detail = &m->details.items[i];
    if (detail->is_typed && sv_detail_repeats(detail) == repeating) {
      const SvShape shape = sv_assumed_shape(sv_value_shape(detail->whole, 0), &detail->values);
      detail->whole =
          sv_block_declare(m->block, sv_term_name(e, detail->atom->at[SV_SLOT_VALUE], "value"));
      SV_APPEND(e->arena, &items,
                sv_cypher_as(e->arena, sv_assume_type(e, &shape, shape.parts[0]), detail->whole));
    }
  }
  sv_block_extend(m->block, items);
}

/// Reads, in one clause, the properties with given keys that variables stand for.
static void read_properties(SvMatch* m, bool repeating) {
  SvCypherList items = {0};
  for (size_t i = 0; i < m->details.count; ++i) {
    SvDetail* detail = &m->details.items[i];
    if (sv_detail_repeats(detail) != repeating || detail->is_scalar || !detail->atom->key.length ||
        !sv_is_variable(detail->atom->at[SV_SLOT_VALUE])) {
      continue;
    }
    detail->is_typed &=
        !reads_in_place(m, detail) && !detail->sorted && !sv_goes_straight_out(m, detail);
    detail->whole = read_property(m, detail);
    if (!(detail->tested && sv_goes_straight_out(m, detail)) && !reads_in_place(m, detail) &&
        (detail->sorted || !sv_is_known_without(m, detail, SV_TRAIT_REPEATS))) {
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
  if (sv_is_known_without(m, detail, may_repeat ? 0 : SV_TRAIT_REPEATS)) {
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
  SvShape       shape = sv_detail_shape(m, detail);
  shape.parts[0]      = detail->whole;
  if (detail->sorted) {
    shape.sorted = shape.by_code_point = true;
    sv_block_filter(m->block,
                    m->context.has_ties ? sv_assume_no_near_tie(e, detail->whole) : sv_cypher_true);
  } else if (sv_goes_straight_out(m, detail)) {
    shape.spread = SV_SPREAD_REQUIRED;
    sv_block_filter(m->block, detail->tested ? sv_cypher_true
                                             : SV_TEST(e->arena, "@0 IS NOT NULL", detail->whole));
  } else if (detail->is_typed || (detail->atom->key.length && reads_in_place(m, detail))) {
    shape               = detail->is_typed ? sv_assumed_shape(shape, &detail->values) : shape;
    shape.by_code_point = true;
    sv_block_filter(m->block, SV_TEST(e->arena, "@0 IS NOT NULL", shape.parts[0]));
  } else if (detail->atom->key.length || !sv_is_known_without(m, detail, SV_TRAIT_LIST)) {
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
  detail->whole =
      sv_goes_straight_out(m, detail) || sv_is_known_without(m, detail, SV_TRAIT_REPEATS)
          ? property.stored
          : store(m, detail, property.stored, &items);
  sv_block_extend(m->block, items);
  expand_value(m, detail);
}

void sv_expand_details(SvMatch* m, bool repeating) {
  read_properties(m, repeating);
  check_types(m, repeating);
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
