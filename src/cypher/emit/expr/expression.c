#include "cypher/emit/expr/expression.h"

#include "cypher/emit/context.h"
#include "cypher/emit/expr/functions.h"
#include "cypher/emit/operators.h"
#include "cypher/emit/terms.h"
#include "rdf/xsd/value.h"
#include "sparql/function.h"
#include "sparql/variables.h"
#include "util/ascii.h"

const SvTerm* sv_constant_of(const SvExpr* expr) {
  return expr->kind == SV_EXPR_TERM && expr->term->kind != SV_TERM_VARIABLE ? expr->term : NULL;
}

const SvText* sv_constant_string(const SvExpr* call, size_t index, const SvText* fallback) {
  if (index >= call->args.count) {
    return fallback;
  }
  const SvTerm* term = sv_constant_of(call->args.items[index]);
  return term && term->kind == SV_TERM_LITERAL && term->datatype == SV_XSD_STRING ? &term->text
                                                                                  : NULL;
}

SvBinding sv_computed(SvEmitter* e, const SvCypher* value, unsigned types) {
  return value == sv_cypher_null ? (SvBinding){0}
                                 : sv_binding(sv_value_shape(value, types), true, e->arena);
}

SvShape sv_literals_of(SvEmitter* e, const SvBinding* binding) {
  SvShape literals = sv_value_shape(sv_cypher_null, 0);
  for (size_t i = 0; i < binding->shapes.count; ++i) {
    const SvShape* shape = &binding->shapes.items[i];
    if (shape->kind == SV_SHAPE_AVERAGE) {
      sv_decline(e, "Cypher has no exact average of integers");
    } else if (shape->kind == SV_SHAPE_VALUE) {
      if (literals.types || shape->form.kind == SV_FORM_IRI ||
          shape->form.kind == SV_FORM_DATATYPE) {
        sv_decline(e, "it computes with values that the configuration gives another type");
      }
      literals            = *shape;
      literals.is_certain = !binding->optional && binding->shapes.count == 1;
    }
  }
  return literals;
}

SvShape sv_literal_argument(SvSite site, const SvExpr* call, size_t index) {
  const SvBinding binding = sv_expression(site, call->args.items[index]);
  return sv_literals_of(site.e, &binding);
}

const SvCypher* sv_number_of(SvEmitter* e, const SvShape* shape) {
  if (sv_is_only(shape, SV_MAY_BE_NUMBER)) {
    return shape->parts[0];
  }
  if (!(shape->types & SV_MAY_BE_NUMBER)) {
    return sv_decline(e, "it computes with something that is no number");
  }
  return sv_guard(e, sv_has_type(e, shape, SV_MAY_BE_NUMBER), shape->parts[0]);
}

static const SvCypher* conjunction(SvSite site, const SvExpr* call, const char* form,
                                   SvStrictness strictness) {
  const bool      is_and = form[0] == 'A';
  const SvCypher* result = is_and ? sv_cypher_true : sv_cypher_false;
  for (size_t i = 0; i < call->args.count && !sv_declined(site.e); ++i) {
    const SvCypher* next = sv_condition(site, call->args.items[i], strictness);
    result               = sv_within_size(site.e,
                                          (is_and ? sv_cypher_and : sv_cypher_or)(site.e->arena, result, next));
  }
  return result;
}

static const SvCypher* negation(SvSite site, const SvExpr* call, const char* form,
                                SvStrictness strictness) {
  (void)form, (void)strictness;
  return sv_cypher_not(site.e->arena, sv_condition(site, call->args.items[0], SV_FOR_VALUE));
}

static const SvCypher* bound(SvSite site, const SvExpr* call, const char* form,
                             SvStrictness strictness) {
  (void)form, (void)strictness;
  const SvBinding binding = sv_expression(site, call->args.items[0]);
  return sv_is_bound(site.e, &binding);
}

/// The one type that `expr` has in each row, if it is a term of a type that is totally ordered.
static unsigned certain_type(SvSite site, const SvExpr* expr) {
  const SvTerm* constant = sv_constant_of(expr);
  if (constant) {
    const SvXsdValue value = sv_xsd_value(constant);
    return value.kind == SV_XSD_KIND_STRING ? SV_MAY_BE_STRING
           : value.kind == SV_XSD_KIND_NUMBER && sv_number_is_exact(value.number)
               ? SV_MAY_BE_INTEGER
               : 0;
  }
  const SvBinding* binding =
      expr->kind == SV_EXPR_TERM ? sv_scope_find(site.scope, expr->term->variable) : NULL;
  const SvShape* shape =
      binding && !binding->optional && binding->shapes.count == 1 ? binding->shapes.items : NULL;
  return shape && shape->kind == SV_SHAPE_VALUE && shape->form.kind == SV_FORM_NATURAL &&
                 (shape->types == SV_MAY_BE_STRING || shape->types == SV_MAY_BE_INTEGER)
             ? shape->types
             : 0;
}

