// What a failed exchange means to the user.
#ifndef SV_NEO4J_HTTP_FAILURE_H
#define SV_NEO4J_HTTP_FAILURE_H

#include "neo4j/client.h"
#include "neo4j/http/exchange.h"

/// Each SvCause that the failure may have had. There are several if the server gave no reason.
unsigned sv_exchange_causes(const SvExchange* exchange);

/// Whether the same request may well succeed a moment later.
bool sv_exchange_is_transient(const SvExchange* exchange);

/// Sets `error` to the cause and the remedy. To tell causes apart, it may ask the server what it
/// is.
void sv_exchange_explain(const SvExchange* exchange, const SvLink* link, SvError* error);

#endif
