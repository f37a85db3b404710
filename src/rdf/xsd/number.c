#include "rdf/xsd/number.h"

#include "rdf/xsd/double.h"

#include <math.h>

_Static_assert(SV_XSD_INTEGER < SV_XSD_DECIMAL && SV_XSD_DECIMAL < SV_XSD_FLOAT &&
                   SV_XSD_FLOAT < SV_XSD_DOUBLE,
               "numbers are promoted to the later type");

SvXsdStatus sv_number_parse(SvText lexical, SvDatatype type, SvNumber* number) {
  number->type = type;
  if (type == SV_XSD_DOUBLE) {
    return sv_double_parse(lexical, &number->real) ? SV_XSD_OK : SV_XSD_MALFORMED;
  }
  if (type == SV_XSD_FLOAT) {
    float      single = 0;
    const bool valid  = sv_float_parse(lexical, &single);
    number->real      = single;
    return valid ? SV_XSD_OK : SV_XSD_MALFORMED;
  }
  int64_t integer = 0;
  if (sv_text_to_integer(lexical, &integer)) {
    number->exact = sv_decimal(integer);
    return SV_XSD_OK;
  }
  if (type == SV_XSD_INTEGER && sv_text_find(lexical, SV_TEXT(".")) != SV_NOT_FOUND) {
    return SV_XSD_MALFORMED;
  }
  return sv_decimal_parse(lexical, &number->exact);
}

SvText sv_number_format(SvNumber number, SvXsdSpace* space) {
  if (sv_number_is_exact(number)) {
    return sv_decimal_format(number.exact, space);
  }
  return number.type == SV_XSD_FLOAT ? sv_float_format((float)number.real, space)
                                     : sv_double_format(number.real, space);
}

SvText sv_number_to_string(SvNumber number, SvXsdSpace* space) {
  if (sv_number_is_exact(number)) {
    return sv_number_format(number, space);
  }
  const bool   single    = number.type == SV_XSD_FLOAT;
  const double magnitude = fabs(number.real);
  if (magnitude == 0 || (magnitude >= (single ? 1e-6F : 1e-6) && magnitude < 1e6)) {
    return sv_number_format(number, space);
  }
  return single ? sv_float_format_canonical((float)number.real, space)
                : sv_double_format_canonical(number.real, space);
}

/// The nearest value of `type`, which is xsd:float or xsd:double.
static double to_real(SvNumber number, SvDatatype type) {
  int64_t integer = 0;
  if (!sv_number_is_exact(number)) {
    return type == SV_XSD_FLOAT ? (float)number.real : number.real;
  }
  if (sv_decimal_to_integer(number.exact, &integer)) {
    return type == SV_XSD_FLOAT ? (float)integer : (double)integer;
  }
  SvXsdSpace space;
  SvNumber   real = {0};
  sv_number_parse(sv_decimal_format(number.exact, &space), type, &real);
  return real.real;
}

bool sv_number_is_true(SvNumber number) {
  return sv_number_is_exact(number) ? number.exact.digits != 0 : islessgreater(number.real, 0.0);
}

double sv_number_to_double(SvNumber number) {
  return to_real(number, SV_XSD_DOUBLE);
}

bool sv_number_to_integer(SvNumber number, int64_t* integer) {
  return number.type == SV_XSD_INTEGER && sv_decimal_to_integer(number.exact, integer);
}

/// A float or a double becomes the decimal that it is written as, so 0.1e0 becomes 0.1.
static bool to_decimal(SvNumber number, SvDecimal* decimal) {
  if (sv_number_is_exact(number)) {
    *decimal = number.exact;
    return true;
  }
  if (!isfinite(number.real)) {
    return false;
  }
  if (trunc(number.real) == number.real && fabs(number.real) <= 0x1p63) {
    return sv_decimal_make((SvWide)number.real, 0, decimal);
  }
  const SvScientific shortest = sv_double_shortest(number.real, number.type == SV_XSD_FLOAT);
  return sv_decimal_make(shortest.digits, -shortest.exponent, decimal);
}

static bool is_in_range(SvNumber number) {
  int64_t integer = 0;
  return number.type != SV_XSD_INTEGER || sv_number_to_integer(number, &integer);
}

bool sv_number_convert(SvNumber number, SvDatatype type, SvNumber* result) {
  result->type = type;
  if (!sv_number_is_exact(*result)) {
    result->real = to_real(number, type);
    return true;
  }
  number = type == SV_XSD_INTEGER ? sv_number_round(number, SV_TRUNCATE) : number;
  return to_decimal(number, &result->exact) && is_in_range(*result);
}

static SvDatatype common_type(SvNumber a, SvNumber b) {
  return a.type > b.type ? a.type : b.type;
}

SvOrdering sv_number_compare(SvNumber a, SvNumber b) {
  if (sv_number_is_exact(a) && sv_number_is_exact(b)) {
    return sv_decimal_compare(a.exact, b.exact);
  }
  const double x = to_real(a, common_type(a, b));
  const double y = to_real(b, common_type(a, b));
  return isunordered(x, y) ? SV_UNORDERED : SV_ORDERING(x, y);
}

static double compute_real(SvArithmetic operation, double a, double b) {
  switch (operation) {
  case SV_ADD:
    return a + b;
  case SV_SUBTRACT:
    return a - b;
  case SV_MULTIPLY:
    return a * b;
  default:
    return a / b;
  }
}

bool sv_number_compute(SvArithmetic operation, SvNumber a, SvNumber b, SvNumber* result) {
  const SvDatatype type = common_type(a, b);
  if (type == SV_XSD_FLOAT || type == SV_XSD_DOUBLE) {
    const double real = compute_real(operation, to_real(a, type), to_real(b, type));
    return sv_number_convert(sv_double_number(real), type, result);
  }
  result->type = operation == SV_DIVIDE ? SV_XSD_DECIMAL : type;
  return sv_decimal_compute(operation, a.exact, b.exact, &result->exact) && is_in_range(*result);
}

static double round_half_up(double value) {
  const double below = floor(value);
  return copysign(value - below >= 0.5 ? below + 1 : below, value);
}

SvNumber sv_number_round(SvNumber number, SvRounding rounding) {
  static double (*const functions[])(double) = {
      [SV_FLOOR] = floor, [SV_CEILING] = ceil, [SV_ROUND] = round_half_up, [SV_TRUNCATE] = trunc};
  if (sv_number_is_exact(number)) {
    number.exact = sv_decimal_round(number.exact, rounding);
  } else {
    number.real = functions[rounding](number.real);
  }
  return number;
}
