// Makes the values of a property graph fit both Neo4j and the view that gives them back.
//
// Neo4j stores no language and no datatype, so the view takes them from the key, which has one form
// for all its values. And the items of a list must all be of one type.
#ifndef SV_RDF2PG_SETTLE_H
#define SV_RDF2PG_SETTLE_H

#include "rdf2pg/graph.h"

/// Sorts the facts of each element, drops repeated ones, and chooses the form of each key. Values
/// that the view would not give back are counted as lost, and dropped unless they are numbers. With
/// `coerce`, all are kept and counted as changed. The graph must have its names.
bool sv_pg_settle_values(SvPg* graph, bool coerce, SvWatch* watch, SvError* error);

#endif
