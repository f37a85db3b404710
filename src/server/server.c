// Each connection has a thread, which runs its queries from the parser to the socket. So a query
// waits for Neo4j and for its client by plain blocking, as it does on the command line.
#include "server/server.h"

#include "server/guard.h"
#include "server/log.h"
#include "server/respond.h"
#include "server/routes.h"
#include "server/work.h"

#include <stdlib.h>
#include <unistd.h>

enum {
  MOST_CONNECTIONS = 1024,
  HEAD_SPACE       = 128 * 1024, ///< For a request's URL and headers, and the response's pieces
  STACK_SIZE       = 16 * 1024 * 1024, ///< Queries are walked recursively, to SV_MAX_QUERY_DEPTH
  HEALTH_CHECKS    = 4,                ///< At once

  /// How much of a refused body is read. A client that is cut off while it sends sees no response.
  MOST_DROPPED = 64 * 1024 * 1024,
};

struct SvServer {
  SvSite             site;
  struct MHD_Daemon* daemon;
  atomic_size_t      running;
  atomic_bool        is_draining;
  SvArena            arena;
};

/// The request that a connection is on. The connection owns it, because libmicrohttpd does not
/// report the end of every request that it rejects by itself.
static SvRequest** current_request(struct MHD_Connection* connection) {
  return MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
}

static void finish(SvServer* server, SvRequest** current) {
  SvRequest* request = *current;
  if (!request) {
    return;
  }
  if (!request->method.length) {
    sv_error_set(&request->error, SV_BAD_INPUT, "the head is incomplete, malformed or too large");
  }
  sv_work_end(request);
  sv_log_request(request);
  server->running -= request->is_running;
  sv_request_free(request);
  *current = NULL;
}

static void on_connection(void* server, struct MHD_Connection* connection, void** state,
                          enum MHD_ConnectionNotificationCode event) {
  (void)connection;
  if (event == MHD_CONNECTION_NOTIFY_STARTED) {
    *state = sv_allocate(1, sizeof(SvRequest*));
  } else {
    finish(server, *state);
    free(*state);
  }
}

static void* on_target(void* context, const char* target, struct MHD_Connection* connection) {
  SvServer*   server  = context;
  SvRequest** current = current_request(connection);
  finish(server, current);
  *current = sv_request_new(&server->site, connection, target);
  return *current;
}

static void limit_body(SvRequest* request, size_t size) {
  const size_t limit = request->site->options.max_body;
  if (size > limit && !sv_failed(&request->error)) {
    (void)SV_REFUSE(request, MHD_HTTP_CONTENT_TOO_LARGE,
                    "the body is larger than %zu bytes (--max-body)", limit);
  }
}

static void read_head(SvRequest* request, const char* method, const char* version) {
  int64_t declared = 0;
  sv_text_to_integer(sv_request_header(request, "Content-Length"), &declared);
  request->method      = sv_arena_copy(&request->arena, sv_text(method));
  request->is_old_http = strcmp(version, MHD_HTTP_VERSION_1_0) == 0;
  request->handler     = sv_route(request);
  limit_body(request, (size_t)declared);
  if (sv_failed(&request->error) &&
      (declared > MOST_DROPPED || sv_request_header(request, "Expect").length)) {
    sv_respond_error(request);
  }
}

static bool read_body(SvRequest* request, SvText piece) {
  request->body_size += piece.length;
  limit_body(request, request->body_size);
  if (sv_failed(&request->error)) {
    return request->body_size <= MOST_DROPPED;
  }
  sv_buffer_add(&request->body, piece);
  return true;
}

static void answer(SvServer* server, SvRequest* request) {
  request->is_running = true;
  ++server->running;
  if (server->is_draining) {
    sv_respond_header(request, "Connection", "close");
    (void)SV_REFUSE(request, MHD_HTTP_SERVICE_UNAVAILABLE, "the server is shutting down");
  }
  if (sv_failed(&request->error) || !request->handler(request)) {
    sv_respond_error(request);
  }
}

/// Called for a request's head, for each piece of its body, and when it is whole.
static enum MHD_Result on_request(void* server, struct MHD_Connection* connection, const char* path,
                                  const char* method, const char* version, const char* piece,
                                  size_t* size, void** state) {
  SvRequest* request = *state;
  (void)connection;
  (void)path;
  if (!request->method.length) {
    read_head(request, method, version);
    return MHD_YES;
  }
  if (*size) {
    const SvText body = {piece, *size};
    *size             = 0;
    return read_body(request, body) ? MHD_YES : MHD_NO;
  }
  if (!request->is_running) {
    answer(server, request);
  }
  return request->is_answered ? MHD_YES : MHD_NO;
}

