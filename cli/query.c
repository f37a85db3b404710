// starview query: SPARQL over the view, or over files.
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/shared.h"
#include "rdf/iri.h"
#include "sparql/answer.h"
#include "sparql/parser.h"
#include "util/input.h"
#include "view/explain.h"
#include "view/key_check.h"
#include "view/source.h"
#include "view/survey_file.h"

#include <inttypes.h>
#include <unistd.h>

static const CliOption options[] = {
    {"query", "FILE", .help = "read the query from FILE"},
    {"base", "IRI", .help = "what the query's relative IRIs are resolved against"},
    {"format", "NAME", .help = "table, tsv, csv, json, xml, spreadsheet; nt, ttl, nq"},
    {"explain", .help = "print the plan and its Cypher, and run nothing"},
    {"profile", .help = "also report the plan, rows, requests, db hits, time"},
    {"no-pushdown", .help = "send Neo4j only basic graph patterns"},
    {"max-memory", "SIZE", .help = "what the query may hold (a quarter of the memory)"},

    // Those of HeFQUIN-PGConnector. The last three steer its translator, and change no result.
    {"file", "FILE", .same_as = "query"},
    {"results", "NAME", .same_as = "format"},
    {.name = "printCypherQuery"},
    {.name = "skipExecution"},
    {.name = "suppressResultPrintout"},
    {.name = "time"},
    {.name = "naive"},
    {.name = "disableVariableReplacement"},
    {.name = "disablePathMerging"},
    {0},
};

/// What one call works with.
typedef struct {
  CliCall*               call;
  SvViewOptions          view;
  const SvQuery*         query;
  SvAnswerFormat         format; ///< Empty if the answer is not to be shown
  SvOutput*              output;
  SvDataset              dataset;
  const SvNeo4jSettings* settings;
  SvNeo4j*               client; ///< NULL if the query is over files
  SvSurveyFile           survey_file;
  SvArena                arena; ///< Of the execution, and charged to the budget
} Job;

static bool is_standard_input(const char* path) {
  return strcmp(path, "-") == 0;
}

static bool read_query_file(CliCall* call, const char* path, SvText* text, SvError* error) {
  const CliStrings data = cli_values(call, "data");
  for (size_t i = 0; i < data.count && is_standard_input(path); ++i) {
    if (is_standard_input(data.items[i])) {
      return SV_FAIL(error, SV_BAD_INPUT, "standard input cannot hold both the query and the data");
    }
  }
  if (is_standard_input(path) && isatty(STDIN_FILENO)) {
    cli_say("Type a query, and end it with Ctrl-D.");
  }
  if (sv_read_text_file(path, SV_MAX_QUERY_SIZE, &call->arena, text, error)) {
    return true;
  }
  if (strchr(path, '{')) {
    sv_error_hint(error, "--query takes a file; give a query's text without it");
  }
  return false;
}

static bool parse_query(Job* job, SvError* error) {
  CliCall*    call    = job->call;
  const char* operand = call->operands.count ? call->operands.items[0] : NULL;
  const char* path    = cli_value(call, "query");
  if (call->operands.count + (path != NULL) > 1) {
    sv_error_set(error, SV_BAD_INPUT, "more than one query was given");
    sv_error_hint(error, "put the whole query in single quotes, or in a file for --query");
    return false;
  }

  SvText         text    = sv_text(operand);
  SvParseOptions parsing = {.file     = SV_TEXT("<query>"),
                            .base     = sv_text(cli_value(call, "base")),
                            .syntax   = job->view.model->syntax,
                            .prefixes = job->view.config->prefixes,
                            .watch    = &call->watch};
  if (parsing.base.length && !sv_iri_is_valid(parsing.base)) {
    return SV_FAIL(error, SV_BAD_INPUT, "--base needs an absolute IRI: %s", parsing.base.data);
  }
  if (!operand || is_standard_input(operand)) {
    path         = path ? path : "-";
    parsing.file = is_standard_input(path) ? SV_TEXT("<stdin>") : sv_text(path);
    if (!parsing.base.length && !is_standard_input(path)) {
      parsing.base = sv_iri_from_path(path, &call->arena);
    }
    if (!read_query_file(call, path, &text, error)) {
      return false;
    }
  } else if (!strchr(operand, '{') && access(operand, F_OK) == 0) {
    sv_error_set(error, SV_BAD_INPUT, "%s is a file, and not the text of a query", operand);
    sv_error_hint(error, "to run the query in it, write --query %s", operand);
    return false;
  }
  job->query = sv_parse_query(text, &parsing, &call->arena, error);
  return job->query != NULL;
}

static bool shows_answer(const CliCall* call) {
  return !cli_flag(call, "explain") && !cli_flag(call, "suppressResultPrintout");
}

static bool open_output(Job* job, SvError* error) {
  SvAnswerFormat format = {0};
  if (sv_query_gives_graph(job->query)) {
    format.graph = cli_graph_format(job->call, sv_graph_format_at(0), error);
  } else {
    format.solutions = cli_result_format(job->call, error);
  }
  if (shows_answer(job->call)) {
    job->format = format;
  }
  return !sv_failed(error) && (job->output = cli_output(job->call, error));
}

/// Cypher stays out of an answer's way, and is itself the result when there is no answer.
static void print_statement(void* context, const SvStatement* statement) {
  Job*     job  = context;
  SvBuffer text = {0};
  sv_explain_statement(statement, &text);
  if (shows_answer(job->call)) {
    cli_print(sv_buffer_text(&text));
  } else {
    cli_add_printable_lines(&job->output->buffer, sv_buffer_text(&text));
  }
  sv_buffer_free(&text);
}

