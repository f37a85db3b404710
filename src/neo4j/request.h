// The body of a request to the Query API.
#ifndef SV_NEO4J_REQUEST_H
#define SV_NEO4J_REQUEST_H

#include "neo4j/client.h"

/// Appends the JSON that runs `statement`, and returns its media type. A `tag` that is not empty
/// becomes the parameter `$starview`, by which the transaction can be found while it runs.
const char* sv_request_write(SvBuffer* out, const SvStatement* statement, SvRunOptions options,
                             SvText tag);

#endif
