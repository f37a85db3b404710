#include "sparql/expr/regex_syntax.h"

#include "util/ascii.h"
#include "util/libxml.h"
#include "util/unicode.h"

enum {
  MAX_PATTERN_LENGTH = 65536,
  MAX_BLOCKS         = 32, ///< Each takes milliseconds to look up
  MAX_BLOCK_NAME     = 64,
  MAX_SUBTRACTIONS   = 32,
  BLOCK_STEP         = 16,
  LAST_CHARACTER     = 0x10FFFF,
};

const char sv_regex_too_large[] = "it is too large";

#define NAME_START                                            \
  ":A-Z_a-z"                                                  \
  "\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\x{2FF}"                      \
  "\\x{370}-\\x{37D}\\x{37F}-\\x{1FFF}\\x{200C}\\x{200D}"     \
  "\\x{2070}-\\x{218F}\\x{2C00}-\\x{2FEF}\\x{3001}-\\x{D7FF}" \
  "\\x{F900}-\\x{FDCF}\\x{FDF0}-\\x{FFFD}"                    \
  "\\x{10000}-\\x{EFFFF}"

/// What the escapes for several characters stand for. In upper case, they stand for all others.
static const char* const escape_sets[128] = {
    ['s'] = " \\t\\n\\r",
    ['d'] = "\\p{Nd}",
    ['w'] = "\\p{L}\\p{M}\\p{N}\\p{S}",
    ['i'] = NAME_START,
    ['c'] = NAME_START "\\-.0-9\\xB7\\x{300}-\\x{36F}\\x{203F}\\x{2040}",
};

typedef struct {
  SvText      rest;
  bool        by_lines;   ///< The flag `m`, for which only a line feed ends a line
  bool        dot_is_any; ///< The flag `s`
  int         blocks;     ///< How many it has named
  const char* problem;
  SvError*    error;
} Translator;

static bool accept(Translator* translator, const char* start) {
  const bool found = sv_text_starts_with(translator->rest, sv_text(start));
  translator->rest = sv_text_from(translator->rest, found ? strlen(start) : 0);
  return found;
}

/// The next byte, of which there must be one.
static char take(Translator* translator) {
  const char c     = translator->rest.data[0];
  translator->rest = sv_text_from(translator->rest, 1);
  return c;
}

/// Appends the ranges of a Unicode block. PCRE2 knows no blocks, so XSD's own dialect is asked.
static bool add_block(SvText name, SvBuffer* out) {
  for (size_t i = 0; i < name.length; ++i) {
    if (i > MAX_BLOCK_NAME || !(sv_is_alphanumeric(name.data[i]) || name.data[i] == '-')) {
      return false;
    }
  }
  SvBuffer text = {0};
  sv_buffer_format(&text, "\\p{%.*s}%c", SV_TEXT_ARGS(name), '\0');
  xmlRegexp* block = name.length > 2 ? sv_libxml.xmlRegexpCompile((const xmlChar*)text.data) : NULL;
  const size_t before = out->length;
  uint32_t     first  = 0;
  for (uint32_t c = 0; block && c <= LAST_CHARACTER + 1; c += BLOCK_STEP) {
    text.length = 0;
    sv_buffer_add_code_point(&text, sv_is_character(c) ? c + 9 : 'x'); // XML has no character 0
    sv_buffer_add_char(&text, '\0');
    if (!sv_is_character(c) || sv_libxml.xmlRegexpExec(block, (const xmlChar*)text.data) != 1) {
      if (first < c) {
        sv_buffer_format(out, "\\x{%X}-\\x{%X}", first, c - 1);
      }
      first = c + BLOCK_STEP;
    }
  }
  sv_libxml.xmlRegFreeRegexp(block);
  sv_buffer_free(&text);
  return out->length > before;
}

/// Appends, as members of a class, the category or the block that `{name}` names.
static void add_property(Translator* translator, SvBuffer* out) {
  const size_t end = sv_text_find(translator->rest, SV_TEXT("}"));
  if (end == SV_NOT_FOUND || translator->rest.data[0] != '{') {
    translator->problem = "\\p and \\P need a name in braces";
    return;
  }
  const SvText name = sv_text_slice(translator->rest, 1, end);
  translator->rest  = sv_text_from(translator->rest, end + 1);
  if (!sv_text_starts_with(name, SV_TEXT("Is"))) {
    sv_buffer_format(out, "\\p{%.*s}", SV_TEXT_ARGS(name));
  } else if (++translator->blocks > MAX_BLOCKS) {
    translator->problem = sv_regex_too_large;
  } else if (!sv_libxml_load("a Unicode block", translator->error) || !add_block(name, out)) {
    translator->problem = "there is no such Unicode block";
  }
}

