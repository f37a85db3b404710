#include "util/csv.h"

void sv_csv_add_quoted(SvBuffer* out, SvText text) {
  char* const start = sv_buffer_reserve(out, 2 * text.length + 2);
  char*       end   = start;
  *end++            = '"';
  for (size_t i = 0; i < text.length; ++i) {
    if (text.data[i] == '"') {
      *end++ = '"';
    }
    *end++ = text.data[i];
  }
  *end++ = '"';
  out->length += (size_t)(end - start);
}

void sv_csv_add_field(SvBuffer* out, SvText text) {
  for (size_t i = 0; i < text.length; ++i) {
    const char c = text.data[i];
    if (c == '"' || c == ',' || c == '\n' || c == '\r') {
      sv_csv_add_quoted(out, text);
      return;
    }
  }
  sv_buffer_add(out, text);
}
