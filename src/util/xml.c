#include "util/xml.h"

#include "util/unicode.h"

bool sv_xml_add_text(SvBuffer* out, SvText text, SvError* error) {
  // White space too, since a reader turns it into spaces in attributes, and CR into LF anywhere.
  static const char* const entities[128] = {
      ['&'] = "&amp;", ['<'] = "&lt;",   ['>'] = "&gt;",   ['"'] = "&quot;",
      ['\t'] = "&#9;", ['\n'] = "&#10;", ['\r'] = "&#13;",
  };

  size_t written = 0;
  for (size_t i = 0; i < text.length;) {
    const uint32_t c =
        (unsigned char)text.data[i] < 0x80 ? (uint32_t)text.data[i++] : sv_utf8_next(text, &i);
    const bool is_outer_space = c == ' ' && (i == 1 || i == text.length); // Some readers trim it
    if (is_outer_space || (c < 0x80 && entities[c])) {
      sv_buffer_add(out, sv_text_slice(text, written, i - 1));
      sv_buffer_add_string(out, is_outer_space ? "&#32;" : entities[c]);
      written = i;
    } else if (c < 0x20 || c == 0xFFFE || c == 0xFFFF || c == SV_NOT_A_CHARACTER) {
      return SV_FAIL(error, SV_FAILED, "XML cannot hold the character U+%04X that a value has",
                     (unsigned)c);
    }
  }
  sv_buffer_add(out, sv_text_from(text, written));
  return true;
}
