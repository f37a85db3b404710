// One query to another endpoint, by the SPARQL 1.1 Protocol.
#ifndef SV_SPARQL_REMOTE_REQUEST_H
#define SV_SPARQL_REMOTE_REQUEST_H

#include "sparql/eval/plan.h"

/// What messages call `endpoint`: its IRI without any credentials, or "SERVICE" if it has none.
SvText sv_endpoint_title(const SvTerm* endpoint, SvArena* arena);

/// Sends a SELECT and streams its solutions for the variables that `demand` needs. If `at_once`,
/// it reads them all first, so that no failure can follow. NULL on failure, as when `endpoint` is
/// NULL or is no http or https IRI that the run may call. Messages speak of the endpoint as "it".
SvRows* sv_endpoint_select(const SvDemand* demand, const SvTerm* endpoint, SvText query,
                           bool at_once, SvError* error);

#endif