/// Translates what follows a backslash. A set becomes members of a class in `members`, or, if it is
/// a complement, `|[^...]` in `complements`. Gives false, and takes nothing, if it is no set.
static bool add_set(Translator* translator, SvBuffer* members, SvBuffer* complements) {
  if (!translator->rest.length || !sv_is_among(translator->rest.data[0], "sdwicpSDWICP")) {
    return false;
  }
  const char  letter = take(translator);
  const char* set    = escape_sets[letter | 0x20];
  SvBuffer*   out    = letter >= 'a' ? members : complements;
  sv_buffer_add_string(out, out == complements ? "|[^" : "");
  if (set) {
    sv_buffer_add_string(out, set);
  } else {
    add_property(translator, out);
  }
  sv_buffer_add_string(out, out == complements ? "]" : "");
  return true;
}

/// Copies the escape that follows a backslash, if it is punctuation or one of `allowed`.
static void add_escape(Translator* translator, const char* allowed, SvBuffer* out) {
  if (!translator->rest.length) {
    translator->problem = "it ends in a backslash";
    return;
  }
  const char c = take(translator);
  if (sv_is_alphanumeric(c) && !sv_is_among(c, allowed)) {
    translator->problem = "it has an unknown escape";
  }
  sv_buffer_add_char(out, '\\');
  sv_buffer_add_char(out, c);
}

/// Appends a group that matches one character of either set, and frees the two.
static void add_union(SvBuffer* members, SvBuffer* complements, SvBuffer* out) {
  const SvText others = sv_buffer_text(complements);
  sv_buffer_add_string(out, others.length ? "(?:" : "");
  if (members->length) {
    sv_buffer_add_char(out, '[');
    sv_buffer_add(out, sv_buffer_text(members));
    sv_buffer_add_char(out, ']');
  }
  if (others.length) {
    const int skipped = members->length ? 0 : 1; // The first `|`
    sv_buffer_format(out, "%.*s)", (int)others.length - skipped, others.data + skipped);
  }
  sv_buffer_free(members);
  sv_buffer_free(complements);
}

/// Whether what follows a `[` in a class is like `:alpha:]`.
static bool names_posix_class(SvText rest) {
  size_t end = 1;
  while (end < rest.length && sv_is_letter(rest.data[end])) {
    ++end;
  }
  return end > 1 && rest.data[0] == ':' &&
         sv_text_starts_with(sv_text_from(rest, end), SV_TEXT(":]"));
}

/// Translates the characters of a class, up to its `]` or its `-[`.
static void add_group(Translator* translator, SvBuffer* out) {
  const bool negated     = accept(translator, "^");
  SvBuffer   members     = {0};
  SvBuffer   complements = {0};
  while (translator->rest.length && translator->rest.data[0] != ']' &&
         !sv_text_starts_with(translator->rest, SV_TEXT("-["))) {
    const char c = take(translator);
    if (c == '[' && names_posix_class(translator->rest)) {
      translator->problem = "XPath has no classes such as [:alpha:]; write \\p{L} or a range";
    } else if (c != '\\') {
      // PCRE2 would read `[:alpha:]`, `[.a.]` and `[=a=]` as POSIX does.
      sv_buffer_add_string(&members, sv_is_among(c, "[^:.=") ? "\\" : "");
      sv_buffer_add_char(&members, c);
    } else if (!add_set(translator, &members, &complements)) {
      add_escape(translator, "nrtx", &members);
    } else if (!sv_text_starts_with(translator->rest, SV_TEXT("-[")) && accept(translator, "-")) {
      sv_buffer_add_string(&members, "\\-"); // A set starts no range
    }
  }
  if (!members.length && !complements.length) {
    translator->problem = "it has an empty class";
  }
  if (negated && !complements.length) {
    sv_buffer_add_string(out, "[^");
    sv_buffer_add(out, sv_buffer_text(&members));
    sv_buffer_add_char(out, ']');
    sv_buffer_free(&members);
    return;
  }
  sv_buffer_add_string(out, negated ? "(?:(?!" : "");
  add_union(&members, &complements, out);
  sv_buffer_add_string(out, negated ? ")(?s:.))" : "");
}

/// Translates what follows a `[`. `[a-z-[aeiou]]` becomes `(?:[a-z](?<![aeiou]))`.
static void add_class(Translator* translator, int depth, SvBuffer* out) {
  SvBuffer group = {0};
  add_group(translator, &group);
  const bool subtracts = depth < MAX_SUBTRACTIONS && accept(translator, "-[");
  sv_buffer_add_string(out, subtracts ? "(?:" : "");
  sv_buffer_add(out, sv_buffer_text(&group));
  sv_buffer_free(&group);
  if (subtracts) {
    sv_buffer_add_string(out, "(?<!");
    add_class(translator, depth + 1, out);
    sv_buffer_add_string(out, "))");
  }
  if (!accept(translator, "]")) {
    translator->problem = "a class lacks its ]";
  }
}

static void add_outer_escape(Translator* translator, SvBuffer* out) {
  SvBuffer members     = {0};
  SvBuffer complements = {0};
  if (add_set(translator, &members, &complements)) {
    add_union(&members, &complements, out);
  } else {
    add_escape(translator, "nrtxbBAz123456789", out);
  }
}

