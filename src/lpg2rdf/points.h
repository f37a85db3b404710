// Neo4j's points as GeoSPARQL's literals, and back.
#ifndef SV_LPG2RDF_POINTS_H
#define SV_LPG2RDF_POINTS_H

#include "neo4j/value.h"
#include "rdf/term.h"

#define SV_GEO "http://www.opengis.net/ont/geosparql#"

/// The `geo:wktLiteral` of a point. It starts with the IRI of the reference system, unless that is
/// GeoSPARQL's default, longitude and latitude in WGS 84.
SvTerm sv_point_to_literal(const SvValue* point, SvArena* arena);

/// Reads a point that Neo4j can have, with its numbers in any spelling.
bool sv_lexical_to_point(SvText lexical, SvValue* value, SvArena* arena);

#endif
