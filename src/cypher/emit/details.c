// What is asked of a detail both while its owner is found and when it is read.
#include "cypher/emit/details.h"
#include "cypher/emit/names.h"
#include "sparql/variables.h"

SvProperty sv_detail_property(const SvMatch* m, const SvDetail* detail) {
  return sv_property(m->e, detail->owner.parts[0], detail->atom->key);
}

const SvNameRule* sv_detail_rule(const SvMatch* m, const SvDetail* detail) {
  return sv_name_rule(&m->e->config->property_names, detail->atom->key);
}

SvShape sv_detail_shape(const SvMatch* m, const SvDetail* detail) {
  SvShape shape = sv_shape_of(sv_slot_terms(m->e->planner, detail->atom, SV_SLOT_VALUE));
  if (m->e->known) {
    shape.types         = sv_types_of(detail->values.types);
    shape.never         = ~detail->values.traits;
    shape.magnitude     = detail->values.magnitude > 1 ? detail->values.magnitude : 1;
    shape.by_code_point = !(detail->values.traits & SV_TRAIT_LIST);
  }
  return shape;
}

bool sv_is_known_without(const SvMatch* m, const SvDetail* detail, unsigned traits) {
  return m->e->known && !(detail->values.traits & traits) &&
         !(detail->values.types & (1U << SV_VALUE_BYTES));
}

bool sv_detail_repeats(const SvDetail* detail) {
  return sv_merges_names(detail->atom) || (detail->edge && !detail->edge->identified);
}

bool sv_goes_straight_out(const SvMatch* m, const SvDetail* detail) {
  const SvTerm* term = detail->atom->at[SV_SLOT_VALUE];
  if (!sv_is_variable(term) || (m->distinct && sv_detail_repeats(detail))) {
    return false;
  }
  return sv_uses_of(m, term->variable) == 1 &&
         sv_variables_has(&m->context.only_output, term->variable) &&
         !sv_scope_find(m->context.outer, term->variable);
}

const SvCypher* sv_detail_coverage(const SvMatch* m, const SvDetail* detail) {
  const SvNameRule* rule    = sv_detail_rule(m, detail);
  bool              covered = detail->covered;
  for (size_t i = 0; detail->node && i < detail->node->labels.count; ++i) {
    covered |= sv_text_list_has(&rule->only_on, detail->node->labels.items[i]);
  }
  return covered ? sv_cypher_true : sv_owner_is_covered(m->e, rule, &detail->owner);
}
