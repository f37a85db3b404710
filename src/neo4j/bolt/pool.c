#include "neo4j/bolt/pool.h"

#include "neo4j/bolt/request.h"

#include <stdlib.h>

enum { MOST_IDLE = 8 };

struct SvBoltPool {
  SvSocket* idle[MOST_IDLE];
  size_t    count;
};

SvBoltPool* sv_bolt_pool_new(void) {
  return sv_allocate(1, sizeof(SvBoltPool));
}

static void take_leave(SvSocket* socket) {
  SvBuffer goodbye = {0};
  sv_bolt_add_signal(&goodbye, SV_BOLT_GOODBYE);
  sv_socket_send(socket, &(SvText){goodbye.data, goodbye.length}, 0);
  sv_buffer_free(&goodbye);
  sv_socket_close(socket);
}

void sv_bolt_pool_clear(SvBoltPool* pool) {
  while (pool->count) {
    take_leave(pool->idle[--pool->count]);
  }
}

void sv_bolt_pool_free(SvBoltPool* pool) {
  sv_bolt_pool_clear(pool);
  free(pool);
}

static bool is_silent(SvSocket* socket) {
  SvBuffer   unasked = {0};
  const bool silent  = sv_socket_receive(socket, 1, 0, &unasked) && !unasked.length;
  sv_buffer_free(&unasked);
  return silent;
}

SvSocket* sv_bolt_pool_take(SvBoltPool* pool) {
  while (pool->count) {
    SvSocket* socket = pool->idle[--pool->count];
    if (is_silent(socket)) {
      return socket;
    }
    sv_socket_close(socket);
  }
  return NULL;
}

void sv_bolt_pool_put(SvBoltPool* pool, SvSocket* socket) {
  if (pool->count < MOST_IDLE) {
    pool->idle[pool->count++] = socket;
  } else {
    take_leave(socket);
  }
}
