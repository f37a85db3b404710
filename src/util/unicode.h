// UTF-8, the encoding of all text in the program.
#ifndef SV_UTIL_UNICODE_H
#define SV_UTIL_UNICODE_H

#include "util/text.h"

/// What sv_utf8_next() gives for a byte that starts no character.
#define SV_NOT_A_CHARACTER UINT32_MAX

/// Whether `code_point` is a Unicode scalar value: in range, and no surrogate.
static inline bool sv_is_character(uint32_t code_point) {
  return code_point < 0xD800 || (code_point > 0xDFFF && code_point <= 0x10FFFF);
}

/// The character at `*offset`, which must be within `text` and is moved past the character.
/// Where the text is not UTF-8, gives SV_NOT_A_CHARACTER and moves by one byte.
uint32_t sv_utf8_next(SvText text, size_t* offset);

/// The number of bytes at the start of `text` that are UTF-8.
size_t sv_utf8_valid_length(SvText text);

static inline bool sv_utf8_is_valid(SvText text) {
  return sv_utf8_valid_length(text) == text.length;
}

/// The number of characters in `text`.
size_t sv_utf8_length(SvText text);

/// The offset of the character with the number `index` (from 0), or the length if there are fewer.
size_t sv_utf8_offset(SvText text, size_t index);

#endif