/// Whether what follows a `(` is a group or a lookaround, and none of PCRE2's verbs and options.
static bool opens_group(SvText rest) {
  if (sv_text_starts_with(rest, SV_TEXT("?"))) {
    return rest.length > 1 && sv_is_among(rest.data[1], ":=!<");
  }
  return !sv_text_starts_with(rest, SV_TEXT("*"));
}

static void add_expression(Translator* translator, SvBuffer* out) {
  ptrdiff_t depth = 0;
  while (translator->rest.length && !translator->problem && depth >= 0) {
    const char c = take(translator);
    depth += (c == '(') - (c == ')');
    if (c == '\\') {
      add_outer_escape(translator, out);
    } else if (c == '[') {
      add_class(translator, 0, out);
    } else if (translator->by_lines && sv_is_among(c, "^$")) {
      sv_buffer_add_string(out, c == '^' ? "(?:\\A|(?<=\\n)(?!\\z))" : "(?:(?=\\n)|(?<!\\n)\\z)");
    } else if (c == '.' && !translator->dot_is_any) {
      sv_buffer_add_string(out, "[^\\n\\r]");
    } else if (c == '(' && !opens_group(translator->rest)) {
      translator->problem = "it has an unknown kind of group";
    } else if (c == '{' && accept(translator, ",")) {
      translator->problem = "a repetition needs its least count, as in {0,3}";
    } else {
      sv_buffer_add_char(out, c);
    }
  }
  if (depth && !translator->problem) {
    translator->problem = "its parentheses do not match";
  }
}

static void add_literal(SvText text, SvBuffer* out) {
  for (size_t i = 0; i < text.length; ++i) {
    sv_buffer_add_string(out, sv_is_among(text.data[i], "\\^$.[]|()?*+{}") ? "\\" : "");
    sv_buffer_add_char(out, text.data[i]);
  }
}

static bool has_flag(SvText flags, char flag) {
  return sv_text_find(flags, (SvText){&flag, 1}) != SV_NOT_FOUND;
}

/// The number of bytes at the start of `text` that are among `flags`.
static size_t count_flags(SvText text, const char* flags) {
  size_t count = 0;
  while (count < text.length && sv_is_among(text.data[count], flags)) {
    ++count;
  }
  return count;
}

/// Removes flags such as `(?i)` from the start of a pattern, and returns them.
static SvText take_inline_flags(SvText* pattern) {
  if (sv_text_starts_with(*pattern, SV_TEXT("(?"))) {
    const SvText rest  = {pattern->data + 2, pattern->length - 2};
    const size_t count = count_flags(rest, "smix");
    if (count && sv_text_starts_with(sv_text_from(rest, count), SV_TEXT(")"))) {
      *pattern = sv_text_from(rest, count + 1);
      return sv_text_slice(rest, 0, count);
    }
  }
  return SV_TEXT("");
}

/// What the flag `x` leaves of `pattern`: all but the white space outside classes.
static SvText without_space(SvText pattern, SvBuffer* room) {
  size_t depth      = 0;
  bool   is_escaped = false;
  for (size_t i = 0; i < pattern.length; ++i) {
    const char c = pattern.data[i];
    if (!depth && sv_is_space(c)) {
      continue;
    }
    if (!is_escaped && c == '[' && (!depth || pattern.data[i - 1] == '-')) {
      ++depth;
    } else if (!is_escaped && c == ']' && depth) {
      --depth;
    }
    is_escaped = !is_escaped && c == '\\';
    sv_buffer_add_char(room, c);
  }
  return sv_buffer_text(room);
}

const char* sv_regex_translate(SvText pattern, SvText flags, SvBuffer* out, SvError* error) {
  if (count_flags(flags, "smixq") < flags.length) {
    return "the flags may only be s, m, i, x and q";
  }
  if (pattern.length > MAX_PATTERN_LENGTH) {
    return sv_regex_too_large;
  }
  const bool   verbatim   = has_flag(flags, 'q');
  const SvText more       = verbatim ? SV_TEXT("") : take_inline_flags(&pattern);
  Translator   translator = {
        .rest       = pattern,
        .by_lines   = has_flag(flags, 'm') || has_flag(more, 'm'),
        .dot_is_any = has_flag(flags, 's') || has_flag(more, 's'),
        .error      = error,
  };
  sv_buffer_add_string(out, has_flag(flags, 'i') || has_flag(more, 'i') ? "(?si:" : "(?s:");
  if (verbatim) {
    add_literal(pattern, out);
  } else {
    SvBuffer room = {0};
    if (has_flag(flags, 'x') || has_flag(more, 'x')) {
      translator.rest = without_space(pattern, &room);
    }
    add_expression(&translator, out);
    sv_buffer_free(&room);
  }
  sv_buffer_add_char(out, ')');
  return translator.problem;
}