/// Whether the test `expr` is true or false in each row, and never an error.
static bool never_fails(SvSite site, const SvExpr* expr) {
  if (sv_expr_calls(expr, "!") || sv_expr_calls(expr, "&&") || sv_expr_calls(expr, "||")) {
    bool all = true;
    for (size_t i = 0; all && i < expr->args.count; ++i) {
      all = never_fails(site, expr->args.items[i]);
    }
    return all;
  }
  if (expr->function && sv_is_among(expr->function->name[0], "<>=!")) {
    const unsigned type = certain_type(site, expr->args.items[0]);
    return type && type == certain_type(site, expr->args.items[1]);
  }
  return expr->kind == SV_EXPR_EXISTS || sv_expr_calls(expr, "BOUND");
}

static SvBinding if_then_else(SvSite site, const SvExpr* call, const char* form) {
  (void)form;
  const SvCypher* test         = sv_condition(site, call->args.items[0], SV_FOR_VALUE);
  const SvCypher* conditions[] = {test, never_fails(site, call->args.items[0])
                                            ? sv_cypher_true
                                            : sv_cypher_not(site.e->arena, test)};
  SvBinding       options[2];
  for (size_t i = 0; i < 2; ++i) {
    options[i] = sv_expression(site, call->args.items[i + 1]);
  }
  return sv_binding_choice(site.e, conditions, options, 2);
}

static SvBinding coalesce(SvSite site, const SvExpr* call, const char* form) {
  (void)form;
  const SvCypher** conditions = SV_NEW_ARRAY(site.e->arena, const SvCypher*, call->args.count);
  SvBinding*       options    = SV_NEW_ARRAY(site.e->arena, SvBinding, call->args.count);
  bool             certain    = false;
  size_t           count      = 0;
  for (; count < call->args.count && !certain; ++count) {
    options[count]    = sv_expression(site, call->args.items[count]);
    conditions[count] = sv_is_bound(site.e, &options[count]);
    certain           = conditions[count] == sv_cypher_true;
  }
  SvBinding    result = sv_binding_choice(site.e, conditions, options, count);
  SvCypherList values = {0};
  for (size_t i = 0; i < count && options[i].shapes.count; ++i) {
    SV_APPEND(site.e->arena, &values, options[i].shapes.items[0].parts[0]);
  }
  if (values.count == count && result.shapes.count == 1 &&
      sv_part_count(result.shapes.items->kind) == 1) {
    result.shapes.items->parts[0] =
        SV_CYPHER(site.e->arena, "coalesce(%0)", sv_cypher_join(site.e->arena, ", ", values));
  }
  result.optional = !certain;
  return result;
}

typedef struct {
  const char*        name;
  SvTestTranslation* test; ///< Either this
  SvTermTranslation* term; ///< or this
  const char*        form;
} Function;

static const Function functions[] = {
    {"&&", conjunction, NULL, "AND"},
    {"||", conjunction, NULL, "OR"},
    {"!", negation, NULL, NULL},
    {"BOUND", bound, NULL, NULL},
    {"IF", NULL, if_then_else, NULL},
    {"COALESCE", NULL, coalesce, NULL},

    {"=", sv_cypher_comparison, NULL, NULL},
    {"!=", sv_cypher_comparison, NULL, NULL},
    {"<", sv_cypher_comparison, NULL, NULL},
    {"<=", sv_cypher_comparison, NULL, NULL},
    {">", sv_cypher_comparison, NULL, NULL},
    {">=", sv_cypher_comparison, NULL, NULL},
    {"IN", sv_cypher_in, NULL, NULL},
    {"SAMETERM", sv_cypher_same_term, NULL, NULL},

    {"STRSTARTS", sv_cypher_string_test, NULL, "@0 STARTS WITH @1"},
    {"STRENDS", sv_cypher_string_test, NULL, "@0 ENDS WITH @1"},
    {"CONTAINS", sv_cypher_string_test, NULL, "@0 CONTAINS @1"},
    {"REGEX", sv_cypher_regex, NULL, NULL},
    {"STR", NULL, sv_cypher_str, NULL},
    {"STRLEN", NULL, sv_cypher_length, NULL},
    {"LCASE", NULL, sv_cypher_letter_case, "toLower(%0)"},
    {"UCASE", NULL, sv_cypher_letter_case, "toUpper(%0)"},
    {"SUBSTR", NULL, sv_cypher_substring, NULL},
    {"CONCAT", NULL, sv_cypher_concat, NULL},

    {"ISIRI", sv_cypher_is_iri, NULL, NULL},
    {"ISURI", sv_cypher_is_iri, NULL, NULL},
    {"ISBLANK", sv_cypher_is_blank, NULL, NULL},
    {"ISLITERAL", sv_cypher_is_literal, NULL, NULL},
    {"ISNUMERIC", sv_cypher_is_numeric, NULL, NULL},
    {"ISTRIPLE", sv_cypher_is_triple, NULL, NULL},
    {"LANG", NULL, sv_cypher_lang, NULL},
    {"DATATYPE", NULL, sv_cypher_datatype, NULL},
    {"SUBJECT", NULL, sv_cypher_subject, NULL},
    {"PREDICATE", NULL, sv_cypher_predicate, NULL},
    {"OBJECT", NULL, sv_cypher_object, NULL},

    {"+", NULL, sv_cypher_arithmetic, "@0 + @1"},
    {"-", NULL, sv_cypher_arithmetic, "@0 - @1"},
    {"*", NULL, sv_cypher_arithmetic, "@0 * @1"},
    {"u-", NULL, sv_cypher_arithmetic, "-1 * @0"}, // Cypher's own minus makes no -0.0 of 0.0
    // Cypher's abs() lets the smallest integer through.
    {"ABS", NULL, sv_cypher_arithmetic, "CASE WHEN @0 < 0 THEN -1 * @0 ELSE abs(%0) END"},
    {"FLOOR", NULL, sv_cypher_arithmetic, "CASE WHEN @0 IS :: FLOAT THEN floor(%0) ELSE %0 END"},
    {"CEIL", NULL, sv_cypher_arithmetic, "CASE WHEN @0 IS :: FLOAT THEN ceil(%0) ELSE %0 END"},
    {"YEAR", NULL, sv_cypher_date_field, "@0.year"},
    {"MONTH", NULL, sv_cypher_date_field, "@0.month"},
    {"DAY", NULL, sv_cypher_date_field, "@0.day"},
};

