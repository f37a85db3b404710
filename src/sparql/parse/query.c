// The prologue and the four forms of a query.
#include "sparql/parser.h"

#include "rdf/read/scan.h"
#include "sparql/parse/select.h"
#include "util/unicode.h"

static void parse_prologue(SvGrammar* grammar) {
  for (;;) {
    if (sv_accept_word(grammar, "PREFIX")) {
      sv_parse_prefix(grammar);
    } else if (sv_accept_word(grammar, "BASE")) {
      sv_parse_base(grammar);
    } else if (sv_at_word(grammar, "VERSION")) {
      sv_parse_version(grammar);
    } else {
      return;
    }
  }
}

static void parse_dataset(SvParser* parser) {
  SvGrammar* grammar = &parser->grammar;
  while (sv_accept_word(grammar, "FROM")) {
    SvTermList* graphs =
        sv_accept_word(grammar, "NAMED") ? &parser->query->from_named : &parser->query->from;
    SV_APPEND(grammar->arena, graphs, sv_parse_iri(grammar));
  }
}

/// The dataset and the pattern.
static const SvOp* parse_where(SvParser* parser) {
  parse_dataset(parser);
  if (!sv_accept_word(&parser->grammar, "WHERE") && !sv_at(&parser->grammar, SV_TOKEN_OPEN_BRACE)) {
    sv_unexpected(&parser->grammar, "WHERE or `{`", NULL);
  }
  return sv_parse_group(parser);
}

static const SvOp* parse_select(SvParser* parser, SvSelection* selection) {
  sv_parse_select_clause(parser, selection);
  return parse_where(parser);
}

static const SvOp* parse_ask(SvParser* parser, SvSelection* selection) {
  (void)selection;
  return parse_where(parser);
}

static void parse_template(SvGrammar* grammar, const char* hint) {
  grammar->dialect = &sv_template_dialect;
  sv_expect(grammar, SV_TOKEN_OPEN_BRACE);
  for (bool more = true; more && sv_form_here(grammar); more = sv_accept(grammar, SV_TOKEN_DOT)) {
    sv_parse_triples(grammar);
  }
  if (!sv_accept(grammar, SV_TOKEN_CLOSE_BRACE)) {
    sv_unexpected(grammar, "`}`", hint);
  }
  grammar->dialect = &sv_pattern_dialect;
}

static const SvOp* parse_construct(SvParser* parser, SvSelection* selection) {
  (void)selection;
  SvGrammar* grammar = &parser->grammar;
  if (sv_at(grammar, SV_TOKEN_OPEN_BRACE)) {
    parse_template(grammar, "a template holds only triples, with `.` between them");
    return parse_where(parser);
  }
  // In the short form, one text is both the template and the pattern.
  parse_dataset(parser);
  sv_expect_word(grammar, "WHERE");
  const size_t start = sv_here(grammar);
  parse_template(grammar, "CONSTRUCT WHERE takes only triples; for more, write "
                          "CONSTRUCT { template } WHERE { pattern }");
  sv_lexer_seek(&grammar->lexer, start);
  return sv_parse_group(parser);
}

static const SvOp* parse_describe(SvParser* parser, SvSelection* selection) {
  SvGrammar* grammar = &parser->grammar;
  if (sv_at(grammar, SV_TOKEN_STAR)) {
    selection->star = sv_here(grammar);
    sv_lexer_advance(&grammar->lexer);
  }
  for (bool more = !selection->star; more;
       more      = sv_form_here(grammar) & (SV_FORM_IRI | SV_FORM_VARIABLE)) {
    SV_APPEND(grammar->arena, &parser->query->describe,
              sv_at(grammar, SV_TOKEN_VARIABLE) ? &sv_parse_name(parser)->term
                                                : sv_parse_iri(grammar));
  }
  parse_dataset(parser);
  return sv_accept_word(grammar, "WHERE") || sv_at(grammar, SV_TOKEN_OPEN_BRACE)
             ? sv_parse_group(parser)
             : sv_or_empty(parser, NULL);
}

/// Each reads from after its keyword through the pattern, which it returns.
static const struct {
  const char* keyword;
  const SvOp* (*parse)(SvParser* parser, SvSelection* selection);
} forms[] = {
    [SV_QUERY_SELECT]    = {"SELECT", parse_select},
    [SV_QUERY_ASK]       = {"ASK", parse_ask},
    [SV_QUERY_CONSTRUCT] = {"CONSTRUCT", parse_construct},
    [SV_QUERY_DESCRIBE]  = {"DESCRIBE", parse_describe},
};

static void fail_without_form(SvGrammar* grammar) {
  static const char* const updates[] = {"INSERT", "DELETE", "WITH", "LOAD", "CLEAR",
                                        "CREATE", "DROP",   "COPY", "MOVE", "ADD"};
  for (size_t i = 0; i < SV_COUNT(updates); ++i) {
    if (sv_at_word(grammar, updates[i])) {
      sv_reject(grammar, sv_here(grammar), "SPARQL Update is refused: the view is read-only",
                "change the data in Neo4j with Cypher, or add RDF to it with `starview load`");
    }
  }
  sv_unexpected(grammar, "SELECT, ASK, CONSTRUCT or DESCRIBE",
                sv_at(grammar, SV_TOKEN_DOT) ? "in a query, no `.` follows PREFIX or BASE" : NULL);
}

