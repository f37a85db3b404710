// REGEX and REPLACE (XPath Functions 3.1, sections 5.6.3 and 5.6.4).
#include "sparql/expr/builtins.h"

#include "util/ascii.h"
#include "util/unicode.h"

/// The flags, which are the argument at `index` if there is one.
static SvText flags_at(const SvCall* call, size_t index) {
  return index < call->count ? call->args[index]->text : SV_TEXT("");
}

/// The expression that the second argument holds, or NULL for a type error.
static SvRegex* regex_of(const SvCall* call, SvText flags) {
  if (!sv_is_string_literal(call->args[0]) || !sv_has_simple_arguments(call, 1)) {
    return NULL;
  }
  SvRegex* regex =
      sv_regex_get(call->context->state->regexes, call->args[1]->text, flags, call->error);
  if (sv_regex_problem(regex)) {
    sv_call_warn(call, call->args[1]->text, sv_regex_problem(regex));
    return NULL;
  }
  return regex;
}

const SvTerm* sv_call_regex(const SvCall* call) {
  SvRegex* regex = regex_of(call, flags_at(call, 2));
  return regex ? sv_boolean_result(sv_regex_search(regex, call->args[0]->text, 0, call->error))
               : NULL;
}

static bool is_digit_at(SvText text, size_t index) {
  return index < text.length && sv_is_digit(text.data[index]);
}

static bool is_valid_replacement(SvText text) {
  for (size_t i = 0; i < text.length; ++i) {
    if (text.data[i] == '$' && !is_digit_at(text, i + 1)) {
      return false;
    }
    if (text.data[i] == '\\' &&
        (++i == text.length || (text.data[i] != '\\' && text.data[i] != '$'))) {
      return false;
    }
  }
  return true;
}

static bool can_grow(const SvCall* call, const SvBuffer* out) {
  return sv_watch_afford(call->context->watch, out->length, call->error);
}

/// Appends a valid replacement, with the groups of the last match in it.
static void add_replacement(const SvCall* call, const SvRegex* regex, SvBuffer* out) {
  const SvText subject = call->args[0]->text;
  const SvText text    = call->args[2]->text;
  for (size_t i = 0; i < text.length && can_grow(call, out); ++i) {
    if (text.data[i] != '$') {
      i += text.data[i] == '\\';
      sv_buffer_add_char(out, text.data[i]);
      continue;
    }
    // A further digit belongs to the number only while there is such a group.
    size_t group = (size_t)(text.data[++i] - '0');
    while (is_digit_at(text, i + 1) &&
           group * 10 + (size_t)(text.data[i + 1] - '0') <= sv_regex_group_count(regex)) {
      group = group * 10 + (size_t)(text.data[++i] - '0');
    }
    sv_buffer_add(out, sv_regex_group(regex, subject, group));
  }
}

static size_t after_character(SvText text, size_t offset) {
  if (offset == text.length) {
    return offset + 1;
  }
  sv_utf8_next(text, &offset);
  return offset;
}

const SvTerm* sv_call_replace(const SvCall* call) {
  const SvText flags = flags_at(call, 3);
  SvRegex*     regex = regex_of(call, flags);
  if (!regex) {
    return NULL;
  }
  const SvText subject     = call->args[0]->text;
  const SvText replacement = call->args[2]->text;
  const bool   verbatim    = sv_text_find(flags, SV_TEXT("q")) != SV_NOT_FOUND;
  if (!verbatim && !is_valid_replacement(replacement)) {
    return sv_call_warn(call, replacement, "a replacement may only hold $1, $2..., \\$ and \\\\");
  }
  if (sv_regex_search(regex, SV_TEXT(""), 0, call->error)) {
    return sv_call_warn(call, call->args[1]->text, "the pattern matches the empty string");
  }

  SvBuffer out    = {0};
  size_t   copied = 0;
  size_t   start  = 0;
  while (subject.length && start <= subject.length && can_grow(call, &out) &&
         sv_watch_tick(call->context->watch, call->error) &&
         sv_regex_search(regex, subject, start, call->error)) {
    const SvText match = sv_regex_group(regex, subject, 0);
    const size_t found = (size_t)(match.data - subject.data);
    sv_buffer_add(&out, (SvText){subject.data + copied, found - copied});
    if (verbatim) {
      sv_buffer_add(&out, replacement);
    } else {
      add_replacement(call, regex, &out);
    }
    copied = found + match.length;
    // `\b` and lookaround can still match nothing, after which the search moves on by a character.
    start = match.length ? copied : after_character(subject, copied);
  }
  if (copied < subject.length) {
    sv_buffer_add(&out, (SvText){subject.data + copied, subject.length - copied});
  }
  return sv_string_like(call->args[0], sv_buffer_finish(&out, call->arena), call->arena);
}
