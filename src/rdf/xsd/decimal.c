#include "rdf/xsd/decimal.h"

#include "rdf/xsd/scan.h"

enum { QUOTIENT_PLACES = 18, LIMBS = 4 };

#define LIMB 10000000000000000000ULL ///< 10^19
#define BOUND ((SvWide)LIMB * LIMB)  ///< 10^38, the first number with too many digits

__extension__ typedef unsigned __int128 Unsigned;

/// A magnitude of up to 76 digits, which holds any exact sum or product. Lowest limb first.
typedef struct {
  uint64_t limbs[LIMBS];
} Long;

static SvWide power_of_ten(int exponent) {
  SvWide power = 1;
  while (exponent-- > 0) {
    power *= 10;
  }
  return power;
}

bool sv_decimal_make(SvWide digits, int scale, SvDecimal* value) {
  for (; scale > SV_DECIMAL_DIGITS || (scale > 0 && digits % 10 == 0); --scale) {
    digits /= 10;
  }
  for (; scale < 0 && sv_wide_abs(digits) < BOUND / 10; ++scale) {
    digits *= 10;
  }
  *value = (SvDecimal){digits, scale};
  return scale >= 0 && sv_wide_abs(digits) < BOUND;
}

static SvWide append_digits(SvWide number, SvText digits) {
  for (size_t i = 0; i < digits.length; ++i) {
    number = number * 10 + (digits.data[i] - '0');
  }
  return number;
}

SvXsdStatus sv_decimal_parse(SvText lexical, SvDecimal* value) {
  SvNumeral numeral;
  if (!sv_scan_numeral(&lexical, &numeral) || lexical.length) {
    return SV_XSD_MALFORMED;
  }
  if (numeral.whole.length + numeral.fraction.length > SV_DECIMAL_DIGITS) {
    return SV_XSD_OUT_OF_REACH;
  }
  const SvWide digits = append_digits(append_digits(0, numeral.whole), numeral.fraction);
  *value = (SvDecimal){numeral.negative ? -digits : digits, (int)numeral.fraction.length};
  return SV_XSD_OK;
}

SvText sv_decimal_format(SvDecimal value, SvXsdSpace* space) {
  char* out = space->data;
  if (value.digits < 0) {
    *out++ = '-';
  }
  return sv_space_text(space, sv_put_scaled(out, sv_wide_abs(value.digits), value.scale));
}

SvOrdering sv_decimal_compare(SvDecimal a, SvDecimal b) {
  if (a.scale < b.scale) {
    return (SvOrdering)-sv_decimal_compare(b, a);
  }
  SvWide aligned = 0;
  if (__builtin_mul_overflow(b.digits, power_of_ten(a.scale - b.scale), &aligned)) {
    return SV_ORDERING(0, b.digits);
  }
  return SV_ORDERING(a.digits, aligned);
}

/// The product of the magnitudes of `a` and `b`.
static Long long_product(SvWide a, SvWide b) {
  const Unsigned x[2]           = {sv_wide_abs(a) % LIMB, sv_wide_abs(a) / LIMB};
  const Unsigned y[2]           = {sv_wide_abs(b) % LIMB, sv_wide_abs(b) / LIMB};
  const Unsigned columns[LIMBS] = {x[0] * y[0], x[0] * y[1] + x[1] * y[0], x[1] * y[1], 0};
  Long           product;
  Unsigned       carry = 0;
  for (size_t i = 0; i < LIMBS; ++i) {
    carry += columns[i];
    product.limbs[i] = (uint64_t)(carry % LIMB);
    carry /= LIMB;
  }
  return product;
}

/// `a + sign * b`, which must not be negative.
static Long long_sum(Long a, int sign, Long b) {
  SvWide carry = 0;
  for (size_t i = 0; i < LIMBS; ++i) {
    const SvWide column = carry + a.limbs[i] + sign * (SvWide)b.limbs[i];
    carry               = sv_floor_divide(column, LIMB);
    a.limbs[i]          = (uint64_t)(column - carry * LIMB);
  }
  return a;
}

