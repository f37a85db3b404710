// The pieces that XSD's lexical forms are read from and written with. Private to this folder.
#ifndef SV_RDF_XSD_SCAN_H
#define SV_RDF_XSD_SCAN_H

#include "rdf/xsd/common.h"
#include "util/ascii.h"

/// Removes `c` from the front of `rest`, if it is there.
static inline bool sv_scan_char(SvText* rest, char c) {
  if (!rest->length || rest->data[0] != c) {
    return false;
  }
  *rest = (SvText){rest->data + 1, rest->length - 1};
  return true;
}

/// Removes the digits at the front of `rest`, and returns them.
static inline SvText sv_scan_digits(SvText* rest) {
  size_t count = 0;
  while (count < rest->length && sv_is_digit(rest->data[count])) {
    ++count;
  }
  const SvText digits = {rest->data, count};
  if (count) {
    *rest = (SvText){rest->data + count, rest->length - count};
  }
  return digits;
}

/// A number without an exponent, such as `-01.50`, `1.` or `.5`.
typedef struct {
  bool   negative;
  SvText whole;    ///< Without zeros in front
  SvText fraction; ///< Without zeros behind
} SvNumeral;

/// Removes a numeral from the front of `rest`. Fails if it has no digit.
bool sv_scan_numeral(SvText* rest, SvNumeral* numeral);

/// Reads the digits after a point as nanoseconds. Fails if they are finer.
bool sv_scan_nanoseconds(SvText digits, int* nanoseconds);

/// Writes at least `width` digits of a number that is not negative. Returns where they end.
char* sv_put_digits(char* out, SvWide number, int width);

/// Writes `digits / 10^places`, which is not negative, without an exponent.
char* sv_put_scaled(char* out, SvWide digits, int places);

/// Writes nothing for 0, else a point and a fraction that does not end in 0.
char* sv_put_nanoseconds(char* out, int nanoseconds);

/// What was written to `space`, up to `end`.
static inline SvText sv_space_text(const SvXsdSpace* space, const char* end) {
  return (SvText){space->data, (size_t)(end - space->data)};
}

static inline SvWide sv_wide_abs(SvWide number) {
  return number < 0 ? -number : number;
}

/// Division that rounds down, by a positive divisor.
static inline SvWide sv_floor_divide(SvWide number, SvWide divisor) {
  return number / divisor - (number % divisor < 0);
}

#endif
