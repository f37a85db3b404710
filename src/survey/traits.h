// Finds the types and traits of the values of one key.
#ifndef SV_SURVEY_TRAITS_H
#define SV_SURVEY_TRAITS_H

#include "survey/sketch.h"
#include "survey/survey.h"

/// What the values of a key have been like so far. `{.survey.key = key}` has seen none.
typedef struct {
  SvKeySurvey survey; ///< Lacks `distinct`

  SvSketch sketch;
} SvKeyTally;

/// Adds the value that one more node or edge has. `scratch` is used only during the call.
void sv_key_tally_add(SvKeyTally* tally, const SvValue* value, SvArena* scratch);

/// The survey of the values that were added.
SvKeySurvey sv_key_tally_result(const SvKeyTally* tally);

/// Each SvTrait that a string has.
unsigned sv_string_traits(SvText text);

#endif
