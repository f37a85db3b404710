// The newest state of the database that a client has seen.
//
// Each whole reply ends with bookmarks, which stand for the commits that its statement could see. A
// request that carries them is answered only by a server that has those commits too. So on a
// cluster, no statement sees an older database than one that ended before it.
#ifndef SV_NEO4J_BOOKMARKS_H
#define SV_NEO4J_BOOKMARKS_H

#include "neo4j/value.h"

/// `{0}` has none.
typedef struct {
  SvTextList list;
  SvArena    arena;
} SvBookmarks;

/// A copy of the current bookmarks, for a request.
SvTextList sv_bookmarks_copy(const SvBookmarks* bookmarks, SvArena* arena);

/// Puts the list `received` in the place of those that were `sent` with its request. Bookmarks are
/// opaque, so those that other replies brought meanwhile stay: they may be newer.
void sv_bookmarks_update(SvBookmarks* bookmarks, SvTextList sent, SvValue received);

void sv_bookmarks_clear(SvBookmarks* bookmarks);

#endif
