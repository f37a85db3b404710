// The C library does the hard conversions. It is given and asked for digits and an exponent only,
// since the point depends on the locale.
#include "rdf/xsd/double.h"

#include "rdf/xsd/scan.h"
#include "util/ascii.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
  DECISIVE_DIGITS = 768, ///< Beyond these, it only matters whether any digit is not 0
  EXPONENT_ROOM   = 24,
  FIRST_PLAIN     = -6, ///< The powers of ten that are written without an exponent
  LAST_PLAIN      = 20,
};

/// The powers of ten that a double holds exactly.
static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/// The double or float nearest to `numeral * 10^exponent`, without its sign.
static double nearest(SvNumeral numeral, int64_t exponent, bool single) {
  char     text[DECISIVE_DIGITS + EXPONENT_ROOM];
  size_t   length = 0;
  uint64_t small  = 0;
  exponent -= (int64_t)numeral.fraction.length;
  for (size_t i = 0; i < numeral.whole.length + numeral.fraction.length; ++i) {
    const char* digit = i < numeral.whole.length ? &numeral.whole.data[i]
                                                 : &numeral.fraction.data[i - numeral.whole.length];
    if (length > DECISIVE_DIGITS) {
      text[DECISIVE_DIGITS] = (char)(*digit == '0' ? text[DECISIVE_DIGITS] : '1');
      ++exponent;
    } else if (length || *digit != '0') {
      text[length++] = *digit;
      small          = small * 10 + (uint64_t)(*digit - '0');
    }
  }
  // With both operands exact, the one operation rounds correctly.
  if (!single && length <= DBL_DIG && llabs(exponent) < (int64_t)SV_COUNT(powers)) {
    return exponent < 0 ? (double)small / powers[-exponent] : (double)small * powers[exponent];
  }
  snprintf(text + length, sizeof(text) - length, "%se%lld", length ? "" : "0", (long long)exponent);
  return single ? strtof(text, NULL) : strtod(text, NULL);
}

static bool scan_exponent(SvText* rest, int64_t* exponent) {
  const bool   negative = !sv_scan_char(rest, '+') && sv_scan_char(rest, '-');
  const SvText digits   = sv_scan_digits(rest);
  if (!sv_text_to_integer(digits, exponent) || *exponent > INT64_MAX / 2) {
    *exponent = INT64_MAX / 2;
  }
  *exponent = negative ? -*exponent : *exponent;
  return digits.length > 0;
}

static bool parse(SvText lexical, bool single, double* value) {
  SvNumeral numeral;
  SvText    rest = lexical;
  if (!sv_scan_numeral(&rest, &numeral)) {
    const bool infinite =
        sv_text_is(lexical, "INF") || sv_text_is(lexical, "+INF") || sv_text_is(lexical, "-INF");
    *value = infinite ? (numeral.negative ? -INFINITY : INFINITY) : NAN;
    return infinite || sv_text_is(lexical, "NaN");
  }
  int64_t exponent = 0;
  if ((sv_scan_char(&rest, 'e') || sv_scan_char(&rest, 'E')) && !scan_exponent(&rest, &exponent)) {
    return false;
  }
  *value = copysign(nearest(numeral, exponent, single), numeral.negative ? -1 : 1);
  return rest.length == 0;
}

bool sv_double_parse(SvText lexical, double* value) {
  return parse(lexical, false, value);
}

bool sv_float_parse(SvText lexical, float* value) {
  double     wide  = 0;
  const bool valid = parse(lexical, true, &wide);
  *value           = (float)wide;
  return valid;
}

static bool reads_back(SvScientific number, double value, bool single) {
  SvXsdSpace   space;
  const SvText digits = sv_space_text(&space, sv_put_digits(space.data, number.digits, 1));
  return nearest((SvNumeral){.whole = digits}, number.exponent, single) == value;
}

/// `value` rounded to `count` digits.
static SvScientific rounded(double value, int count) {
  SvXsdSpace space;
  snprintf(space.data, sizeof(space.data), "%.*e", count - 1, value);
  SvScientific number = {0};
  const char*  next   = space.data;
  for (; *next != 'e'; ++next) {
    if (sv_is_digit(*next)) {
      number.digits = number.digits * 10 + (*next - '0');
    }
  }
  number.exponent = (int)strtol(next + 1, NULL, 10) - (count - 1);
  return number;
}