/// Completes a well-formed query with what was known only at its end.
static void finish(SvParser* parser, const SvNameList* columns) {
  const SvGrammar* grammar = &parser->grammar;
  SvQuery*         query   = parser->query;
  SvArena*         arena   = grammar->arena;
  sv_number_variables(parser);
  for (size_t i = 0; i < columns->count; ++i) {
    if (query->form == SV_QUERY_SELECT) {
      SV_APPEND(arena, &query->columns, columns->items[i]->term.variable);
    } else {
      SV_APPEND(arena, &query->describe, &columns->items[i]->term);
    }
  }
  for (size_t i = 0; i < grammar->prefixes.count; ++i) {
    const SvPrefix* prefix = grammar->prefixes.items[i];
    SV_APPEND(arena, &query->prefixes,
              (SvPrefix){sv_arena_copy(arena, prefix->name), sv_arena_copy(arena, prefix->iri)});
  }
  query->base = sv_arena_copy(arena, sv_buffer_text(&grammar->base));
  for (size_t i = 0; parser->watch && i < parser->warnings.count; ++i) {
    sv_watch_notice(parser->watch, "%s", parser->warnings.items[i].data);
  }
}

static void parse_query(SvParser* parser) {
  SvGrammar* grammar = &parser->grammar;
  parse_prologue(grammar);
  size_t form = 0;
  while (form < SV_COUNT(forms) && !sv_accept_word(grammar, forms[form].keyword)) {
    ++form;
  }
  if (form == SV_COUNT(forms)) {
    fail_without_form(grammar);
    return;
  }
  SvSelection selection = {0};
  parser->query->form   = (SvQueryForm)form;
  parser->query->root =
      sv_parse_modifiers(parser, &selection, forms[form].parse(parser, &selection));
  if (!sv_at(grammar, SV_TOKEN_END)) {
    sv_unexpected(grammar, "the end of the query",
                  sv_at(grammar, SV_TOKEN_COMMA) ? "write no commas between the keys" : NULL);
  }
  if (!sv_grammar_failed(grammar)) {
    finish(parser, &selection.columns);
  }
}

static void charge_term(SvGrammar* grammar, size_t size) {
  sv_charge((SvParser*)grammar, sizeof(SvTerm) + size);
}

static SvQuery* parse_text(SvText text, const SvParseOptions* options, SvArena* arena,
                           SvError* error) {
  SvParser parser       = {.grammar = {.dialect = &sv_pattern_dialect,
                                       .syntax  = options->syntax,
                                       .arena   = arena,
                                       .on_term = charge_term,
                                       .advise  = sv_advise_on_query},
                           .query   = SV_NEW(arena, SvQuery),
                           .watch   = options->watch,
                           .scratch = {.budget = arena->budget}};
  parser.query->syntax  = options->syntax;
  parser.name_by_text   = sv_text_map_new(&parser.scratch);
  parser.blank_by_label = sv_text_map_new(&parser.scratch);
  sv_grammar_open(&parser.grammar, sv_window_open(text, NULL, options->file, error), options->base,
                  error);
  for (size_t i = 0; i < options->prefixes.count; ++i) {
    sv_declare_prefix(&parser.grammar, options->prefixes.items[i]);
  }
  parse_query(&parser);
  sv_grammar_close(&parser.grammar);
  sv_arena_free(&parser.scratch);
  return sv_failed(error) ? NULL : parser.query;
}

/// SPARQL 1.1 allows `\uXXXX` anywhere (section 19.2), and 1.2 only in strings and IRIs, where the
/// lexer reads it. The rare query that needs more is read again with its escapes replaced.
static SvQuery* parse_unescaped(SvText text, const SvParseOptions* options, SvArena* arena) {
  SvBuffer plain = {0};
  for (size_t i = 0; i < text.length;) {
    uint32_t     code_point = 0;
    const SvText rest       = {text.data + i, text.length - i};
    const size_t length     = sv_scan_code_point(rest, &code_point);
    if (length && sv_is_character(code_point)) {
      sv_buffer_add_code_point(&plain, code_point);
      i += length;
    } else {
      if (sv_text_starts_with(rest, SV_TEXT("\\\\"))) { // The second starts no escape
        sv_buffer_add_char(&plain, text.data[i++]);
      }
      sv_buffer_add_char(&plain, text.data[i++]);
    }
  }
  SvError  error = {0};
  SvQuery* query = plain.length < text.length
                       ? parse_text(sv_buffer_text(&plain), options, arena, &error)
                       : NULL;
  sv_error_clear(&error);
  sv_buffer_free(&plain);
  return query;
}

SvQuery* sv_parse_query(SvText text, const SvParseOptions* options, SvArena* arena,
                        SvError* error) {
  if (text.length > SV_MAX_QUERY_SIZE) {
    sv_error_set(error, SV_BAD_INPUT, "the query is longer than the limit of %zu MiB",
                 SV_MAX_QUERY_SIZE >> 20U);
    return NULL;
  }
  SvQuery* query = parse_text(text, options, arena, error);
  if (!query && error->status == SV_BAD_INPUT && options->syntax == SV_SYNTAX_STAR) {
    query = parse_unescaped(text, options, arena);
    if (query) {
      sv_error_clear(error);
    }
  }
  return query;
}
