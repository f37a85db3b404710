// The grammar of JSONPath (RFC 9535, appendix A).
#include "rml/json/path_tree.h"

#include "util/ascii.h"
#include "util/unicode.h"

/// After a failure it is at the end of the text, so that the callers finish without checking.
typedef struct {
  SvText   text;
  size_t   offset;
  size_t   depth; ///< Above 0 within a filter
  SvArena* arena;
  SvError* error;
} Parser;

typedef struct {
  const char*    text;
  SvJsonOperator operation;
  size_t         arity;
} Spelling;

static const Spelling comparisons[] = {
    {"==", SV_JSON_EQUAL, 2},    {"!=", SV_JSON_UNEQUAL, 2}, {"<=", SV_JSON_AT_MOST, 2},
    {">=", SV_JSON_AT_LEAST, 2}, {"<", SV_JSON_LESS, 2},     {">", SV_JSON_GREATER, 2},
};

static const Spelling functions[] = {
    {"length(", SV_JSON_LENGTH, 1}, {"count(", SV_JSON_COUNT, 1},   {"value(", SV_JSON_VALUE, 1},
    {"match(", SV_JSON_MATCH, 2},   {"search(", SV_JSON_SEARCH, 2},
};

static const SvJson keywords[] = {
    {SV_JSON_BOOLEAN, .name = SV_TEXT_INIT("true"), .text = SV_TEXT_INIT("true")},
    {SV_JSON_BOOLEAN, .name = SV_TEXT_INIT("false"), .text = SV_TEXT_INIT("false")},
    {SV_JSON_NULL, .name = SV_TEXT_INIT("null"), .text = SV_TEXT_INIT("")},
};

static const SvJsonExpr* parse_logical(Parser* parser, SvJsonOperator operation);
static void              parse_segments(Parser* parser, SvJsonPath* path);

static void fail(Parser* parser, const char* complaint) {
  sv_error_set(parser->error, SV_BAD_INPUT, "the JSONPath \"%.*s\" %s at character %zu",
               SV_TEXT_ARGS(parser->text), complaint,
               sv_utf8_length(sv_text_slice(parser->text, 0, parser->offset)) + 1);
  parser->offset = parser->text.length;
}

/// The next byte, or 0 at the end.
static int peek(const Parser* parser) {
  return parser->offset < parser->text.length ? (unsigned char)parser->text.data[parser->offset]
                                              : 0;
}

static void skip_space(Parser* parser) {
  while (sv_is_space(peek(parser))) {
    ++parser->offset;
  }
}

/// Moves past `token`, and any space before it, if it comes next.
static bool accept(Parser* parser, const char* token) {
  skip_space(parser);
  const bool found =
      sv_text_starts_with(sv_text_from(parser->text, parser->offset), sv_text(token));
  parser->offset += found ? strlen(token) : 0;
  return found;
}

static void expect(Parser* parser, const char* token) {
  if (!accept(parser, token)) {
    fail(parser, sv_arena_format(parser->arena, "lacks a '%s'", token).data);
  }
}

/// Reads the JSON scalar that `json` spells.
static SvJson read_scalar(Parser* parser, SvText json, const char* complaint) {
  SvError       ignored = {0};
  const SvJson* values  = sv_json_parse(json, SV_TEXT(""), 1, parser->arena, &ignored);
  sv_error_clear(&ignored);
  if (!values || values->count != 1) {
    fail(parser, complaint);
    return (SvJson){SV_JSON_NULL, .text = SV_TEXT_INIT("")};
  }
  return values->items[0];
}

/// Reads a string in either kind of quotes, by respelling it as JSON.
static SvJson parse_string(Parser* parser) {
  const int quote = peek(parser);
  SvBuffer  json  = {0};
  sv_buffer_add_char(&json, '"');
  for (++parser->offset; peek(parser) && peek(parser) != quote; ++parser->offset) {
    const bool is_escaped = peek(parser) == '\\' && parser->offset + 1 < parser->text.length;
    parser->offset += is_escaped;
    if (is_escaped ? peek(parser) != '\'' : peek(parser) == '"') {
      sv_buffer_add_char(&json, '\\');
    }
    sv_buffer_add_char(&json, (char)peek(parser));
  }
  sv_buffer_add_char(&json, '"');
  expect(parser, quote == '"' ? "\"" : "'");
  return read_scalar(parser, sv_buffer_finish(&json, parser->arena),
                     "has an invalid string that ends");
}

/// Takes the characters from `set` that come next.
static SvText take_all(Parser* parser, const char* set) {
  skip_space(parser);
  const size_t start = parser->offset;
  while (sv_is_among(peek(parser), set)) {
    ++parser->offset;
  }
  return sv_text_slice(parser->text, start, parser->offset);
}

