// The rules of a mapping of names, grouped by the kind of term that they give.
#ifndef SV_CYPHER_PLAN_FAMILIES_H
#define SV_CYPHER_PLAN_FAMILIES_H

#include "cypher/plan/term_set.h"

/// The rules of a mapping that give terms of one set: IRIs or literals, for values of one form.
typedef struct {
  const SvNameMapping* mapping;
  const SvNameRule*    example; ///< The first of them
} SvNameFamily;

typedef SV_LIST(SvNameFamily) SvNameFamilyList;

bool sv_gives_literal(const SvNameRule* rule);

bool sv_family_has(SvNameFamily family, const SvNameRule* rule);

SvNameFamilyList sv_name_families(const SvNameMapping* mapping, SvArena* arena);

/// The family of the rule that covers `name`, which must be covered.
SvNameFamily sv_name_family(const SvNameMapping* mapping, SvText name);

/// The one family of edge types, which are all IRIs.
static inline SvNameFamily sv_type_family(const SvConfig* config) {
  return (SvNameFamily){&config->edge_labels, config->edge_labels.items};
}

/// The terms that the family gives its names.
SvTermSet sv_family_terms(SvNameFamily family, SvArena* arena);

/// Whether the family covers every name, wherever it is used.
bool sv_covers_all(SvNameFamily family);

/// Whether two names may give the same term.
bool sv_names_may_merge(SvNameFamily family);

#endif
