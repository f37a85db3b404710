// The mappings of labels, edge types and property keys, in Cypher.
#ifndef SV_CYPHER_NAMES_H
#define SV_CYPHER_NAMES_H

#include "cypher/emit/binding.h"

/// The rules of a mapping that give terms of one shape: IRIs or literals, for values of one form.
typedef struct {
  const SvNameMapping* mapping;
  const SvNameRule*    example; ///< The first of them
} SvNameFamily;

typedef SV_LIST(SvNameFamily) SvNameFamilyList;

SvNameFamilyList sv_name_families(const SvNameMapping* mapping, SvArena* arena);

/// The family of the rule that covers `name`, which must be covered.
SvNameFamily sv_name_family(const SvNameMapping* mapping, SvText name);

/// The shape of the family's terms, without parts.
SvShape sv_name_shape(SvEmitter* t, SvNameFamily family);

/// The part of sv_name_shape() for `name`; null if no rule of the family covers it.
///
/// For a property's key, `owner` is the node or the edge, which `sv:onlyOn` asks about.
const SvCypher* sv_name_part(SvEmitter* t, SvNameFamily family, const SvCypher* name,
                             const SvShape* owner);

/// Whether the family covers every name, wherever it is used.
bool sv_covers_all(SvNameFamily family);

/// Whether two names may give the same term.
bool sv_names_may_merge(SvNameFamily family);

/// Whether the node or edge `owner` is one that `rule` gives its property to.
const SvCypher* sv_owner_is_covered(SvEmitter* t, const SvNameRule* rule, const SvShape* owner);

/// Whether the string `name` is one of `names`.
const SvCypher* sv_name_among(SvEmitter* t, const SvCypher* name, SvTextList names);

#endif
