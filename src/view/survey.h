// Takes the survey of a database.
#ifndef SV_VIEW_SURVEY_H
#define SV_VIEW_SURVEY_H

#include "neo4j/client.h"
#include "survey/survey.h"

/// Reads the whole database, and reports progress to `watch`. The survey lives in `arena`, and has
/// no bookmark if anything was committed meanwhile. NULL on failure, which is SV_OVER_BUDGET for a
/// database past the limits in survey/tally.h.
const SvSurvey* sv_survey_take(SvNeo4j* client, SvWatch* watch, SvArena* arena, SvError* error);

#endif
