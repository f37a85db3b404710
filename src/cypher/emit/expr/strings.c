// Functions of strings. Cypher's tests give null for other values, as SPARQL's give an error, but
// its functions would fail the statement.
#include "cypher/emit/expr/functions.h"
#include "cypher/emit/expr/regex.h"
#include "sparql/function.h"
#include "util/ascii.h"

static bool has_language(const SvShape* shape) {
  return shape->form.kind == SV_FORM_LANGUAGE;
}

/// The value where it is a string, else null.
static const SvCypher* string_of(SvEmitter* e, const SvShape* shape) {
  if (!(shape->types & SV_MAY_BE_STRING)) {
    return sv_cypher_null;
  }
  return sv_is_only(shape, SV_MAY_BE_STRING)
             ? shape->parts[0]
             : SV_CYPHER(e->arena, "CASE WHEN @0 IS :: STRING THEN %0 END", shape->parts[0]);
}

/// `value`, where the letters of `text` have simple cases.
static const SvCypher* if_cased(SvEmitter* e, const SvShape* text, const SvCypher* value) {
  if (!sv_may_have(text, SV_TRAIT_RARE_CASE)) {
    return value;
  }
  const SvCypher* matches = SV_CYPHER(e->arena, "coalesce(@0 =~ %1, true)", text->parts[0],
                                      sv_cypher_string(e->arena, SV_TEXT(SV_SIMPLE_CASE_PATTERN)));
  return sv_guard(e, matches, value);
}

static bool is_ascii(SvText text) {
  for (size_t i = 0; i < text.length; ++i) {
    if ((unsigned char)text.data[i] > 0x7F) {
      return false;
    }
  }
  return true;
}

/// The first argument of a search. The letters that versions of Unicode disagree on have no lower
/// case in ASCII, so a search for ASCII needs no guard against them.
static SvShape searched_text(SvSite site, const SvExpr* call) {
  const SvText* part = sv_constant_string(call, 1, NULL);
  if (!part || !is_ascii(*part) || !sv_expr_calls(call->args.items[0], "LCASE")) {
    return sv_literal_argument(site, call, 0);
  }
  const SvShape   source = sv_literal_argument(site, call->args.items[0], 0);
  const SvCypher* lower  = SV_CYPHER(site.e->arena, "toLower(%0)", string_of(site.e, &source));
  return sv_value_shape(lower, source.types & SV_MAY_BE_STRING);
}

const SvCypher* sv_cypher_string_test(SvSite site, const SvExpr* call, const char* form,
                                      SvStrictness strictness) {
  (void)strictness;
  const SvShape text = searched_text(site, call);
  const SvShape part = sv_literal_argument(site, call, 1);
  if (!(text.types & part.types & SV_MAY_BE_STRING) ||
      (has_language(&part) && !sv_text_equals(text.form.tag, part.form.tag))) {
    return sv_cypher_null;
  }
  const SvCypher* operands[] = {text.parts[0], part.parts[0]};
  return sv_cypher_form(site.e->arena, SV_BINDS_TEST, form, operands, 2);
}

/// What a caseless pattern in ASCII is tried on. Java's flag folds only ASCII, so the two other
/// letters that Unicode folds to ASCII are replaced, if the pattern could match them.
static const SvCypher* folded(SvEmitter* e, const SvShape* text, SvText pattern) {
  bool matters = false;
  for (size_t i = 0; i < pattern.length; ++i) {
    matters |= sv_is_among(pattern.data[i], "kKsS[");
  }
  return matters && sv_may_have(text, SV_TRAIT_RARE_CASE)
             ? SV_CYPHER(e->arena, "replace(replace(%0, '\\u017F', 's'), '\\u212A', 'k')",
                         string_of(e, text))
             : text->parts[0];
}

