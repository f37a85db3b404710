// starview survey: what the database holds, shown and stored for queries to plan from.
#include "view/survey.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/shared.h"
#include "survey/report.h"
#include "view/survey_file.h"

const CliOption cli_survey_options[] = {
    {"no-survey", .help = "neither take a survey nor use a stored one"},
    {0},
};

static bool show(CliCall* call, const SvSurvey* survey, SvError* error) {
  if (!survey->knows_indexes) {
    sv_watch_notice(&call->watch, "this user may not list indexes, so the survey has none");
  }
  if (!survey->mark.bookmark.length) {
    sv_watch_notice(&call->watch, "the database changed during the survey, so queries will take "
                                  "it only as a hint; survey again when nothing writes");
  }
  cli_clear_progress();
  SvOutput* output = sv_output_open(NULL, false, &call->watch, &call->arena, error);
  if (!output) {
    return false;
  }
  sv_survey_report(survey, &output->buffer);
  return sv_output_commit(output, error);
}

static bool run(CliCall* call, SvError* error) {
  const SvNeo4jSettings* settings = NULL;
  SvNeo4j*               client   = NULL;
  const SvSurvey*        survey   = NULL;
  if (!cli_set_timeout(call, error) || !(settings = cli_settings(call, error)) ||
      !(client = cli_client(call, error)) ||
      !(survey = sv_survey_take(client, &call->watch, &call->arena, error))) {
    return false;
  }
  // It is stored first, so that `starview survey | head` stores it too.
  SvSurveyFile file = sv_survey_file(settings, &call->arena);
  return sv_survey_store(&file, survey, error) && show(call, survey, error);
}

const CliCommand cli_survey_command = {
    .name    = "survey",
    .summary = "Show what the database holds, and store that to speed up queries",
    .notes   = "It reads the whole database once. The survey is kept in\n"
               "$XDG_CACHE_HOME/starview/surveys, and never changes an answer.\n",
    .example = "starview survey --endpoint http://localhost:7474",
    .options = {cli_timeout_options, cli_connection_options},
    .run     = run,
};
