// Leaves out the readings of a predicate that the database most likely has no data for.
//
// If edge labels and properties share a prefix, `:name` may be either, and a statement that covers
// both is many times slower. So it assumes that there are no edges of the type `name`, and begins
// by checking that, at no cost that grows with the graph. If the guess was wrong, it gives up.
#ifndef SV_CYPHER_GUESS_H
#define SV_CYPHER_GUESS_H

#include "cypher/unfold.h"

/// The likely ones among the `atoms` of a pattern. Notes in `t` what that assumes.
SvAtomList sv_likely_atoms(SvTranslator* t, SvAtomList atoms);

/// The same for a step of a path, which is likely an edge.
SvAtomList sv_likely_steps(SvTranslator* t, SvAtomList atoms);

/// An expression that is false if all that was assumed holds and else gives up, or NULL if nothing
/// was.
const SvCypher* sv_check_of_guesses(SvTranslator* t);

#endif
