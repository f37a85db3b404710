#include "cypher/emit/emitter.h"

/// The longest Cypher, in characters. Planning a statement of this size takes Neo4j seconds.
enum { LONGEST_STATEMENT = 40000 };

/// Longer names are not worth keeping, and Neo4j limits their length.
enum { LONGEST_NAME = 100 };

const SvCypher* sv_decline(SvEmitter* t, const char* format, ...) {
  if (!sv_declined(t)) {
    va_list args;
    va_start(args, format);
    t->reason = sv_arena_vformat(t->arena, format, args);
    va_end(args);
  }
  return sv_cypher_null;
}

const SvCypher* sv_within_size(SvEmitter* t, const SvCypher* node) {
  return sv_cypher_size(node) <= LONGEST_STATEMENT ? node
                                                   : sv_decline(t, "its Cypher would be too long");
}

const SvCypher* sv_give_up(SvEmitter* t) {
  ++t->guards;
  return sv_cypher_word(t->arena, "[][1/0]");
}

const SvCypher* sv_guard(SvEmitter* t, const SvCypher* condition, const SvCypher* value) {
  SvChoice choice = {0};
  sv_choice_add(t->arena, &choice, condition, value);
  if (!choice.otherwise) {
    choice.otherwise = sv_give_up(t);
  }
  return sv_choice_end(t->arena, choice);
}

SvText sv_variable_name(const SvEmitter* t, SvVariable variable) {
  const SvVariableInfo* info = &t->variables->items[variable];
  const bool usable = !info->hidden && info->name.length && info->name.length <= LONGEST_NAME;
  return usable ? info->name : SV_TEXT("anon");
}

SvText sv_term_name(const SvEmitter* t, const SvTerm* term, const char* otherwise) {
  return term && term->kind == SV_TERM_VARIABLE ? sv_variable_name(t, term->variable)
                                                : sv_text(otherwise);
}
