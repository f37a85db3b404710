// The options that put RDF files in the place of Neo4j.
#include "cli/shared.h"

#include "rdf/iri.h"

#include <unistd.h>

const CliOption cli_data_options[] = {
    {"data", "FILE", .help = "query this RDF file in place of Neo4j; repeatable"},
    {"named-data", "IRI=FILE", .help = "likewise, as a named graph"},
    {0},
};

/// Both the IRI and the path may hold `=`, so the first that leaves a file's name divides them.
static bool split_named(const char* text, SvDataFile* file, SvError* error) {
  const char* equals = strchr(text, '=');
  while (equals && access(equals + 1, F_OK) != 0 && strchr(equals + 1, '=')) {
    equals = strchr(equals + 1, '=');
  }
  SvText iri = {text, equals ? (size_t)(equals - text) : 0};
  if (sv_text_starts_with(iri, SV_TEXT("<")) && sv_text_ends_with(iri, SV_TEXT(">"))) {
    iri = sv_text_slice(iri, 1, iri.length - 1);
  }
  if (!equals || !sv_iri_is_valid(iri)) {
    sv_error_set(error, SV_BAD_INPUT, "--named-data needs an absolute IRI, `=` and a file: %s",
                 text);
    sv_error_hint(error, "for example, --named-data http://example.org/people=people.ttl");
    return false;
  }
  *file = (SvDataFile){equals + 1, iri};
  return true;
}

static bool list_files(CliCall* call, SvDataFileList* files, SvError* error) {
  const CliStrings plain = cli_values(call, "data");
  const CliStrings named = cli_values(call, "named-data");
  for (size_t i = 0; i < plain.count; ++i) {
    SV_APPEND(&call->arena, files, (SvDataFile){.path = plain.items[i]});
  }
  for (size_t i = 0; i < named.count; ++i) {
    SvDataFile file = {0};
    if (!split_named(named.items[i], &file, error)) {
      return false;
    }
    SV_APPEND(&call->arena, files, file);
  }
  return true;
}

bool cli_dataset(CliCall* call, SvSyntax syntax, SvDataset* dataset, SvError* error) {
  SvDataFileList files = {0};
  *dataset             = (SvDataset){0};
  if (!list_files(call, &files, error)) {
    return false;
  }
  if (!files.count) {
    return true;
  }
  const SvDataset* loaded = sv_dataset_load(&files, syntax, &call->watch, &call->arena, error);
  if (!loaded) {
    return false;
  }
  *dataset = *loaded;
  if (cli_flag(call, "data")) {
    if (cli_flag(call, "endpoint")) {
      sv_watch_notice(&call->watch, "--data takes the place of Neo4j, so --endpoint is not used");
    }
  } else if (cli_flag(call, "endpoint")) {
    dataset->default_graph = NULL;
  } else if (cli_value(call, "endpoint")) {
    sv_watch_notice(&call->watch, "the default graph is empty: only --endpoint, not the "
                                  "environment, puts Neo4j beside --named-data");
  }
  return true;
}