static const Function* find_function(const SvExpr* expr) {
  for (size_t i = 0; i < SV_COUNT(functions); ++i) {
    if (sv_expr_calls(expr, functions[i].name)) {
      return &functions[i];
    }
  }
  return NULL;
}

static SvBinding term_binding(SvSite site, const SvTerm* term) {
  if (term->kind != SV_TERM_VARIABLE) {
    return sv_binding(sv_constant_shape(site.e, term), false, site.e->arena);
  }
  const SvBinding* binding = sv_scope_find(site.scope, term->variable);
  return binding ? *binding : (SvBinding){0};
}

SvBinding sv_expression(SvSite site, const SvExpr* expr) {
  SvEmitter*      e        = site.e;
  const Function* function = find_function(expr);
  SvBinding       result   = {0};
  if (sv_declined(e)) {
    return result;
  }
  if (expr->kind == SV_EXPR_TERM) {
    result = term_binding(site, expr->term);
  } else if (function && function->term) {
    result = function->term(site, expr, function->form);
  } else if (function || expr->kind == SV_EXPR_EXISTS) {
    result = sv_computed(e, sv_condition(site, expr, SV_FOR_VALUE), SV_MAY_BE_BOOLEAN);
    result.optional &= !never_fails(site, expr);
  } else {
    sv_decline(e, "Cypher has no exact %s",
               expr->function ? expr->function->name : "counterpart of an unknown function");
  }
  for (size_t i = 0; i < result.shapes.count; ++i) {
    sv_within_size(e, result.shapes.items[i].parts[0]);
  }
  return sv_declined(e) ? (SvBinding){0} : result;
}

const SvCypher* sv_condition(SvSite site, const SvExpr* expr, SvStrictness strictness) {
  SvEmitter*      e        = site.e;
  const Function* function = find_function(expr);
  if (expr->kind == SV_EXPR_EXISTS) {
    const SvPlan* pattern = sv_subplan_for(site.step, expr);
    if (!pattern) {
      return sv_decline(e, "EXISTS cannot stand here");
    }
    const SvContext context = {.outer = site.scope, .ambient = site.scope};
    return sv_exists(e, site.block, pattern, context);
  }
  if (function && function->test) {
    return sv_within_size(e, function->test(site, expr, function->form, strictness));
  }
  const SvBinding binding = sv_expression(site, expr);
  const SvShape   value   = sv_literals_of(e, &binding);
  if (value.constant && value.types == SV_MAY_BE_BOOLEAN && !binding.optional) {
    return sv_text_is(value.constant->text, "true") ? sv_cypher_true : sv_cypher_false;
  }
  if (sv_is_only(&value, SV_MAY_BE_BOOLEAN)) {
    return value.parts[0];
  }
  if (!(value.types & SV_MAY_BE_BOOLEAN)) {
    return sv_decline(e, "it tests something that is no boolean");
  }
  return sv_guard(e, SV_TEST(e->arena, "@0 IS :: BOOLEAN", value.parts[0]), value.parts[0]);
}

const SvCypher* sv_early_condition(SvEmitter* e, const SvBlock* block, const SvExpr* expr,
                                   const SvScope* scope) {
  const SvVariableList read = sv_expr_variables(expr, e->arena);
  for (size_t i = 0; i < read.count; ++i) {
    if (!sv_scope_find(scope, read.items[i])) {
      return NULL;
    }
  }
  if (!read.count) {
    return NULL;
  }
  SvEmitter       trial = *e;
  const SvCypher* test  = sv_condition((SvSite){&trial, scope, block, NULL}, expr, SV_FOR_FILTER);
  if (sv_declined(&trial) || trial.guards > e->guards) {
    return NULL;
  }
  *e = trial;
  return test;
}
