#include "rml/run/text_terms.h"

#include "rdf/iri.h"
#include "rdf/language.h"
#include "rdf/xsd/double.h"
#include "rdf/xsd/value.h"
#include "util/ascii.h"
#include "util/url.h"

/// Counts the row as flawed for `recipe`. Returns the flaw if it has yet to get its complaint.
static SvRmlFlaw* count_flaw(SvRmlMaker* maker, const SvRmlRecipe* recipe) {
  SvRmlFlaw* flaw = &maker->flaws[recipe->number];
  flaw->rows += flaw->last_row != maker->row.number;
  flaw->last_row = maker->row.number;
  if (flaw->recipe) {
    return NULL;
  }
  flaw->recipe = recipe;
  flaw->first  = maker->row;
  return flaw;
}

/// Notes that `value` makes no term. Returns false.
static bool reject(SvRmlMaker* maker, const SvRmlRecipe* recipe, SvText value, const char* fault,
                   const char* remedy) {
  SvRmlFlaw* flaw = count_flaw(maker, recipe);
  if (flaw) {
    flaw->complaint = sv_rml_complaint(value, fault, &maker->kept);
  }
  if (flaw && !maker->options->skips_invalid) {
    sv_rml_flaw_fail(flaw, maker->source, maker->error);
    sv_error_hint(maker->error, "%s, or leave such values out with --skip-invalid", remedy);
  }
  return false;
}

static bool is_null(const SvRmlMaker* maker, SvText text) {
  return !text.length ||
         (maker->source->nulls.count && sv_text_list_has(&maker->source->nulls, text)) ||
         (maker->options->nulls.count && sv_text_list_has(&maker->options->nulls, text));
}

/// The value that `combination` takes for a piece, or NULL if that makes no term.
static const SvRmlValue* value_for(SvRmlMaker* maker, const SvRmlRecipe* recipe,
                                   const SvRmlPiece* piece, size_t* combination) {
  const SvRmlValues* values = &maker->values[piece->reference];
  const SvRmlValue*  value  = &values->items[sv_rml_pick(combination, values->count)];
  if (value->kind == SV_RML_COMPOSITE) {
    const SvText fault =
        sv_arena_format(&maker->terms, "selects %s, which is no value", value->text.data);
    reject(maker, recipe, piece->text, fault.data, "select what is in it, as with [*]");
    return NULL;
  }
  return is_null(maker, value->text) ? NULL : value;
}

/// The text of `value`. A floating-point number of SQL is in its canonical form, but not where it
/// is compared or gets another datatype, since `1.0E0` is neither the integer nor the decimal 1.
static SvText spell(SvRmlMaker* maker, const SvRmlRecipe* recipe, const SvRmlValue* value) {
  double     number = 0;
  SvXsdSpace space;
  if (value->kind != SV_RML_SQL_REAL || recipe->is_qualified ||
      recipe->map->type == SV_RML_JOIN_KEY || !sv_double_parse(value->text, &number)) {
    return value->text;
  }
  return sv_arena_copy(&maker->terms, sv_double_format_canonical(number, &space));
}

static bool make_iri(SvRmlMaker* maker, const SvRmlRecipe* recipe, SvText text, SvTerm* term) {
  *term = sv_iri(text);
  if (recipe->is_always_iri) {
    return true;
  }
  const bool is_template = recipe->map->origin == SV_RML_TEMPLATE;
  if (!sv_iri_has_scheme(text)) {
    if (!recipe->base.length) {
      return reject(maker, recipe, text, "is not an absolute IRI, and there is no base IRI",
                    is_template ? "add --base IRI, use a reference for values that are whole IRIs"
                                : "add --base IRI");
    }
    term->text = sv_arena_concat(&maker->terms, recipe->base, text);
  }
  return recipe->map->type == SV_RML_UNSAFE_IRI || sv_iri_is_valid(term->text) ||
         reject(maker, recipe, term->text, "is not a valid IRI",
                is_template ? "correct the template"
                            : "use a template, which percent-encodes values");
}

