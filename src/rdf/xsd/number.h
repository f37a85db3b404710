// Numbers of any XSD type, which are promoted to a common type as XPath does it.
#ifndef SV_RDF_XSD_NUMBER_H
#define SV_RDF_XSD_NUMBER_H

#include "rdf/term.h"
#include "rdf/xsd/decimal.h"

typedef struct {
  SvDatatype type; ///< SV_XSD_INTEGER, SV_XSD_DECIMAL, SV_XSD_FLOAT or SV_XSD_DOUBLE
  union {
    SvDecimal exact; ///< Of an integer or a decimal
    double    real;  ///< Of a float or a double
  };
} SvNumber;

static inline SvNumber sv_integer_number(int64_t value) {
  return (SvNumber){.type = SV_XSD_INTEGER, .exact = sv_decimal(value)};
}

static inline SvNumber sv_double_number(double value) {
  return (SvNumber){.type = SV_XSD_DOUBLE, .real = value};
}

static inline bool sv_number_is_exact(SvNumber number) {
  return number.type == SV_XSD_INTEGER || number.type == SV_XSD_DECIMAL;
}

/// Reads a number of `type`. An integer may have as many digits as a decimal.
SvXsdStatus sv_number_parse(SvText lexical, SvDatatype type, SvNumber* number);

SvText sv_number_format(SvNumber number, SvXsdSpace* space);

/// The text that a cast to xsd:string gives (XPath Functions, section 19.1.2.2). Unlike
/// sv_number_format(), it writes a double or a float of a million or more as `1.0E6`.
SvText sv_number_to_string(SvNumber number, SvXsdSpace* space);

/// False for zero and NaN.
bool sv_number_is_true(SvNumber number);

/// The nearest double.
double sv_number_to_double(SvNumber number);

/// Fails unless `number` is an xsd:integer within 64 bits.
bool sv_number_to_integer(SvNumber number, int64_t* integer);

/// Casts to another numeric type. Fails if that type has no room for the number.
bool sv_number_convert(SvNumber number, SvDatatype type, SvNumber* result);

/// Compares after promotion, so an integer past 2^53 equals the double nearest to it.
SvOrdering sv_number_compare(SvNumber a, SvNumber b);

/// The quotient of integers is a decimal. Fails on an integer result past 64 bits, and where
/// sv_decimal_compute() does.
bool sv_number_compute(SvArithmetic operation, SvNumber a, SvNumber b, SvNumber* result);

/// A whole number of the same type.
SvNumber sv_number_round(SvNumber number, SvRounding rounding);

#endif
