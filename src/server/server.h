// A SPARQL 1.1 Protocol endpoint over the view, or over graphs in memory.
#ifndef SV_SERVER_SERVER_H
#define SV_SERVER_SERVER_H

#include "lpg2rdf/config.h"
#include "lpg2rdf/rules.h"
#include "neo4j/settings.h"
#include "sparql/dataset.h"

/// What is served, and to whom. All that it points to must outlive the server.
typedef struct {
  SvDataset              dataset; ///< Without a default graph if that is the view
  const SvNeo4jSettings* neo4j;   ///< NULL if the dataset has a default graph
  const SvConfig*        config;
  const SvModel*         model;
  bool                   surveys; ///< Plan from a survey of Neo4j, and keep it up to date

  const char* listen;    ///< `HOST:PORT`, where port 0 is any free one
  bool        is_public; ///< Others may use it without a token
  SvText      token;     ///< Empty if none is demanded
  SvText      tls_cert;  ///< In PEM, followed by a NUL; empty for plain HTTP
  SvText      tls_key;
  SvTextList  hosts;    ///< Names by which it may be asked, beside loopback's
  SvTextList  origins;  ///< Of the other sites whose pages may use it; `*` for all
  SvTextList  services; ///< The URLs that SERVICE may call
  const char* ca_file;  ///< Certificates to trust for those; may be NULL

  double timeout;     ///< The seconds that a query may take; 0 for any time
  size_t max_memory;  ///< The bytes that the running queries may hold together
  size_t max_body;    ///< In bytes
  size_t max_queries; ///< At once

  void (*log)(SvText line); ///< Called for each request and warning, from any thread
} SvServerOptions;

typedef struct SvServer SvServer;

/// Starts to answer requests, on threads of its own. NULL on failure.
SvServer* sv_server_start(const SvServerOptions* options, SvError* error);

/// Where it listens, such as `http://127.0.0.1:7878`.
const char* sv_server_url(const SvServer* server);

/// Takes no more requests, and lets those that are running go on. Returns how many they are.
size_t sv_server_drain(SvServer* server);

/// Cancels the requests that are running, waits until their work has stopped, and frees the server.
void sv_server_stop(SvServer* server);

#endif
