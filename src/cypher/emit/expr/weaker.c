#include "cypher/emit/expr/weaker.h"

#include "cypher/emit/expr/compare.h"
#include "cypher/emit/expr/expression.h"
#include "cypher/emit/expr/regex.h"
#include "rdf/xsd/value.h"
#include "sparql/function.h"
#include "sparql/tree.h"
#include "util/ascii.h"

#include <math.h>

/// Far more than the relative error of an estimate.
#define TOLERANCE 1e-6

/// How deep the products and quotients of an estimate nest.
enum { DEEPEST = 2 };

/// The value that `expr` is, if that is a variable with values of one form only; else NULL.
static const SvShape* value_of(const SvExpr* expr, const SvScope* scope) {
  const bool       variable = expr->kind == SV_EXPR_TERM && sv_is_variable(expr->term);
  const SvBinding* binding  = variable ? sv_scope_find(scope, expr->term->variable) : NULL;
  const SvShape*   shape    = binding && binding->shapes.count == 1 ? binding->shapes.items : NULL;
  return shape && shape->kind == SV_SHAPE_VALUE ? shape : NULL;
}

/// The value in `STR(?value)`, or NULL.
static const SvShape* value_in_str(const SvExpr* expr, const SvScope* scope) {
  return sv_expr_calls(expr, "STR") ? value_of(expr->args.items[0], scope) : NULL;
}

/// Whether the lexical form of a scalar can start with `text` only if that is a string.
static bool starts_only_strings(SvText text) {
  static const char* const starts[]    = {"true", "false", "NaN",   "INF",
                                          "PT",   "P-",    "POINT", "vector"};
  size_t                   hexadecimal = 0; // As a UUID starts
  while (hexadecimal < text.length && sv_is_among(text.data[hexadecimal], "0123456789abcdef-")) {
    ++hexadecimal;
  }
  if (hexadecimal == text.length || sv_is_digit(text.data[0]) ||
      sv_is_among(text.data[0], "+-<[") ||
      (text.length > 1 && text.data[0] == 'P' && sv_is_digit(text.data[1]))) {
    return false;
  }
  for (size_t i = 0; i < SV_COUNT(starts); ++i) {
    const SvText start = sv_text(starts[i]);
    if (sv_text_starts_with(start, text) || sv_text_starts_with(text, start)) {
      return false;
    }
  }
  return true;
}

const SvCypher* sv_weaker_seek(SvEmitter* e, const SvExpr* expr, const SvScope* scope) {
  const bool equal = expr && sv_expr_calls(expr, "=");
  if (!equal && !(expr && sv_expr_calls(expr, "STRSTARTS"))) {
    return NULL;
  }
  const size_t   fixed = equal && sv_constant_of(expr->args.items[0]) ? 0 : 1;
  const SvShape* value = value_in_str(expr->args.items[1 - fixed], scope);
  const SvText*  text  = sv_constant_string(expr, fixed, NULL);
  if (!value || !text || !starts_only_strings(*text)) {
    return NULL;
  }
  const SvCypher* parameter = sv_cypher_string(e->arena, *text);
  return equal ? sv_relate(e, value->parts[0], SV_IS_EQUAL, parameter)
               : SV_TEST(e->arena, "@0 STARTS WITH %1", value->parts[0], parameter);
}

const SvCypher* sv_date_time_bound(SvEmitter* e, const SvExpr* expr, const SvScope* scope,
                                   unsigned type) {
  if (!expr || !expr->function || !sv_is_among(expr->function->name[0], "<>")) {
    return NULL;
  }
  const size_t     fixed    = sv_constant_of(expr->args.items[1]) ? 1 : 0;
  const SvTerm*    constant = sv_constant_of(expr->args.items[fixed]);
  const SvShape*   value    = value_of(expr->args.items[1 - fixed], scope);
  const SvXsdValue bound    = constant ? sv_xsd_value(constant) : (SvXsdValue){0};
  if (!value || value->form.kind != SV_FORM_NATURAL || bound.kind != SV_XSD_KIND_MOMENT ||
      bound.moment.kind != SV_MOMENT_DATE_TIME) {
    return NULL;
  }
  SvShape only = *value;
  only.types &= type;
  only.never |= SV_TRAIT_ODD_OFFSET;
  SvScope narrow = {0};
  sv_scope_set(&narrow, expr->args.items[1 - fixed]->term->variable,
               sv_binding(only, false, e->arena), e->arena);
  return sv_early_condition(e, NULL, expr, &narrow);
}

