// Finds the datetimes whose zone only looks like plain `Z`.
//
// The Query API leaves out the name of a zone whose offset never changes. It sends `12:00Z[UTC]` as
// `12:00Z`, though the two are not equal in Cypher. So wherever the reply has shown nothing but
// `Z`, Neo4j has to be asked for the zones before a key can go without SV_TRAIT_OFFSET.
#ifndef SV_SURVEY_ZONES_H
#define SV_SURVEY_ZONES_H

#include "survey/survey.h"

/// Where to look for such zones, as lists of different strings.
typedef struct {
  SvValueList node_keys;
  SvValueList edge_keys;
  SvValueList types; ///< Of the edges that have those keys
} SvZoneSearch;

/// The keys that have datetimes and lack SV_TRAIT_OFFSET. The lists borrow the survey's names.
SvZoneSearch sv_zone_search(const SvSurvey* survey, SvArena* arena);

/// Gives SV_TRAIT_OFFSET to `key` on the nodes that have just `labels`, a list in any order.
void sv_note_zone_of_nodes(SvSurvey* survey, const SvValue* labels, SvText key);

/// Likewise on the edges of `type`.
void sv_note_zone_of_edges(SvSurvey* survey, SvText type, SvText key);

#endif
