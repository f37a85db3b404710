// The mappings of labels, edge types and property keys, in Cypher.
#ifndef SV_CYPHER_EMIT_NAMES_H
#define SV_CYPHER_EMIT_NAMES_H

#include "cypher/emit/binding.h"
#include "cypher/plan/families.h"

/// The part in which Cypher holds the term of `name`; null if no rule of the family covers it.
///
/// For a property's key, `owner` is the node or the edge, which `sv:onlyOn` asks about.
const SvCypher* sv_name_part(SvEmitter* e, SvNameFamily family, const SvCypher* name,
                             const SvShape* owner);

/// Whether the node or edge `owner` is one that `rule` gives its property to.
const SvCypher* sv_owner_is_covered(SvEmitter* e, const SvNameRule* rule, const SvShape* owner);

/// Whether the string `name` is one of `names`.
const SvCypher* sv_name_among(SvEmitter* e, const SvCypher* name, SvTextList names);

#endif
