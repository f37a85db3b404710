// Calls of functions, aggregates and EXISTS.
#include "sparql/parse/state.h"

#include "sparql/function.h"

static const char* const aggregate_names[] = {
    [SV_AGGREGATE_COUNT]        = "count",
    [SV_AGGREGATE_SUM]          = "sum",
    [SV_AGGREGATE_AVG]          = "avg",
    [SV_AGGREGATE_MIN]          = "min",
    [SV_AGGREGATE_MAX]          = "max",
    [SV_AGGREGATE_SAMPLE]       = "sample",
    [SV_AGGREGATE_GROUP_CONCAT] = "group_concat",
};

/// The SvAggregateKind that the current token names, or SV_NOT_FOUND.
static size_t aggregate_here(const SvGrammar* grammar) {
  for (size_t kind = 0; kind < SV_COUNT(aggregate_names); ++kind) {
    if (sv_at_word(grammar, aggregate_names[kind])) {
      return kind;
    }
  }
  return SV_NOT_FOUND;
}

bool sv_at_builtin(const SvParser* parser) {
  const SvGrammar* grammar = &parser->grammar;
  return sv_at(grammar, SV_TOKEN_WORD) &&
         (sv_function_by_keyword(grammar->lexer.token.text) ||
          aggregate_here(grammar) != SV_NOT_FOUND || sv_at_word(grammar, "EXISTS") ||
          sv_at_word(grammar, "NOT"));
}

void sv_parse_arguments(SvParser* parser, SvExpr* call) {
  SvGrammar* grammar = &parser->grammar;
  sv_enter(grammar, SV_TOKEN_OPEN_PARENTHESIS);
  if (sv_at_word(grammar, "DISTINCT")) {
    sv_reject(grammar, sv_here(grammar), "only a built-in aggregate takes DISTINCT", NULL);
  }
  if (!sv_at(grammar, SV_TOKEN_CLOSE_PARENTHESIS)) {
    do {
      sv_add_argument(parser, call, sv_parse_expression(parser));
    } while (sv_accept(grammar, SV_TOKEN_COMMA));
  }
  sv_leave(grammar, SV_TOKEN_CLOSE_PARENTHESIS);
}

static void check_arity(SvParser* parser, const SvExpr* call, size_t offset) {
  const SvFunction* function = call->function;
  const size_t      count    = call->args.count;
  if (count >= function->min_args && count <= function->max_args) {
    return;
  }
  const bool   few   = count < function->min_args;
  const size_t bound = few ? function->min_args : function->max_args;
  const char*  limit = function->min_args == function->max_args ? ""
                       : few                                    ? "at least "
                                                                : "at most ";
  sv_lexer_fail(&parser->grammar.lexer, offset, "%s takes %s%zu argument%s, not %zu",
                function->name, limit, bound, bound == 1 ? "" : "s", count);
}

/// The arguments of `function`, which stood at `offset` and is NULL if `iri` names none.
static SvExpr* parse_call(SvParser* parser, const SvFunction* function, const SvTerm* iri,
                          size_t offset) {
  SvExpr* call =
      sv_make_expr(parser, (SvExpr){.kind = SV_EXPR_CALL, .function = function, .term = iri});
  sv_parse_arguments(parser, call);
  if (function) {
    check_arity(parser, call, offset);
    parser->nondeterministic_count += function->nondeterministic;
  }
  return call;
}

SvExpr* sv_parse_iri_call(SvParser* parser, const SvTerm* iri, size_t offset) {
  const SvFunction* function = sv_function_by_iri(iri->text);
  if (!function && !parser->service_depth) {
    sv_warn(parser, offset, "there is no function <%.*s>, so its call has no value",
            SV_TEXT_ARGS(iri->text));
  }
  return parse_call(parser, function, iri, offset);
}

static SvExpr* parse_exists(SvParser* parser) {
  const size_t scope = parser->bindings.count;
  sv_expect_word(&parser->grammar, "EXISTS");
  ++parser->exists_depth;
  const SvOp* pattern = sv_parse_group(parser);
  --parser->exists_depth;
  sv_scope_leave(parser, scope);
  return sv_make_expr(parser, (SvExpr){.kind = SV_EXPR_EXISTS, .pattern = pattern});
}

static SvExpr* parse_bound(SvParser* parser) {
  sv_enter(&parser->grammar, SV_TOKEN_OPEN_PARENTHESIS);
  SvExpr* call = sv_make_call(parser, "BOUND", sv_parse_variable_expr(parser), NULL);
  sv_leave(&parser->grammar, SV_TOKEN_CLOSE_PARENTHESIS);
  return call;
}

