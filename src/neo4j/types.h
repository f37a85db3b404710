// The types of values, as the Query API and Cypher name them.
#ifndef SV_NEO4J_TYPES_H
#define SV_NEO4J_TYPES_H

#include "neo4j/value.h"
#include "util/buffer.h"

/// The media type of requests and replies in which each value states its type.
#define SV_TYPED_JSON "application/vnd.neo4j.query"

/// The versions of that format that we read. Vectors need 1.1, and UUIDs need 1.2. A server takes
/// the first that it knows.
#define SV_TYPED_JSON_VERSIONS \
  SV_TYPED_JSON ".v1.2, " SV_TYPED_JSON ".v1.1;q=0.9, " SV_TYPED_JSON ";q=0.8"

/// The `$type` of a value.
SvText sv_value_type_name(const SvValue* value);

/// Reads a `$type`. An unknown one is SV_VALUE_OTHER, unless it looks like a damaged name.
bool sv_value_type_parse(SvText name, SvValueType* type);

/// The Cypher function that makes a temporal value of this type from its text; else NULL.
const char* sv_value_type_function(SvValueType type);

/// Appends a float as Java reads it, with a point or an exponent and no more digits than needed.
void sv_value_add_float(SvBuffer* out, double real);

#endif