/// Reads an integer, if one comes next.
static bool parse_integer(Parser* parser, int64_t* value) {
  const int64_t largest = ((int64_t)1 << 53) - 1;
  const SvText  digits  = take_all(parser, "-0123456789");
  if (digits.length &&
      (!sv_text_to_integer(digits, value) || *value > largest || *value < -largest)) {
    fail(parser, "has an invalid index that ends");
  }
  return digits.length > 0;
}

static SvJsonExpr* new_expr(Parser* parser, SvJsonOperator operation) {
  SvJsonExpr* expr = SV_NEW(parser->arena, SvJsonExpr);
  expr->operation  = operation;
  return expr;
}

static bool is_singular(const SvJsonPath* path) {
  for (size_t i = 0; i < path->segments.count; ++i) {
    const SvJsonSegment*     segment = &path->segments.items[i];
    const SvJsonSelectorKind kind    = segment->selectors.items[0].kind;
    if (segment->descends || segment->selectors.count > 1 ||
        (kind != SV_SELECT_NAME && kind != SV_SELECT_INDEX)) {
      return false;
    }
  }
  return true;
}

/// Adds an operand that must be at most one value (section 2.4.3).
static void add_value(Parser* parser, SvJsonExpr* expr, const SvJsonExpr* operand) {
  if (operand->operation > SV_JSON_VALUE ||
      (operand->operation == SV_JSON_QUERY && !is_singular(&operand->query))) {
    fail(parser, "needs a single value for what ends");
  }
  SV_APPEND(parser->arena, &expr->operands, operand);
}

static bool descend(Parser* parser) {
  if (++parser->depth > SV_JSONPATH_MAX_DEPTH) {
    fail(parser, "is nested too deeply");
  }
  return !sv_failed(parser->error);
}

static const SvJsonExpr* parse_operand(Parser* parser);

static const SvJsonExpr* parse_call(Parser* parser, const Spelling* function) {
  SvJsonExpr* call = new_expr(parser, function->operation);
  const bool  ok   = descend(parser);
  for (size_t i = 0; ok && i < function->arity; ++i) {
    const SvJsonExpr* argument = parse_operand(parser);
    if (call->operation != SV_JSON_COUNT && call->operation != SV_JSON_VALUE) {
      add_value(parser, call, argument);
    } else if (argument->operation == SV_JSON_QUERY) {
      SV_APPEND(parser->arena, &call->operands, argument);
    } else {
      fail(parser, "needs a path for what ends");
    }
    if (i == 1 && argument->literal.kind == SV_JSON_STRING) {
      call->pattern =
          sv_json_pattern(argument->literal.text, call->operation == SV_JSON_MATCH, parser->arena);
      if (!call->pattern) {
        fail(parser, "has an invalid regular expression that ends");
      }
    }
    expect(parser, i + 1 < function->arity ? "," : ")");
  }
  --parser->depth;
  return call;
}

static const SvJsonExpr* parse_operand(Parser* parser) {
  for (size_t i = 0; i < SV_COUNT(functions); ++i) {
    if (accept(parser, functions[i].text)) {
      return parse_call(parser, &functions[i]);
    }
  }
  SvJsonExpr* operand = new_expr(parser, SV_JSON_LITERAL);
  for (size_t i = 0; i < SV_COUNT(keywords); ++i) {
    if (accept(parser, keywords[i].name.data)) {
      operand->literal = keywords[i];
      return operand;
    }
  }
  if (sv_is_among(peek(parser), "$@")) {
    operand->operation          = SV_JSON_QUERY;
    operand->query.from_current = peek(parser) == '@';
    ++parser->offset;
    parse_segments(parser, &operand->query);
  } else if (sv_is_among(peek(parser), "'\"")) {
    operand->literal = parse_string(parser);
  } else {
    operand->literal = read_scalar(parser, take_all(parser, "0123456789+-.eE"), "lacks a value");
  }
  return operand;
}

static const SvJsonExpr* parse_comparison(Parser* parser) {
  const SvJsonExpr* left = parse_operand(parser);
  for (size_t i = 0; i < SV_COUNT(comparisons); ++i) {
    if (accept(parser, comparisons[i].text)) {
      SvJsonExpr* comparison = new_expr(parser, comparisons[i].operation);
      add_value(parser, comparison, left);
      add_value(parser, comparison, parse_operand(parser));
      return comparison;
    }
  }
  if (left->operation != SV_JSON_QUERY && left->operation <= SV_JSON_VALUE) {
    fail(parser, "lacks a comparison");
  }
  return left;
}