static void on_end(void* server, struct MHD_Connection* connection, void** state,
                   enum MHD_RequestTerminationCode how) {
  SvRequest** current = current_request(connection);
  if (*current && (*current)->method.length && how != MHD_REQUEST_TERMINATED_COMPLETED_OK) {
    const bool is_slow = how == MHD_REQUEST_TERMINATED_TIMEOUT_REACHED;
    sv_error_set(&(*current)->error, SV_CANCELLED,
                 is_slow ? "the client was too slow" : "the connection broke off");
  }
  MHD_set_connection_option(connection, MHD_CONNECTION_OPTION_TIMEOUT, (unsigned)SV_IDLE_SECONDS);
  finish(server, current);
  *state = NULL;
}

static struct MHD_Daemon* start_daemon(SvServer* server) {
  const SvServerOptions* options = &server->site.options;
  struct MHD_OptionItem  tls[]   = {
         {MHD_OPTION_HTTPS_MEM_CERT, 0, (void*)options->tls_cert.data},
         {MHD_OPTION_HTTPS_MEM_KEY, 0, (void*)options->tls_key.data},
         {MHD_OPTION_HTTPS_PRIORITIES, 0, "NORMAL:-VERS-TLS1.0:-VERS-TLS1.1"},
         {MHD_OPTION_END, 0, NULL},
  };
  const bool     secure = options->tls_cert.length > 0;
  const unsigned flags  = MHD_USE_THREAD_PER_CONNECTION | MHD_USE_INTERNAL_POLLING_THREAD |
                         MHD_USE_POLL | MHD_USE_ITC | (secure ? MHD_USE_TLS : 0);
  // clang-format off
  return MHD_start_daemon(flags, 0, NULL, NULL, on_request, server,
                          MHD_OPTION_LISTEN_SOCKET, server->site.listener.socket,
                          MHD_OPTION_NOTIFY_CONNECTION, on_connection, server,
                          MHD_OPTION_URI_LOG_CALLBACK, on_target, server,
                          MHD_OPTION_NOTIFY_COMPLETED, on_end, server,
                          MHD_OPTION_CONNECTION_LIMIT, (unsigned)MOST_CONNECTIONS,
                          MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)SV_IDLE_SECONDS,
                          MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)HEAD_SPACE,
                          MHD_OPTION_THREAD_STACK_SIZE, (size_t)STACK_SIZE,
                          MHD_OPTION_ARRAY, secure ? tls : &tls[SV_COUNT(tls) - 1],
                          MHD_OPTION_END);
  // clang-format on
}

static bool start_surveyor(SvSite* site, SvError* error) {
  const SvServerOptions* options = &site->options;
  return !options->neo4j || !options->surveys ||
         (site->surveyor = sv_surveyor_start(options->neo4j, options->log, error));
}

static void release(SvServer* server) {
  sv_surveyor_free(server->site.surveyor);
  sv_pool_free(server->site.pool);
  sv_pool_free(server->site.health_pool);
  sv_arena_free(&server->arena);
  free(server);
}

SvServer* sv_server_start(const SvServerOptions* options, SvError* error) {
  SvServer* server  = sv_allocate(1, sizeof(SvServer));
  SvSite*   site    = &server->site;
  site->options     = *options;
  site->pool        = sv_pool_new(options->neo4j, options->max_queries, options->max_memory);
  site->health_pool = sv_pool_new(options->neo4j, HEALTH_CHECKS, 0);

  const bool may_expose = options->is_public || options->token.length;
  if (sv_guard_check_options(options, error) &&
      sv_listener_open(&site->listener, options->listen, may_expose, &server->arena, error) &&
      start_surveyor(site, error)) {
    const bool secure = options->tls_cert.length > 0;
    site->url         = sv_arena_format(&server->arena, "%s://%.*s:%u", secure ? "https" : "http",
                                        SV_TEXT_ARGS(site->listener.host), site->listener.port)
                    .data;
    server->daemon = start_daemon(server);
    if (server->daemon) {
      return server;
    }
    if (secure) {
      sv_error_set(error, SV_BAD_INPUT, "cannot serve HTTPS with this certificate and key");
      sv_error_hint(
          error,
          "--tls-cert and --tls-key take PEM files that belong together, without a passphrase");
    }
    sv_error_set(error, SV_FAILED, "cannot start the server");
  }
  release(server);
  return NULL;
}

const char* sv_server_url(const SvServer* server) {
  return server->site.url;
}

size_t sv_server_drain(SvServer* server) {
  if (!atomic_exchange(&server->is_draining, true)) {
    sv_surveyor_cancel(server->site.surveyor);

    // The socket must stay open while the daemon's thread may use it, but can refuse connections.
    MHD_quiesce_daemon(server->daemon);
    shutdown(server->site.listener.socket, SHUT_RDWR);
  }
  return server->running;
}

void sv_server_stop(SvServer* server) {
  sv_server_drain(server);
  server->site.is_stopping = true;
  MHD_stop_daemon(server->daemon);
  close(server->site.listener.socket);
  release(server);
}
