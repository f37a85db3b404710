// Finds and stops the transaction of a running statement, by the tag that the statement carries.
#ifndef SV_NEO4J_TRANSACTION_H
#define SV_NEO4J_TRANSACTION_H

#include "neo4j/transport.h"

/// Whether the server lists a transaction that may be that of the statement with this tag, which
/// was sent at `sent_at` on the clock of sv_now(). It gives up when `watch` objects.
bool sv_transaction_is_running(const SvLink* link, SvText tag, double sent_at,
                               const SvWatch* watch);

/// Asks the server to stop the statement with this tag. True if it answers that there is none.
bool sv_transaction_terminate(const SvLink* link, SvText tag, SvWatch watch);

#endif
