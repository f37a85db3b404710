// A survey as JSON, and back.
#ifndef SV_SURVEY_JSON_H
#define SV_SURVEY_JSON_H

#include "survey/survey.h"
#include "util/buffer.h"

/// The version of the JSON. Raise it when the layout or the meaning of anything in a survey
/// changes, also the numbers of SvValueType and SvTrait, or what a trait's pattern matches.
#define SV_SURVEY_FORMAT 3

/// Appends the JSON. Fails only if a name is not UTF-8.
bool sv_survey_to_json(const SvSurvey* survey, SvBuffer* out);

/// The survey in `json`, or NULL unless it has the order and the counts that survey.h promises.
SvSurvey* sv_survey_from_json(SvText json, SvArena* arena);

#endif
