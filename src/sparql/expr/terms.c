// Functions that test, take apart and make terms (sections 17.4.2 and 17.5).
#include "sparql/expr/builtins.h"

#include "rdf/iri.h"
#include "rdf/language.h"

#include <inttypes.h>
#include <math.h>

/// Each BIND could double a triple, so TRIPLE must stop before walking one takes for ever.
enum { MAX_NESTED_TRIPLES = 1000 };

const SvTerm* sv_call_is_kind(const SvCall* call) {
  return sv_boolean_result(call->args[0]->kind == call->variant);
}

const SvTerm* sv_call_is_numeric(const SvCall* call) {
  return sv_boolean_result(sv_is_numeric(call->args[0]));
}

const SvTerm* sv_call_has_lang(const SvCall* call) {
  return sv_boolean_result(sv_has_language(call->args[0]));
}

const SvTerm* sv_call_has_langdir(const SvCall* call) {
  return sv_boolean_result(call->args[0]->direction != SV_DIRECTION_NONE);
}

const SvTerm* sv_call_str(const SvCall* call) {
  const SvTerm* term     = call->args[0];
  const bool    has_text = term->kind == SV_TERM_IRI || term->kind == SV_TERM_LITERAL;
  return has_text ? sv_string_result(term->text, call->arena) : NULL;
}

const SvTerm* sv_call_lang(const SvCall* call) {
  const SvTerm* term = call->args[0];
  if (term->kind != SV_TERM_LITERAL) {
    return NULL;
  }
  return sv_string_result(sv_has_language(term) ? term->tag : SV_TEXT(""), call->arena);
}

const SvTerm* sv_call_langdir(const SvCall* call) {
  const SvTerm* term = call->args[0];
  if (term->kind != SV_TERM_LITERAL) {
    return NULL;
  }
  return sv_string_result(sv_direction_name(term->direction), call->arena);
}

const SvTerm* sv_call_datatype(const SvCall* call) {
  const SvTerm* term = call->args[0];
  if (term->kind != SV_TERM_LITERAL) {
    return NULL;
  }
  return sv_term_new(call->arena, sv_iri(sv_term_datatype_iri(term)));
}

const SvTerm* sv_call_iri(const SvCall* call) {
  const SvTerm* term = call->args[0];
  if (!sv_is_simple_literal(term)) {
    return term->kind == SV_TERM_IRI ? term : NULL;
  }
  const SvText iri = sv_iri_resolve(call->context->base, term->text, call->arena);
  return sv_iri_is_valid(iri) ? sv_term_new(call->arena, sv_iri(iri)) : NULL;
}

const SvTerm* sv_call_bnode(const SvCall* call) {
  if (call->count && !sv_is_simple_literal(call->args[0])) {
    return NULL;
  }
  const SvExprContext* context = call->context;
  const uint64_t       number  = call->count ? context->solution : sv_expr_new_solution(context);
  const SvText name  = sv_hexadecimal(call->count ? call->args[0]->text : SV_TEXT(""), call->arena);
  const SvText label = sv_arena_format(call->arena, "b%" PRIx64 "x%" PRIu64 "x%s",
                                       context->state->run, number, name.data);
  return sv_term_new(call->arena, sv_blank(label));
}

const SvTerm* sv_call_strdt(const SvCall* call) {
  const SvTerm* datatype = call->args[1];
  if (!sv_is_simple_literal(call->args[0]) || datatype->kind != SV_TERM_IRI ||
      sv_datatype_needs_language(datatype->text)) {
    return NULL;
  }
  return sv_term_new(call->arena, sv_typed_literal(call->args[0]->text, datatype->text));
}

const SvTerm* sv_call_strlang(const SvCall* call) {
  if (!sv_has_simple_arguments(call, 0)) {
    return NULL;
  }
  const SvTagRule rule     = sv_tag_rule_of(call->context->syntax);
  const SvText    tag      = sv_language_tag(call->args[1]->text, rule, call->arena);
  const bool      directed = call->count == 3;
  SvTerm          term     = sv_language_literal(call->args[0]->text, tag);
  term.direction           = directed ? sv_direction_named(call->args[2]->text) : SV_DIRECTION_NONE;

  const bool valid = term.tag.length && directed == (term.direction != SV_DIRECTION_NONE);
  return valid ? sv_term_new(call->arena, term) : NULL;
}