/// For a pattern that is plain text between optional anchors, a test that is faster than a regex,
/// and that an index can answer; else NULL.
static const SvCypher* search_for_text(SvEmitter* e, const SvShape* text, SvText pattern,
                                       bool caseless) {
  static const char* const forms[2][2] = {{"@0 CONTAINS @1", "@0 ENDS WITH @1"},
                                          {"@0 STARTS WITH @1", NULL}};
  const bool               starts      = sv_text_starts_with(pattern, SV_TEXT("^"));
  const bool               ends        = sv_text_ends_with(pattern, SV_TEXT("$"));
  const SvText             part        = sv_text_slice(pattern, starts, pattern.length - ends);

  // Of the letters beyond ASCII, toLower() misses one that folds to `s`, and makes `i` of another.
  const char* const unsure = caseless && sv_may_have(text, SV_TRAIT_RARE_CASE) ? "iIsS" : "";
  for (size_t i = 0; i < part.length; ++i) {
    if (sv_is_among(part.data[i], "\\|.?*+(){}[]^$") || sv_is_among(part.data[i], unsure)) {
      return NULL;
    }
  }
  const SvCypher* operands[] = {
      caseless ? SV_CYPHER(e->arena, "toLower(%0)", string_of(e, text)) : text->parts[0],
      sv_cypher_string(e->arena, caseless ? sv_lower_text(part, e->arena) : part)};
  return forms[starts][ends]
             ? sv_cypher_form(e->arena, SV_BINDS_TEST, forms[starts][ends], operands, 2)
             : NULL;
}

const SvCypher* sv_cypher_regex(SvSite site, const SvExpr* call, const char* form,
                                SvStrictness strictness) {
  (void)form, (void)strictness;
  SvEmitter*    e        = site.e;
  const SvText  none     = {0};
  const SvShape text     = sv_literal_argument(site, call, 0);
  const SvText* pattern  = sv_constant_string(call, 1, NULL);
  const SvText* flags    = sv_constant_string(call, 2, &none);
  const bool    caseless = pattern && flags && sv_text_is(*flags, "i") && is_ascii(*pattern);
  const SvText  java =
      pattern && flags && (caseless || !flags->length)
           ? sv_regex_to_java(*pattern, caseless ? SV_REGEX_CASELESS : SV_REGEX_EXACT, e->arena)
           : none;
  if (!java.length) {
    return sv_decline(e, "Neo4j might read the regex in another way, or take too long over it");
  }
  if (!(text.types & SV_MAY_BE_STRING)) {
    return sv_cypher_null;
  }
  const SvCypher* search = search_for_text(e, &text, *pattern, caseless);
  return search
             ? search
             : SV_TEST(e->arena, "@0 =~ %1", caseless ? folded(e, &text, *pattern) : text.parts[0],
                       sv_cypher_string(e->arena, java));
}

static const SvCypher* text_of(SvEmitter* e, const SvShape* shape) {
  SvArena*             arena = e->arena;
  const SvNodeMapping* nodes = &e->config->nodes;
  const SvCypher*      value = shape->parts[0];
  if (shape->constant) {
    return sv_cypher_string(arena, shape->constant->text);
  }
  if (sv_is_only(shape, SV_MAY_BE_STRING)) {
    return value;
  }
  if (shape->kind == SV_SHAPE_VALUE) { // Cypher spells other types in its own way
    return sv_guard(e,
                    sv_has_type(e, shape, SV_MAY_BE_STRING | SV_MAY_BE_INTEGER | SV_MAY_BE_BOOLEAN),
                    SV_CYPHER(arena, "toString(%0)", value));
  }
  if (shape->kind != SV_SHAPE_NODE || nodes->keyed.count) {
    return sv_decline(e, "Cypher cannot percent-encode an IRI");
  }
  return nodes->id_prefix.length
             ? SV_SUM(arena, "%0 + id(%1)", sv_cypher_string(arena, nodes->id_prefix), value)
             : sv_cypher_null;
}

