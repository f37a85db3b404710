// The files in which starview remembers something about one database, for one of its users.
//
// They are under `$XDG_CACHE_HOME/starview`, and may be deleted or damaged at any time.
#ifndef SV_VIEW_CACHE_H
#define SV_VIEW_CACHE_H

#include "neo4j/settings.h"

/// Names the database's file in `folder`, without touching it; NULL if the environment names no
/// place for caches. `identity` gets a number that stands for the server, the database and the
/// user.
const char* sv_cache_path(const SvNeo4jSettings* settings, const char* folder, const char* suffix,
                          uint64_t* identity, SvArena* arena);

/// Opens a file and gives its size, if nobody else can have written it. Otherwise, or if `path` is
/// NULL, returns -1.
int sv_cache_open(const char* path, int mode, size_t* size);

/// Replaces a file in one step, and makes the folders that are missing. Returns 0, or the `errno`
/// of the failure. The file is not synced, so its reader must notice if a crash has damaged it.
int sv_cache_replace(const char* path, SvText text);

#endif