static SvText parse_separator(SvGrammar* grammar) {
  if (!sv_accept(grammar, SV_TOKEN_SEMICOLON)) {
    if (sv_at(grammar, SV_TOKEN_COMMA)) {
      sv_unexpected(grammar, "`;` or `)`", "write GROUP_CONCAT(?x; SEPARATOR = \", \")");
    }
    return SV_TEXT(" ");
  }
  sv_expect_word(grammar, "SEPARATOR");
  sv_expect(grammar, SV_TOKEN_EQUAL);
  if (!sv_at_string(grammar)) {
    sv_unexpected(grammar, "a string", NULL);
    return SV_TEXT("");
  }
  const SvText separator = sv_arena_copy(grammar->arena, grammar->lexer.token.text);
  sv_lexer_advance(&grammar->lexer);
  return separator;
}

SvName* sv_add_aggregate(SvParser* parser, SvAggregation* aggregation, SvAggregate aggregate) {
  SvName* result   = sv_name_hidden(parser, aggregate_names[aggregate.kind]);
  aggregate.result = result->term.variable;
  SV_APPEND(parser->grammar.arena, &aggregation->aggregates, aggregate);
  return result;
}

/// The variable for an aggregate with this text. One that is repeated, as ORDER BY and HAVING often
/// do, is computed once.
static const SvName* find_result(SvParser* parser, SvAggregate aggregate, SvText text) {
  SvAggregation* aggregation = parser->aggregation;
  if (!aggregation->results) {
    aggregation->results = sv_text_map_new(&parser->scratch);
  }
  const SvName* result = sv_text_map_get(aggregation->results, text);
  if (!result) {
    result = sv_add_aggregate(parser, aggregation, aggregate);
    sv_text_map_put(aggregation->results, text, result);
    sv_charge(parser, text.length);
  }
  return result;
}

static SvExpr* parse_aggregate(SvParser* parser, SvAggregateKind kind) {
  SvGrammar*     grammar     = &parser->grammar;
  SvAggregation* aggregation = parser->aggregation;
  const size_t   start       = sv_here(grammar);
  const size_t   random      = parser->nondeterministic_count;
  if (!aggregation) {
    sv_reject(grammar, start,
              "an aggregate can stand only in SELECT, HAVING and ORDER BY, and not "
              "inside another",
              "to filter on it, use HAVING; to use it further, use a subquery");
    return sv_parse_variable_expr(parser);
  }
  sv_lexer_advance(&grammar->lexer);
  sv_enter(grammar, SV_TOKEN_OPEN_PARENTHESIS);
  SvAggregate aggregate = {.kind = kind, .distinct = sv_accept_word(grammar, "DISTINCT")};
  if (kind != SV_AGGREGATE_COUNT || !sv_accept(grammar, SV_TOKEN_STAR)) {
    parser->aggregation = NULL;
    aggregate.argument  = sv_parse_expression(parser);
    parser->aggregation = aggregation;
  }
  if (kind == SV_AGGREGATE_GROUP_CONCAT) {
    aggregate.separator = parse_separator(grammar);
  }
  const SvName* result = parser->nondeterministic_count == random
                             ? find_result(parser, aggregate, sv_text_since(grammar, start))
                             : sv_add_aggregate(parser, aggregation, aggregate);
  sv_leave(grammar, SV_TOKEN_CLOSE_PARENTHESIS);
  return sv_make_expr(parser, (SvExpr){.kind = SV_EXPR_TERM, .term = &result->term});
}

SvExpr* sv_parse_builtin(SvParser* parser) {
  SvGrammar*   grammar   = &parser->grammar;
  const size_t offset    = sv_here(grammar);
  const size_t aggregate = aggregate_here(grammar);
  if (aggregate != SV_NOT_FOUND) {
    return parse_aggregate(parser, (SvAggregateKind)aggregate);
  }
  if (sv_accept_word(grammar, "NOT")) {
    if (!sv_at_word(grammar, "EXISTS")) {
      sv_unexpected(grammar, "EXISTS", "\"not\" is written !");
    }
    return sv_make_call(parser, "!", parse_exists(parser), NULL);
  }
  if (sv_at_word(grammar, "EXISTS")) {
    return parse_exists(parser);
  }
  if (sv_accept_word(grammar, "BOUND")) {
    return parse_bound(parser);
  }
  const SvFunction* function = sv_function_by_keyword(grammar->lexer.token.text);
  if (function->syntax == SV_SYNTAX_RDF12) {
    sv_require_rdf12(grammar, function->name);
  }
  sv_lexer_advance(&grammar->lexer);
  return parse_call(parser, function, NULL, offset);
}