/// Finds 16 or 17 digits, given the places that 15 have. `value * 10^places` is exactly
/// `mantissa * 5^places / 2^shift`, and on that scale the next double is `5^places` away.
static bool find_long_digits(double value, int places, SvScientific* number) {
  int           exponent = 0;
  const double  fraction = frexp(value, &exponent);
  const int64_t mantissa = (int64_t)ldexp(fraction, DBL_MANT_DIG);
  int64_t       gap      = (int64_t)ldexp(powers[places], -places);
  for (int more = places + 1; more <= places + 2 && fraction != 0.5; ++more) {
    gap *= 5;
    const int    shift = DBL_MANT_DIG - exponent - more;
    const SvWide exact = (SvWide)mantissa * gap;
    const SvWide half  = (SvWide)1 << (shift - 1);
    const SvWide digits =
        (exact + half - 1 + ((exact >> shift) & 1)) >> shift; // A half goes to even
    if (2 * sv_wide_abs(exact - (digits << shift)) < gap) {
      *number = (SvScientific){(int64_t)digits, -more};
      return true;
    }
  }
  return false;
}

/// Finds the digits of a double of everyday size without the cost of printf() and strtod().
static bool find_digits(double value, SvScientific* number) {
  if (value < 1e-8 || value >= powers[DBL_DIG]) {
    return false;
  }
  int places = 0;
  while (places + 1 < (int)SV_COUNT(powers) && value * powers[places + 1] < powers[DBL_DIG]) {
    ++places;
  }
  *number = (SvScientific){llround(value * powers[places]), -places};
  return (double)number->digits / powers[places] == value ||
         find_long_digits(value, places, number);
}

static SvScientific search_digits(double value, bool single) {
  // Up to FLT_DIG or DBL_DIG digits, a normal number has at most one form that reads back.
  const bool subnormal = value < (single ? FLT_MIN : DBL_MIN);
  int        count     = subnormal ? 1 : (single ? FLT_DIG : DBL_DIG);
  for (; count < DBL_DECIMAL_DIG; ++count) {
    const SvScientific number = rounded(value, count);
    if (reads_back(number, value, single)) {
      return number;
    }
    // A power of two has twice as much room above it as below.
    const SvScientific above    = {number.digits + 1, number.exponent};
    int                exponent = 0;
    if (frexp(value, &exponent) == 0.5 && reads_back(above, value, single)) {
      return above;
    }
  }
  return rounded(value, count);
}

SvScientific sv_double_shortest(double value, bool single) {
  SvScientific number = {0};
  if (value == 0) {
    return number;
  }
  if (single || !find_digits(fabs(value), &number)) {
    number = search_digits(fabs(value), single);
  }
  for (; number.digits % 10 == 0; number.digits /= 10) {
    ++number.exponent;
  }
  number.digits = value < 0 ? -number.digits : number.digits;
  return number;
}

static SvText format(double value, bool single, bool canonical, SvXsdSpace* space) {
  if (!isfinite(value)) {
    return sv_text(isnan(value) ? "NaN" : (value < 0 ? "-INF" : "INF"));
  }
  const SvScientific number = sv_double_shortest(fabs(value), single);
  const int          places = (int)(sv_put_digits(space->data, number.digits, 1) - space->data) - 1;
  const int          power  = number.exponent + places;

  char* out = space->data;
  if (signbit(value)) {
    *out++ = '-';
  }
  if (!canonical && power >= FIRST_PLAIN && power <= LAST_PLAIN) {
    return sv_space_text(space, sv_put_scaled(out, number.digits, -number.exponent));
  }
  out = canonical && !places ? sv_put_scaled(out, (SvWide)number.digits * 10, 1)
                             : sv_put_scaled(out, number.digits, places);
  out = stpcpy(out, power < 0 ? "E-" : "E");
  return sv_space_text(space, sv_put_digits(out, abs(power), 1));
}

SvText sv_double_format(double value, SvXsdSpace* space) {
  return format(value, false, false, space);
}

SvText sv_float_format(float value, SvXsdSpace* space) {
  return format(value, true, false, space);
}

SvText sv_double_format_canonical(double value, SvXsdSpace* space) {
  return format(value, false, true, space);
}

SvText sv_float_format_canonical(float value, SvXsdSpace* space) {
  return format(value, true, true, space);
}
