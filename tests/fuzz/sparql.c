// A query is refused with a place, or gives a tree whose variables are all in its table.
#include "sparql/parser.h"
#include "sparql/variables.h"
#include "tests/fuzz/fuzz.h"

static void parse(SvText input, SvSyntax syntax, SvArena* arena, SvError* error) {
  SvPrefix             prefix  = {SV_TEXT(""), SV_TEXT("http://example.org/")};
  const SvParseOptions options = {
      .base = prefix.iri, .syntax = syntax, .prefixes = {&prefix, 1, 1}, .watch = &(SvWatch){0}};
  const SvQuery* query = sv_parse_query(input, &options, arena, error);
  fuzz_require_outcome(query, error);
  if (!query) {
    fuzz_require(error->line && error->column, "an error has a place");
    return;
  }
  const SvVariableList used = sv_op_mentioned(query->root, arena);
  fuzz_require(!used.count || used.items[used.count - 1] < query->variables.count,
               "each variable is in the table");
}

void fuzz(SvText input, SvArena* arena, SvError* error) {
  parse(input, SV_SYNTAX_RDF12, arena, error);
  sv_error_clear(error);
  parse(input, SV_SYNTAX_STAR, arena, error);
}