static const SvJsonExpr* parse_basic(Parser* parser) {
  const bool        is_negated = accept(parser, "!");
  const bool        is_grouped = accept(parser, "(");
  const SvJsonExpr* test =
      is_grouped ? parse_logical(parser, SV_JSON_OR) : parse_comparison(parser);
  if (is_grouped) {
    expect(parser, ")");
  }
  if (!is_negated) {
    return test;
  }
  SvJsonExpr* negation = new_expr(parser, SV_JSON_NOT);
  SV_APPEND(parser->arena, &negation->operands, test);
  return negation;
}

/// Reads a chain of `||`, or one of `&&`.
static const SvJsonExpr* parse_logical(Parser* parser, SvJsonOperator operation) {
  SvJsonExpr* chain = new_expr(parser, operation);
  const bool  is_or = operation == SV_JSON_OR;
  for (bool more = !is_or || descend(parser); more; more = accept(parser, is_or ? "||" : "&&")) {
    const SvJsonExpr* operand = is_or ? parse_logical(parser, SV_JSON_AND) : parse_basic(parser);
    SV_APPEND(parser->arena, &chain->operands, operand);
  }
  parser->depth -= is_or;
  return chain;
}

static SvJsonSelector parse_selector(Parser* parser) {
  if (accept(parser, "*")) {
    return (SvJsonSelector){.kind = SV_SELECT_ALL};
  }
  if (accept(parser, "?")) {
    return (SvJsonSelector){.kind = SV_SELECT_FILTER, .filter = parse_logical(parser, SV_JSON_OR)};
  }
  if (sv_is_among(peek(parser), "'\"")) {
    return (SvJsonSelector){.kind = SV_SELECT_NAME, .name = parse_string(parser).text};
  }
  SvJsonSelector selector = {.kind = SV_SELECT_INDEX, .step = 1};
  selector.has_start      = parse_integer(parser, &selector.start);
  if (accept(parser, ":")) {
    selector.kind    = SV_SELECT_SLICE;
    selector.has_end = parse_integer(parser, &selector.end);
    if (accept(parser, ":")) {
      parse_integer(parser, &selector.step);
    }
  } else if (!selector.has_start) {
    fail(parser, "lacks a quoted name, an index, a '*' or a filter");
  }
  return selector;
}

static bool is_in_name(const Parser* parser, int c) {
  return parser->depth ? c >= 0x80 || sv_is_alphanumeric(c) || sv_is_among(c, "_-:@$#")
                       : c && !sv_is_among(c, ".[]");
}

/// Reads the name or the `*` after a dot.
static SvJsonSelector parse_shorthand(Parser* parser) {
  const size_t start = parser->offset;
  if (peek(parser) == '*') {
    ++parser->offset;
    return (SvJsonSelector){.kind = SV_SELECT_ALL};
  }
  while (is_in_name(parser, peek(parser))) {
    ++parser->offset;
  }
  const SvText name =
      sv_arena_copy(parser->arena, sv_text_slice(parser->text, start, parser->offset));
  if (!name.length) {
    fail(parser, "lacks a name");
  } else if (sv_text_ends_with(name, SV_TEXT("()"))) {
    fail(parser, "has a function outside a filter, which ends");
  }
  return (SvJsonSelector){.kind = SV_SELECT_NAME, .name = name};
}

static void parse_segment(Parser* parser, bool descends, SvJsonPath* path) {
  SvJsonSegment segment = {.descends = descends};
  if (peek(parser) == '[') {
    ++parser->offset;
    do {
      const SvJsonSelector selector = parse_selector(parser);
      SV_APPEND(parser->arena, &segment.selectors, selector);
    } while (accept(parser, ","));
    expect(parser, "]");
  } else {
    SV_APPEND(parser->arena, &segment.selectors, parse_shorthand(parser));
  }
  SV_APPEND(parser->arena, &path->segments, segment);
}

static void parse_segments(Parser* parser, SvJsonPath* path) {
  for (;;) {
    const bool descends = accept(parser, "..");
    if (!descends && !accept(parser, ".") && peek(parser) != '[') {
      return;
    }
    parse_segment(parser, descends, path);
  }
}

bool sv_jsonpath_is_rooted(SvText text) {
  return text.length && sv_is_among(text.data[0], "$@") &&
         (text.length == 1 || sv_is_among(text.data[1], ".["));
}

const SvJsonPath* sv_jsonpath_parse(SvText text, SvArena* arena, SvError* error) {
  Parser      parser = {.text = text, .arena = arena, .error = error};
  SvJsonPath* path   = SV_NEW(arena, SvJsonPath);
  if (sv_jsonpath_is_rooted(text)) {
    ++parser.offset;
  } else if (peek(&parser) != '.') {
    parse_segment(&parser, false, path);
  }
  parse_segments(&parser, path);
  if (parser.offset < text.length) {
    fail(&parser, "has something unexpected");
  }
  return sv_failed(error) ? NULL : path;
}
