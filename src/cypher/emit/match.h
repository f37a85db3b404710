// The clauses that match several atoms at once.
#ifndef SV_CYPHER_EMIT_MATCH_H
#define SV_CYPHER_EMIT_MATCH_H

#include "cypher/emit/context.h"
#include "cypher/plan/atoms.h"

/// Adds the clauses that join the rows of `block` with the solutions of all `atoms`, each once, and
/// returns the bindings of their variables.
SvScope sv_match(SvEmitter* e, SvBlock* block, SvAtomList atoms, SvContext context);

#endif
