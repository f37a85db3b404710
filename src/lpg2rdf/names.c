#include "lpg2rdf/names.h"

#include "neo4j/quote.h"
#include "rdf/iri.h"
#include "util/ascii.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

struct SvNameRegex {
  pcre2_code* code;
  SvText      pattern;
};

static void free_code(void* code) {
  pcre2_code_free(code);
}

static PCRE2_SPTR bytes_of(SvText text) {
  return (PCRE2_SPTR)(text.data ? text.data : "");
}

const SvNameRegex* sv_name_regex_new(SvText pattern, SvArena* arena, SvError* error) {
  const uint32_t options = PCRE2_UTF | PCRE2_ANCHORED | PCRE2_ENDANCHORED;
  int            cause   = 0;
  PCRE2_SIZE     offset  = 0;
  pcre2_code*    code =
      pcre2_compile(bytes_of(pattern), pattern.length, options, &cause, &offset, NULL);
  if (!code) {
    PCRE2_UCHAR message[256];
    pcre2_get_error_message(cause, message, sizeof(message));
    sv_error_set(error, SV_BAD_INPUT, "bad regex \"%.*s\": %s at offset %zu", SV_TEXT_ARGS(pattern),
                 (const char*)message, offset);
    return NULL;
  }
  sv_arena_own(arena, free_code, code);
  SvNameRegex* regex = SV_NEW(arena, SvNameRegex);
  *regex             = (SvNameRegex){code, sv_arena_copy(arena, pattern)};
  return regex;
}

SvText sv_name_regex_pattern(const SvNameRegex* regex) {
  return regex->pattern;
}

static bool matches(const SvNameRegex* regex, SvText name) {
  pcre2_match_data* match = pcre2_match_data_create(1, NULL);
  int outcome = pcre2_match(regex->code, bytes_of(name), name.length, 0, 0, match, NULL);
  if (outcome == PCRE2_ERROR_MATCHLIMIT) {
    // The pattern backtracks without end. The other matcher never backtracks.
    int workspace[4096];
    outcome = pcre2_dfa_match(regex->code, bytes_of(name), name.length, 0, 0, match, NULL,
                              workspace, SV_COUNT(workspace));
  }
  pcre2_match_data_free(match);
  return outcome >= 0;
}

static bool covers(const SvNameRule* rule, SvText name) {
  if (rule->kind == SV_NAME_FIXED) {
    return sv_text_equals(name, rule->name);
  }
  return sv_text_starts_with(name, rule->strip) && (!rule->regex || matches(rule->regex, name));
}

const SvNameRule* sv_name_rule(const SvNameMapping* mapping, SvText name) {
  for (size_t i = 0; i < mapping->count; ++i) {
    if (covers(&mapping->items[i], name)) {
      return &mapping->items[i];
    }
  }
  return NULL;
}

const SvTerm* sv_name_rule_term(const SvNameRule* rule, SvText name, SvArena* arena) {
  if (rule->kind == SV_NAME_FIXED) {
    return rule->term;
  }
  const SvText rest = sv_text_from(name, rule->strip.length);
  return rule->kind == SV_NAME_PREFIXED
             ? sv_prefixed_iri(rule->prefix, rest, arena)
             : sv_term_new(arena, sv_literal(sv_arena_copy(arena, rest), SV_XSD_STRING));
}

const SvTerm* sv_name_to_term(const SvNameMapping* mapping, SvText name, SvArena* arena) {
  const SvNameRule* rule = sv_name_rule(mapping, name);
  return rule ? sv_name_rule_term(rule, name, arena) : NULL;
}

/// The one name for which `rule` could give `term`, or the empty text, which is no name.
static SvText invert(const SvNameRule* rule, const SvTerm* term, SvArena* arena) {
  SvText rest = {0};
  switch (rule->kind) {
  case SV_NAME_FIXED:
    return sv_term_equals(term, rule->term) ? rule->name : SV_TEXT("");
  case SV_NAME_LITERAL:
    if (term->kind == SV_TERM_LITERAL && term->datatype == SV_XSD_STRING) {
      return sv_arena_concat(arena, rule->strip, term->text);
    }
    break;
  case SV_NAME_PREFIXED:
    if (sv_prefixed_iri_name(rule->prefix, term, &rest, arena)) {
      return sv_arena_concat(arena, rule->strip, rest);
    }
    break;
  }
  return SV_TEXT("");
}

SvTextList sv_term_to_names(const SvNameMapping* mapping, const SvTerm* term, SvArena* arena) {
  SvTextList names = {0};
  for (size_t i = 0; i < mapping->count; ++i) {
    const SvText name = invert(&mapping->items[i], term, arena);
    if (sv_cypher_is_name(name) && sv_name_rule(mapping, name) == &mapping->items[i]) {
      SV_APPEND(arena, &names, name);
    }
  }
  return names;
}

static bool is_alphanumeric(SvText text) {
  for (size_t i = 0; i < text.length; ++i) {
    if (!sv_is_alphanumeric(text.data[i])) {
      return false;
    }
  }
  return true;
}

const SvTerm* sv_prefixed_iri(SvText prefix, SvText name, SvArena* arena) {
  if (is_alphanumeric(name)) { // As most keys of nodes are; it spares them a visit to the heap
    return sv_term_new(arena, sv_iri(sv_arena_concat(arena, prefix, name)));
  }
  SvBuffer iri = {0};
  sv_buffer_add(&iri, prefix);
  sv_iri_add_safe(&iri, name);
  return sv_term_new(arena, sv_iri(sv_buffer_finish(&iri, arena)));
}

bool sv_prefixed_iri_name(SvText prefix, const SvTerm* term, SvText* name, SvArena* arena) {
  if (term->kind != SV_TERM_IRI || !sv_text_starts_with(term->text, prefix)) {
    return false;
  }
  SvBuffer   plain   = {0};
  const bool is_safe = sv_iri_add_unescaped(&plain, sv_text_from(term->text, prefix.length));
  *name              = sv_buffer_finish(&plain, arena);
  return is_safe;
}
