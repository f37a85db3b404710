// Reads the clauses around a query's pattern.
#include "sparql/parse/select.h"

static SvSelectItem parse_select_item(SvParser* parser) {
  SvGrammar*   grammar  = &parser->grammar;
  const bool   computed = sv_at(grammar, SV_TOKEN_OPEN_PARENTHESIS);
  SvSelectItem item     = {0};
  if (computed) {
    sv_enter(grammar, SV_TOKEN_OPEN_PARENTHESIS);
    item.expr = sv_parse_expression(parser);
    sv_expect_word(grammar, "AS");
  }
  item.offset       = sv_here(grammar);
  item.name         = sv_parse_name(parser);
  item.mentions_end = parser->aggregation->mentions.count;
  if (computed) {
    item.name->assigned = true;
    sv_leave(grammar, SV_TOKEN_CLOSE_PARENTHESIS);
  }
  return item;
}

void sv_parse_select_clause(SvParser* parser, SvSelection* selection) {
  SvGrammar* grammar  = &parser->grammar;
  selection->projects = true;
  selection->distinct = sv_accept_word(grammar, "DISTINCT") || sv_accept_word(grammar, "REDUCED");
  if (sv_at(grammar, SV_TOKEN_STAR)) {
    selection->star = sv_here(grammar);
    sv_lexer_advance(&grammar->lexer);
    return;
  }
  parser->aggregation = &selection->aggregation;
  while (sv_at(grammar, SV_TOKEN_VARIABLE) || sv_at(grammar, SV_TOKEN_OPEN_PARENTHESIS)) {
    SV_APPEND(&parser->scratch, &selection->items, parse_select_item(parser));
  }
  parser->aggregation = NULL;
  if (sv_at_builtin(parser) || sv_at_word(grammar, "AS")) {
    sv_unexpected(grammar, "a variable or `(`",
                  "put an expression in parentheses, with a name: (COUNT(?x) AS ?n)");
  } else if (sv_at(grammar, SV_TOKEN_COMMA)) {
    sv_unexpected(grammar, "a variable or WHERE", "write no commas between the variables");
  } else if (!selection->items.count) {
    sv_unexpected(grammar, "a variable, `(` or `*`", NULL);
  }
}

/// Takes the two words of GROUP BY or ORDER BY, if `first` is there.
static bool accept_by(SvGrammar* grammar, const char* first) {
  const bool found = sv_accept_word(grammar, first);
  if (found) {
    sv_expect_word(grammar, "BY");
  }
  return found;
}

static bool at_key(const SvParser* parser) {
  return sv_at(&parser->grammar, SV_TOKEN_VARIABLE) || sv_at_constraint(parser);
}

static SvExpr* parse_key(SvParser* parser) {
  return sv_at(&parser->grammar, SV_TOKEN_VARIABLE) ? sv_parse_variable_expr(parser)
                                                    : sv_parse_constraint(parser);
}

/// One key of GROUP BY. If it is computed, `*input` is extended with it.
static SvName* parse_group_key(SvParser* parser, size_t scope, const SvOp** input) {
  SvGrammar*    grammar = &parser->grammar;
  const SvExpr* expr    = NULL;
  SvName*       name    = NULL;
  size_t        offset  = 0;
  if (sv_at(grammar, SV_TOKEN_OPEN_PARENTHESIS)) {
    sv_enter(grammar, SV_TOKEN_OPEN_PARENTHESIS);
    expr = sv_parse_expression(parser);
    if (sv_accept_word(grammar, "AS")) {
      offset = sv_here(grammar);
      name   = sv_parse_name(parser);
    }
    sv_leave(grammar, SV_TOKEN_CLOSE_PARENTHESIS);
  } else {
    expr = parse_key(parser);
  }
  if (expr->kind == SV_EXPR_TERM && expr->term->kind == SV_TERM_VARIABLE &&
      (!name || expr->term == &name->term)) {
    return sv_name_of(parser, expr->term->variable);
  }
  name = name ? name : sv_name_hidden(parser, "key");
  sv_scope_assign(parser, name, scope, offset);
  *input = sv_make_extend(parser, *input, name, expr);
  return name;
}

