// The connections to a Bolt port that no statement is using.
#ifndef SV_NEO4J_BOLT_POOL_H
#define SV_NEO4J_BOLT_POOL_H

#include "util/socket.h"

typedef struct SvBoltPool SvBoltPool;

SvBoltPool* sv_bolt_pool_new(void);

/// Takes leave on each connection.
void sv_bolt_pool_free(SvBoltPool* pool);

/// A connection that was greeted and that the server has not closed since, or NULL.
SvSocket* sv_bolt_pool_take(SvBoltPool* pool);

/// Keeps a connection that is ready for another statement, unless there are enough.
void sv_bolt_pool_put(SvBoltPool* pool, SvSocket* socket);

/// Closes all of them, since one has turned out to be dead.
void sv_bolt_pool_clear(SvBoltPool* pool);

#endif
