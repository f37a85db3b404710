// The limits under which a request reads the graph.
#ifndef SV_SERVER_WORK_H
#define SV_SERVER_WORK_H

#include "server/request.h"

/// Takes one of the places for queries, and sets up the request's client, dataset, watch and arena
/// of work. The watch objects once time or memory is used up, or the client has hung up.
bool sv_work_begin(SvRequest* request);

/// Stops the work, also in Neo4j, and gives the place back. Does nothing if there is no work.
void sv_work_end(SvRequest* request);

#endif
