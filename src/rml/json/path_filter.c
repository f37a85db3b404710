// The filters of JSONPath (RFC 9535, sections 2.3.5 and 2.4).
#include "rml/json/path_tree.h"

#include "rdf/xsd/decimal.h"
#include "rdf/xsd/double.h"
#include "util/unicode.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

typedef struct {
  const SvJson* current;
  const SvJson* root;
  SvArena       arena;
  SvError*      error;
} Test;

static void free_pattern(void* pattern) {
  pcre2_code_free(pattern);
}

const void* sv_json_pattern(SvText text, bool whole, SvArena* arena) {
  int            fault  = 0;
  size_t         offset = 0;
  const uint32_t options =
      PCRE2_UTF | PCRE2_NEVER_BACKSLASH_C | (whole ? PCRE2_ANCHORED | PCRE2_ENDANCHORED : 0);
  pcre2_code* pattern =
      pcre2_compile((PCRE2_SPTR)text.data, text.length, options, &fault, &offset, NULL);
  sv_arena_own(arena, free_pattern, pattern);
  return pattern;
}

static SvJsonList nodes_of(Test* test, const SvJsonExpr* query) {
  SvJsonSelection selection = {0};
  sv_jsonpath_select_at(&query->query, test->current, test->root, &selection, &test->arena,
                        test->error);
  return selection.nodes;
}

static const SvJson* number(Test* test, size_t value) {
  SvJson* json = SV_NEW(&test->arena, SvJson);
  *json        = (SvJson){SV_JSON_NUMBER, .text = sv_arena_format(&test->arena, "%zu", value)};
  return json;
}

/// The value of `expr`, or NULL for what the standard calls Nothing.
static const SvJson* value_of(Test* test, const SvJsonExpr* expr) {
  if (expr->operation == SV_JSON_LITERAL) {
    return &expr->literal;
  }
  if (expr->operation == SV_JSON_LENGTH) {
    const SvJson* value = value_of(test, expr->operands.items[0]);
    if (value && value->kind == SV_JSON_STRING) {
      return number(test, sv_utf8_length(value->text));
    }
    return value && sv_json_is_composite(value) ? number(test, value->count) : NULL;
  }
  const SvJsonList nodes =
      nodes_of(test, expr->operation == SV_JSON_QUERY ? expr : expr->operands.items[0]);
  if (expr->operation == SV_JSON_COUNT) {
    return number(test, nodes.count);
  }
  return nodes.count == 1 ? nodes.items[0] : NULL;
}

/// Compares exactly where it can, so that long identifiers stay apart.
static SvOrdering compare_numbers(SvText a, SvText b) {
  SvDecimal exact[2];
  if (sv_decimal_parse(a, &exact[0]) == SV_XSD_OK && sv_decimal_parse(b, &exact[1]) == SV_XSD_OK) {
    return sv_decimal_compare(exact[0], exact[1]);
  }
  double real[2];
  return sv_double_parse(a, &real[0]) && sv_double_parse(b, &real[1])
             ? SV_ORDERING(real[0], real[1])
             : SV_UNORDERED;
}

static bool are_equal(const SvJson* a, const SvJson* b) {
  if (!a || !b || a->kind != b->kind) {
    return a == b;
  }
  if (!sv_json_is_composite(a)) {
    return a->kind == SV_JSON_NUMBER ? compare_numbers(a->text, b->text) == SV_EQUAL
                                     : sv_text_equals(a->text, b->text);
  }
  bool equal = a->count == b->count;
  for (size_t i = 0; equal && i < a->count; ++i) {
    equal = are_equal(&a->items[i], a->kind == SV_JSON_ARRAY ? &b->items[i]
                                                             : sv_json_member(b, a->items[i].name));
  }
  return equal;
}

static bool is_less(const SvJson* a, const SvJson* b) {
  if (!a || !b || a->kind != b->kind) {
    return false;
  }
  return a->kind == SV_JSON_NUMBER
             ? compare_numbers(a->text, b->text) == SV_LESS
             : a->kind == SV_JSON_STRING && sv_text_compare(a->text, b->text) < 0;
}

static bool matches(Test* test, const SvJsonExpr* call, const SvJson* text, const SvJson* regex) {
  if (!text || !regex || text->kind != SV_JSON_STRING || regex->kind != SV_JSON_STRING) {
    return false;
  }
  const pcre2_code* pattern =
      call->pattern ? call->pattern
                    : sv_json_pattern(regex->text, call->operation == SV_JSON_MATCH, &test->arena);
  if (!pattern) {
    return false;
  }
  pcre2_match_data* data = pcre2_match_data_create(1, NULL);
  const int         result =
      pcre2_match(pattern, (PCRE2_SPTR)text->text.data, text->text.length, 0, 0, data, NULL);
  pcre2_match_data_free(data);
  if (result < PCRE2_ERROR_NOMATCH) {
    sv_error_set(test->error, SV_BAD_INPUT, "the regular expression \"%s\" takes too many steps",
                 regex->text.data);
  }
  return result >= 0;
}

/// The outcome of an operator or a function over two values.
static bool relates(Test* test, const SvJsonExpr* expr) {
  const SvJson* a = value_of(test, expr->operands.items[0]);
  const SvJson* b = value_of(test, expr->operands.items[1]);
  switch (expr->operation) {
  case SV_JSON_EQUAL:
    return are_equal(a, b);
  case SV_JSON_UNEQUAL:
    return !are_equal(a, b);
  case SV_JSON_LESS:
    return is_less(a, b);
  case SV_JSON_AT_MOST:
    return is_less(a, b) || are_equal(a, b);
  case SV_JSON_GREATER:
    return is_less(b, a);
  case SV_JSON_AT_LEAST:
    return is_less(b, a) || are_equal(a, b);
  default:
    return matches(test, expr, a, b);
  }
}

static bool holds(Test* test, const SvJsonExpr* expr) {
  if (expr->operation == SV_JSON_QUERY) {
    return nodes_of(test, expr).count > 0;
  }
  if (expr->operation == SV_JSON_NOT) {
    return !holds(test, expr->operands.items[0]);
  }
  if (expr->operation != SV_JSON_OR && expr->operation != SV_JSON_AND) {
    return relates(test, expr);
  }
  const bool decisive = expr->operation == SV_JSON_OR;
  for (size_t i = 0; i < expr->operands.count; ++i) {
    if (holds(test, expr->operands.items[i]) == decisive) {
      return decisive;
    }
  }
  return !decisive;
}

bool sv_json_passes(const SvJsonExpr* filter, const SvJson* node, const SvJson* root,
                    SvError* error) {
  Test       test   = {.current = node, .root = root, .error = error};
  const bool passes = !sv_failed(error) && holds(&test, filter);
  sv_arena_free(&test.arena);
  return passes;
}