static void outdate_survey(void* context) {
  const Job* job = context;
  sv_survey_outdate(&job->survey_file);
}

static bool load_survey(Job* job, SvError* error) {
  job->settings = cli_settings(job->call, error);
  if (job->settings && !cli_flag(job->call, "no-survey")) {
    job->survey_file          = sv_survey_file(job->settings, &job->call->arena);
    job->view.survey          = sv_survey_load(&job->survey_file, &job->call->arena);
    job->view.on_change       = outdate_survey;
    job->view.suggests_survey = true;
  }
  return job->settings != NULL;
}

static bool open_dataset(Job* job, SvError* error) {
  CliCall* call = job->call;
  if (!cli_dataset(call, job->view.model->syntax, &job->dataset, error)) {
    return false;
  }
  if (job->dataset.default_graph) {
    return true;
  }
  job->client = cli_client(call, error);
  if (!job->client || !load_survey(job, error)) {
    return false;
  }
  job->view.no_pushdown      = cli_flag(call, "no-pushdown");
  job->view.profile          = cli_flag(call, "profile");
  job->view.on_statement     = cli_flag(call, "printCypherQuery") ? print_statement : NULL;
  job->view.context          = job;
  job->dataset.default_graph = sv_view_source_new(job->client, job->view, &job->arena);
  return true;
}

/// Prints the plan as the result, or else beside it.
static bool print_plan(Job* job, SvExecution* execution, bool as_result, SvError* error) {
  SvBuffer   plan      = {0};
  const bool explained = sv_execution_explain(execution, &plan, error);
  if (explained && as_result) {
    cli_add_printable_lines(&job->output->buffer, sv_buffer_text(&plan));
  } else if (explained) {
    cli_print(sv_buffer_text(&plan));
  }
  sv_buffer_free(&plan);
  return explained;
}

static bool write_answer(Job* job, SvExecution* execution, size_t* count, SvError* error) {
  const char* unit = sv_query_gives_graph(job->query) ? "triples" : "rows";
  SvAnswer*   answer =
      sv_answer_new(job->query, execution, job->format, &job->output->buffer, &job->arena);
  while (sv_answer_advance(answer, SV_OUTPUT_CHUNK, error) && sv_output_flush(job->output, error)) {
    sv_watch_progress(&job->call->watch, unit, sv_answer_count(answer));
  }
  *count = sv_answer_count(answer);
  return !sv_failed(error);
}

static void print_totals(const Job* job, SvNeo4jTotals totals, size_t count) {
  cli_say("profile: rows=%zu requests=%zu rows_fetched=%zu db_hits=%" PRId64 " seconds=%.3f", count,
          totals.requests, totals.rows, totals.db_hits, sv_now() - job->call->started);
}

/// This comes last, so that the answer never waits for it. By then a failure no longer matters.
static void check_keys(Job* job) {
  SvError trouble = {0};
  sv_check_keys_once(job->client, job->settings, &job->view.config->nodes, &job->call->watch,
                     &trouble);
  sv_error_clear(&trouble);
}

static bool execute(Job* job, SvError* error) {
  CliCall*               call      = job->call;
  const bool             explain   = cli_flag(call, "explain");
  const SvExecuteOptions executing = {.dataset  = &job->dataset,
                                      .watch    = &call->watch,
                                      .services = {.ca_file = cli_value(call, "cacert")},
                                      .profile  = cli_flag(call, "profile")};

  const bool only_plans = cli_flag(call, "skipExecution") || (explain && !executing.profile);
  if (job->client && explain && only_plans) {
    sv_view_check_survey(job->dataset.default_graph, &call->watch);
  }
  SvExecution* execution = sv_execute(job->query, executing, &job->arena, error);
  if (!execution) {
    return false;
  }
  if (only_plans) {
    const bool shows_plan = explain || cli_flag(call, "printCypherQuery");
    return (!shows_plan || print_plan(job, execution, true, error)) &&
           sv_output_commit(job->output, error);
  }

  size_t count = 0;
  if (!write_answer(job, execution, &count, error) || !sv_output_flush(job->output, error) ||
      (executing.profile && !print_plan(job, execution, explain, error)) ||
      !sv_output_commit(job->output, error)) {
    return false;
  }
  const SvNeo4jTotals totals = job->client ? sv_neo4j_totals(job->client) : (SvNeo4jTotals){0};
  if (totals.requests) {
    check_keys(job);
  }
  if (executing.profile) {
    print_totals(job, totals, count);
  }
  return true;
}

static bool run(CliCall* call, SvError* error) {
  Job        job = {.call = call, .arena = {.budget = &call->watch.budget}};
  const bool answered =
      (job.view.model = cli_model(call, error)) && (job.view.config = cli_config(call, error)) &&
      cli_max_memory(call, &call->watch.budget.limit, error) && parse_query(&job, error) &&
      cli_set_timeout(call, error) && open_output(&job, error) && open_dataset(&job, error) &&
      execute(&job, error);
  sv_arena_free(&job.arena);
  if (answered) {
    cli_report_time(call);
  }
  return answered;
}

const CliCommand cli_query_command = {
    .name     = "query",
    .operands = "[QUERY]",
    .summary  = "Answer a SPARQL-star query over Neo4j or over RDF files",
    .notes    = "Without QUERY or --query, it is read from standard input. The flags of\n"
                "HeFQUIN-PGConnector are accepted too.\n",
    .example  = "starview query 'SELECT * { << ?a ?edge ?b >> ?key ?value } LIMIT 10'",
    .options  = {options, cli_output_options, cli_timeout_options, cli_config_options,
                 cli_model_options, cli_data_options, cli_survey_options, cli_connection_options},
    .run      = run,
};
