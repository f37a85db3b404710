// The options that choose the configuration.
#include "cli/shared.h"

const CliOption cli_config_options[] = {
    {"config", "FILE", .help = "how nodes, labels and keys are named in RDF"},
    {"lpg2rdfconf", "FILE", .same_as = "config"},
    {"config-iri", "IRI", .help = "which of that file's configurations to use"},
    {"lpg2rdfconfURI", "IRI", .same_as = "config-iri"},
    {0},
};

const SvConfig* cli_config(CliCall* call, SvError* error) {
  const char* path = cli_value(call, "config");
  const char* iri  = cli_value(call, "config-iri");
  if (iri && !path) {
    sv_error_set(error, SV_BAD_INPUT, "a configuration's IRI was given, but no file that holds it");
    sv_error_hint(error, "add --config FILE");
    return NULL;
  }
  return path ? sv_config_read(path, iri, &call->watch, &call->arena, error)
              : sv_config_default(&call->arena);
}
