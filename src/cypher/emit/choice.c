// The leaves that have atoms. A pattern with several readings is a union of its own, which keeps
// the combinations of several such patterns from multiplying.
#include "cypher/emit/match.h"
#include "cypher/emit/nodes.h"
#include "cypher/emit/operators.h"
#include "cypher/emit/terms.h"
#include "cypher/emit/union.h"

static void require_bound(SvEmitter* e, const SvPlan* plan, const SvContext* context) {
  for (size_t i = 0; i < plan->possible.count; ++i) {
    const SvBinding* outer = sv_scope_find(context->outer, plan->possible.items[i]);
    if (outer && sv_may_be_unbound(outer)) {
      const SvText name = sv_variable_name(e, plan->possible.items[i]);
      sv_decline(e, "it joins on ?%.*s, which may be unbound", SV_TEXT_ARGS(name));
    }
  }
}

SvScope sv_emit_match(SvEmitter* e, SvBlock* block, const SvPlan* plan, SvContext context) {
  require_bound(e, plan, &context);
  return sv_declined(e) ? (SvScope){0} : sv_match(e, block, plan->atoms, context);
}

static bool has_overlap(const SvEmitter* e, SvAtomList atoms) {
  for (size_t i = 0; i < atoms.count; ++i) {
    for (size_t k = 0; k < i; ++k) {
      if (sv_atoms_overlap(e->planner, &atoms.items[i], &atoms.items[k])) {
        return true;
      }
    }
  }
  return false;
}

/// Starts a statement that asks for all facts about all nodes with a scan of the nodes, which lets
/// its rows be computed in parts. Returns the node, or NULL for any other statement.
static const SvCypher* start_at_every_node(SvEmitter* e, SvBlock* block, const SvTriple* pattern,
                                           const SvContext* context) {
  const bool open     = sv_is_variable(pattern->predicate) && sv_is_variable(pattern->object);
  const bool is_whole = context->read_all || (context->as_set && context->needed.count == 1);
  if (!open || is_whole || block->parent || block->clauses.count || context->restrictions.count) {
    return NULL;
  }
  e->select.anchor = sv_block_declare(block, SV_TEXT("n"));
  sv_block_add(block, SV_CYPHER(e->arena, "MATCH (%0)", e->select.anchor));
  e->select.anchor_clauses = block->clauses;
  return e->select.anchor;
}

/// Finds once the constant node that all `atoms` start at. NULL if there is none.
static const SvCypher* start_at_subject(SvEmitter* e, SvBlock* block, SvAtomList atoms) {
  const SvTerm* subject = atoms.items->pattern->subject;
  for (size_t i = 0; i < atoms.count; ++i) {
    if (atoms.items[i].at[SV_SLOT_NODE] != subject) {
      return NULL;
    }
  }
  const SvNode* found = sv_found_constant(e, block, subject);
  if (found) {
    return found->variable;
  }
  const SvCypher* node = sv_block_declare(block, SV_TEXT("n"));
  sv_match_node(e, block, node, sv_only_term(subject, e->arena), false);
  sv_note_constant(e, subject, sv_node(node));
  return node;
}

SvScope sv_emit_choice(SvEmitter* e, SvBlock* block, const SvPlan* plan, SvContext context) {
  const SvAtomList atoms    = plan->atoms;
  const SvTriple*  pattern  = atoms.items->pattern;
  const bool       distinct = !context.as_set && has_overlap(e, atoms);
  SvBranch*        branches = SV_NEW_ARRAY(e->arena, SvBranch, atoms.count);
  require_bound(e, plan, &context);
  if (sv_declined(e)) {
    return (SvScope){0};
  }
  context.origin = sv_is_variable(pattern->subject)
                       ? start_at_every_node(e, block, pattern, &context)
                       : start_at_subject(e, block, atoms);
  if (distinct) {
    context        = sv_context_reading(context, &plan->possible, e->arena);
    context.as_set = true;
  }
  for (size_t i = 0; i < atoms.count; ++i) {
    SvContext own     = context;
    branches[i]       = sv_branch(block, &own);
    branches[i].scope = sv_match(e, branches[i].block, (SvAtomList){&atoms.items[i], 1, 1}, own);
  }
  return sv_unite(e, block, branches, atoms.count, context,
                  distinct ? SV_UNITE_DISTINCT : SV_UNITE_ALL);
}