/// Sets `number` if `expr` is a constant number of a moderate size.
static bool read_number(const SvExpr* expr, double* number) {
  const SvTerm*    constant = sv_constant_of(expr);
  const SvXsdValue value    = constant ? sv_xsd_value(constant) : (SvXsdValue){0};
  if (value.kind != SV_XSD_KIND_NUMBER || value.number.type == SV_XSD_FLOAT) {
    return false;
  }
  *number = sv_number_to_double(value.number);
  return *number == 0 || (1e-9 < fabs(*number) && fabs(*number) < 1e9);
}

/// A number, or a product or quotient of numbers, in floats; NULL if `expr` is none.
///
/// A quotient of integers is cut after 18 places, so one is taken only where `may_divide`: at the
/// top, and in a product with a constant that leaves the error small.
static const SvCypher* estimate(SvEmitter* e, const SvExpr* expr, const SvScope* scope, int depth,
                                bool may_divide) {
  const SvShape* value  = value_of(expr, scope);
  double         number = 0;
  if (value && value->form.kind == SV_FORM_NATURAL) {
    return SV_CYPHER(e->arena, "toFloatOrNull(%0)", value->parts[0]);
  }
  if (read_number(expr, &number)) {
    return sv_cypher_parameter(e->arena, sv_float_value(number));
  }
  const bool product = sv_expr_calls(expr, "*");
  if (depth == DEEPEST || !(product || (may_divide && sv_expr_calls(expr, "/")))) {
    return NULL;
  }
  const SvCypher* parts[2];
  for (size_t i = 0; i < 2; ++i) {
    const bool is_divisor = !product && i == 1; // As floats, -1 * 0 would be -0.0
    const bool scaled     = product && read_number(expr->args.items[1 - i], &number);
    if (!(parts[i] =
              estimate(e, expr->args.items[i], scope, is_divisor ? DEEPEST : depth + 1, scaled))) {
      return NULL;
    }
  }
  return sv_cypher_form(e->arena, SV_BINDS_SUM, product ? "@0 * @1" : "@0 / @1", parts, 2);
}

/// For a comparison of a product or a quotient with a number, one of its estimate with a margin.
static const SvCypher* by_estimate(SvEmitter* e, const SvExpr* call, const SvScope* scope) {
  double          bound    = 0;
  const bool      mirrored = !read_number(call->args.items[1], &bound);
  const SvExpr*   computed = call->args.items[mirrored];
  const SvCypher* value    = estimate(e, computed, scope, 0, true);
  if (!value || computed->kind != SV_EXPR_CALL ||
      (mirrored && !read_number(call->args.items[0], &bound))) {
    return NULL;
  }
  const bool   less   = (call->function->name[0] == '<') != mirrored;
  const double margin = TOLERANCE * (fabs(bound) + 1);
  return sv_relate(
      e, value, less ? SV_IS_LESS : SV_IS_GREATER,
      sv_cypher_parameter(e->arena, sv_float_value(less ? bound + margin : bound - margin)));
}

/// For a REGEX whose escapes for sets of characters depend on the version of Unicode.
static const SvCypher* by_wider_regex(SvEmitter* e, const SvExpr* call, const SvScope* scope) {
  const SvShape* value   = value_of(call->args.items[0], scope);
  const SvText*  pattern = sv_constant_string(call, 1, NULL);
  value                  = value ? value : value_in_str(call->args.items[0], scope);
  if (!value || !(value->types & SV_MAY_BE_STRING) || !pattern || call->args.count > 2) {
    return NULL;
  }
  const SvText java = sv_regex_to_java(*pattern, SV_REGEX_WIDER, e->arena);
  return java.length ? SV_CYPHER(e->arena, "coalesce(@0 =~ %1, true)", value->parts[0],
                                 sv_cypher_string(e->arena, java))
                     : NULL;
}

const SvCypher* sv_weaker_condition(SvEmitter* e, const SvExpr* expr, const SvScope* scope) {
  static const struct {
    const char* function;
    const SvCypher* (*weaken)(SvEmitter*, const SvExpr*, const SvScope*);
  } ways[] = {
      {"<", by_estimate},  {"<=", by_estimate},       {">", by_estimate},
      {">=", by_estimate}, {"REGEX", by_wider_regex},
  };
  for (size_t i = 0; expr && i < SV_COUNT(ways); ++i) {
    if (sv_expr_calls(expr, ways[i].function)) {
      return ways[i].weaken(e, expr, scope);
    }
  }
  return NULL;
}
