// Group graph patterns (section 18.2.2.6).
#include "sparql/parse/state.h"

#include "sparql/function.h"

/// `{ ... }`, with its filter apart.
static SvGroup parse_group_parts(SvParser* parser);

void sv_group_join(SvParser* parser, const SvOp* op) {
  SvGroup* group = parser->group;
  if (group->triples.count) {
    const SvOp* triples = sv_make_op(parser, &(SvOp){.kind = SV_OP_BGP, .triples = group->triples});
    group->op           = sv_make_join(parser, group->op, triples);
    group->triples      = (SvTripleList){0};
  }
  group->op = sv_make_join(parser, group->op, op);
}

/// All that the current group has so far, as an operand.
static const SvOp* so_far(SvParser* parser) {
  sv_group_join(parser, NULL);
  return sv_or_empty(parser, parser->group->op);
}

static void parse_filter(SvParser* parser) {
  SvGroup* group = parser->group;
  group->filter  = sv_make_logical(parser, "&&", group->filter, sv_parse_constraint(parser));
}

/// Only the filter of the optional group itself sees both sides. One in a group inside it stays an
/// operator of the right side.
static void parse_optional(SvParser* parser) {
  const SvGroup right = parse_group_parts(parser);
  parser->group->op   = sv_make_op(parser, &(SvOp){.kind  = SV_OP_LEFT_JOIN,
                                                   .input = so_far(parser),
                                                   .right = right.op,
                                                   .expr  = right.filter});
}

static void parse_minus(SvParser* parser) {
  const size_t scope = parser->bindings.count;
  const SvOp*  right = sv_parse_group(parser);
  sv_scope_leave(parser, scope);
  parser->group->op =
      sv_make_op(parser, &(SvOp){.kind = SV_OP_MINUS, .input = so_far(parser), .right = right});
}

/// A variable in a call of TRIPLE that nothing can have bound at this point, or NULL.
static const SvTerm* find_unbound(const SvParser* parser, const SvExpr* expr) {
  if (expr->kind == SV_EXPR_TERM && expr->term->kind == SV_TERM_VARIABLE) {
    const size_t scope = parser->exists_depth ? 0 : parser->group->scope;
    return sv_scope_has(sv_name_of(parser, expr->term->variable), scope) ? NULL : expr->term;
  }
  const SvTerm* unbound = NULL;
  for (size_t i = 0; !unbound && sv_expr_calls(expr, "TRIPLE") && i < expr->args.count; ++i) {
    unbound = find_unbound(parser, expr->args.items[i]);
  }
  return unbound;
}

/// In the first papers on SPARQL*, `BIND(<< ?s ?p ?o >> AS ?t)` was a pattern that matched triples.
static void warn_of_early_bind(SvParser* parser, const SvExpr* expr, size_t offset) {
  if (sv_grammar_failed(&parser->grammar) || !sv_expr_calls(expr, "TRIPLE")) {
    return;
  }
  const SvTerm* unbound = find_unbound(parser, expr);
  if (unbound) {
    sv_warn(parser, offset,
            "BIND builds a triple and matches none, and nothing binds ?%s before it. To match, "
            "write `<< ?s ?p ?o >> ?key ?value` or `?s ?p ?o {| ?key ?value |}`, or put "
            "`?s ?p ?o .` before the BIND",
            unbound->text.data);
  }
}

static void parse_bind(SvParser* parser) {
  SvGrammar* grammar = &parser->grammar;
  sv_enter(grammar, SV_TOKEN_OPEN_PARENTHESIS);
  const size_t  start = sv_here(grammar);
  const SvExpr* expr  = sv_parse_expression(parser);
  warn_of_early_bind(parser, expr, start);
  sv_expect_word(grammar, "AS");
  const size_t offset = sv_here(grammar);
  SvName*      name   = sv_parse_name(parser);
  sv_scope_assign(parser, name, parser->group->scope, offset);
  sv_leave(grammar, SV_TOKEN_CLOSE_PARENTHESIS);
  parser->group->op = sv_make_extend(parser, so_far(parser), name, expr);
}

static void parse_inline_data(SvParser* parser) {
  sv_group_join(parser, sv_bind_values(parser, sv_parse_values(parser)));
}

