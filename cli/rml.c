// starview rml: RDF-star from tables, documents and databases.
#include "cli/commands.h"
#include "cli/shared.h"
#include "rdf/iri.h"
#include "rml/run/run.h"
#include "rml/source/files.h"

static const CliOption options[] = {
    {"db", "FILE|URL", .help = "an SQLite file, or a postgresql:// URL", .secret = true},
    {"base", "IRI", .help = "goes before generated IRIs that are relative"},
    {"encoding", "NAME", .help = "of CSV and JSON files (default: detected)"},
    {"null", "TEXT", .help = "a value that gives no triple; may be repeated"},
    {"untyped", .help = "leave out the natural datatypes of SQL and JSON"},
    {"skip-invalid", .help = "warn of values that make no term, and go on"},
    {"threads", "N", .help = "how many to use (default: one a core, up to 6)"},
    {0},
};

/// Fails if -o names a file that the call reads.
static bool protect_inputs(CliCall* call, const SvRmlMapping* mapping, SvError* error) {
  const char*      path = cli_value(call, "out");
  const SvTextList sources =
      sv_rml_source_files(mapping, sv_text(cli_value(call, "db")), &call->arena);
  bool is_input = false;
  for (size_t i = 0; i < call->operands.count; ++i) {
    is_input = is_input || cli_would_replace(path, call->operands.items[i]);
  }
  for (size_t i = 0; i < sources.count; ++i) {
    is_input = is_input || cli_would_replace(path, sources.items[i].data);
  }
  return !is_input || SV_FAIL(error, SV_BAD_INPUT, "%s is an input, which -o would replace", path);
}

static const SvRmlPlan* compile(CliCall* call, SvError* error) {
  const SvText     base  = sv_text(cli_value(call, "base"));
  const SvTextList paths = cli_texts(call, call->operands);
  if (!paths.count) {
    sv_error_set(error, SV_BAD_INPUT, "no mapping is given");
    sv_error_hint(error, "as in: %s", call->command->example);
    return NULL;
  }
  if (base.length && !sv_iri_is_valid(base)) {
    sv_error_set(error, SV_BAD_INPUT, "--base needs an absolute IRI, not \"%s\"", base.data);
    return NULL;
  }
  SvRmlMapping* mapping = sv_rml_read_files(&paths, &call->watch, &call->arena, error);
  if (!mapping || !sv_rml_find_files(mapping, &call->watch, &call->arena, error) ||
      !protect_inputs(call, mapping, error)) {
    return NULL;
  }
  return sv_rml_compile(mapping, base, &call->arena, error);
}

static bool run(CliCall* call, SvError* error) {
  const SvModel*   model = cli_model(call, error);
  const SvRmlPlan* plan  = model ? compile(call, error) : NULL;
  if (!plan) {
    return false;
  }
  const SvGraphFormat* usual =
      sv_graph_format_find(sv_text(plan->named_graph.document ? "nq" : "nt"));
  SvRmlOptions given = {
      .format        = cli_graph_format(call, usual, error),
      .model         = sv_rml_model_find(sv_text(model->name)),
      .database      = sv_text(cli_value(call, "db")),
      .encoding      = sv_text(cli_value(call, "encoding")),
      .nulls         = cli_texts(call, cli_values(call, "null")),
      .is_untyped    = cli_flag(call, "untyped"),
      .skips_invalid = cli_flag(call, "skip-invalid"),
  };
  if (!given.format || !cli_count(call, "threads", &given.threads, error)) {
    return false;
  }
  SvOutput* output = cli_output(call, error);
  return output && sv_rml_run(plan, &given, output, &call->watch, error) &&
         sv_output_commit(output, error);
}

const CliCommand cli_rml_command = {
    .name     = "rml",
    .operands = "MAPPING...",
    .summary  = "Generate RDF-star from CSV, JSON, XML and SQL with RML-star",
    .notes    = "A mapping is Turtle in RML, in the older RML or in R2RML. Its files are looked\n"
                "for beside it, then in the working folder. With graph maps, the format is nq.\n",
    .example  = "starview rml mapping.ttl -o graph.nt",
    .options  = {options, cli_output_options, cli_graph_format_options, cli_model_options},
    .run      = run,
};
