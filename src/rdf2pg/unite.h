// Joins what a load brings with what the database has, so that no stored value is overwritten.
#ifndef SV_RDF2PG_UNITE_H
#define SV_RDF2PG_UNITE_H

#include "rdf2pg/graph.h"

/// Sets the state of an element that the database has with the map `properties` and the
/// list `labels`. Stored values that the element lacks are added to it. A value that cannot share a
/// list with the stored ones is counted as lost, and dropped.
void sv_pg_unite(SvPg* graph, SvPgElement* element, const SvValue* properties,
                 const SvValue* labels, SvArena* scratch);

#endif
