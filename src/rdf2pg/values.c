#include "rdf2pg/values.h"

#include "lpg2rdf/values.h"
#include "neo4j/types.h"
#include "rdf/xsd/double.h"
#include "rdf/xsd/value.h"

static const SvValueForm natural = {SV_FORM_NATURAL, {0}};

static SvValueForm typed_as(const SvTerm* literal) {
  return (SvValueForm){SV_FORM_DATATYPE, sv_term_datatype_iri(literal)};
}

/// A decimal without its sign and the zeros at either end, which say nothing of its digits.
static SvText significant_part(SvText text) {
  const bool has_point = memchr(text.data, '.', text.length);
  while (text.length && strchr("+-0", text.data[0])) {
    text = sv_text_from(text, 1);
  }
  while (has_point && text.data[text.length - 1] == '0') {
    --text.length;
  }
  text.length -= sv_text_ends_with(text, SV_TEXT("."));
  return text;
}

/// Reads a number, unless it has more digits than Neo4j's numbers keep.
static bool read_number(const SvTerm* literal, SvNumber number, SvValue* value, SvArena* arena) {
  if (number.type == SV_XSD_INTEGER) {
    value->type = SV_VALUE_INTEGER;
    return sv_number_to_integer(number, &value->integer);
  }
  value->type = SV_VALUE_FLOAT;
  if (!sv_double_parse(literal->text, &value->real)) {
    return false;
  }
  if (number.type != SV_XSD_DECIMAL) {
    return true;
  }
  const SvTerm* back = sv_value_to_term(value, typed_as(literal), arena);
  return sv_text_equals(significant_part(back->text), significant_part(literal->text));
}

/// Reads a literal of a datatype that the view gives to values of Neo4j.
static bool read_natural(const SvTerm* literal, SvValue* value, SvArena* arena) {
  const SvValueList values = sv_term_to_values(sv_literal_respell(literal, arena), natural, arena);
  if (!values.count || values.items[0].type == SV_VALUE_OTHER) {
    return false;
  }
  *value = values.items[0];
  return true;
}

/// Reads a literal whose datatype restricts one of those.
static bool read_derived(const SvTerm* literal, SvValue* value, SvArena* arena) {
  static const struct {
    const char* iri;
    SvDatatype  base;
  } derived[] = {
      {SV_XSD "dateTimeStamp", SV_XSD_DATE_TIME},
      {SV_XSD "dayTimeDuration", SV_XSD_DURATION},
      {SV_XSD "yearMonthDuration", SV_XSD_DURATION},
  };

  for (size_t i = 0; i < SV_COUNT(derived); ++i) {
    if (sv_text_is(literal->tag, derived[i].iri)) {
      const SvTerm base = sv_literal(literal->text, derived[i].base);
      return sv_xsd_is_valid(literal) && read_natural(&base, value, arena) &&
             sv_xsd_is_valid(sv_value_to_term(value, typed_as(literal), arena));
    }
  }
  return false;
}

SvValue sv_pg_value(const SvTerm* term, SvArena* arena) {
  SvValue value = {0};
  if (term->kind == SV_TERM_LITERAL && term->datatype > SV_RDF_LANG_STRING) {
    const SvXsdValue known = sv_xsd_value(term);
    if (known.kind == SV_XSD_KIND_NUMBER
            ? read_number(term, known.number, &value, arena)
            : read_derived(term, &value, arena) || read_natural(term, &value, arena)) {
      return value;
    }
  }
  return sv_string_value(term->text);
}

SvValueForm sv_pg_form(const SvTerm* term, const SvValue* value, SvArena* arena) {
  if (term->kind == SV_TERM_IRI) {
    return (SvValueForm){SV_FORM_IRI, {0}};
  }
  if (term->datatype == SV_RDF_LANG_STRING) {
    return (SvValueForm){SV_FORM_LANGUAGE, term->tag};
  }
  const SvTerm* shown = sv_value_to_term(value, natural, arena);
  return shown->datatype == term->datatype && sv_text_equals(shown->tag, term->tag)
             ? natural
             : typed_as(term);
}

bool sv_pg_can_share_list(const SvValue* a, const SvValue* b) {
  const size_t srid = strlen("SRID=4326");
  return a->type == b->type && a->type != SV_VALUE_BYTES &&
         (a->type != SV_VALUE_POINT ||
          (a->text.length > srid && sv_text_starts_with(b->text, sv_text_slice(a->text, 0, srid))));
}

static bool is_float_exactly(const SvValue* value) {
  const int64_t bound = (int64_t)1 << 53U;
  return value->type == SV_VALUE_FLOAT ||
         (value->type == SV_VALUE_INTEGER && value->integer >= -bound && value->integer <= bound);
}

SvValue* sv_pg_values(const SvPgFact* facts, size_t count, SvArena* arena) {
  SvValue* values  = SV_NEW_ARRAY(arena, SvValue, count);
  bool     uniform = true;
  bool     numeric = true;
  for (size_t i = 0; i < count; ++i) {
    values[i] = sv_pg_value(facts[i].value, arena);
    uniform &= i == 0 || sv_pg_can_share_list(&values[0], &values[i]);
    numeric &= is_float_exactly(&values[i]);
  }
  for (size_t i = 0; i < count && !uniform; ++i) {
    if (!numeric) {
      values[i] = sv_string_value(facts[i].value->text);
    } else if (values[i].type == SV_VALUE_INTEGER) {
      values[i] = sv_float_value((double)values[i].integer);
    }
  }
  return values;
}

size_t sv_pg_run_length(const SvPgElement* element, size_t start) {
  const SvPgFact* facts = element->facts.items;
  size_t          end   = start + 1;
  while (end < element->facts.count && facts[end].name == facts[start].name) {
    ++end;
  }
  return end - start;
}

size_t sv_pg_label_count(const SvPgElement* element) {
  size_t count = 0;
  while (count < element->facts.count && !element->facts.items[count].value) {
    ++count;
  }
  return count;
}

SvValue sv_pg_property(const SvPgFact* facts, size_t count, SvArena* arena) {
  return count == 1 ? sv_pg_value(facts->value, arena)
                    : sv_list_value(sv_pg_values(facts, count, arena), count);
}

SvValue sv_pg_properties(const SvPgElement* element, SvArena* arena) {
  if (element->united) {
    return *element->united;
  }
  SvText*  keys  = SV_NEW_ARRAY(arena, SvText, element->facts.count);
  SvValue* items = SV_NEW_ARRAY(arena, SvValue, element->facts.count);
  size_t   count = 0;
  for (size_t i = sv_pg_label_count(element), run = 0; i < element->facts.count; i += run) {
    run            = sv_pg_run_length(element, i);
    keys[count]    = element->facts.items[i].name->text;
    items[count++] = sv_pg_property(&element->facts.items[i], run, arena);
  }
  return (SvValue){.type = SV_VALUE_MAP, .items = items, .keys = keys, .count = count};
}

void sv_pg_add_scalar(SvBuffer* out, const SvValue* value) {
  if (value->type == SV_VALUE_BOOLEAN) {
    sv_buffer_add_string(out, value->boolean ? "true" : "false");
  } else if (value->type == SV_VALUE_INTEGER) {
    sv_buffer_add_integer(out, value->integer);
  } else if (value->type == SV_VALUE_FLOAT) {
    sv_value_add_float(out, value->real);
  } else {
    sv_buffer_add(out, value->text);
  }
}
