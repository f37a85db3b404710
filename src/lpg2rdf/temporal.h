// Neo4j's dates, times and durations as literals, and back.
#ifndef SV_LPG2RDF_TEMPORAL_H
#define SV_LPG2RDF_TEMPORAL_H

#include "neo4j/value.h"
#include "rdf/term.h"

/// The literal of a date, a time or a datetime. XSD has no offsets with seconds or past 14 hours,
/// so those are typed `sv:time` and `sv:dateTime`.
SvTerm sv_moment_to_literal(const SvValue* moment, SvArena* arena);

/// The literal of a duration. XSD has no mixed signs, so those are typed `sv:duration`.
SvTerm sv_duration_to_literal(const SvValue* duration, SvArena* arena);

/// These read any spelling of a value that Neo4j can have.
bool sv_lexical_to_date(SvText lexical, SvValue* value, SvArena* arena);
bool sv_lexical_to_time(SvText lexical, SvValue* value, SvArena* arena);
bool sv_lexical_to_date_time(SvText lexical, SvValue* value, SvArena* arena);
bool sv_lexical_to_duration(SvText lexical, SvValue* value, SvArena* arena);

#endif
