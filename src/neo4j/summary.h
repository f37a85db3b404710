// Reads the notifications and the profile at the end of a reply.
#ifndef SV_NEO4J_SUMMARY_H
#define SV_NEO4J_SUMMARY_H

#include "neo4j/client.h"

/// The summary in a decoder's document, whose texts it borrows.
SvSummary sv_summary_read(const SvValue* document, SvArena* arena);

#endif
