#include "sparql/expr/order.h"

#include "rdf/xsd/value.h"

#include <math.h>

enum {
  RANK_UNBOUND,
  RANK_BLANK,
  RANK_IRI,
  RANK_OTHER_LITERAL,
  RANK_MOMENT, ///< The first of the eight that moment_rank() gives
  RANK_DURATION = RANK_MOMENT + 8,
  RANK_STRING,
  RANK_BOOLEAN,
  RANK_NUMBER,
  RANK_NAN,
  RANK_TRIPLE,
};

/// Numbers of up to 15 digits differ as doubles if they differ at all.
#define DISTINCT_AS_DOUBLES 1000000000000000
#define SECONDS_PER_AVERAGE_MONTH 2629746

/// xsd:dateTime, xsd:date, xsd:time, and then the partial dates.
static int moment_rank(SvMomentKind kind) {
  static const int ranks[] = {
      [SV_MOMENT_DATE_TIME] = 0,  [SV_MOMENT_DATE] = 1, [SV_MOMENT_TIME] = 2,
      [SV_MOMENT_YEAR_MONTH] = 3, [SV_MOMENT_YEAR] = 4, [SV_MOMENT_MONTH_DAY] = 5,
      [SV_MOMENT_MONTH] = 6,      [SV_MOMENT_DAY] = 7,
  };
  return RANK_MOMENT + ranks[kind];
}

static SvSortKey number_key(const SvTerm* term, SvNumber number) {
  const double magnitude = sv_number_to_double(number);
  const bool inexact = sv_number_is_exact(number) && (number.exact.digits >= DISTINCT_AS_DOUBLES ||
                                                      number.exact.digits <= -DISTINCT_AS_DOUBLES);
  return (SvSortKey){term, isnan(magnitude) ? RANK_NAN : RANK_NUMBER, inexact,
                     .magnitude = magnitude};
}

static SvSortKey literal_key(const SvTerm* term) {
  const SvXsdValue value = sv_xsd_value(term);
  switch (value.kind) {
  case SV_XSD_KIND_NUMBER:
    return number_key(term, value.number);
  case SV_XSD_KIND_BOOLEAN:
    return (SvSortKey){term, RANK_BOOLEAN, .position = value.boolean};
  case SV_XSD_KIND_MOMENT:
    return (SvSortKey){term, moment_rank(value.moment.kind),
                       .position = sv_moment_instant(value.moment)};
  case SV_XSD_KIND_DURATION: {
    const SvWide seconds = (SvWide)value.duration.months * SECONDS_PER_AVERAGE_MONTH;
    return (SvSortKey){term, RANK_DURATION,
                       .position = seconds * SV_NANOSECONDS_PER_SECOND +
                                   sv_duration_nanoseconds(value.duration)};
  }
  default:
    return (SvSortKey){term,
                       .rank = value.kind == SV_XSD_KIND_STRING ? RANK_STRING : RANK_OTHER_LITERAL};
  }
}

SvSortKey sv_sort_key(const SvTerm* term) {
  static const int ranks[] = {
      [SV_TERM_BLANK] = RANK_BLANK, [SV_TERM_IRI] = RANK_IRI, [SV_TERM_TRIPLE] = RANK_TRIPLE};
  if (term && term->kind == SV_TERM_LITERAL) {
    return literal_key(term);
  }
  return (SvSortKey){term, .rank = term ? ranks[term->kind] : RANK_UNBOUND};
}

/// Promotion would tie a double with two integers that differ, so all are compared as decimals.
static int compare_close_numbers(const SvSortKey* a, const SvSortKey* b) {
  SvNumber   x;
  SvNumber   y;
  const bool x_fits = sv_number_convert(sv_xsd_value(a->term).number, SV_XSD_DECIMAL, &x);
  const bool y_fits = sv_number_convert(sv_xsd_value(b->term).number, SV_XSD_DECIMAL, &y);
  if (x_fits && y_fits) {
    return sv_number_compare(x, y);
  }
  return x_fits == (a->magnitude > 0) ? -1 : 1;
}

static int compare_other_literals(const SvTerm* a, const SvTerm* b) {
  int order = sv_text_compare(a->text, b->text);
  order     = order ? order : sv_text_compare(sv_term_datatype_iri(a), sv_term_datatype_iri(b));
  order     = order ? order : sv_text_compare(a->tag, b->tag);
  return order ? order : a->direction - b->direction;
}

static int compare_triples(const SvTriple* a, const SvTriple* b) {
  int order = 0;
  for (size_t i = 0; i < 3 && !order; ++i) {
    order = sv_term_order(a->terms[i], b->terms[i]);
  }
  return order;
}

int sv_sort_key_compare(const SvSortKey* a, const SvSortKey* b) {
  if (a->rank != b->rank) {
    return a->rank - b->rank;
  }
  switch (a->rank) {
  case RANK_UNBOUND:
  case RANK_NAN:
    return 0;
  case RANK_BLANK:
  case RANK_IRI:
  case RANK_STRING:
    return sv_text_compare(a->term->text, b->term->text);
  case RANK_NUMBER:
    if (a->magnitude == b->magnitude && (a->inexact || b->inexact)) {
      return compare_close_numbers(a, b);
    }
    return SV_ORDERING(a->magnitude, b->magnitude);
  case RANK_OTHER_LITERAL:
    return compare_other_literals(a->term, b->term);
  case RANK_TRIPLE:
    return compare_triples(&a->term->triple, &b->term->triple);
  default:
    return SV_ORDERING(a->position, b->position);
  }
}

int sv_term_order(const SvTerm* a, const SvTerm* b) {
  const SvSortKey x = sv_sort_key(a);
  const SvSortKey y = sv_sort_key(b);
  return sv_sort_key_compare(&x, &y);
}
