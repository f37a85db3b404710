// Reads the notifications and the profile at the end of a reply.
#ifndef SV_NEO4J_SUMMARY_H
#define SV_NEO4J_SUMMARY_H

#include "neo4j/client.h"

/// The summary in a document of the Query API, or in Bolt's last message. It borrows their texts.
SvSummary sv_summary_read(const SvValue* document, SvArena* arena);

#endif
