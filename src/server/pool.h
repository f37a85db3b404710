// What running queries share: a number of places, memory, and clients of Neo4j.
#ifndef SV_SERVER_POOL_H
#define SV_SERVER_POOL_H

#include "neo4j/client.h"

/// Any thread may use it.
typedef struct SvPool SvPool;

/// The right to run one query.
typedef struct SvPlace SvPlace;
struct SvPlace {
  SvNeo4j* client; ///< With the connections of earlier queries; NULL if Neo4j is not served
  size_t   memory; ///< What its query held when it last said
  SvPlace* next_free;
};

/// A pool of `size` places. `settings` may be NULL.
SvPool* sv_pool_new(const SvNeo4jSettings* settings, size_t size, size_t memory);

/// All places must have been given back.
void sv_pool_free(SvPool* pool);

/// A place, or NULL if none comes free within `seconds`.
SvPlace* sv_pool_take(SvPool* pool, unsigned seconds);

void sv_pool_give_back(SvPool* pool, SvPlace* place);

/// Notes what the query in `place` holds, and sets its limit to what the others leave. That is
/// never less than an equal share, so that one large query cannot starve the small ones.
void sv_pool_share_memory(SvPool* pool, SvPlace* place, SvBudget* budget);

#endif
