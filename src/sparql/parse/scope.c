// Variables: which are the same, which are in scope, and their numbers.
#include "sparql/parse/state.h"

static SvName* new_name(SvParser* parser, SvText text) {
  SvName* name = SV_NEW(parser->grammar.arena, SvName);
  name->term =
      (SvTerm){.kind = SV_TERM_VARIABLE, .variable = (SvVariable)parser->names.count, .text = text};
  SV_APPEND(&parser->scratch, &parser->names, name);
  sv_charge(parser, 2 * (sizeof(SvName) + text.length));
  return name;
}

SvName* sv_name_find(SvParser* parser, SvText text) {
  SvName* name = (SvName*)sv_text_map_get(parser->name_by_text, text);
  if (!name) {
    name = new_name(parser, sv_arena_copy(parser->grammar.arena, text));
    sv_text_map_put(parser->name_by_text, text, name);
  }
  return name;
}

SvName* sv_name_hidden(SvParser* parser, const char* role) {
  SvName* name = new_name(
      parser, sv_arena_format(parser->grammar.arena, "_%s%zu", role, ++parser->hidden_count));
  name->hidden = true;
  return name;
}

SvName* sv_parse_name(SvParser* parser) {
  SvGrammar* grammar = &parser->grammar;
  if (!sv_at(grammar, SV_TOKEN_VARIABLE)) {
    sv_unexpected(grammar, "a variable", NULL);
    return sv_name_find(parser, SV_TEXT(""));
  }
  SvName* name = sv_name_find(parser, grammar->lexer.token.text);
  sv_lexer_advance(&grammar->lexer);
  return name;
}

void sv_scope_bind(SvParser* parser, SvName* name) {
  SV_APPEND(&parser->scratch, &parser->bindings, (SvBinding){name, name->bound_at});
  name->bound_at = parser->bindings.count;
}

void sv_scope_assign(SvParser* parser, SvName* name, size_t scope, size_t offset) {
  SvLexer* lexer = &parser->grammar.lexer;
  if (sv_scope_has(name, scope) &&
      sv_lexer_fail(lexer, offset, "?%s is in use already, so AS cannot give it a value",
                    name->term.text.data)) {
    sv_error_hint(lexer->error, "choose a new name; to compare the two values, use FILTER");
  }
  sv_scope_bind(parser, name);
}

SvNameList sv_scope_names(SvParser* parser, size_t scope) {
  SvNameList names = {0};
  for (size_t i = scope; i < parser->bindings.count; ++i) {
    if (parser->bindings.items[i].bound_before <= scope) {
      SV_APPEND(&parser->scratch, &names, parser->bindings.items[i].name);
    }
  }
  return names;
}

void sv_scope_leave(SvParser* parser, size_t scope) {
  while (parser->bindings.count > scope) {
    const SvBinding binding = parser->bindings.items[--parser->bindings.count];
    binding.name->bound_at  = binding.bound_before;
  }
}

static SvName* outermost(SvName* name) {
  if (!name->outer) {
    return name;
  }
  name->outer = outermost(name->outer);
  return name->outer;
}

static void renumber(const SvParser* parser, SvVariable* variable) {
  *variable = sv_name_of(parser, *variable)->term.variable;
}

static void renumber_op(const SvParser* parser, SvOp* op) {
  for (size_t i = 0; i < op->variables.count; ++i) {
    renumber(parser, &op->variables.items[i]);
  }
  for (size_t i = 0; i < op->aggregates.count; ++i) {
    renumber(parser, &op->aggregates.items[i].result);
  }
  if (op->kind == SV_OP_EXTEND) {
    renumber(parser, &op->variable);
  }
}

// Which variables a subquery shares is known only at its end, and by then they are in its tree.
void sv_number_variables(SvParser* parser) {
  SvVariableTable* table = &parser->query->variables;
  for (size_t i = 0; i < parser->names.count; ++i) {
    SvName* name = parser->names.items[i];
    if (!name->outer) {
      name->term.variable = (SvVariable)table->count;
      SV_APPEND(parser->grammar.arena, table, (SvVariableInfo){name->term.text, name->hidden});
    }
  }
  for (size_t i = 0; i < parser->names.count; ++i) {
    parser->names.items[i]->term.variable = outermost(parser->names.items[i])->term.variable;
  }
  for (size_t i = 0; i < parser->ops.count; ++i) {
    renumber_op(parser, parser->ops.items[i]);
  }
}
