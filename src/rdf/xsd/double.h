// xsd:double and xsd:float as text.
#ifndef SV_RDF_XSD_DOUBLE_H
#define SV_RDF_XSD_DOUBLE_H

#include "rdf/xsd/common.h"

/// Fails only on a malformed text: a number past the largest is infinite. Ignores the locale.
bool sv_double_parse(SvText lexical, double* value);
bool sv_float_parse(SvText lexical, float* value);

/// The shortest text that reads back as `value`: plain from 1e-6 up to 1e21 (`1`, `1.5`, `-0`),
/// else like `1.5E300` and `1E21`; or `NaN`, `INF`, `-INF`.
SvText sv_double_format(double value, SvXsdSpace* space);
SvText sv_float_format(float value, SvXsdSpace* space);

/// The same digits in XSD's canonical form, which always has a point and an exponent: `1.0E0`.
SvText sv_double_format_canonical(double value, SvXsdSpace* space);
SvText sv_float_format_canonical(float value, SvXsdSpace* space);

/// The number `digits * 10^exponent`.
typedef struct {
  int64_t digits;
  int     exponent;
} SvScientific;

/// The fewest digits that read back as a finite `value`, as a float if `single`.
SvScientific sv_double_shortest(double value, bool single);

#endif
