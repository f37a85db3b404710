// Expressions, from the loosest operator to the tightest.
#include "sparql/parse/state.h"

/// A variable, which stands at `offset`, or a constant.
static SvExpr* term_expr(SvParser* parser, const SvTerm* term, size_t offset) {
  SvExpr* expr = sv_make_expr(parser, (SvExpr){.kind = SV_EXPR_TERM, .term = term});
  if (term->kind == SV_TERM_VARIABLE && parser->aggregation) {
    SV_APPEND(&parser->scratch, &parser->aggregation->mentions, (SvMention){expr, offset});
  }
  return expr;
}

/// A quoted triple is a constant if it is a well-formed term, and else a call of TRIPLE.
static SvExpr* value_expr(SvParser* parser, const SvTerm* term, size_t offset) {
  if (term->kind != SV_TERM_TRIPLE) {
    return term_expr(parser, term, offset);
  }
  SvExpr* call     = sv_make_call(parser, "TRIPLE", NULL, NULL);
  bool    constant = term->triple.subject->kind != SV_TERM_LITERAL;
  for (size_t i = 0; i < 3; ++i) {
    const SvExpr* part = value_expr(parser, term->triple.terms[i], offset);
    constant = constant && part->kind == SV_EXPR_TERM && part->term->kind != SV_TERM_VARIABLE;
    sv_add_argument(parser, call, part);
  }
  return constant ? term_expr(parser, term, offset) : call;
}

SvExpr* sv_parse_variable_expr(SvParser* parser) {
  const size_t offset = sv_here(&parser->grammar);
  return term_expr(parser, &sv_parse_name(parser)->term, offset);
}

SvExpr* sv_parse_bracketed(SvParser* parser) {
  sv_enter(&parser->grammar, SV_TOKEN_OPEN_PARENTHESIS);
  SvExpr* expr = sv_parse_expression(parser);
  sv_leave(&parser->grammar, SV_TOKEN_CLOSE_PARENTHESIS);
  return expr;
}

static SvExpr* parse_primary(SvParser* parser) {
  SvGrammar*   grammar = &parser->grammar;
  const size_t offset  = sv_here(grammar);
  if (sv_at(grammar, SV_TOKEN_OPEN_PARENTHESIS)) {
    return sv_parse_bracketed(parser);
  }
  if (sv_at_builtin(parser)) {
    return sv_parse_builtin(parser);
  }
  const SvTerm* term = sv_parse_value(parser, SV_FORM_VARIABLE, "an expression");
  return term->kind == SV_TERM_IRI && sv_at(grammar, SV_TOKEN_OPEN_PARENTHESIS)
             ? sv_parse_iri_call(parser, term, offset)
             : value_expr(parser, term, offset);
}

static SvExpr* parse_signed(SvParser* parser) {
  if (sv_accept(&parser->grammar, SV_TOKEN_MINUS)) {
    return sv_make_call(parser, "u-", parse_primary(parser), NULL);
  }
  if (sv_accept(&parser->grammar, SV_TOKEN_PLUS)) {
    return sv_make_call(parser, "u+", parse_primary(parser), NULL);
  }
  return parse_primary(parser);
}

static SvExpr* parse_unary(SvParser* parser) {
  SvGrammar* grammar   = &parser->grammar;
  size_t     negations = 0;
  for (; sv_at(grammar, SV_TOKEN_BANG); ++negations) {
    if (negations) {
      sv_require_rdf12(grammar, "`!!`");
    }
    sv_lexer_advance(&grammar->lexer);
  }
  SvExpr* expr = parse_signed(parser);
  for (; negations && !sv_grammar_failed(grammar); --negations) {
    expr = sv_make_call(parser, "!", expr, NULL);
  }
  return expr;
}

/// Takes the current token, an operator, and returns its name.
static const char* take_operator(SvGrammar* grammar) {
  const char* name = sv_token_spelling(grammar->lexer.token.kind);
  sv_lexer_advance(&grammar->lexer);
  return name;
}

