// A survey as tables for a person to read.
#ifndef SV_SURVEY_REPORT_H
#define SV_SURVEY_REPORT_H

#include "survey/survey.h"
#include "util/buffer.h"

/// Appends a table each of the sets of labels, the edge types, the keys and the indexes, leaving
/// out those without rows. Control characters in names are escaped, so the text is safe on a
/// terminal.
void sv_survey_report(const SvSurvey* survey, SvBuffer* out);

#endif
