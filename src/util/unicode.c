#include "util/unicode.h"

static bool is_continuation(char byte) {
  return ((unsigned char)byte & 0xC0U) == 0x80;
}

uint32_t sv_utf8_next(SvText text, size_t* offset) {
  static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000}; // By the number of further bytes

  const unsigned char first = (unsigned char)text.data[(*offset)++];
  if (first < 0x80) {
    return first;
  }
  const size_t further = first >= 0xF0 ? 3 : first >= 0xE0 ? 2 : 1;
  if (first < 0xC0 || first >= 0xF8 || further > text.length - *offset) {
    return SV_NOT_A_CHARACTER;
  }
  uint32_t code_point = first & (0x3FU >> further);
  for (size_t i = *offset; i < *offset + further; ++i) {
    if (!is_continuation(text.data[i])) {
      return SV_NOT_A_CHARACTER;
    }
    code_point = code_point << 6U | ((unsigned char)text.data[i] & 0x3FU);
  }
  if (code_point < smallest[further] || !sv_is_character(code_point)) {
    return SV_NOT_A_CHARACTER;
  }
  *offset += further;
  return code_point;
}

/// Whether eight bytes of ASCII are at `offset`.
static bool is_ascii_word(SvText text, size_t offset) {
  uint64_t word = 0;
  if (text.length - offset < sizeof(word)) {
    return false;
  }
  memcpy(&word, text.data + offset, sizeof(word));
  return !(word & 0x8080808080808080ULL);
}

size_t sv_utf8_valid_length(SvText text) {
  size_t offset = 0;
  while (offset < text.length) {
    if (is_ascii_word(text, offset)) {
      offset += sizeof(uint64_t);
    } else if (sv_utf8_next(text, &offset) == SV_NOT_A_CHARACTER) {
      return offset - 1;
    }
  }
  return offset;
}

size_t sv_utf8_length(SvText text) {
  size_t length = 0;
  size_t offset = 0;
  for (; is_ascii_word(text, offset); offset += sizeof(uint64_t)) {
    length += sizeof(uint64_t);
  }
  for (; offset < text.length; ++offset) {
    length += !is_continuation(text.data[offset]);
  }
  return length;
}

size_t sv_utf8_offset(SvText text, size_t index) {
  for (size_t offset = 0; offset < text.length; ++offset) {
    if (!is_continuation(text.data[offset]) && index-- == 0) {
      return offset;
    }
  }
  return text.length;
}