static SvExpr* parse_product(SvParser* parser) {
  SvGrammar* grammar = &parser->grammar;
  SvExpr*    expr    = parse_unary(parser);
  while (sv_at(grammar, SV_TOKEN_STAR) || sv_at(grammar, SV_TOKEN_SLASH)) {
    const char* name = take_operator(grammar);
    expr             = sv_make_call(parser, name, expr, parse_unary(parser));
  }
  return expr;
}

/// Whether `+` or `-` follows an operand. In `?x -1`, the sign of the number becomes that operator.
static bool at_additive_operator(SvGrammar* grammar) {
  SvToken* token = &grammar->lexer.token;
  if (sv_at_number(grammar) && (token->text.data[0] == '+' || token->text.data[0] == '-')) {
    token->kind = token->text.data[0] == '+' ? SV_TOKEN_PLUS : SV_TOKEN_MINUS;
    token->end  = token->start + 1;
  }
  return sv_at(grammar, SV_TOKEN_PLUS) || sv_at(grammar, SV_TOKEN_MINUS);
}

static SvExpr* parse_sum(SvParser* parser) {
  SvExpr* expr = parse_product(parser);
  while (at_additive_operator(&parser->grammar)) {
    const char* name = take_operator(&parser->grammar);
    expr             = sv_make_call(parser, name, expr, parse_product(parser));
  }
  return expr;
}

static bool at_comparison(const SvGrammar* grammar) {
  return sv_at(grammar, SV_TOKEN_EQUAL) || sv_at(grammar, SV_TOKEN_NOT_EQUAL) ||
         sv_at(grammar, SV_TOKEN_LESS) || sv_at(grammar, SV_TOKEN_GREATER) ||
         sv_at(grammar, SV_TOKEN_AT_MOST) || sv_at(grammar, SV_TOKEN_AT_LEAST);
}

static SvExpr* parse_relation(SvParser* parser) {
  SvGrammar* grammar = &parser->grammar;
  SvExpr*    expr    = parse_sum(parser);
  if (at_comparison(grammar)) {
    const char* name = take_operator(grammar);
    return sv_make_call(parser, name, expr, parse_sum(parser));
  }
  const bool negated = sv_accept_word(grammar, "NOT");
  if (negated || sv_at_word(grammar, "IN")) {
    sv_expect_word(grammar, "IN");
    expr = sv_make_call(parser, "IN", expr, NULL);
    sv_parse_arguments(parser, expr);
  }
  return negated ? sv_make_call(parser, "!", expr, NULL) : expr;
}

static SvExpr* parse_conjunction(SvParser* parser) {
  SvExpr* expr = parse_relation(parser);
  while (sv_accept(&parser->grammar, SV_TOKEN_AND)) {
    expr = sv_make_logical(parser, "&&", expr, parse_relation(parser));
  }
  return expr;
}

SvExpr* sv_parse_expression(SvParser* parser) {
  SvExpr* expr = parse_conjunction(parser);
  while (sv_accept(&parser->grammar, SV_TOKEN_OR)) {
    expr = sv_make_logical(parser, "||", expr, parse_conjunction(parser));
  }
  return expr;
}

bool sv_at_constraint(const SvParser* parser) {
  return sv_at(&parser->grammar, SV_TOKEN_OPEN_PARENTHESIS) || sv_at_iri(&parser->grammar) ||
         sv_at_builtin(parser);
}

SvExpr* sv_parse_constraint(SvParser* parser) {
  SvGrammar*   grammar = &parser->grammar;
  const size_t offset  = sv_here(grammar);
  if (sv_at_iri(grammar)) {
    return sv_parse_iri_call(parser, sv_parse_iri(grammar), offset);
  }
  if (!sv_at_constraint(parser)) {
    sv_unexpected(grammar, "a function call or `(`",
                  sv_at(grammar, SV_TOKEN_WORD) ? NULL : "put the expression in parentheses");
  }
  return parse_primary(parser);
}
