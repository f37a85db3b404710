// Warnings, and remedies for the mistakes that people make in queries.
#include "sparql/parse/state.h"

#include "rdf/iri.h"
#include "sparql/function.h"
#include "util/nearest.h"

#define CLAUSE_ORDER \
  "after the closing brace come GROUP BY, HAVING, ORDER BY, then LIMIT and OFFSET"
#define NOT_CYPHER "this looks like Cypher; a SPARQL query is like SELECT * WHERE { ?s ?p ?o }"

/// The keywords that are not in the table of functions.
static const char* const keywords[] = {
    "SELECT", "CONSTRUCT", "DESCRIBE",  "ASK",      "PREFIX", "BASE",  "DISTINCT", "REDUCED",
    "FROM",   "NAMED",     "WHERE",     "OPTIONAL", "FILTER", "UNION", "MINUS",    "GRAPH",
    "BIND",   "VALUES",    "UNDEF",     "SERVICE",  "SILENT", "GROUP", "ORDER",    "BY",
    "HAVING", "ASC",       "DESC",      "LIMIT",    "OFFSET", "AS",    "IN",       "NOT",
    "EXISTS", "COUNT",     "SUM",       "AVG",      "MIN",    "MAX",   "SAMPLE",   "GROUP_CONCAT",
    "true",   "false",     "SEPARATOR",
};

/// Words that are often misplaced, or brought along from SQL and Cypher.
static const struct {
  const char* word;
  const char* remedy;
} misused_words[] = {
    {"SELECT", "a subquery stands alone in braces of its own: { SELECT ... }"},
    {"PREFIX", "in a query, write PREFIX name: <...> at the top, with no @ and no final dot"},
    {"UNION", "put each side in braces: { ... } UNION { ... }"},
    {"FILTER", "FILTER belongs inside the braces, after a whole triple pattern"},
    {"EXISTS", "write FILTER EXISTS { ... }"},
    {"NOT", "write FILTER NOT EXISTS { ... }"},
    {"GROUP", CLAUSE_ORDER},
    {"HAVING", CLAUSE_ORDER},
    {"ORDER", CLAUSE_ORDER},
    {"LIMIT", CLAUSE_ORDER},
    {"OFFSET", CLAUSE_ORDER},
    {"AND", "\"and\" is written &&"},
    {"OR", "\"or\" is written ||"},
    {"LIKE", "use CONTAINS, STRSTARTS or REGEX"},
    {"IS", "to test for a missing value, write !BOUND(?x)"},
    {"SKIP", "write OFFSET"},
    {"STARTSWITH", "write STRSTARTS"},
    {"ENDSWITH", "write STRENDS"},
    {"LOWER", "write LCASE"},
    {"UPPER", "write UCASE"},
    {"LENGTH", "write STRLEN"},
    {"BINDINGS", "write VALUES"},
    {"MATCH", NOT_CYPHER},
    {"RETURN", NOT_CYPHER},
};

/// Pairs of characters that mean something in other languages.
static const struct {
  char        pair[3];
  const char* remedy;
} misused_pairs[] = {
    {"==", "\"equals\" is written ="},    {"<>", "\"differs\" is written !="},
    {"=>", "\"at least\" is written >="}, {"=<", "\"at most\" is written <="},
    {"//", "a comment starts with #"},    {"/*", "a comment starts with #"},
    {"--", "a comment starts with #"},
};

void sv_warn(SvParser* parser, size_t offset, const char* format, ...) {
  if (!sv_may_warn(parser) || sv_grammar_failed(&parser->grammar)) {
    return;
  }
  va_list args;
  va_start(args, format);
  const SvText message = sv_arena_vformat(&parser->scratch, format, args);
  va_end(args);

  SvWindow*     window = &parser->grammar.lexer.window;
  const SvPlace place  = sv_window_place(window, offset);
  SV_APPEND(&parser->scratch, &parser->warnings,
            sv_arena_format(&parser->scratch, "%.*s%s%zu:%zu: %s", SV_TEXT_ARGS(window->name),
                            window->name.length ? ":" : "", place.line, place.column,
                            message.data));
}

static void advise_on_word(SvError* error, SvText word) {
  for (size_t i = 0; i < SV_COUNT(misused_words); ++i) {
    if (sv_text_equals_caseless(word, sv_text(misused_words[i].word))) {
      sv_error_hint(error, "%s", misused_words[i].remedy);
    }
  }
  SvNearest nearest = {.word = word};
  for (size_t i = 0; i < SV_COUNT(keywords); ++i) {
    sv_nearest_consider(&nearest, sv_text(keywords[i]));
  }
  for (size_t i = 0; sv_function_at(i); ++i) {
    if (sv_function_at(i)->form == SV_FUNCTION_KEYWORD) {
      sv_nearest_consider(&nearest, sv_text(sv_function_at(i)->name));
    }
  }
  if (nearest.best.length && !nearest.distance) {
    return;
  }
  if (nearest.best.length && 3 * nearest.distance <= word.length) {
    sv_error_hint(error, "did you mean %.*s?", SV_TEXT_ARGS(nearest.best));
  }
  sv_error_hint(error,
                "a variable starts with ?, a string needs quotes, and a name needs a prefix");
}

void sv_advise_on_query(SvGrammar* grammar, const SvToken* token) {
  SvError*     error = grammar->lexer.error;
  const SvText text  = sv_buffer_text(&grammar->lexer.window.bytes);
  if (token->kind == SV_TOKEN_WORD ||
      (token->kind == SV_TOKEN_AT_WORD && sv_text_is(token->text, "prefix"))) {
    advise_on_word(error, token->text);
    return;
  }
  if (token->kind == SV_TOKEN_IRI && token->text.length && !sv_iri_has_scheme(token->text)) {
    sv_error_hint(error, "this reads as an IRI; put spaces around < and >");
  }
  // The first character of a pair may have been taken as an operator.
  const SvText around =
      sv_text_slice(text, token->start - (token->start > 0),
                    token->start + 2 < text.length ? token->start + 2 : text.length);
  for (size_t i = 0; i < SV_COUNT(misused_pairs); ++i) {
    if (sv_text_find(around, sv_text(misused_pairs[i].pair)) != SV_NOT_FOUND) {
      sv_error_hint(error, "%s", misused_pairs[i].remedy);
    }
  }
}
