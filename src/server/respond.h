// Responses: whole, streamed, or a failure.
#ifndef SV_SERVER_RESPOND_H
#define SV_SERVER_RESPOND_H

#include "server/request.h"

/// The seconds for which a connection may be silent between requests and within one.
enum { SV_IDLE_SECONDS = 60 };

/// How much of a body is made before any is sent. A failure within it still gets its own status.
enum { SV_RESPONSE_PIECE = 64 * 1024 };

/// Adds a header to the response to come. `value` must live as long as the request.
void sv_respond_header(SvRequest* request, const char* name, const char* value);

/// Ends the request's work, and sends its `out` as the whole body. Always true.
bool sv_respond(SvRequest* request, unsigned status, const char* media_type);

/// Appends a further piece of a body to the request's `out`. False once that holds the end, and
/// after a failure, which is then in the request's `error`.
typedef bool (*SvProducer)(SvRequest* request, void* context);

/// Sends the pieces of a body as fast as the client takes them. Fails if the first piece does; a
/// later failure breaks the response off, so that no client takes it for a whole one.
bool sv_respond_stream(SvRequest* request, const char* media_type, SvProducer produce,
                       void* context);

/// Sends the request's `error`: as plain text, or as a problem (RFC 9457) if the client asks for
/// it.
void sv_respond_error(SvRequest* request);

#endif
