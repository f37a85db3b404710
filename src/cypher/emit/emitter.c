#include "cypher/emit/emitter.h"

/// The longest Cypher, in characters. Planning a statement of this size takes Neo4j seconds.
enum { LONGEST_STATEMENT = 40000 };

/// Longer names are not worth keeping, and Neo4j limits their length.
enum { LONGEST_NAME = 100 };

SvEmitter sv_emitter(const SvPlanner* planner) {
  return (SvEmitter){planner, planner->facts.config, sv_known(&planner->facts),
                     .arena = planner->arena, .allowed = planner->facts.allowed};
}

const SvCypher* sv_decline(SvEmitter* e, const char* format, ...) {
  if (!sv_declined(e)) {
    va_list args;
    va_start(args, format);
    e->reason = sv_arena_vformat(e->arena, format, args);
    va_end(args);
  }
  return sv_cypher_null;
}

const SvCypher* sv_within_size(SvEmitter* e, const SvCypher* node) {
  return sv_cypher_size(node) <= LONGEST_STATEMENT ? node
                                                   : sv_decline(e, "its Cypher would be too long");
}

void sv_add_doubt(SvEmitter* e, SvDoubt doubt) {
  if (!sv_may_doubt(e, doubt)) {
    sv_decline(e, "its Cypher is not exact for every value");
  }
  e->doubts |= doubt;
  ++e->guards;
}

// Neo4j quotes the text that is no date in its error. As an index of a list, it has any type.
const SvCypher* sv_give_up(SvEmitter* e, SvDoubt doubt) {
  sv_add_doubt(e, doubt);
  return SV_CYPHER(e->arena, "[][date('%0').day]", sv_cypher_word(e->arena, sv_doubt_name(doubt)));
}

const SvCypher* sv_guard(SvEmitter* e, const SvCypher* condition, const SvCypher* value) {
  SvChoice choice = {0};
  if (condition == sv_cypher_false) {
    return sv_decline(e, "its Cypher is not exact for the values that it would meet");
  }
  sv_choice_add(e->arena, &choice, condition, value);
  if (!choice.otherwise) {
    choice.otherwise = sv_give_up(e, SV_DOUBT_RARE);
  }
  return sv_choice_end(e->arena, choice);
}

void sv_check_first(SvEmitter* e, const SvCypher* condition, SvDoubt doubt) {
  e->checks.branches.capacity = 0; // A copy of the emitter shares the list
  sv_choice_add(e->arena, &e->checks, sv_cypher_not(e->arena, condition), sv_give_up(e, doubt));
}

SvText sv_variable_name(const SvEmitter* e, SvVariable variable) {
  const SvVariableInfo* info = &e->planner->variables->items[variable];
  const bool usable = !info->hidden && info->name.length && info->name.length <= LONGEST_NAME;
  return usable ? info->name : SV_TEXT("anon");
}

SvText sv_term_name(const SvEmitter* e, const SvTerm* term, const char* otherwise) {
  return term && term->kind == SV_TERM_VARIABLE ? sv_variable_name(e, term->variable)
                                                : sv_text(otherwise);
}
