// Paths of a fixed length as patterns (SPARQL 1.1, sections 18.2.2.4 and 18.4).
#include "sparql/rewrite/joins.h"
#include "sparql/rewrite/rewrite.h"
#include "sparql/tree.h"

typedef struct {
  SvMapper         mapper;
  SvVariableTable* variables;
} Expander;

static const SvOp* expand(Expander* expander, const SvTerm* subject, const SvPath* path,
                          const SvTerm* object);

static const SvOp* expand_sequence(Expander* expander, const SvTerm* subject, const SvPath* path,
                                   const SvTerm* object) {
  SvArena* arena = expander->mapper.arena;
  SvOpList steps = {0};
  for (size_t i = 0; i < path->parts.count; ++i) {
    const bool    is_last = i + 1 == path->parts.count;
    const SvTerm* next    = is_last ? object : sv_variable_new(expander->variables, "step", arena);
    SV_APPEND(arena, &steps, expand(expander, subject, path->parts.items[i], next));
    subject = next;
  }
  return sv_join_all(steps, arena);
}

static const SvOp* expand(Expander* expander, const SvTerm* subject, const SvPath* path,
                          const SvTerm* object) {
  SvArena* arena    = expander->mapper.arena;
  SvOpList branches = {0};
  switch (path->kind) {
  case SV_PATH_LINK:
    return sv_pattern_op(subject, path->iri, object, arena);
  case SV_PATH_INVERSE:
    return expand(expander, object, path->parts.items[0], subject);
  case SV_PATH_SEQUENCE:
    return expand_sequence(expander, subject, path, object);
  case SV_PATH_NEGATED:
    return sv_link_op(subject, path, sv_variable_new(expander->variables, "link", arena), object,
                      arena);
  case SV_PATH_ALTERNATIVE:
    for (size_t i = 0; i < path->parts.count; ++i) {
      SV_APPEND(arena, &branches, expand(expander, subject, path->parts.items[i], object));
    }
    return sv_union_op(branches, arena);
  default:
    return sv_op_new((SvOp){.kind = SV_OP_PATH, .subject = subject, .path = path, .object = object},
                     arena);
  }
}

const SvOp* sv_link_op(const SvTerm* subject, const SvPath* link, const SvTerm* predicate,
                       const SvTerm* object, SvArena* arena) {
  const bool  is_negated = link->kind == SV_PATH_NEGATED;
  const SvOp* pattern = sv_pattern_op(subject, is_negated ? predicate : link->iri, object, arena);
  if (!is_negated || !link->parts.count) {
    return pattern;
  }
  SvExprList args = {0};
  SV_APPEND(arena, &args, sv_term_expr(predicate, arena));
  for (size_t i = 0; i < link->parts.count; ++i) {
    SV_APPEND(arena, &args, sv_term_expr(link->parts.items[i]->iri, arena));
  }
  const SvExpr* is_excluded = sv_call_expr("IN", args, arena);
  return sv_filter_op(pattern, sv_call_with("!", is_excluded, NULL, arena), arena);
}

static const SvOp* expand_op(SvMapper* mapper, const SvOp* op) {
  return op->kind == SV_OP_PATH ? expand((Expander*)mapper, op->subject, op->path, op->object)
                                : sv_op_map(mapper, op);
}

const SvOp* sv_expand_paths(const SvRewriting* rewriting, const SvOp* root) {
  Expander expander = {{expand_op, NULL, rewriting->arena}, rewriting->variables};
  return expand_op(&expander.mapper, root);
}