/// A label that any text can have: all but letters and digits become `_` and two hexadecimal
/// digits. So labels that start with `_` and another letter are free for other blank nodes.
static SvText blank_label(SvText text, SvArena* arena) {
  char*  label  = sv_arena_take(arena, 3 * text.length + 2);
  size_t length = 0;
  for (size_t i = 0; i < text.length; ++i) {
    const unsigned char c = (unsigned char)text.data[i];
    if (sv_is_alphanumeric(c)) {
      label[length++] = (char)c;
    } else {
      label[length++] = '_';
      label[length++] = sv_hex_digit(c >> 4U);
      label[length++] = sv_hex_digit(c);
    }
  }
  return length ? (SvText){label, length} : SV_TEXT("_");
}

static bool make_term(SvRmlMaker* maker, const SvRmlRecipe* recipe, SvText text, SvTerm* term) {
  switch (recipe->map->type) {
  case SV_RML_BLANK_NODE:
    *term = sv_blank(blank_label(text, &maker->terms));
    return true;
  case SV_RML_LITERAL:
  case SV_RML_JOIN_KEY:
    *term = sv_literal(text, SV_XSD_STRING);
    return true;
  case SV_RML_LANGUAGE_TAG:
    *term      = sv_literal(text, SV_XSD_STRING);
    term->text = sv_language_tag(text, SV_TAG_PLAUSIBLE, &maker->terms);
    return term->text.length || reject(maker, recipe, text, "is not a language tag",
                                       "write a BCP 47 tag such as \"en\"");
  default:
    return make_iri(maker, recipe, text, term);
  }
}

static bool reference_term(SvRmlMaker* maker, const SvRmlRecipe* recipe, size_t combination,
                           SvTerm* term) {
  const SvRmlValue* value = value_for(maker, recipe, &recipe->pieces.items[0], &combination);
  if (!value || !make_term(maker, recipe, spell(maker, recipe, value), term)) {
    return false;
  }
  if (recipe->map->type == SV_RML_LITERAL && !maker->options->is_untyped) {
    *term = value->kind == SV_RML_BYTES ? sv_typed_literal(term->text, SV_TEXT(SV_XSD "hexBinary"))
                                        : sv_literal(term->text, value->datatype);
  }
  return true;
}

bool sv_rml_text_term(SvRmlMaker* maker, const SvRmlRecipe* recipe, size_t combination,
                      SvTerm* term) {
  if (recipe->map->origin == SV_RML_REFERENCE) {
    return reference_term(maker, recipe, combination, term);
  }
  const SvRmlTermType type                   = recipe->map->type;
  void (*const add_value)(SvBuffer*, SvText) = type == SV_RML_IRI   ? sv_iri_add_safe
                                               : type == SV_RML_URI ? sv_url_add_safe
                                                                    : sv_buffer_add;
  maker->text.length                         = 0;
  for (size_t i = 0; i < recipe->pieces.count; ++i) {
    const SvRmlPiece* piece = &recipe->pieces.items[i];
    if (piece->reference == SV_NOT_FOUND) {
      sv_buffer_add(&maker->text, piece->text);
      continue;
    }
    const SvRmlValue* value = value_for(maker, recipe, piece, &combination);
    if (!value) {
      return false;
    }
    add_value(&maker->text, spell(maker, recipe, value));
  }
  return make_term(maker, recipe, sv_arena_copy(&maker->terms, sv_buffer_text(&maker->text)), term);
}

bool sv_rml_qualified_term(SvRmlMaker* maker, const SvRmlRecipe* recipe, SvText text,
                           SvText qualifier, SvTerm* term) {
  if (recipe->map->language) {
    *term = sv_language_literal(text, qualifier);
    return true;
  }
  if (sv_datatype_needs_language(qualifier)) {
    return reject(maker, recipe, text, "needs a language to be an rdf:langString",
                  "give a language in place of the datatype");
  }
  *term           = sv_typed_literal(text, qualifier);
  SvRmlFlaw* flaw = sv_xsd_is_valid(term) ? NULL : count_flaw(maker, recipe);
  if (flaw) {
    const SvText fault = sv_arena_format(&maker->terms, "is not a valid xsd:%.*s",
                                         SV_TEXT_ARGS(sv_text_from(qualifier, strlen(SV_XSD))));
    flaw->complaint    = sv_rml_complaint(text, fault.data, &maker->kept);
    flaw->is_kept      = true;
  }
  return true;
}
