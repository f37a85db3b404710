// The clauses that match several atoms at once.
#ifndef SV_CYPHER_MATCH_H
#define SV_CYPHER_MATCH_H

#include "cypher/context.h"
#include "cypher/unfold.h"

/// Adds the clauses that join the rows of `block` with the solutions of all `atoms`, each once, and
/// returns the bindings of their variables.
SvScope sv_match(SvTranslator* t, SvBlock* block, SvAtomList atoms, SvContext context);

#endif
