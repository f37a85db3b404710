// Finds the nodes that a configuration's key rules may give one IRI.
//
// Queries treat such nodes as separate resources, so the user must hear of them.
#ifndef SV_VIEW_KEY_CHECK_H
#define SV_VIEW_KEY_CHECK_H

#include "lpg2rdf/nodes.h"
#include "neo4j/client.h"

/// Gives a notice for each key rule that no uniqueness constraint backs, and for each under which
/// two nodes have keys like `7` and `"7"`. Without key rules, it asks nothing.
bool sv_check_keys(SvNeo4j* client, const SvNodeMapping* mapping, SvWatch* watch, SvError* error);

/// The same after `client` has run a statement. A check that finds nothing is remembered in the
/// cache, and is not made again until the database or the rules change.
bool sv_check_keys_once(SvNeo4j* client, const SvNeo4jSettings* settings,
                        const SvNodeMapping* mapping, SvWatch* watch, SvError* error);

#endif
