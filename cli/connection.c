// The options that say where Neo4j is.
#include "cli/shared.h"

const CliOption cli_connection_options[] = {
    {"endpoint", "URL", .help = "Neo4j, or bolt:// (http://localhost:7474)",
     .variable = "NEO4J_URI", .secret = true},
    {"database", "NAME", .help = "the database (neo4j, else your home)",
     .variable = "NEO4J_DATABASE"},
    {"username", "NAME", .help = "the user", .variable = "NEO4J_USERNAME"},
    {"password", "TEXT", .help = "the user's password", .variable = "NEO4J_PASSWORD",
     .secret = true},
    {"neo4j-token", "TEXT", .help = "a bearer token, in place of a password",
     .variable = "NEO4J_TOKEN", .secret = true},
    {"cacert", "FILE", .help = "the certificates to trust for TLS"},
    {"patience", "SECONDS", .help = "how long to wait for a silent Neo4j"},
    {0},
};

const SvNeo4jSettings* cli_settings(CliCall* call, SvError* error) {
  SvNeo4jOptions options = {
      .endpoint      = cli_value(call, "endpoint"),
      .database      = cli_value(call, "database"),
      .username      = cli_value(call, "username"),
      .password      = cli_value(call, "password"),
      .token         = cli_value(call, "neo4j-token"),
      .prefers_token = cli_flag(call, "neo4j-token"),
      .ca_file       = cli_value(call, "cacert"),
  };
  if (options.prefers_token && cli_flag(call, "password")) {
    sv_error_set(error, SV_BAD_INPUT, "give either --password or --neo4j-token, but not both");
    return NULL;
  }
  if (!cli_seconds(call, "patience", &options.patience, error)) {
    return NULL;
  }
  return sv_neo4j_settings(&options, &call->arena, error);
}

static void free_client(void* client) {
  sv_neo4j_free(client);
}

SvNeo4j* cli_client(CliCall* call, SvError* error) {
  const SvNeo4jSettings* settings = cli_settings(call, error);
  if (!settings) {
    return NULL;
  }
  SvNeo4j* client = sv_neo4j_new(settings);
  sv_arena_own(&call->arena, free_client, client);
  return client;
}
