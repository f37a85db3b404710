#include "lpg2rdf/nodes.h"

#include "lpg2rdf/names.h"
#include "rdf/iri.h"
#include "util/ascii.h"

bool sv_text_is_iri(SvText text) {
  for (size_t i = 0; i < text.length; ++i) {
    if ((unsigned char)text.data[i] <= ' ' || strchr("<>\"{}|^`\\", text.data[i])) {
      return false;
    }
  }
  return sv_iri_has_scheme(text);
}

/// Reads the integer that is written exactly as `text`.
static bool read_integer(SvText text, int64_t* value) {
  SvDigits digits;
  return sv_text_to_integer(text, value) &&
         sv_text_equals(text, sv_text_of_integer(*value, &digits));
}

/// The IRI of `prefix` and `id`, or without a prefix the blank node of `letter` and `id`.
static const SvTerm* id_to_term(SvText prefix, SvText letter, int64_t id, SvArena* arena) {
  SvDigits     digits;
  const SvText text =
      sv_arena_concat(arena, prefix.length ? prefix : letter, sv_text_of_integer(id, &digits));
  return sv_term_new(arena, prefix.length ? sv_iri(text) : sv_blank(text));
}

static bool term_to_id(SvText prefix, SvText letter, const SvTerm* term, int64_t* id) {
  const SvText start = prefix.length ? prefix : letter;
  return term->kind == (prefix.length ? SV_TERM_IRI : SV_TERM_BLANK) &&
         sv_text_starts_with(term->text, start) &&
         read_integer(sv_text_from(term->text, start.length), id) && *id >= 0;
}

static const SvTerm* node_id_to_term(const SvNodeMapping* mapping, int64_t id, SvArena* arena) {
  return id_to_term(mapping->id_prefix, SV_TEXT("n"), id, arena);
}

bool sv_term_to_node_id(const SvNodeMapping* mapping, const SvTerm* term, int64_t* id) {
  return term_to_id(mapping->id_prefix, SV_TEXT("n"), term, id);
}

const SvTerm* sv_edge_id_to_term(const SvNodeMapping* mapping, int64_t id, SvArena* arena) {
  return id_to_term(mapping->edge_prefix, SV_TEXT("e"), id, arena);
}

bool sv_term_to_edge_id(const SvNodeMapping* mapping, const SvTerm* term, int64_t* id) {
  return term_to_id(mapping->edge_prefix, SV_TEXT("e"), term, id);
}

/// `key` is a string, or the digits of an integer.
static const SvTerm* node_key_to_term(const SvKeyRule* rule, SvText key, SvArena* arena) {
  return rule->prefix.length ? sv_prefixed_iri(rule->prefix, key, arena)
                             : sv_term_new(arena, sv_iri(sv_arena_copy(arena, key)));
}

const SvTerm* sv_reference_to_node(const SvNodeMapping* mapping, const SvValue* reference,
                                   SvArena* arena) {
  if (reference->type != SV_VALUE_STRING) {
    return reference->type == SV_VALUE_INTEGER ? node_id_to_term(mapping, reference->integer, arena)
                                               : NULL;
  }
  const size_t space = sv_text_find(reference->text, SV_TEXT(" "));
  int64_t      rule  = 0;
  if (space == SV_NOT_FOUND ||
      !sv_text_to_integer(sv_text_slice(reference->text, 0, space), &rule) ||
      (uint64_t)rule >= mapping->keyed.count) {
    return NULL;
  }
  return node_key_to_term(&mapping->keyed.items[rule], sv_text_from(reference->text, space + 1),
                          arena);
}

SvValueList sv_term_to_node_keys(const SvKeyRule* rule, const SvTerm* term, SvArena* arena) {
  SvValueList keys    = {0};
  SvText      key     = {0};
  int64_t     integer = 0;
  if (!rule->prefix.length) {
    if (term->kind == SV_TERM_IRI && sv_text_is_iri(term->text)) {
      SV_APPEND(arena, &keys, sv_string_value(term->text));
    }
  } else if (sv_prefixed_iri_name(rule->prefix, term, &key, arena)) {
    SV_APPEND(arena, &keys, sv_string_value(key));
    if (read_integer(key, &integer)) {
      SV_APPEND(arena, &keys, sv_integer_value(integer));
    }
  }
  return keys;
}

/// What stands between an edge label and the id. An IRI has at most one `#`.
static SvText singleton_separator(SvText edge_label) {
  return sv_text_find(edge_label, SV_TEXT("#")) == SV_NOT_FOUND ? SV_TEXT("#") : SV_TEXT("-");
}

const SvTerm* sv_singleton_to_term(const SvTerm* edge_label, int64_t id, SvArena* arena) {
  const SvText prefix =
      sv_arena_concat(arena, edge_label->text, singleton_separator(edge_label->text));
  return id_to_term(prefix, SV_TEXT(""), id, arena);
}

bool sv_term_to_singleton(const SvTerm* term, SvTerm* edge_label, int64_t* id) {
  if (term->kind != SV_TERM_IRI) {
    return false;
  }
  size_t start = term->text.length;
  while (start && sv_is_digit(term->text.data[start - 1])) {
    --start;
  }
  if (!start) {
    return false;
  }
  *edge_label = sv_iri(sv_text_slice(term->text, 0, start - 1));
  return term->text.data[start - 1] == singleton_separator(edge_label->text).data[0] &&
         read_integer(sv_text_from(term->text, start), id);
}
