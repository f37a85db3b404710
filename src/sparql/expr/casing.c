// utf8proc maps one character to one, so the rest is derived here.
#include "sparql/expr/casing.h"

#include "util/unicode.h"

#include <utf8proc.h>

enum {
  CAPITAL_DOTTED_I = 0x130,
  CAPITAL_SIGMA    = 0x3A3,
  FINAL_SIGMA      = 0x3C2,
  REPLACEMENT      = 0xFFFD,
};

static int32_t next_character(SvText text, size_t* offset) {
  const uint32_t c = sv_utf8_next(text, offset);
  return c == SV_NOT_A_CHARACTER ? REPLACEMENT : (int32_t)c;
}

void sv_add_upper_case(SvBuffer* out, SvText text) {
  for (size_t offset = 0; offset < text.length;) {
    const int32_t c = next_character(text, &offset);
    // The letters that become several are those that case folding makes several.
    int32_t          parts[4];
    utf8proc_ssize_t count = 1;
    if (c >= 0x80 && utf8proc_category(c) != UTF8PROC_CATEGORY_LU) {
      count = utf8proc_decompose_char(c, parts, SV_COUNT(parts), UTF8PROC_CASEFOLD, NULL);
    }
    if (count < 2) {
      parts[0] = c;
      count    = 1;
    }
    for (utf8proc_ssize_t i = 0; i < count; ++i) {
      sv_buffer_add_code_point(out, (uint32_t)utf8proc_toupper(parts[i]));
    }
  }
}

static bool is_cased(int32_t c) {
  const utf8proc_category_t category = utf8proc_category(c);
  return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LT;
}

/// Marks, and the punctuation that may stand within a word.
static bool is_case_ignorable(int32_t c) {
  const utf8proc_category_t category = utf8proc_category(c);
  return category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_ME ||
         category == UTF8PROC_CATEGORY_CF || category == UTF8PROC_CATEGORY_LM ||
         category == UTF8PROC_CATEGORY_SK || c == '\'' || c == '.' || c == ':' || c == u'·' ||
         c == u'‘' || c == u'’';
}

static bool word_goes_on(SvText text, size_t offset) {
  while (offset < text.length) {
    const int32_t c = next_character(text, &offset);
    if (!is_case_ignorable(c)) {
      return is_cased(c);
    }
  }
  return false;
}

void sv_add_lower_case(SvBuffer* out, SvText text) {
  bool in_word = false;
  for (size_t offset = 0; offset < text.length;) {
    const int32_t c = next_character(text, &offset);
    if (c == CAPITAL_DOTTED_I) {
      sv_buffer_add_string(out, "i\u0307");
    } else if (c == CAPITAL_SIGMA && in_word && !word_goes_on(text, offset)) {
      sv_buffer_add_code_point(out, FINAL_SIGMA);
    } else {
      sv_buffer_add_code_point(out, (uint32_t)utf8proc_tolower(c));
    }
    in_word = is_cased(c) || (in_word && is_case_ignorable(c));
  }
}