const SvTerm* sv_call_uuid(const SvCall* call) {
  uint8_t bytes[16];
  sv_random_bytes(bytes, sizeof(bytes));
  bytes[6] = (bytes[6] & 0x0FU) | 0x40U; // Version 4 of RFC 4122
  bytes[8] = (bytes[8] & 0x3FU) | 0x80U;

  const bool   is_iri = call->variant == SV_TERM_IRI;
  const char*  hex = sv_hexadecimal((SvText){(const char*)bytes, sizeof(bytes)}, call->arena).data;
  const SvText text =
      sv_arena_format(call->arena, "%s%.8s-%.4s-%.4s-%.4s-%.12s", is_iri ? "urn:uuid:" : "", hex,
                      hex + 8, hex + 12, hex + 16, hex + 20);
  return sv_term_new(call->arena, is_iri ? sv_iri(text) : sv_literal(text, SV_XSD_STRING));
}

static size_t count_triples(const SvTerm* term) {
  if (term->kind != SV_TERM_TRIPLE) {
    return 0;
  }
  return 1 + count_triples(term->triple.subject) + count_triples(term->triple.object);
}

const SvTerm* sv_call_triple(const SvCall* call) {
  const SvTermKind subject = call->args[0]->kind;
  if (subject == SV_TERM_LITERAL || call->args[1]->kind != SV_TERM_IRI ||
      (subject == SV_TERM_TRIPLE && call->context->syntax == SV_SYNTAX_RDF12)) {
    return NULL;
  }
  const SvTerm triple = sv_triple_term(call->args[0], call->args[1], call->args[2]);
  if (count_triples(&triple) > MAX_NESTED_TRIPLES) {
    sv_error_set(call->error, SV_BAD_INPUT, "TRIPLE would nest more than %d triples in one term",
                 MAX_NESTED_TRIPLES);
    return NULL;
  }
  return sv_term_new(call->arena, triple);
}

const SvTerm* sv_call_triple_part(const SvCall* call) {
  const SvTerm* term = call->args[0];
  return term->kind == SV_TERM_TRIPLE ? term->triple.terms[call->variant] : NULL;
}

/// The type error of a cast, with a warning if only our limits make it one.
static const SvTerm* fail_cast(const SvCall* call, const SvXsdValue* value, SvText datatype) {
  const SvText text    = value->kind == SV_XSD_KIND_NONE ? SV_TEXT("") : call->args[0]->text;
  const SvTerm retyped = sv_typed_literal(sv_text_trim(text), datatype);
  if (value->kind == SV_XSD_KIND_STRING && sv_xsd_is_out_of_reach(&retyped)) {
    return sv_call_warn(call, text, SV_PAST_LITERAL_LIMIT);
  }
  const bool overflows = value->kind == SV_XSD_KIND_NUMBER &&
                         isfinite(sv_number_to_double(value->number)) &&
                         (retyped.datatype == SV_XSD_INTEGER || retyped.datatype == SV_XSD_DECIMAL);
  return overflows ? sv_call_warn(call, text, SV_PAST_NUMBER_LIMIT) : NULL;
}

const SvTerm* sv_call_cast(const SvCall* call) {
  const SvText     datatype = sv_text(call->expr->function->name);
  const SvXsdValue value    = sv_xsd_value(call->args[0]);
  if (value.kind == SV_XSD_KIND_NONE && sv_text_is(datatype, SV_XSD "string")) {
    return sv_call_str(call);
  }
  SvXsdSpace space;
  SvTerm     literal;
  if (!sv_xsd_cast(&value, datatype, &space, &literal)) {
    return fail_cast(call, &value, datatype);
  }
  return sv_term_keep(&literal, call->arena);
}
