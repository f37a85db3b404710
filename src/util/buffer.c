#include "util/buffer.h"

#include <stdio.h>
#include <stdlib.h>

void sv_buffer_grow(SvBuffer* buffer, size_t extra) {
  const size_t needed  = buffer->length + extra;
  const size_t doubled = buffer->capacity ? 2 * buffer->capacity : 128;
  buffer->capacity     = needed > doubled ? needed : doubled;
  buffer->data         = sv_reallocate(buffer->data, buffer->capacity, 1);
}

void sv_buffer_add_integer(SvBuffer* buffer, int64_t value) {
  SvDigits digits;
  sv_buffer_add(buffer, sv_text_of_integer(value, &digits));
}

void sv_buffer_add_code_point(SvBuffer* buffer, uint32_t code_point) {
  static const uint32_t leads[] = {0x00, 0xC0, 0xE0, 0xF0};

  unsigned following = (code_point >= 0x80) + (code_point >= 0x800) + (code_point >= 0x10000);
  sv_buffer_add_char(buffer, (char)(leads[following] | code_point >> (6 * following)));
  while (following--) {
    sv_buffer_add_char(buffer, (char)(0x80U | ((code_point >> (6 * following)) & 0x3FU)));
  }
}

void sv_buffer_format(SvBuffer* buffer, const char* format, ...) {
  va_list args;
  va_start(args, format);
  const int length = vsnprintf(NULL, 0, format, args);
  va_end(args);
  if (length > 0) {
    va_start(args, format);
    vsnprintf(sv_buffer_reserve(buffer, (size_t)length + 1), (size_t)length + 1, format, args);
    va_end(args);
    buffer->length += (size_t)length;
  }
}

SvText sv_buffer_finish(SvBuffer* buffer, SvArena* arena) {
  const SvText text = sv_arena_copy(arena, sv_buffer_text(buffer));
  sv_buffer_free(buffer);
  return text;
}

void sv_buffer_free(SvBuffer* buffer) {
  free(buffer->data);
  *buffer = (SvBuffer){0};
}
