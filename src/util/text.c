#include "util/text.h"

#include "util/ascii.h"

#include <xxhash.h>

int sv_text_compare(SvText a, SvText b) {
  const size_t shared = a.length < b.length ? a.length : b.length;
  const int    order  = shared ? memcmp(a.data, b.data, shared) : 0;
  return order ? order : (a.length > b.length) - (a.length < b.length);
}

bool sv_text_equals_caseless(SvText a, SvText b) {
  if (a.length != b.length) {
    return false;
  }
  for (size_t i = 0; i < a.length; ++i) {
    if (sv_lower(a.data[i]) != sv_lower(b.data[i])) {
      return false;
    }
  }
  return true;
}

bool sv_text_starts_with(SvText text, SvText prefix) {
  return text.length >= prefix.length &&
         sv_text_equals(sv_text_slice(text, 0, prefix.length), prefix);
}

bool sv_text_ends_with(SvText text, SvText suffix) {
  return text.length >= suffix.length &&
         sv_text_equals(sv_text_from(text, text.length - suffix.length), suffix);
}

size_t sv_text_find(SvText text, SvText needle) {
  if (needle.length == 0) {
    return 0;
  }
  if (needle.length > text.length) {
    return SV_NOT_FOUND;
  }
  const char* found = memmem(text.data, text.length, needle.data, needle.length);
  return found ? (size_t)(found - text.data) : SV_NOT_FOUND;
}

SvText sv_take_until(SvText* rest, char separator) {
  const size_t at    = sv_text_find(*rest, (SvText){&separator, 1});
  const SvText taken = at == SV_NOT_FOUND ? *rest : sv_text_slice(*rest, 0, at);
  *rest              = sv_text_from(*rest, at == SV_NOT_FOUND ? rest->length : at + 1);
  return taken;
}

SvText sv_text_trim(SvText text) {
  size_t start = 0;
  size_t end   = text.length;
  while (start < end && sv_is_space(text.data[start])) {
    ++start;
  }
  while (end > start && sv_is_space(text.data[end - 1])) {
    --end;
  }
  return sv_text_slice(text, start, end);
}

bool sv_text_to_integer(SvText text, int64_t* value) {
  const bool   negative = text.length && text.data[0] == '-';
  const size_t first    = negative || (text.length && text.data[0] == '+');
  int64_t      sum      = 0; // Kept negative, since that range is the larger one
  for (size_t i = first; i < text.length; ++i) {
    const int digit = text.data[i] - '0';
    if (digit < 0 || digit > 9 || __builtin_mul_overflow(sum, 10, &sum) ||
        __builtin_sub_overflow(sum, digit, &sum)) {
      return false;
    }
  }
  if (first == text.length || (!negative && sum == INT64_MIN)) {
    return false;
  }
  *value = negative ? sum : -sum;
  return true;
}

SvText sv_text_of_integer(int64_t value, SvDigits* digits) {
  size_t   start     = sizeof(digits->data);
  uint64_t magnitude = value < 0 ? -(uint64_t)value : (uint64_t)value;
  do {
    digits->data[--start] = (char)('0' + magnitude % 10);
    magnitude /= 10;
  } while (magnitude);
  if (value < 0) {
    digits->data[--start] = '-';
  }
  return (SvText){digits->data + start, sizeof(digits->data) - start};
}

uint64_t sv_text_hash(SvText text) {
  return XXH3_64bits(text.data, text.length);
}
