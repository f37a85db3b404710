// The JSON inside a survey's file is read or refused. What is read can be shown and written again.
#include "survey/json.h"
#include "survey/report.h"
#include "tests/fuzz/fuzz.h"

static SvText written(const SvSurvey* survey, SvArena* arena) {
  SvBuffer json = {0};
  fuzz_require(sv_survey_to_json(survey, &json), "a survey that was read can be written");
  return sv_buffer_finish(&json, arena);
}

void fuzz(SvText input, SvArena* arena, SvError* error) {
  (void)error;
  const SvSurvey* survey = sv_survey_from_json(input, arena);
  if (!survey) {
    return;
  }
  const SvText    json  = written(survey, arena);
  const SvSurvey* again = sv_survey_from_json(json, arena);
  fuzz_require(again && sv_text_equals(written(again, arena), json), "it reads back the same");

  for (size_t i = 0; i < survey->types.count; ++i) {
    const SvEdgeGroup* type = &survey->types.items[i];
    fuzz_require(sv_survey_type(survey, type->type) == type, "each type is found by its name");
  }

  SvBuffer report = {0};
  sv_survey_report(survey, &report);
  for (size_t i = 0; i < report.length; ++i) {
    fuzz_require((unsigned char)report.data[i] >= ' ' || report.data[i] == '\n',
                 "the report is safe on a terminal");
  }
  sv_buffer_free(&report);
}
