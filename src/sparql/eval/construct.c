#include "sparql/eval/construct.h"

#include "sparql/variables.h"
#include "util/table.h"

struct SvConstruct {
  SvRun*        run;
  SvRows*       solutions;
  SvRow         row;
  uint64_t      scope;  ///< Of the blank nodes for `row`
  size_t        filled; ///< How many triples of the template have been, for `row`
  SvArena*      arena;
  SvArena*      scratch;
  SvDictionary* terms;
  SvTable       given; ///< Of SvIdTriple
  SvTriple      triple;
};

void sv_construct_demand(SvDemand* demand) {
  const SvTripleList* template = &demand->run->query->construct;
  demand->as_set               = true;
  for (size_t i = 0; i < template->count; ++i) {
    const SvTerm triple = {.kind = SV_TERM_TRIPLE, .triple = template->items[i]};
    sv_add_term_variables(&demand->needed, &triple, demand->arena);
    demand->as_set = demand->as_set && !sv_term_has_blank(&triple);
  }
}

SvConstruct* sv_construct_new(const SvDemand* demand, SvRows* solutions) {
  SvConstruct* self = SV_NEW(demand->arena, SvConstruct);
  *self             = (SvConstruct){.run          = demand->run,
                                    .solutions    = solutions,
                                    .arena        = demand->arena,
                                    .scratch      = sv_arena_child(demand->arena),
                                    .terms        = sv_dictionary_new(demand->arena),
                                    .given.budget = demand->arena->budget};
  sv_table_free_with(&self->given, demand->arena);
  return self;
}

static bool fill_triple(SvConstruct* self, const SvTriple* pattern, SvTriple* triple,
                        SvError* error);

static const SvTerm* fill_term(SvConstruct* self, const SvTerm* pattern, SvError* error) {
  SvTerm quoted = {.kind = SV_TERM_TRIPLE};
  switch (pattern->kind) {
  case SV_TERM_VARIABLE:
    return self->row[pattern->variable];
  case SV_TERM_BLANK:
    return sv_fresh_blank(self->run, self->scope, pattern->text, self->scratch, error);
  case SV_TERM_TRIPLE:
    return fill_triple(self, &pattern->triple, &quoted.triple, error)
               ? sv_term_new(self->scratch, quoted)
               : NULL;
  default:
    return pattern;
  }
}

/// Fails if a variable is unbound, or a term stands where RDF has no place for it.
static bool fill_triple(SvConstruct* self, const SvTriple* pattern, SvTriple* triple,
                        SvError* error) {
  for (size_t i = 0; i < 3; ++i) {
    triple->terms[i] = fill_term(self, pattern->terms[i], error);
    if (!triple->terms[i]) {
      return false;
    }
  }
  const SvTermKind subject = triple->subject->kind;
  return triple->predicate->kind == SV_TERM_IRI && subject != SV_TERM_LITERAL &&
         (subject != SV_TERM_TRIPLE || self->run->query->syntax == SV_SYNTAX_STAR);
}

static bool is_same(const void* item, const void* key) {
  return memcmp(item, key, sizeof(SvIdTriple)) == 0;
}

/// Remembers the triple in hand, and returns whether it is new.
static bool remember(SvConstruct* self) {
  SvIdTriple ids;
  uint64_t   hash = 0;
  for (size_t i = 0; i < 3; ++i) {
    ids.ids[i] = sv_dictionary_add(self->terms, self->triple.terms[i]);
    hash       = sv_hash_mix(hash, ids.ids[i]);
  }
  if (sv_table_find(&self->given, hash, is_same, &ids)) {
    return false;
  }
  sv_table_add(&self->given, hash, memcpy(SV_NEW(self->arena, SvIdTriple), &ids, sizeof ids));
  return true;
}

const SvTriple* sv_construct_next(SvConstruct* construct, SvError* error) {
  const SvTripleList* template = &construct->run->query->construct;
  while (template->count && !sv_failed(error) && sv_watch_tick(construct->run->watch, error)) {
    if (!construct->row || construct->filled == template->count) {
      construct->row    = construct->solutions->next(construct->solutions, error);
      construct->scope  = sv_expr_new_solution(&construct->run->expressions);
      construct->filled = 0;
    }
    if (!construct->row) {
      break;
    }
    sv_arena_reset(construct->scratch);
    if (fill_triple(construct, &template->items[construct->filled++], &construct->triple, error) &&
        remember(construct)) {
      return &construct->triple;
    }
  }
  return NULL;
}
