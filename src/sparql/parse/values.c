// Inline data.
#include "sparql/parse/state.h"

typedef struct {
  SvVariableList variables;
  SvTermList     cells;
} Table;

static void parse_column(SvParser* parser, Table* table, size_t scope) {
  const size_t offset = sv_here(&parser->grammar);
  SvName*      name   = sv_parse_name(parser);
  if (sv_scope_has(name, scope)) {
    sv_lexer_fail(&parser->grammar.lexer, offset, "VALUES lists ?%s twice", name->term.text.data);
  }
  sv_scope_bind(parser, name);
  SV_APPEND(parser->grammar.arena, &table->variables, name->term.variable);
}

static void parse_cell(SvParser* parser, Table* table) {
  const SvTerm* cell = sv_accept_word(&parser->grammar, "UNDEF")
                           ? NULL
                           : sv_parse_value(parser, 0, "an IRI, a literal or UNDEF");
  SV_APPEND(parser->grammar.arena, &table->cells, cell);
}

static void parse_row(SvParser* parser, Table* table) {
  SvGrammar*   grammar = &parser->grammar;
  const size_t offset  = sv_here(grammar);
  size_t       count   = 0;
  sv_expect(grammar, SV_TOKEN_OPEN_PARENTHESIS);
  for (; sv_before(grammar, SV_TOKEN_CLOSE_PARENTHESIS); ++count) {
    parse_cell(parser, table);
  }
  sv_expect(grammar, SV_TOKEN_CLOSE_PARENTHESIS);
  if (count != table->variables.count &&
      sv_lexer_fail(&grammar->lexer, offset, "this row has %zu value%s, but VALUES needs %zu",
                    count, count == 1 ? "" : "s", table->variables.count)) {
    sv_error_hint(grammar->lexer.error, "give one for each variable, or UNDEF");
  }
}

const SvOp* sv_parse_values(SvParser* parser) {
  SvGrammar*   grammar  = &parser->grammar;
  const size_t scope    = parser->bindings.count;
  const bool   has_rows = sv_accept(grammar, SV_TOKEN_OPEN_PARENTHESIS);
  Table        table    = {0};
  if (has_rows) {
    while (sv_at(grammar, SV_TOKEN_VARIABLE)) {
      parse_column(parser, &table, scope);
    }
    sv_expect(grammar, SV_TOKEN_CLOSE_PARENTHESIS);
  } else {
    parse_column(parser, &table, scope);
  }
  sv_scope_leave(parser, scope);

  size_t row_count = 0;
  sv_expect(grammar, SV_TOKEN_OPEN_BRACE);
  for (; sv_before(grammar, SV_TOKEN_CLOSE_BRACE); ++row_count) {
    (has_rows ? parse_row : parse_cell)(parser, &table);
  }
  sv_expect(grammar, SV_TOKEN_CLOSE_BRACE);
  // Never NULL, so that the place of a row can be computed even if there are no columns.
  const SvTerm* const* cells =
      table.cells.count ? table.cells.items : SV_NEW(grammar->arena, const SvTerm*);
  return sv_make_op(parser, &(SvOp){.kind      = SV_OP_VALUES,
                                    .variables = table.variables,
                                    .cells     = cells,
                                    .row_count = row_count});
}

const SvOp* sv_bind_values(SvParser* parser, const SvOp* values) {
  for (size_t i = 0; values && i < values->variables.count; ++i) {
    sv_scope_bind(parser, sv_name_of(parser, values->variables.items[i]));
  }
  return values;
}
