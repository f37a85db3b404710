// starview materialize: the whole view.
#include "view/materialize.h"
#include "cli/commands.h"
#include "cli/shared.h"
#include "view/key_check.h"

static const CliOption options[] = {
    {"compress", .help = "compress with gzip, as -o FILE.gz does"},
    {"time", .help = "report how long it took"},

    // HeFQUIN-PGConnector has these for streamed and for pretty output. Ours is both.
    {"stream", "NAME", .same_as = "format"},
    {"formatted", "NAME", .same_as = "format"},
    {"pretty", "NAME", .same_as = "format"},
    {"output", "NAME", .same_as = "format"},
    {0},
};

static bool run(CliCall* call, SvError* error) {
  SvMaterializeOptions job    = {0};
  SvNeo4j*             client = NULL;
  SvOutput*            output = NULL;
  const bool           is_whole =
      (job.model = cli_model(call, error)) && (job.config = cli_config(call, error)) &&
      (job.format = cli_graph_format(call, sv_graph_format_at(0), error)) &&
      cli_set_timeout(call, error) && (client = cli_client(call, error)) &&
      (output = cli_output(call, error)) &&
      sv_check_keys(client, &job.config->nodes, &call->watch, error) &&
      sv_materialize(client, job, output, &call->watch, error) && sv_output_commit(output, error);
  if (is_whole) {
    cli_report_time(call);
  }
  return is_whole;
}

const CliCommand cli_materialize_command = {
    .name    = "materialize",
    .summary = "Write the whole view of Neo4j as RDF",
    .notes   = "HeFQUIN-PGConnector's --stream, --formatted and --output mean --format.\n",
    .example = "starview materialize --config view.ttl -o graph.ttl.gz",
    .options = {cli_graph_format_options, cli_output_options, options, cli_timeout_options,
                cli_config_options, cli_model_options, cli_connection_options},
    .run     = run,
};
