// Finds and stops the transaction of a running statement.
//
// Neo4j goes on with a statement after its client has hung up, until it may have used all of the
// server's memory. So each statement carries a tag, by which a second request can find it.
#ifndef SV_NEO4J_TRANSACTION_H
#define SV_NEO4J_TRANSACTION_H

#include "neo4j/exchange.h"

/// Whether the server says that the statement with this tag is running.
bool sv_transaction_is_running(const SvLink* link, SvText tag);

/// Makes sure, within a few seconds, that the statement of an exchange no longer runs. The exchange
/// can only be closed afterwards.
void sv_transaction_stop(const SvLink* link, SvText tag, SvExchange* exchange);

#endif
