#include "server/pool.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

struct SvPool {
  const SvNeo4jSettings* settings;
  size_t                 size;
  size_t                 memory;
  atomic_size_t          memory_used;

  pthread_mutex_t lock; ///< Guards all that follows
  pthread_cond_t  has_room;
  size_t          taken;
  SvPlace*        free; ///< The one used last comes first, since its connection is likely alive
};

SvPool* sv_pool_new(const SvNeo4jSettings* settings, size_t size, size_t memory) {
  SvPool* pool   = sv_allocate(1, sizeof(SvPool));
  pool->settings = settings;
  pool->size     = size;
  pool->memory   = memory;
  pthread_mutex_init(&pool->lock, NULL);
  pthread_cond_init(&pool->has_room, NULL);
  return pool;
}

void sv_pool_free(SvPool* pool) {
  while (pool->free) {
    SvPlace* place = pool->free;
    pool->free     = place->next_free;
    sv_neo4j_free(place->client);
    free(place);
  }
  pthread_cond_destroy(&pool->has_room);
  pthread_mutex_destroy(&pool->lock);
  free(pool);
}

SvPlace* sv_pool_take(SvPool* pool, unsigned seconds) {
  struct timespec until;
  clock_gettime(CLOCK_REALTIME, &until);
  until.tv_sec += seconds;

  pthread_mutex_lock(&pool->lock);
  while (pool->taken == pool->size &&
         pthread_cond_timedwait(&pool->has_room, &pool->lock, &until) == 0) {
  }
  SvPlace* place = NULL;
  if (pool->taken < pool->size) {
    ++pool->taken;
    place      = pool->free ? pool->free : sv_allocate(1, sizeof(SvPlace));
    pool->free = place->next_free;
  }
  pthread_mutex_unlock(&pool->lock);

  if (place && !place->client && pool->settings) {
    place->client = sv_neo4j_new(pool->settings);
  }
  return place;
}

void sv_pool_give_back(SvPool* pool, SvPlace* place) {
  sv_pool_share_memory(pool, place, &(SvBudget){0});
  if (place->client) {
    sv_neo4j_forget(place->client);
  }
  pthread_mutex_lock(&pool->lock);
  --pool->taken;
  place->next_free = pool->free;
  pool->free       = place;
  pthread_cond_signal(&pool->has_room);
  pthread_mutex_unlock(&pool->lock);
}

void sv_pool_share_memory(SvPool* pool, SvPlace* place, SvBudget* budget) {
  const size_t others =
      atomic_fetch_add(&pool->memory_used, budget->used - place->memory) - place->memory;
  const size_t left  = others < pool->memory ? pool->memory - others : 0;
  const size_t share = (pool->memory + pool->size - 1) / pool->size;
  place->memory      = budget->used;
  budget->limit      = left > share ? left : share;
}