SvBinding sv_cypher_str(SvSite site, const SvExpr* call, const char* form) {
  (void)form;
  const SvBinding binding = sv_expression(site, call->args.items[0]);
  SvChoice        choice  = {0};
  for (size_t i = 0; i < binding.shapes.count; ++i) {
    sv_choice_add(site.e->arena, &choice, sv_applies(site.e, &binding, i),
                  text_of(site.e, &binding.shapes.items[i]));
  }
  return sv_computed(site.e, sv_choice_end(site.e->arena, choice), SV_MAY_BE_STRING);
}

SvBinding sv_cypher_length(SvSite site, const SvExpr* call, const char* form) {
  (void)form;
  const SvShape   shape = sv_literal_argument(site, call, 0);
  const SvCypher* text  = string_of(site.e, &shape);
  return sv_computed(site.e, SV_CYPHER(site.e->arena, "size(%0)", text), SV_MAY_BE_INTEGER);
}

/// The string `text`, which may be null, in the language of `model`.
static SvBinding string_like(SvEmitter* e, const SvShape* model, const SvCypher* text) {
  SvShape shape = sv_value_shape(text, SV_MAY_BE_STRING);
  shape.form    = model->form;
  shape.never   = model->never & SV_TRAIT_ASTRAL;
  return sv_binding(shape, true, e->arena);
}

SvBinding sv_cypher_letter_case(SvSite site, const SvExpr* call, const char* form) {
  const SvShape   shape = sv_literal_argument(site, call, 0);
  const SvCypher* text  = string_of(site.e, &shape);
  if (text == sv_cypher_null) {
    return (SvBinding){0};
  }
  const SvCypher* changed = sv_cypher_form(site.e->arena, SV_BINDS_WHOLE, form, &text, 1);
  return string_like(site.e, &shape, if_cased(site.e, &shape, changed));
}

/// The argument at `index` if it is a constant integer from `least` on that Java can count to.
static const SvCypher* position_at(SvEmitter* e, const SvExpr* call, size_t index, int64_t least) {
  const SvTerm* constant = sv_constant_of(call->args.items[index]);
  int64_t       number   = 0;
  if (!constant || constant->kind != SV_TERM_LITERAL || constant->datatype != SV_XSD_INTEGER ||
      !sv_text_to_integer(constant->text, &number) || number < least || number > INT32_MAX / 2) {
    return sv_decline(e, "SUBSTR goes down only with constant positions inside a string");
  }
  return sv_cypher_parameter(e->arena, sv_integer_value(number - least));
}

SvBinding sv_cypher_substring(SvSite site, const SvExpr* call, const char* form) {
  (void)form;
  SvEmitter*      e      = site.e;
  const SvShape   source = sv_literal_argument(site, call, 0);
  const SvCypher* text   = string_of(e, &source);
  const SvCypher* start  = position_at(e, call, 1, 1);
  const SvCypher* part =
      call->args.count == 2
          ? SV_CYPHER(e->arena, "substring(%0, %1)", text, start)
          : SV_CYPHER(e->arena, "substring(%0, %1, %2)", text, start, position_at(e, call, 2, 0));
  return text == sv_cypher_null ? (SvBinding){0} : string_like(e, &source, part);
}

SvBinding sv_cypher_concat(SvSite site, const SvExpr* call, const char* form) {
  (void)form;
  SvEmitter*      e      = site.e;
  const SvCypher* result = NULL;
  bool            plain  = false;
  for (size_t i = 0; i < call->args.count && !sv_declined(e); ++i) {
    const SvShape   shape = sv_literal_argument(site, call, i);
    const SvCypher* text  = string_of(e, &shape);
    result = sv_within_size(e, result ? SV_SUM(e->arena, "%0 + @1", result, text) : text);
    plain |= !has_language(&shape);
  }
  return sv_computed(e, plain ? result : sv_decline(e, "CONCAT may keep a language"),
                     SV_MAY_BE_STRING);
}
