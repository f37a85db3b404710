// Text that grows at its end.
#ifndef SV_UTIL_BUFFER_H
#define SV_UTIL_BUFFER_H

#include "util/arena.h"

/// Bytes on the heap. `{0}` is an empty buffer.
typedef struct {
  char*  data;
  size_t length;
  size_t capacity;
} SvBuffer;

/// Enlarges the buffer so that `extra` more bytes fit.
void sv_buffer_grow(SvBuffer* buffer, size_t extra);

/// Room for `extra` bytes at the end. The caller adds what it wrote there to `length`.
static inline char* sv_buffer_reserve(SvBuffer* buffer, size_t extra) {
  if (!buffer->data || extra > buffer->capacity - buffer->length) {
    sv_buffer_grow(buffer, extra);
  }
  return buffer->data + buffer->length;
}

static inline void sv_buffer_add(SvBuffer* buffer, SvText text) {
  if (text.length) {
    memcpy(sv_buffer_reserve(buffer, text.length), text.data, text.length);
    buffer->length += text.length;
  }
}

static inline void sv_buffer_add_char(SvBuffer* buffer, char c) {
  *sv_buffer_reserve(buffer, 1) = c;
  ++buffer->length;
}

static inline void sv_buffer_add_string(SvBuffer* buffer, const char* string) {
  sv_buffer_add(buffer, sv_text(string));
}

void sv_buffer_add_integer(SvBuffer* buffer, int64_t value);

/// Appends a code point as UTF-8.
void sv_buffer_add_code_point(SvBuffer* buffer, uint32_t code_point);

void sv_buffer_format(SvBuffer* buffer, const char* format, ...)
    __attribute__((format(printf, 2, 3)));

/// The contents, valid until the buffer changes.
static inline SvText sv_buffer_text(const SvBuffer* buffer) {
  return (SvText){buffer->data, buffer->length};
}

/// Moves the contents to `arena` and frees the buffer.
SvText sv_buffer_finish(SvBuffer* buffer, SvArena* arena);

void sv_buffer_free(SvBuffer* buffer);

#endif
