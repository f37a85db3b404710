// Text as a pointer and a length, since values may hold NUL.
#ifndef SV_UTIL_TEXT_H
#define SV_UTIL_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/// A borrowed run of UTF-8 bytes. It need not end in NUL.
typedef struct {
  const char* data;   ///< May be NULL if `length` is 0
  size_t      length; ///< In bytes
} SvText;

/// Initialises an SvText from a string literal, also in a static table.
#define SV_TEXT_INIT(literal) \
  { "" literal, sizeof(literal) - 1 }

/// The SvText of a string literal.
#define SV_TEXT(literal) ((SvText)SV_TEXT_INIT(literal))

/// The two arguments that printf's `%.*s` takes.
#define SV_TEXT_ARGS(text) (int)(text).length, ((text).data ? (text).data : "")

/// The number of elements of an array.
#define SV_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/// The result of a search that found nothing.
#define SV_NOT_FOUND SIZE_MAX

/// The text of a C string; NULL gives the empty text.
static inline SvText sv_text(const char* string) {
  return (SvText){string, string ? strlen(string) : 0};
}

static inline bool sv_text_equals(SvText a, SvText b) {
  return a.length == b.length && (a.length == 0 || memcmp(a.data, b.data, a.length) == 0);
}

/// Whether `text` is the C string `string`.
static inline bool sv_text_is(SvText text, const char* string) {
  return sv_text_equals(text, sv_text(string));
}

/// The bytes from `start` up to `end`.
static inline SvText sv_text_slice(SvText text, size_t start, size_t end) {
  return (SvText){start ? text.data + start : text.data, end - start};
}

/// The bytes from `start` on.
static inline SvText sv_text_from(SvText text, size_t start) {
  return sv_text_slice(text, start, text.length);
}

/// Orders by bytes, which for UTF-8 is the order of code points.
int sv_text_compare(SvText a, SvText b);

/// Compares without regard to the case of ASCII letters.
bool sv_text_equals_caseless(SvText a, SvText b);

bool sv_text_starts_with(SvText text, SvText prefix);
bool sv_text_ends_with(SvText text, SvText suffix);

/// The offset of the first `needle` in `text`, or SV_NOT_FOUND.
size_t sv_text_find(SvText text, SvText needle);

/// Takes the text before the first `separator` off `rest`, with that separator; all if there is
/// none.
SvText sv_take_until(SvText* rest, char separator);

/// `text` without the spaces, tabs and line breaks at either end.
SvText sv_text_trim(SvText text);

/// Reads an optionally signed decimal integer. Fails on anything else, and past 64 bits.
bool sv_text_to_integer(SvText text, int64_t* value);

/// Room for any integer of 64 bits as text.
typedef struct {
  char data[20];
} SvDigits;

/// The decimal text of `value`, which points into `digits`.
SvText sv_text_of_integer(int64_t value, SvDigits* digits);

uint64_t sv_text_hash(SvText text);

/// Folds `value` into `hash`, for keys of several parts.
static inline uint64_t sv_hash_mix(uint64_t hash, uint64_t value) {
  const uint64_t mixed = (hash ^ value) * 0x9E3779B97F4A7C15ULL;
  return mixed ^ (mixed >> 32U);
}

#endif
