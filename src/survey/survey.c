#include "survey/survey.h"

#include <stdlib.h>

/// Both kinds of entries start with their name.
static int compare_name(const void* name, const void* entry) {
  return sv_text_compare(*(const SvText*)name, *(const SvText*)entry);
}

const SvKeySurvey* sv_survey_key(const SvKeySurveyList* keys, SvText key) {
  return keys->count ? bsearch(&key, keys->items, keys->count, sizeof(SvKeySurvey), compare_name)
                     : NULL;
}

const SvEdgeGroup* sv_survey_type(const SvSurvey* survey, SvText type) {
  return survey->types.count ? bsearch(&type, survey->types.items, survey->types.count,
                                       sizeof(SvEdgeGroup), compare_name)
                             : NULL;
}
