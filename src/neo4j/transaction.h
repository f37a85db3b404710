// Finds and stops the transaction of a running statement.
//
// Neo4j goes on with a statement after its client has hung up, until it may have used all of the
// server's memory. So each statement carries a tag, by which a second request can find it.
#ifndef SV_NEO4J_TRANSACTION_H
#define SV_NEO4J_TRANSACTION_H

#include "neo4j/exchange.h"

/// Whether the server lists a transaction that may be that of the statement with this tag, which
/// was sent at `sent_at` on the clock of sv_now(). It gives up when `watch` objects.
bool sv_transaction_is_running(const SvLink* link, SvText tag, double sent_at,
                               const SvWatch* watch);

/// Makes sure, within a few seconds, that the statement of an exchange no longer runs. The exchange
/// can only be closed afterwards.
void sv_transaction_stop(const SvLink* link, SvText tag, SvExchange* exchange);

#endif
