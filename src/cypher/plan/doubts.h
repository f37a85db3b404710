// What a statement takes for granted, and may be withdrawn for.
//
// Cypher that is right for any data is longer than what a person would write, and slower to plan
// and to run. So a statement takes for granted what its author would know, and checks it. If a
// doubt comes true, the statement fails with that doubt's name, and the view asks again without
// that one. No row of a statement is handed on while it has a doubt left.
#ifndef SV_CYPHER_PLAN_DOUBTS_H
#define SV_CYPHER_PLAN_DOUBTS_H

#include "util/text.h"

typedef enum {
  SV_DOUBT_SURVEY    = 1U << 0U, ///< Nothing was committed since the survey; its bookmark tells
  SV_DOUBT_NAMES     = 1U << 1U, ///< A predicate is an edge type or a key, and not both
  SV_DOUBT_USUAL     = 1U << 2U, ///< Lists are short and hold strings, and keys of groups are plain
  SV_DOUBT_ORDER     = 1U << 3U, ///< The values of a top k sort in Cypher as in SPARQL
  SV_DOUBT_PARALLELS = 1U << 4U, ///< Edges whose values are all read are not parallel
  SV_DOUBT_KEY_ORDER = 1U << 5U, ///< The keys of nodes keep their order when percent-encoded
  SV_DOUBT_RARE      = 1U << 6U, ///< No expression meets a value for which its Cypher is not exact
  SV_DOUBT_TYPES     = 1U << 7U, ///< Each key has only the types that an outdated survey found
  SV_ALL_DOUBTS      = (1U << 8U) - 1,
} SvDoubt;

/// A set of SvDoubt.
typedef unsigned SvDoubts;

/// The text with which a statement fails if `doubt` comes true.
const char* sv_doubt_name(SvDoubt doubt);

/// The doubt whose name is in the message of a failure, or 0.
SvDoubts sv_doubt_named_in(SvText message);

#endif
