// Which handler answers which request.
#ifndef SV_SERVER_ROUTES_H
#define SV_SERVER_ROUTES_H

#include "server/request.h"

/// The handler for a request of which the head has come. NULL if the request is refused.
SvHandler sv_route(SvRequest* request);

#endif
