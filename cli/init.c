// starview init: a configuration for this database, to edit.
#include "view/init.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/shared.h"
#include "view/survey.h"
#include "view/survey_file.h"

static const CliOption options[] = {
    {"base", "IRI", .help = "the start of all IRIs (http://example.org/)"},
    {"narrow", .help = "tie properties to their labels, so indexes apply"},
    {"out", "FILE", .help = "write to FILE", .letter = 'o'},
    {0},
};

/// What one call works with.
typedef struct {
  CliCall*               call;
  const SvNeo4jSettings* settings;
  SvNeo4j*               client;
  bool                   wants_survey; ///< False under --no-survey, and once it has been tried
} Job;

/// Takes and stores a survey, at most once. The configuration can do without it, so a failure is
/// only a notice. It gets this share of the time that --timeout leaves.
static const SvSurvey* survey_within(Job* job, double share_of_time) {
  if (!job->wants_survey) {
    return NULL;
  }
  job->wants_survey = false;

  CliCall* call  = job->call;
  SvWatch  watch = call->watch;
  if (watch.deadline > 0) {
    watch = sv_watch_within(&watch, (watch.deadline - sv_now()) * share_of_time);
  }
  SvError         trouble = {0};
  SvSurveyFile    file    = sv_survey_file(job->settings, &call->arena);
  const SvSurvey* survey  = sv_survey_take(job->client, &watch, &call->arena, &trouble);
  if (survey) {
    sv_survey_store(&file, survey, &trouble);
  }
  cli_clear_progress();
  if (sv_failed(&trouble)) {
    cli_say("starview: queries go without a new survey: %.*s", SV_TEXT_ARGS(trouble.message));
  }
  sv_error_clear(&trouble);
  return survey;
}

/// This leaves time for the scan by which sv_init() makes up for a survey that has failed.
static const SvSurvey* survey_for_configuration(void* job) {
  return survey_within(job, 0.5);
}

static bool run(CliCall* call, SvError* error) {
  Job                 job    = {.call = call, .wants_survey = !cli_flag(call, "no-survey")};
  const SvInitOptions init   = {.base       = sv_text(cli_value(call, "base")),
                                .narrow     = cli_flag(call, "narrow"),
                                .get_survey = survey_for_configuration,
                                .context    = &job};
  SvOutput*           output = NULL;
  if (!cli_set_timeout(call, error) || !(job.settings = cli_settings(call, error)) ||
      !(job.client = cli_client(call, error)) || !(output = cli_output(call, error)) ||
      !sv_init(job.client, init, &output->buffer, &call->watch, error) ||
      !sv_output_commit(output, error)) {
    return false;
  }
  // A large graph's configuration needs no survey, and so has not waited for one.
  survey_within(&job, 1);
  return true;
}

const CliCommand cli_init_command = {
    .name    = "init",
    .summary = "Write a configuration for this database, to edit",
    .notes   = "Nodes are named by the keys that uniqueness constraints give them. A graph\n"
               "imported by neosemantics gets its original IRIs back. It also stores a survey,\n"
               "as `starview survey` does.\n",
    .example = "starview init --base https://data.example.com/ -o view.ttl",
    .options = {options, cli_survey_options, cli_timeout_options, cli_connection_options},
    .run     = run,
};
