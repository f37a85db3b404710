// Content negotiation (RFC 9110, section 12.5.1).
#ifndef SV_SERVER_ACCEPT_H
#define SV_SERVER_ACCEPT_H

#include "server/request.h"
#include "sparql/answer.h"

typedef struct {
  SvAnswerFormat format;
  const char*    media_type; ///< NULL if the client accepts none of the formats
} SvChoice;

/// The format of a graph, or else of solutions, that `name` gives or else that an Accept header
/// likes best. Among equals, a type that it names wins over a wildcard, and then our order decides.
SvChoice sv_choose_format(bool is_graph, SvText name, SvText accept);

/// sv_choose_format() for a request's `format` parameter and Accept header. It fails the request
/// if there is no such format.
SvChoice sv_negotiate(SvRequest* request, bool is_graph);

#endif
