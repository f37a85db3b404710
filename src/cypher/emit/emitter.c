#include "cypher/emit/emitter.h"

/// The longest Cypher, in characters. Planning a statement of this size takes Neo4j seconds.
enum { LONGEST_STATEMENT = 40000 };

/// Longer names are not worth keeping, and Neo4j limits their length.
enum { LONGEST_NAME = 100 };

SvEmitter sv_emitter(const SvPlanner* planner) {
  return (SvEmitter){planner, planner->facts.config, sv_known(&planner->facts),
                     .arena = planner->arena};
}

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

void sv_add_doubt(SvEmitter* t, SvDoubt doubt) {
  if (!sv_may_doubt(t, doubt)) {
    sv_decline(t, "its Cypher is not exact for every value");
  }
  t->doubts |= doubt;
  ++t->guards;
}

// Neo4j quotes the text that is no date in its error. As an index of a list, it has any type.
const SvCypher* sv_give_up(SvEmitter* t, SvDoubt doubt) {
  sv_add_doubt(t, doubt);
  return SV_CYPHER(t->arena, "[][date('%0').day]", sv_cypher_word(t->arena, sv_doubt_name(doubt)));
}

const SvCypher* sv_guard(SvEmitter* t, const SvCypher* condition, const SvCypher* value) {
  SvChoice choice = {0};
  if (condition == sv_cypher_false) {
    return sv_decline(t, "its Cypher is not exact for the values that it would meet");
  }
  sv_choice_add(t->arena, &choice, condition, value);
  if (!choice.otherwise) {
    choice.otherwise = sv_give_up(t, SV_DOUBT_RARE);
  }
  return sv_choice_end(t->arena, choice);
}

void sv_check_first(SvEmitter* t, const SvCypher* condition, SvDoubt doubt) {
  t->checks.branches.capacity = 0; // A copy of the emitter shares the list
  sv_choice_add(t->arena, &t->checks, sv_cypher_not(t->arena, condition), sv_give_up(t, doubt));
}

SvText sv_variable_name(const SvEmitter* t, SvVariable variable) {
  const SvVariableInfo* info = &t->planner->variables->items[variable];
  const bool usable = !info->hidden && info->name.length && info->name.length <= LONGEST_NAME;
  return usable ? info->name : SV_TEXT("anon");
}

SvText sv_term_name(const SvEmitter* t, const SvTerm* term, const char* otherwise) {
  return term && term->kind == SV_TERM_VARIABLE ? sv_variable_name(t, term->variable)
                                                : sv_text(otherwise);
}