static void parse_graph(SvParser* parser) {
  const SvTripleForms forms = {0, SV_FORM_IRI | SV_FORM_VARIABLE};
  const SvTerm*       name  = sv_parse_term(&parser->grammar, forms, "an IRI or a variable");
  sv_group_join(parser, sv_make_op(parser, &(SvOp){.kind  = SV_OP_GRAPH,
                                                   .name  = name,
                                                   .input = sv_parse_group(parser)}));
}

static void parse_service(SvParser* parser) {
  SvGrammar* grammar = &parser->grammar;
  SvOp       service = {.kind = SV_OP_SERVICE, .silent = sv_accept_word(grammar, "SILENT")};
  service.name =
      sv_at(grammar, SV_TOKEN_VARIABLE) ? &sv_parse_name(parser)->term : sv_parse_iri(grammar);
  const size_t start = sv_here(grammar);
  ++parser->service_depth;
  service.input = sv_parse_group(parser);
  --parser->service_depth;
  service.text = sv_arena_copy(grammar->arena, sv_text_since(grammar, start));
  sv_charge(parser, service.text.length);
  sv_group_join(parser, sv_make_op(parser, &service));
}

static void parse_union(SvParser* parser) {
  const SvOp* op = sv_parse_group(parser);
  while (sv_accept_word(&parser->grammar, "UNION")) {
    op = sv_make_union(parser, op, sv_parse_group(parser));
  }
  sv_group_join(parser, op);
}

/// Takes an element of a group other than triples, if there is one.
static bool accept_element(SvParser* parser) {
  static const struct {
    const char* keyword;
    void (*parse)(SvParser* parser);
  } elements[] = {
      {"OPTIONAL", parse_optional},  {"MINUS", parse_minus}, {"BIND", parse_bind},
      {"VALUES", parse_inline_data}, {"GRAPH", parse_graph}, {"SERVICE", parse_service},
  };

  if (sv_accept_word(&parser->grammar, "FILTER")) {
    parse_filter(parser); // It does not end a basic graph pattern
    return true;
  }
  void (*parse)(SvParser*) = sv_at(&parser->grammar, SV_TOKEN_OPEN_BRACE) ? parse_union : NULL;
  for (size_t i = 0; !parse && i < SV_COUNT(elements); ++i) {
    parse = sv_accept_word(&parser->grammar, elements[i].keyword) ? elements[i].parse : NULL;
  }
  if (parse) {
    parse(parser);
    parser->group->block = ++parser->block_count;
  }
  return parse != NULL;
}

static void parse_elements(SvParser* parser) {
  SvGrammar* grammar = &parser->grammar;
  for (bool needs_dot = false; sv_before(grammar, SV_TOKEN_CLOSE_BRACE);) {
    if (accept_element(parser)) {
      sv_accept(grammar, SV_TOKEN_DOT);
      needs_dot = false;
    } else if (needs_dot) {
      sv_unexpected(grammar, "`.`, `;`, `,` or `}`",
                    sv_form_here(grammar) ? "is a `.` or `;` missing before it?" : NULL);
    } else if (!sv_form_here(grammar)) {
      sv_unexpected(grammar, "a pattern or `}`", NULL);
    } else {
      sv_parse_triples(grammar);
      needs_dot = !sv_accept(grammar, SV_TOKEN_DOT);
    }
  }
}

static SvGroup parse_group_parts(SvParser* parser) {
  SvGroup*       outer       = parser->group;
  SvAggregation* aggregation = parser->aggregation;
  SvGroup        group       = {.scope = parser->bindings.count, .block = ++parser->block_count};
  parser->group              = &group;
  parser->aggregation        = NULL;

  sv_enter(&parser->grammar, SV_TOKEN_OPEN_BRACE);
  if (sv_accept_word(&parser->grammar, "SELECT")) {
    group.op = sv_parse_subquery(parser);
  } else {
    parse_elements(parser);
  }
  group.op = so_far(parser);
  sv_leave(&parser->grammar, SV_TOKEN_CLOSE_BRACE);

  parser->group       = outer;
  parser->aggregation = aggregation;
  return group;
}

const SvOp* sv_parse_group(SvParser* parser) {
  const SvGroup group = parse_group_parts(parser);
  return sv_make_filter(parser, group.op, group.filter);
}