static SvOrderKey parse_order_key(SvParser* parser) {
  const bool descending = sv_accept_word(&parser->grammar, "DESC");
  const bool directed   = descending || sv_accept_word(&parser->grammar, "ASC");
  if (directed && !sv_at(&parser->grammar, SV_TOKEN_OPEN_PARENTHESIS)) {
    sv_unexpected(&parser->grammar, "`(`", "the direction comes first: ORDER BY DESC(?x)");
  }
  return (SvOrderKey){directed ? sv_parse_bracketed(parser) : parse_key(parser), descending};
}

/// The number after LIMIT or OFFSET. One past 63 bits is cut to that, which no result reaches.
static uint64_t parse_count(SvGrammar* grammar) {
  const SvText digits = grammar->lexer.token.text;
  int64_t      count  = 0;
  if (!sv_at(grammar, SV_TOKEN_INTEGER) || digits.data[0] == '-' || digits.data[0] == '+') {
    sv_unexpected(grammar, "a number of rows", NULL);
  } else if (!sv_text_to_integer(digits, &count)) {
    count = INT64_MAX;
  }
  sv_lexer_advance(&grammar->lexer);
  return (uint64_t)count;
}

static void parse_slice(SvGrammar* grammar, SvSelection* selection) {
  const bool limit_first = sv_accept_word(grammar, "LIMIT");
  selection->limit       = limit_first ? parse_count(grammar) : SV_NO_LIMIT;
  selection->offset      = sv_accept_word(grammar, "OFFSET") ? parse_count(grammar) : 0;
  if (!limit_first && sv_accept_word(grammar, "LIMIT")) {
    selection->limit = parse_count(grammar);
  }
}

const SvOp* sv_parse_modifiers(SvParser* parser, SvSelection* selection, const SvOp* pattern) {
  SvGrammar* grammar = &parser->grammar;
  for (bool more = accept_by(grammar, "GROUP"); more; more = at_key(parser)) {
    SvName* key = parse_group_key(parser, selection->scope, &pattern);
    SV_APPEND(&parser->scratch, &selection->group_keys, key);
  }

  parser->aggregation = &selection->aggregation;
  for (bool more = sv_accept_word(grammar, "HAVING"); more; more = sv_at_constraint(parser)) {
    selection->having =
        sv_make_logical(parser, "&&", selection->having, sv_parse_constraint(parser));
  }
  selection->having_end = selection->aggregation.mentions.count;
  for (bool more = accept_by(grammar, "ORDER"); more;
       more      = at_key(parser) || sv_at_word(grammar, "ASC") || sv_at_word(grammar, "DESC")) {
    SV_APPEND(grammar->arena, &selection->order, parse_order_key(parser));
  }
  parser->aggregation = NULL;

  parse_slice(grammar, selection);
  selection->values = sv_accept_word(grammar, "VALUES") ? sv_parse_values(parser) : NULL;
  if (sv_at(grammar, SV_TOKEN_WORD)) { // Or a mistyped GROUP would be blamed on the variables
    sv_unexpected(grammar, "another clause or the end of the query", NULL);
  }
  return sv_translate_selection(parser, selection, pattern);
}

const SvOp* sv_parse_subquery(SvParser* parser) {
  SvTextMap*  outer     = parser->name_by_text;
  SvSelection selection = {.scope = parser->bindings.count};
  parser->name_by_text  = sv_text_map_new(&parser->scratch);
  sv_parse_select_clause(parser, &selection);
  sv_accept_word(&parser->grammar, "WHERE");
  const SvOp* op = sv_parse_modifiers(parser, &selection, sv_parse_group(parser));

  sv_scope_leave(parser, selection.scope);
  parser->name_by_text = outer;
  for (size_t i = 0; i < selection.columns.count && !sv_grammar_failed(&parser->grammar); ++i) {
    SvName* column = selection.columns.items[i];
    column->outer  = sv_name_find(parser, column->term.text);
    sv_scope_bind(parser, column->outer);
  }
  return op;
}
