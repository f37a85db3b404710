// Gives the datetimes in named zones their offsets.
//
// This machine's rules for a zone may be older or newer than the server's, or differ for early
// years. So the server is asked, once for all such values in a piece of a reply.
#ifndef SV_NEO4J_BOLT_ZONES_H
#define SV_NEO4J_BOLT_ZONES_H

#include "neo4j/bolt/unpack.h"
#include "neo4j/transport.h"

/// Completes the named times of `unpacker`, on another connection of `link`.
bool sv_ask_for_offsets(const SvLink* link, SvUnpacker* unpacker, const SvWatch* watch,
                        SvError* error);

#endif
