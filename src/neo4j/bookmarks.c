#include "neo4j/bookmarks.h"

static void add(SvTextList* list, SvText bookmark, SvArena* arena) {
  if (!sv_text_list_has(list, bookmark)) {
    SV_APPEND(arena, list, sv_arena_copy(arena, bookmark));
  }
}

SvTextList sv_bookmarks_copy(const SvBookmarks* bookmarks, SvArena* arena) {
  SvTextList copy = {0};
  for (size_t i = 0; i < bookmarks->list.count; ++i) {
    add(&copy, bookmarks->list.items[i], arena);
  }
  return copy;
}

void sv_bookmarks_update(SvBookmarks* bookmarks, SvTextList sent, SvValue received) {
  SvBookmarks next = {0};
  for (size_t i = 0; i < received.count; ++i) {
    if (received.items[i].type == SV_VALUE_STRING) {
      add(&next.list, received.items[i].text, &next.arena);
    }
  }
  const bool replaces = next.list.count > 0;
  for (size_t i = 0; i < bookmarks->list.count; ++i) {
    if (!replaces || !sv_text_list_has(&sent, bookmarks->list.items[i])) {
      add(&next.list, bookmarks->list.items[i], &next.arena);
    }
  }
  sv_bookmarks_clear(bookmarks);
  *bookmarks = next;
}

void sv_bookmarks_clear(SvBookmarks* bookmarks) {
  sv_arena_free(&bookmarks->arena);
  bookmarks->list = (SvTextList){0};
}
