// The query operation of the SPARQL 1.1 Protocol.
#ifndef SV_SERVER_PROTOCOL_H
#define SV_SERVER_PROTOCOL_H

#include "server/request.h"

/// Answers the request's query; or describes the service, if it is a GET without parameters.
bool sv_serve_query(SvRequest* request);

/// Gives the plan of the request's query and the notices about it, as JSON, without running it.
bool sv_serve_explanation(SvRequest* request);

#endif
