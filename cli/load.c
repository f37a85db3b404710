// starview load: RDF into Neo4j, or into files for other importers.
#include "rdf2pg/load.h"

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/shared.h"
#include "rdf2pg/config.h"
#include "rdf2pg/csv.h"
#include "rdf2pg/cypher.h"
#include "rdf2pg/graphml.h"

#include <sys/stat.h>

enum { DEFAULT_BATCH_SIZE = 10000 };

static const CliOption options[] = {
    {"rules", "DIR", .help = "map by the SPARQL queries in DIR; repeatable"},
    {"model", "NAME", .help = "the syntax of the files: star (default) or rdf12"},
    {"lossy", .help = "go on without what a property graph cannot hold"},
    {"write-config", "FILE", .help = "write the configuration that restores the IRIs"},
    {"config", "FILE", .help = "keep the names of an earlier load's configuration"},
    {"dry-run", .help = "only print the counts and the Cypher"},
    {"csv", "DIR", .help = "only write files for neo4j-admin database import"},
    {"graphml", "FILE", .help = "only write GraphML, for Gephi or yEd"},
    {"batch-size", "N", .help = "the nodes or edges in one transaction (10000)"},
    {0},
};

/// What one call works with.
typedef struct {
  CliCall*      call;
  SvLoadOptions options;
  SvPgStore     store;       ///< Has no client if the graph does not go to Neo4j
  SvOutput*     config_file; ///< May be NULL
  SvOutput*     graphml;     ///< May be NULL
} Job;

static bool read_options(Job* job, SvError* error) {
  CliCall*       call  = job->call;
  const SvModel* model = cli_model(call, error);
  if (!model || !cli_count(call, "batch-size", &job->store.batch_size, error) ||
      !cli_set_timeout(call, error)) {
    return false;
  }
  if (model != sv_model_at(0) && model->syntax != SV_SYNTAX_RDF12) {
    return SV_FAIL(error, SV_BAD_INPUT, "load reads the models star and rdf12, but not %s",
                   model->name);
  }
  if (!call->operands.count) {
    sv_error_set(error, SV_BAD_INPUT, "load needs a file");
    sv_error_hint(error, "`-` stands for standard input");
    return false;
  }
  const CliStrings folders = cli_values(call, "rules");
  job->options             = (SvLoadOptions){.files             = call->operands.items,
                                             .file_count        = call->operands.count,
                                             .rule_folders      = folders.items,
                                             .rule_folder_count = folders.count,
                                             .syntax            = model->syntax,
                                             .lossy             = cli_flag(call, "lossy"),
                                             .watch             = &call->watch};
  return true;
}

static bool open_file(CliCall* call, const char* option, SvOutput** output, SvError* error) {
  const char* path = cli_value(call, option);
  for (size_t i = 0; path && i < call->operands.count; ++i) {
    if (cli_would_replace(path, call->operands.items[i])) {
      return SV_FAIL(error, SV_BAD_INPUT, "--%s would overwrite the input %s", option, path);
    }
  }
  return !path || (*output = sv_output_open(path, false, &call->watch, &call->arena, error));
}

static bool open_targets(Job* job, SvError* error) {
  CliCall* call = job->call;
  if (cli_would_replace(cli_value(call, "graphml"), cli_value(call, "config"))) {
    return SV_FAIL(error, SV_BAD_INPUT, "--graphml would overwrite the file of --config");
  }
  if (!open_file(call, "write-config", &job->config_file, error) ||
      !open_file(call, "graphml", &job->graphml, error)) {
    return false;
  }
  return cli_flag(call, "dry-run") || cli_flag(call, "csv") || job->graphml ||
         (job->store.client = cli_client(call, error));
}

/// A configuration that is about to be replaced is extended instead if the database holds a load,
/// since the view would otherwise lose that load's names.
static bool read_earlier_config(Job* job, SvError* error) {
  CliCall*    call     = job->call;
  const char* path     = cli_value(call, "config");
  const char* replaced = cli_value(call, "write-config");
  struct stat status;
  if (!path && replaced && job->store.client && stat(replaced, &status) == 0 &&
      S_ISREG(status.st_mode) && status.st_size && sv_pg_store_is_used(&job->store, error)) {
    path = replaced;
  }
  if (path) {
    job->options.earlier = sv_config_read(path, NULL, &call->watch, &call->arena, error);
  }
  return !sv_failed(error);
}

static bool write_config(const Job* job, const SvPg* graph, SvError* error) {
  if (!job->config_file) {
    return true;
  }
  sv_pg_write_config(graph, job->options.earlier, &job->config_file->buffer);
  return sv_output_commit(job->config_file, error);
}

static bool print_plan(CliCall* call, const SvPg* graph, SvError* error) {
  SvOutput* output = sv_output_open(NULL, false, &call->watch, &call->arena, error);
  if (!output) {
    return false;
  }
  SvBuffer plan = {0};
  sv_pg_write_plan(graph, &plan);
  cli_add_printable_lines(&output->buffer, sv_buffer_finish(&plan, &call->arena));
  cli_clear_progress();
  return sv_output_commit(output, error);
}

static bool write_files(const Job* job, const SvPg* graph, SvError* error) {
  SvWatch*    watch  = &job->call->watch;
  const char* folder = cli_value(job->call, "csv");
  if ((job->graphml && !sv_pg_write_graphml(graph, job->graphml, watch, error)) ||
      (folder && !sv_pg_write_csv(graph, folder, watch, error)) ||
      (job->graphml && !sv_output_commit(job->graphml, error))) {
    return false;
  }
  const SvPgCounts counts = sv_pg_count(graph);
  cli_say("starview: wrote %zu nodes and %zu edges", counts.nodes, counts.edges);
  if (folder) {
    cli_say("import them with: neo4j-admin database import full neo4j @%s/" SV_PG_IMPORT_ARGUMENTS,
            folder);
    cli_say("then start Neo4j and run %s/" SV_PG_IMPORT_SCHEMA, folder);
  }
  return true;
}

static bool write_database(const Job* job, SvPg* graph, SvError* error) {
  if (!sv_pg_store_write(&job->store, graph, error)) {
    return false;
  }
  const SvPgCounts counts = sv_pg_count(graph);
  cli_say("starview: loaded %zu nodes and %zu edges; %zu of them were there already", counts.nodes,
          counts.edges, counts.unchanged);
  return true;
}

static bool run(CliCall* call, SvError* error) {
  Job job = {.call = call, .store = {.batch_size = DEFAULT_BATCH_SIZE, .watch = &call->watch}};
  if (!read_options(&job, error) || !open_targets(&job, error) ||
      !read_earlier_config(&job, error)) {
    return false;
  }
  // The configuration is written first, so that even an interrupted load has its names on record.
  const SvPgStore* store = job.store.client ? &job.store : NULL;
  SvPg*            graph = sv_load_map(&job.options, &call->arena, error);
  if (!graph || !sv_load_fit(graph, store, &job.options, error) ||
      !write_config(&job, graph, error)) {
    return false;
  }
  if (store) {
    return write_database(&job, graph, error);
  }
  return cli_flag(call, "dry-run") ? print_plan(call, graph, error)
                                   : write_files(&job, graph, error);
}

const CliCommand cli_load_command = {
    .name     = "load",
    .operands = "FILE...",
    .summary  = "Load RDF or RDF-star files into Neo4j as a property graph",
    .notes   = "`-` reads standard input. Nothing is deleted, and loading again changes nothing.\n",
    .example = "starview load people.ttl --write-config people-view.ttl",
    .options = {options, cli_timeout_options, cli_connection_options},
    .run     = run,
};
