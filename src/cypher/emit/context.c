#include "cypher/emit/context.h"

#include "cypher/emit/terms.h"
#include "sparql/variables.h"

SvContext sv_context_reading(SvContext context, const SvVariableList* variables, SvArena* arena) {
  context.needed      = sv_variables_union(&context.needed, variables, arena);
  context.only_output = sv_variables_difference(&context.only_output, variables, arena);
  return context;
}

SvContext sv_context_restricted(SvContext context, SvRestriction restriction, SvArena* arena) {
  context.restrictions.capacity = 0; // The list is shared with other contexts, so it must be copied
  SV_APPEND(arena, &context.restrictions, restriction);
  return context;
}

SvContext sv_context_filtered(SvContext context, SvExprList filters, SvArena* arena) {
  for (size_t i = 0; i < filters.count; ++i) {
    const SvVariableList read = sv_expr_variables(filters.items[i], arena);
    context                   = sv_context_reading(context, &read, arena);
    context = sv_context_restricted(context, (SvRestriction){.expr = filters.items[i]}, arena);
  }
  return context;
}

const SvRestriction* sv_values_for(const SvContext* context, const SvTerm* term) {
  for (size_t i = 0; term && term->kind == SV_TERM_VARIABLE && i < context->restrictions.count;
       ++i) {
    const SvRestriction* restriction = &context->restrictions.items[i];
    if (restriction->values && restriction->variable == term->variable) {
      return restriction;
    }
  }
  return NULL;
}

const SvCypher* sv_set_test(SvEmitter* e, const SvRestriction* restriction, const SvScope* scope) {
  const SvBinding* binding = sv_scope_find(scope, restriction->set->variable);
  if (!binding || !sv_is_one_node(binding)) {
    return NULL;
  }
  const SvCypher* test =
      SV_TEST(e->arena, "%0 IN %1", binding->shapes.items->parts[0], restriction->list);
  return restriction->set->is_negated ? sv_cypher_not(e->arena, test) : test;
}

const SvCypher* sv_values_test(SvEmitter* e, const SvRestriction* restriction,
                               const SvBinding* binding) {
  if (!restriction->values->pending) {
    return sv_binding_among(e, binding, restriction->terms);
  }
  // Only shown, never run: the test that a real batch gets depends on its terms.
  const SvCypher* any = sv_cypher_false;
  for (size_t i = 0; i < binding->shapes.count; ++i) {
    any = sv_cypher_or(e->arena, any,
                       SV_TEST(e->arena, "@0 IN $batch", binding->shapes.items[i].parts[0]));
  }
  return any;
}
