// Who may ask the server, and whom the server may ask.
#ifndef SV_SERVER_GUARD_H
#define SV_SERVER_GUARD_H

#include "server/request.h"

/// Fails if an origin or a service among the options could never match.
bool sv_guard_check_options(const SvServerOptions* options, SvError* error);

/// Refuses a request under a name that is not ours. Otherwise any page could read a server on
/// loopback, by making its own site's name point there.
bool sv_guard_host(SvRequest* request);

/// Refuses a request that the page of another site makes, unless that site is allowed; then it adds
/// the headers that let the page read the response.
bool sv_guard_origin(SvRequest* request);

/// Refuses a request without the token, if there is one.
bool sv_guard_token(SvRequest* request);

/// Whether `url` is among an SvTextList of URLs: the `allows` of an SvServicePolicy.
bool sv_guard_allows_service(const void* services, SvText url);

#endif
