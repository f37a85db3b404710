// Values that wait to be used: in memory while they are few, and then in a temporary file.
//
// A spool is filled and then emptied, first in, first out. Once it is empty it can be filled again.
#ifndef SV_NEO4J_SPOOL_H
#define SV_NEO4J_SPOOL_H

#include "neo4j/value.h"
#include "util/error.h"

typedef struct SvSpool SvSpool;

/// An empty spool that lives in `arena`.
SvSpool* sv_spool_new(SvArena* arena);

/// Adds a copy of `value`. Fails if the disk is full.
bool sv_spool_add(SvSpool* spool, const SvValue* value, SvError* error);

/// Takes the oldest value, which is valid until the next call for this spool. NULL if there is
/// none, and on failure.
const SvValue* sv_spool_take(SvSpool* spool, SvError* error);

/// About how many bytes are in the temporary file.
size_t sv_spool_file_size(const SvSpool* spool);

/// Drops all values.
void sv_spool_clear(SvSpool* spool);

#endif