/// Drops places until the digits fit.
static bool shorten(Long number, bool negative, int scale, SvDecimal* result) {
  for (; number.limbs[3] || number.limbs[2]; --scale) {
    Unsigned rest = 0;
    for (size_t i = LIMBS; i-- > 0; rest %= 10) {
      rest            = rest * LIMB + number.limbs[i];
      number.limbs[i] = (uint64_t)(rest / 10);
    }
  }
  const SvWide digits = (SvWide)number.limbs[1] * LIMB + number.limbs[0];
  return sv_decimal_make(negative ? -digits : digits, scale, result);
}

static SvDecimal magnitude(SvDecimal value) {
  return (SvDecimal){sv_wide_abs(value.digits), value.scale};
}

static bool add(SvDecimal a, SvDecimal b, SvDecimal* result) {
  const int    scale    = a.scale > b.scale ? a.scale : b.scale;
  const SvWide a_factor = power_of_ten(scale - a.scale);
  const SvWide b_factor = power_of_ten(scale - b.scale);
  if ((sv_wide_abs(a.digits) | sv_wide_abs(b.digits) | a_factor | b_factor) <= INT64_MAX / 2) {
    return sv_decimal_make(a.digits * a_factor + b.digits * b_factor, scale, result);
  }
  if (sv_decimal_compare(magnitude(a), magnitude(b)) == SV_LESS) {
    return add(b, a, result);
  }
  const int  sign = (a.digits < 0) == (b.digits < 0) ? 1 : -1;
  const Long sum =
      long_sum(long_product(a.digits, a_factor), sign, long_product(b.digits, b_factor));
  return shorten(sum, a.digits < 0, scale, result);
}

static bool multiply(SvDecimal a, SvDecimal b, SvDecimal* result) {
  if ((sv_wide_abs(a.digits) | sv_wide_abs(b.digits)) <= INT64_MAX) {
    return sv_decimal_make(a.digits * b.digits, a.scale + b.scale, result);
  }
  const bool negative = (a.digits < 0) != (b.digits < 0);
  return shorten(long_product(a.digits, b.digits), negative, a.scale + b.scale, result);
}

/// One step of long division. It adds ten times, since ten times `rest` may not fit.
static int next_digit(Unsigned* rest, Unsigned divisor) {
  Unsigned sum   = 0;
  int      digit = 0;
  for (int i = 0; i < 10; ++i) {
    sum += *rest;
    if (sum >= divisor) {
      sum -= divisor;
      ++digit;
    }
  }
  *rest = sum;
  return digit;
}

static bool divide(SvDecimal a, SvDecimal b, SvDecimal* result) {
  if (b.digits == 0) {
    return false;
  }
  const SvWide divisor  = sv_wide_abs(b.digits);
  SvWide       quotient = sv_wide_abs(a.digits) / divisor;
  Unsigned     rest     = (Unsigned)(sv_wide_abs(a.digits) % divisor);
  int          scale    = a.scale - b.scale;
  for (; rest && scale < QUOTIENT_PLACES && quotient < BOUND / 10; ++scale) {
    quotient = quotient * 10 + next_digit(&rest, (Unsigned)divisor);
  }
  return sv_decimal_make((a.digits < 0) != (b.digits < 0) ? -quotient : quotient, scale, result);
}

bool sv_decimal_compute(SvArithmetic operation, SvDecimal a, SvDecimal b, SvDecimal* result) {
  switch (operation) {
  case SV_ADD:
    return add(a, b, result);
  case SV_SUBTRACT:
    return add(a, (SvDecimal){-b.digits, b.scale}, result);
  case SV_MULTIPLY:
    return multiply(a, b, result);
  default:
    return divide(a, b, result);
  }
}

SvDecimal sv_decimal_round(SvDecimal value, SvRounding rounding) {
  const SvWide unit  = power_of_ten(value.scale);
  const SvWide floor = sv_floor_divide(value.digits, unit);
  const SvWide rest  = (value.digits % unit) + (value.digits % unit < 0 ? unit : 0);
  const bool   up[]  = {
         [SV_FLOOR]    = false,
         [SV_CEILING]  = true,
         [SV_ROUND]    = rest >= unit / 2,
         [SV_TRUNCATE] = value.digits < 0,
  };
  return (SvDecimal){floor + (rest && up[rounding]), 0};
}

bool sv_decimal_to_integer(SvDecimal value, int64_t* integer) {
  *integer = (int64_t)value.digits;
  return value.scale == 0 && *integer == value.digits;
}
