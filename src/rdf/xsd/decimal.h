// xsd:decimal: exact numbers of up to 38 digits.
#ifndef SV_RDF_XSD_DECIMAL_H
#define SV_RDF_XSD_DECIMAL_H

#include "rdf/xsd/common.h"

/// The most digits that a decimal has in all, and the most that it has after the point.
#define SV_DECIMAL_DIGITS 38

/// The number `digits / 10^scale`. Its fraction never ends in 0, so a number has one form.
typedef struct {
  SvWide digits;
  int    scale;
} SvDecimal;

static inline SvDecimal sv_decimal(int64_t integer) {
  return (SvDecimal){integer, 0};
}

/// The number `digits / 10^scale` for any `scale`, cut after 38 places. Fails if it is too large.
bool sv_decimal_make(SvWide digits, int scale, SvDecimal* value);

SvXsdStatus sv_decimal_parse(SvText lexical, SvDecimal* value);

/// The canonical form of XSD 1.1, in which a whole number has no point.
SvText sv_decimal_format(SvDecimal value, SvXsdSpace* space);

SvOrdering sv_decimal_compare(SvDecimal a, SvDecimal b);

/// A quotient is worked out to 18 places, and any fraction is cut where the 38 digits end. Fails on
/// a division by zero, and if the whole part does not fit.
bool sv_decimal_compute(SvArithmetic operation, SvDecimal a, SvDecimal b, SvDecimal* result);

SvDecimal sv_decimal_round(SvDecimal value, SvRounding rounding);

/// Fails unless `value` is a whole number within 64 bits.
bool sv_decimal_to_integer(SvDecimal value, int64_t* integer);

#endif
