// ASCII's classes of characters, as grammars use them. Unlike <ctype.h>, these take a byte of
// either sign or a code point, and do not depend on the locale.
#ifndef SV_UTIL_ASCII_H
#define SV_UTIL_ASCII_H

#include "util/arena.h"

static inline bool sv_is_digit(uint32_t c) {
  return c >= '0' && c <= '9';
}

static inline bool sv_is_letter(uint32_t c) {
  return (c | 0x20U) >= 'a' && (c | 0x20U) <= 'z';
}

static inline bool sv_is_alphanumeric(uint32_t c) {
  return sv_is_letter(c) || sv_is_digit(c);
}

/// White space as Turtle, SPARQL, JSON and XML have it.
static inline bool sv_is_space(uint32_t c) {
  return c == ' ' || c == '\n' || c == '\t' || c == '\r';
}

/// Whether `c` is one of the ASCII `characters`. NUL never is.
static inline bool sv_is_among(uint32_t c, const char* characters) {
  return c && c < 0x80 && strchr(characters, (int)c);
}

/// The value of a hexadecimal digit, or -1.
static inline int sv_hex_value(char c) {
  if (sv_is_digit(c)) {
    return c - '0';
  }
  const int lower = c | 0x20;
  return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

/// The hexadecimal digit, in upper case, for the lowest four bits of `value`.
static inline char sv_hex_digit(unsigned value) {
  return "0123456789ABCDEF"[value & 0xFU];
}

/// `c` in lower case if it is one of `A` to `Z`, and else unchanged.
static inline char sv_lower(char c) {
  return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

/// A copy of `text` with sv_lower() applied to each byte, followed by a NUL.
static inline SvText sv_lower_text(SvText text, SvArena* arena) {
  char* lower = sv_arena_take(arena, text.length + 1);
  for (size_t i = 0; i < text.length; ++i) {
    lower[i] = sv_lower(text.data[i]);
  }
  lower[text.length] = '\0';
  return (SvText){lower, text.length};
}

#endif
