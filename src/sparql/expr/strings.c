// Functions on strings, and hashes (sections 17.4.3 and 17.4.6).
#include "sparql/expr/builtins.h"

#include "sparql/expr/casing.h"
#include "util/unicode.h"
#include "util/url.h"

/// Whether the first two arguments are compatible (section 17.4.3.1.2).
static bool are_compatible(const SvCall* call) {
  const SvTerm* a = call->args[0];
  const SvTerm* b = call->args[1];
  return sv_is_string_literal(a) && (sv_is_simple_literal(b) || sv_same_language(a, b));
}

const SvTerm* sv_call_strlen(const SvCall* call) {
  if (!sv_is_string_literal(call->args[0])) {
    return NULL;
  }
  const size_t length = sv_utf8_length(call->args[0]->text);
  return sv_number_result(sv_integer_number((int64_t)length), call->arena);
}

static bool read_integer(const SvTerm* term, int64_t* integer) {
  const SvXsdValue value = sv_xsd_value(term);
  return value.kind == SV_XSD_KIND_NUMBER && sv_number_to_integer(value.number, integer);
}

/// The offset of the character at `position`, which counts from 1 and may lie outside `text`.
static size_t offset_of(SvText text, SvWide position) {
  if (position > (SvWide)text.length) {
    return text.length;
  }
  return position < 1 ? 0 : sv_utf8_offset(text, (size_t)(position - 1));
}

const SvTerm* sv_call_substr(const SvCall* call) {
  const SvTerm* source = call->args[0];
  int64_t       start  = 0;
  int64_t       length = 0;
  if (!sv_is_string_literal(source) || !read_integer(call->args[1], &start) ||
      (call->count == 3 && !read_integer(call->args[2], &length))) {
    return NULL;
  }
  SvText text = source->text;
  if (call->count == 3) {
    text.length = offset_of(text, (SvWide)start + length);
  }
  return sv_string_like(source, sv_text_from(text, offset_of(text, start)), call->arena);
}

const SvTerm* sv_call_case(const SvCall* call) {
  const SvTerm* source = call->args[0];
  if (!sv_is_string_literal(source)) {
    return NULL;
  }
  SvBuffer text = {0};
  (call->variant == SV_UPPER_CASE ? sv_add_upper_case : sv_add_lower_case)(&text, source->text);
  return sv_string_like(source, sv_buffer_finish(&text, call->arena), call->arena);
}

static bool contains(SvText text, SvText part) {
  return sv_text_find(text, part) != SV_NOT_FOUND;
}

const SvTerm* sv_call_contains(const SvCall* call) {
  static bool (*const tests[])(SvText, SvText) = {[SV_AT_START] = sv_text_starts_with,
                                                  [SV_AT_END]   = sv_text_ends_with,
                                                  [SV_ANYWHERE] = contains};
  if (!are_compatible(call)) {
    return NULL;
  }
  return sv_boolean_result(tests[call->variant](call->args[0]->text, call->args[1]->text));
}

const SvTerm* sv_call_split(const SvCall* call) {
  if (!are_compatible(call)) {
    return NULL;
  }
  const SvText text      = call->args[0]->text;
  const SvText separator = call->args[1]->text;
  const size_t found     = sv_text_find(text, separator);
  if (found == SV_NOT_FOUND) {
    return sv_string_result(SV_TEXT(""), call->arena);
  }
  const SvText part = call->variant == SV_BEFORE ? sv_text_slice(text, 0, found)
                                                 : sv_text_from(text, found + separator.length);
  return sv_string_like(call->args[0], part, call->arena);
}

const SvTerm* sv_call_encode_for_uri(const SvCall* call) {
  if (!sv_is_string_literal(call->args[0])) {
    return NULL;
  }
  SvBuffer encoded = {0};
  sv_url_add_safe(&encoded, call->args[0]->text);
  return sv_string_result(sv_buffer_finish(&encoded, call->arena), call->arena);
}

const SvTerm* sv_call_concat(const SvCall* call) {
  size_t length       = 0;
  bool   one_language = call->count > 0;
  for (size_t i = 0; i < call->count; ++i) {
    if (!sv_is_string_literal(call->args[i])) {
      return NULL;
    }
    length += call->args[i]->text.length;
    one_language = one_language && sv_same_language(call->args[0], call->args[i]);
  }
  if (!sv_watch_afford(call->context->watch, length, call->error)) {
    return NULL;
  }
  char* data = sv_arena_take(call->arena, length);
  char* end  = data;
  for (size_t i = 0; i < call->count; ++i) {
    const SvText part = call->args[i]->text;
    end               = part.length ? mempcpy(end, part.data, part.length) : end;
  }
  const SvText text = {data, length};
  return one_language ? sv_string_like(call->args[0], text, call->arena)
                      : sv_string_result(text, call->arena);
}

/// The basic filtering of RFC 4647, section 3.3.1.
const SvTerm* sv_call_lang_matches(const SvCall* call) {
  if (!sv_has_simple_arguments(call, 0)) {
    return NULL;
  }
  SvText       tag   = call->args[0]->text;
  const SvText range = call->args[1]->text;
  if (sv_text_is(range, "*")) {
    return sv_boolean_result(tag.length > 0);
  }
  if (tag.length > range.length && tag.data[range.length] == '-') {
    tag.length = range.length;
  }
  return sv_boolean_result(sv_text_equals_caseless(tag, range));
}

const SvTerm* sv_call_digest(const SvCall* call) {
  if (!sv_has_simple_arguments(call, 0)) {
    return NULL;
  }
  const SvText bytes =
      sv_digest_bytes((SvDigestKind)call->variant, call->args[0]->text, call->arena);
  return sv_string_result(sv_hexadecimal(bytes, call->arena), call->arena);
}
