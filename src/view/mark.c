#include "view/mark.h"

#include <pthread.h>
#include <stdatomic.h>

/// Nothing interrupts the wait for an early mark, so it is short.
#define EARLY_SECONDS 2.0

SvResult* sv_mark_ask(SvNeo4j* client, SvWatch* watch, SvArena* arena) {
  static const SvStatement counts = {
      .text = SV_TEXT_INIT("RETURN COUNT { () } AS nodes, COUNT { ()-->() } AS edges")};
  return sv_neo4j_run(client, &counts, (SvRunOptions){.is_aside = true}, watch, arena);
}

bool sv_mark_read(SvResult* result, SvMark* mark, SvError* error) {
  bool has_counts = false;
  for (const SvValue* row = NULL; (row = sv_result_next(result, error));) {
    has_counts = sv_result_columns(result)->count == 2 && row[0].type == SV_VALUE_INTEGER &&
                 row[1].type == SV_VALUE_INTEGER;
    if (has_counts) {
      *mark = (SvMark){.nodes = (uint64_t)row[0].integer, .edges = (uint64_t)row[1].integer};
    }
  }
  mark->bookmark = sv_result_summary(result)->bookmark;
  return !sv_failed(error) &&
         (has_counts || SV_FAIL(error, SV_UNAVAILABLE, "Neo4j did not count its nodes and edges"));
}

struct SvEarlyMark {
  pthread_t   thread;
  bool        has_thread;
  atomic_bool is_unwanted;

  // These belong to the thread while it runs.
  SvNeo4j* client;
  SvWatch  watch;
  SvArena  arena;
  SvMark   mark;
  bool     has_mark;
};

static bool is_unwanted(void* context) {
  SvEarlyMark* early = context;
  return atomic_load(&early->is_unwanted);
}

static void* ask_early(void* context) {
  SvEarlyMark* early   = context;
  SvError      trouble = {0};
  early->has_mark      = sv_mark_read(sv_mark_ask(early->client, &early->watch, &early->arena),
                                      &early->mark, &trouble);
  sv_error_clear(&trouble);
  return NULL;
}

static void release_early(void* context) {
  SvEarlyMark* early = context;
  atomic_store(&early->is_unwanted, true);
  sv_early_mark_await(early);
  sv_arena_free(&early->arena);
  sv_neo4j_free(early->client);
}

SvEarlyMark* sv_early_mark_start(const SvNeo4j* client, SvArena* arena) {
  SvEarlyMark* early = SV_NEW(arena, SvEarlyMark);
  early->client      = sv_neo4j_new_like(client);
  early->watch       = (SvWatch){.is_cancelled = is_unwanted, .context = early};
  sv_watch_set_timeout(&early->watch, EARLY_SECONDS);
  early->has_thread = pthread_create(&early->thread, NULL, ask_early, early) == 0;
  sv_arena_own(arena, release_early, early);
  return early;
}

const SvMark* sv_early_mark_await(SvEarlyMark* early) {
  if (early->has_thread) {
    pthread_join(early->thread, NULL);
    early->has_thread = false;
  }
  return early->has_mark ? &early->mark : NULL;
}
