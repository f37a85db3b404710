// Basic graph patterns.
#ifndef SV_CYPHER_BGP_H
#define SV_CYPHER_BGP_H

#include "cypher/context.h"

/// sv_translate_op() for the join of `triples`.
SvScope sv_translate_bgp(SvTranslator* t, SvBlock* block, SvTripleList triples, SvContext context);

#endif
