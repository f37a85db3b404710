#include "lpg2rdf/values.h"

#include "lpg2rdf/nodes.h"
#include "lpg2rdf/points.h"
#include "lpg2rdf/temporal.h"
#include "lpg2rdf/vocabulary.h"
#include "rdf/xsd/double.h"
#include "rdf/xsd/value.h"
#include "util/crypto.h"

#include <ctype.h>

static SvTerm natural_literal(const SvValue* value, SvArena* arena) {
  SvDigits   digits;
  SvXsdSpace space;
  switch (value->type) {
  case SV_VALUE_STRING:
    return sv_literal(value->text, SV_XSD_STRING);
  case SV_VALUE_BOOLEAN:
    return sv_literal(sv_text(value->boolean ? "true" : "false"), SV_XSD_BOOLEAN);
  case SV_VALUE_INTEGER:
    return sv_literal(sv_arena_copy(arena, sv_text_of_integer(value->integer, &digits)),
                      SV_XSD_INTEGER);
  case SV_VALUE_FLOAT:
    return sv_literal(sv_arena_copy(arena, sv_double_format(value->real, &space)), SV_XSD_DOUBLE);
  case SV_VALUE_BYTES:
    return sv_typed_literal(value->text, SV_TEXT(SV_XSD "base64Binary"));
  case SV_VALUE_DATE:
  case SV_VALUE_TIME:
  case SV_VALUE_LOCAL_TIME:
  case SV_VALUE_DATE_TIME:
  case SV_VALUE_LOCAL_DATE_TIME:
    return sv_moment_to_literal(value, arena);
  case SV_VALUE_DURATION:
    return sv_duration_to_literal(value, arena);
  case SV_VALUE_POINT:
    return sv_point_to_literal(value, arena);
  default:
    return sv_typed_literal(value->text,
                            sv_prefixed_iri(SV_TEXT(SV_NAMESPACE), value->type_name, arena)->text);
  }
}

/// A double's lexical form with its exponent written out as zeros, as xsd:decimal needs it.
static SvText without_exponent(SvText lexical, SvArena* arena) {
  const size_t e        = sv_text_find(lexical, SV_TEXT("E"));
  int64_t      exponent = 0;
  if (e == SV_NOT_FOUND || !sv_text_to_integer(sv_text_from(lexical, e + 1), &exponent)) {
    return lexical;
  }
  const bool negative = lexical.data[0] == '-';
  SvBuffer   plain    = {0};
  sv_buffer_add_string(&plain, negative ? "-" : "");
  for (int64_t place = 0; place > exponent; --place) {
    sv_buffer_add_string(&plain, place ? "0" : "0.");
  }
  for (size_t i = negative; i < e; ++i) {
    if (lexical.data[i] != '.') {
      sv_buffer_add_char(&plain, lexical.data[i]);
      --exponent;
    }
  }
  for (; exponent >= 0; --exponent) {
    sv_buffer_add_char(&plain, '0');
  }
  return sv_buffer_finish(&plain, arena);
}

const SvTerm* sv_value_to_term(const SvValue* value, SvValueForm form, SvArena* arena) {
  SvTerm     term      = natural_literal(value, arena);
  const bool is_string = value->type == SV_VALUE_STRING;
  if (form.kind == SV_FORM_LANGUAGE && is_string) {
    term = sv_language_literal(term.text, form.tag);
  } else if (form.kind == SV_FORM_IRI && is_string && sv_text_is_iri(term.text)) {
    term = sv_iri(term.text);
  } else if (form.kind == SV_FORM_DATATYPE) {
    term = sv_typed_literal(term.text, form.tag);
    if (term.datatype == SV_XSD_DECIMAL && value->type == SV_VALUE_FLOAT) {
      term.text = without_exponent(term.text, arena);
    }
  }
  return sv_term_new(arena, term);
}

static bool lexical_to_string(SvText lexical, SvValue* value, SvArena* arena) {
  (void)arena;
  *value = sv_string_value(lexical);
  return true;
}

static bool lexical_to_boolean(SvText lexical, SvValue* value, SvArena* arena) {
  (void)arena;
  value->type = SV_VALUE_BOOLEAN;
  return sv_boolean_parse(lexical, &value->boolean);
}

static bool lexical_to_integer(SvText lexical, SvValue* value, SvArena* arena) {
  (void)arena;
  value->type = SV_VALUE_INTEGER;
  return sv_text_to_integer(lexical, &value->integer);
}

static bool lexical_to_float(SvText lexical, SvValue* value, SvArena* arena) {
  (void)arena;
  value->type = SV_VALUE_FLOAT;
  return sv_double_parse(lexical, &value->real);
}

static bool lexical_to_bytes(SvText lexical, SvValue* value, SvArena* arena) {
  SvText bytes = {0};
  if (!sv_base64_decode(lexical, &bytes, arena)) {
    return false;
  }
  *value = (SvValue){.type = SV_VALUE_BYTES, .text = sv_base64_encode(bytes, arena)};
  return true;
}

/// Each reads a lexical form as a value of its own types. They are generous: whether the value has
/// the term at hand is decided by mapping it forwards, so the two directions cannot disagree.
static bool (*const readers[])(SvText lexical, SvValue* value, SvArena* arena) = {
    lexical_to_string,      lexical_to_boolean,  lexical_to_integer, lexical_to_float,
    lexical_to_bytes,       sv_lexical_to_date,  sv_lexical_to_time, sv_lexical_to_date_time,
    sv_lexical_to_duration, sv_lexical_to_point,
};

SvValueList sv_term_to_values(const SvTerm* term, SvValueForm form, SvArena* arena) {
  SvValueList values = {0};
  if (term->kind != SV_TERM_LITERAL && term->kind != SV_TERM_IRI) {
    return values;
  }
  for (size_t i = 0; i < SV_COUNT(readers); ++i) {
    SvValue value = {0};
    if (readers[i](term->text, &value, arena) &&
        sv_term_equals(sv_value_to_term(&value, form, arena), term)) {
      SV_APPEND(arena, &values, value);
    }
  }
  // The Query API's names of types start with a capital, and our own datatypes do not.
  const SvTerm datatype = sv_iri(term->tag);
  SvValue      other    = {.type = SV_VALUE_OTHER, .text = term->text};
  if (form.kind != SV_FORM_DATATYPE &&
      sv_prefixed_iri_name(SV_TEXT(SV_NAMESPACE), &datatype, &other.type_name, arena) &&
      isupper((unsigned char)other.type_name.data[0])) {
    SV_APPEND(arena, &values, other);
  }
  return values;
}

const SvTerm* sv_literal_respell(const SvTerm* literal, SvArena* arena) {
  if (literal->kind != SV_TERM_LITERAL || !sv_xsd_is_valid(literal)) {
    return literal;
  }
  for (size_t i = 0; i < SV_COUNT(readers); ++i) {
    SvValue value = {0};
    if (readers[i](literal->text, &value, arena)) {
      const SvTerm natural = natural_literal(&value, arena);
      if (sv_text_equals(sv_term_datatype_iri(&natural), sv_term_datatype_iri(literal))) {
        return sv_term_new(arena, natural);
      }
    }
  }
  return literal;
}
