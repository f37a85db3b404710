// The body of a request to the Query API.
#ifndef SV_NEO4J_HTTP_REQUEST_H
#define SV_NEO4J_HTTP_REQUEST_H

#include "neo4j/client.h"

/// Appends the start of the JSON that runs `statement`, and returns its media type. A `tag` that is
/// not empty becomes the parameter `$starview`, by which the transaction can be found while it
/// runs.
const char* sv_request_begin(SvBuffer* out, const SvStatement* statement, SvRunOptions options,
                             SvText tag);

/// Appends the rest. The server then waits until it has every commit that `bookmarks` stand for.
void sv_request_end(SvBuffer* out, SvTextList bookmarks);

#endif
