// Where a Neo4j database is, and how to sign in to it.
#ifndef SV_NEO4J_SETTINGS_H
#define SV_NEO4J_SETTINGS_H

#include "neo4j/value.h"
#include "util/error.h"

/// What the user said, by an option or the environment. Each text may be NULL.
typedef struct {
  const char* endpoint; ///< A server's URL for HTTP or Bolt, a database's URL, or Aura's
  const char* database; ///< If the endpoint names a database too, that one is taken
  const char* username;
  const char* password;
  const char* token;         ///< From single sign-on; used only if there is no password
  bool        prefers_token; ///< The token is used even if there is a password
  const char* ca_file;       ///< Certificates to trust in place of the system's
  double      patience;      ///< The seconds that a silent server is waited for; 0 for the default
} SvNeo4jOptions;

/// How to reach a Bolt port.
typedef struct {
  const char*     address; ///< `HOST:PORT`
  bool            uses_tls;
  bool            trusts_any; ///< The certificate is not checked, as `+ssc` asks
  SvParameterList routing;    ///< For a cluster, which then routes each statement; else empty
} SvBoltSettings;

/// Checked settings. They never change, so threads may share them.
typedef struct {
  const char* server;   ///< Such as `http://localhost:7474`; holds no password, so it may be shown
  const char* database; ///< NULL if the user named none
  const char* username; ///< NULL to send no password
  const char* password;
  const char* token;   ///< May be NULL
  const char* ca_file; ///< May be NULL
  double      patience;
  const SvBoltSettings* bolt; ///< NULL for HTTP
} SvNeo4jSettings;

/// Checks the options and fills in the defaults, without a request. NULL on failure.
const SvNeo4jSettings* sv_neo4j_settings(const SvNeo4jOptions* options, SvArena* arena,
                                         SvError* error);

/// The URL of the Query API for `database`.
const char* sv_neo4j_url(const SvNeo4jSettings* settings, const char* database, SvArena* arena);

#endif
