// Equality and the relations (section 17.3, and section 4.4.7 of the RDF-star report).
#include "sparql/expr/builtins.h"

static SvTruth equal(const SvTerm* a, const SvTerm* b);

static SvTruth equal_triples(const SvTriple* a, const SvTriple* b) {
  SvTruth result = SV_TRUE;
  for (size_t i = 0; i < 3 && result != SV_FALSE; ++i) {
    const SvTruth truth = equal(a->terms[i], b->terms[i]);
    result              = truth == SV_TRUE ? result : truth;
  }
  return result;
}

static SvTruth equal(const SvTerm* a, const SvTerm* b) {
  if (a->kind == SV_TERM_TRIPLE && b->kind == SV_TERM_TRIPLE) {
    return equal_triples(&a->triple, &b->triple);
  }
  if (a->kind != SV_TERM_LITERAL || b->kind != SV_TERM_LITERAL || sv_has_language(a) ||
      sv_has_language(b) || (sv_is_simple_literal(a) && sv_is_simple_literal(b))) {
    return sv_truth(sv_term_equals(a, b));
  }
  const SvXsdValue x = sv_xsd_value(a);
  const SvXsdValue y = sv_xsd_value(b);
  if (x.kind == SV_XSD_KIND_NONE || y.kind == SV_XSD_KIND_NONE) {
    // Two spellings of a value that we do not know may still be the same value.
    return sv_term_equals(a, b) ? SV_TRUE : SV_TYPE_ERROR;
  }
  return sv_truth(sv_xsd_comparable(&x, &y) && sv_xsd_compare(&x, &y) == SV_EQUAL);
}

const SvTerm* sv_call_equal(const SvCall* call) {
  const SvTruth truth = equal(call->args[0], call->args[1]);
  return truth == SV_TYPE_ERROR ? NULL : sv_boolean_result(truth == sv_truth(call->variant));
}

const SvTerm* sv_call_same_term(const SvCall* call) {
  return sv_boolean_result(sv_term_equals(call->args[0], call->args[1]));
}

const SvTerm* sv_call_in(const SvCall* call) {
  const SvTerm* tested = sv_call_argument(call, 0);
  SvTruth       result = SV_FALSE;
  for (size_t i = 1; i < call->count && result != SV_TRUE; ++i) {
    const SvTerm* member = tested ? sv_call_argument(call, i) : NULL;
    const SvTruth truth  = member ? equal(tested, member) : SV_TYPE_ERROR;
    result               = truth == SV_FALSE ? result : truth;
  }
  return sv_truth_result(result);
}

static SvTruth is_one_of(SvOrdering ordering, unsigned relations) {
  const SvRelation relation =
      ordering == SV_EQUAL ? SV_IF_EQUAL : (ordering < SV_EQUAL ? SV_IF_LESS : SV_IF_GREATER);
  return sv_truth(relations & relation);
}

static SvTruth relate(const SvTerm* a, const SvTerm* b, unsigned relations) {
  if (a->kind == SV_TERM_TRIPLE && b->kind == SV_TERM_TRIPLE) {
    size_t i = 0;
    while (i < 2 && equal(a->triple.terms[i], b->triple.terms[i]) == SV_TRUE) {
      ++i;
    }
    return relate(a->triple.terms[i], b->triple.terms[i], relations);
  }
  if (sv_same_language(a, b)) {
    const int order = sv_text_compare(a->text, b->text);
    return is_one_of(SV_ORDERING(order, 0), relations);
  }
  const SvXsdValue x = sv_xsd_value(a);
  const SvXsdValue y = sv_xsd_value(b);
  if (!sv_xsd_comparable(&x, &y)) {
    return sv_term_equals(a, b) ? is_one_of(SV_EQUAL, relations) : SV_TYPE_ERROR;
  }
  const SvOrdering ordering = sv_xsd_compare(&x, &y);
  if (ordering == SV_UNORDERED) {
    // NaN is known to be in no relation, whereas the order of two times may just be unknown.
    return x.kind == SV_XSD_KIND_NUMBER ? SV_FALSE : SV_TYPE_ERROR;
  }
  return is_one_of(ordering, relations);
}

const SvTerm* sv_call_relation(const SvCall* call) {
  return sv_truth_result(relate(call->args[0], call->args[1], (unsigned)call->variant));
}
