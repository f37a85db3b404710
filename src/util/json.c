#include "util/json.h"

static const char SHORT_ESCAPES[] = {
    ['\b'] = 'b', ['\t'] = 't', ['\n'] = 'n',  ['\f'] = 'f',
    ['\r'] = 'r', ['"'] = '"',  ['\\'] = '\\',
};

void sv_json_add_string(SvBuffer* out, SvText text) {
  sv_buffer_add_char(out, '"');
  size_t start = 0;
  for (size_t i = 0; i < text.length; ++i) {
    const unsigned char c = (unsigned char)text.data[i];
    if (c >= ' ' && c != '"' && c != '\\') {
      continue;
    }
    sv_buffer_add(out, sv_text_slice(text, start, i));
    start = i + 1;
    if (SHORT_ESCAPES[c]) {
      sv_buffer_add_char(out, '\\');
      sv_buffer_add_char(out, SHORT_ESCAPES[c]);
    } else {
      sv_buffer_format(out, "\\u%04X", c);
    }
  }
  sv_buffer_add(out, sv_text_from(text, start));
  sv_buffer_add_char(out, '"');
}
