// starview init: a configuration for this database, to edit.
#include "view/init.h"
#include "cli/commands.h"
#include "cli/shared.h"

static const CliOption options[] = {
    {"base", "IRI", .help = "the start of all IRIs (http://example.org/)"},
    {"narrow", .help = "tie properties to their labels, so indexes apply"},
    {"out", "FILE", .help = "write to FILE", .letter = 'o'},
    {0},
};

static bool run(CliCall* call, SvError* error) {
  const SvInitOptions job    = {sv_text(cli_value(call, "base")), cli_flag(call, "narrow")};
  SvNeo4j*            client = NULL;
  SvOutput*           output = NULL;
  return cli_set_timeout(call, error) && (client = cli_client(call, error)) &&
         (output = cli_output(call, error)) &&
         sv_init(client, job, &output->buffer, &call->watch, error) &&
         sv_output_commit(output, error);
}

const CliCommand cli_init_command = {
    .name    = "init",
    .summary = "Write a configuration for this database, to edit",
    .notes   = "Nodes are named by the keys that uniqueness constraints give them. A graph\n"
               "imported by neosemantics gets its original IRIs back.\n",
    .example = "starview init --base https://data.example.com/ -o view.ttl",
    .options = {options, cli_timeout_options, cli_connection_options},
    .run     = run,
};
