// What the endpoint says about itself (SPARQL 1.1 Service Description).
#ifndef SV_SERVER_DESCRIPTION_H
#define SV_SERVER_DESCRIPTION_H

#include "server/request.h"

bool sv_serve_description(SvRequest* request);

#endif
