#include "rml/mapping/template.h"

static bool is_special(char c) {
  return c == '{' || c == '}' || c == '\\';
}

static bool refuse(SvError* error, const char* fault) {
  sv_error_set(error, SV_BAD_INPUT, "the template has %s", fault);
  sv_error_hint(error, "a brace or backslash that is meant as text needs a backslash before it, "
                       "which Turtle doubles: \\\\{");
  return false;
}

bool sv_rml_template_parse(SvText text, SvRmlTemplate* parts, SvArena* arena, SvError* error) {
  char*  unescaped = sv_arena_take(arena, text.length + 1);
  size_t length    = 0;
  bool   in_braces = false;

  for (size_t i = 0; i < text.length; ++i) {
    const char c = text.data[i];
    if (!is_special(c)) {
      unescaped[length++] = c;
    } else if (c == '\\') {
      if (++i == text.length || !is_special(text.data[i])) {
        return refuse(error, "a backslash that escapes nothing");
      }
      unescaped[length++] = text.data[i];
    } else if (in_braces == (c == '{')) {
      return refuse(error, in_braces ? "a '{' within braces" : "a '}' that closes nothing");
    } else if (in_braces && length == 0) {
      return refuse(error, "braces with no reference between them");
    } else {
      if (length) {
        SV_APPEND(arena, parts, (SvRmlPart){{unescaped, length}, in_braces});
      }
      unescaped += length;
      length    = 0;
      in_braces = !in_braces;
    }
  }
  if (in_braces) {
    return refuse(error, "a '{' that is never closed");
  }
  if (length) {
    SV_APPEND(arena, parts, (SvRmlPart){{unescaped, length}, false});
  }
  return true;
}
