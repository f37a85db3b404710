// The line that the log has for each request.
#ifndef SV_SERVER_LOG_H
#define SV_SERVER_LOG_H

#include "server/request.h"

/// Logs a request that has ended. The line holds neither its parameters nor its headers.
void sv_log_request(SvRequest* request);

#endif
