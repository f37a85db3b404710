#include "rdf/xsd/scan.h"

enum { NANOSECOND_DIGITS = 9 };

static SvText without_final_zeros(SvText digits) {
  while (digits.length && digits.data[digits.length - 1] == '0') {
    --digits.length;
  }
  return digits;
}

bool sv_scan_numeral(SvText* rest, SvNumeral* numeral) {
  numeral->negative     = !sv_scan_char(rest, '+') && sv_scan_char(rest, '-');
  SvText       whole    = sv_scan_digits(rest);
  const SvText fraction = sv_scan_char(rest, '.') ? sv_scan_digits(rest) : SV_TEXT("");
  const bool   found    = whole.length || fraction.length;
  while (sv_scan_char(&whole, '0')) {
  }
  numeral->whole    = whole;
  numeral->fraction = without_final_zeros(fraction);
  return found;
}

bool sv_scan_nanoseconds(SvText digits, int* nanoseconds) {
  *nanoseconds = 0;
  for (size_t i = 0; i < NANOSECOND_DIGITS; ++i) {
    *nanoseconds = *nanoseconds * 10 + (i < digits.length ? digits.data[i] - '0' : 0);
  }
  return without_final_zeros(digits).length <= NANOSECOND_DIGITS;
}

char* sv_put_digits(char* out, SvWide number, int width) {
  char reversed[40];
  int  count = 0;
  for (; number > UINT64_MAX; number /= 10) {
    reversed[count++] = (char)('0' + number % 10);
  }
  for (uint64_t small = (uint64_t)number; small; small /= 10) { // Many times faster to divide
    reversed[count++] = (char)('0' + small % 10);
  }
  for (; width > count; --width) {
    *out++ = '0';
  }
  while (count) {
    *out++ = reversed[--count];
  }
  return out;
}

char* sv_put_scaled(char* out, SvWide digits, int places) {
  if (places <= 0) {
    return sv_put_digits(sv_put_digits(out, digits, 1), 0, -places);
  }
  char* point = sv_put_digits(out, digits, places + 1) - places;
  memmove(point + 1, point, (size_t)places);
  *point = '.';
  return point + 1 + places;
}

char* sv_put_nanoseconds(char* out, int nanoseconds) {
  if (nanoseconds) {
    *out++ = '.';
    out    = sv_put_digits(out, nanoseconds, NANOSECOND_DIGITS);
    while (out[-1] == '0') {
      --out;
    }
  }
  return out;
}
