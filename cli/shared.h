// The options that several commands have, and what they give.
#ifndef CLI_SHARED_H
#define CLI_SHARED_H

#include "cli/command.h"
#include "lpg2rdf/config.h"
#include "lpg2rdf/rules.h"
#include "neo4j/client.h"
#include "sparql/dataset.h"
#include "sparql/results.h"
#include "util/output.h"

/// --endpoint, --database, --username, --password, --cacert and --patience.
extern const CliOption cli_connection_options[];

/// Where Neo4j is. Like all that is made here, it lives in the call's arena; NULL is a failure.
const SvNeo4jSettings* cli_settings(CliCall* call, SvError* error);

/// A client for cli_settings(), which has sent nothing yet.
SvNeo4j* cli_client(CliCall* call, SvError* error);

/// --no-survey.
extern const CliOption cli_survey_options[];

/// --config, also under the names that HeFQUIN-PGConnector has for it.
extern const CliOption cli_config_options[];

const SvConfig* cli_config(CliCall* call, SvError* error);

/// --model.
extern const CliOption cli_model_options[];

const SvModel* cli_model(const CliCall* call, SvError* error);

/// --data and --named-data.
extern const CliOption cli_data_options[];

/// Reads the files of those options. The dataset's default graph is NULL if it is to be Neo4j: when
/// there are no files, or only named ones beside --endpoint.
bool cli_dataset(CliCall* call, SvSyntax syntax, SvDataset* dataset, SvError* error);

/// --timeout.
extern const CliOption cli_timeout_options[];

/// Gives the call's watch the deadline of --timeout.
bool cli_set_timeout(CliCall* call, SvError* error);

/// Reads --max-memory, which is by default a quarter of what the machine or the container has.
bool cli_max_memory(const CliCall* call, size_t* bytes, SvError* error);

/// -o.
extern const CliOption cli_output_options[];

/// --format, for a command that writes only graphs.
extern const CliOption cli_graph_format_options[];

/// The file of -o, or standard output; compressed if the command has --compress and that was given.
/// The command ends with sv_output_commit().
SvOutput* cli_output(CliCall* call, SvError* error);

/// Whether writing the file at `output` would replace the one at `input`. Either may be NULL.
bool cli_would_replace(const char* output, const char* input);

/// The format that --format or else the extension of -o names, or else `fallback`.
const SvGraphFormat* cli_graph_format(const CliCall* call, const SvGraphFormat* fallback,
                                      SvError* error);

/// Likewise for solutions. The fallback is a table on a terminal and TSV elsewhere.
const SvResultFormat* cli_result_format(const CliCall* call, SvError* error);

/// Prints how long the call has taken, if the command has --time and that was given.
void cli_report_time(const CliCall* call);

#endif
