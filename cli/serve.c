// starview serve: a SPARQL endpoint, and a page to try it.
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/shared.h"
#include "server/server.h"
#include "util/input.h"
#include "view/key_check.h"

#include <malloc.h>
#include <signal.h>
#include <sys/resource.h>

enum {
  DEFAULT_TIMEOUT     = 60,
  DEFAULT_MAX_BODY    = 4 * 1024 * 1024,
  DEFAULT_MAX_QUERIES = 64,
  FIRST_CHECK_SECONDS = 5,
  LARGE_BLOCK         = 128 * 1024,
  LONGEST_PEM         = 1024 * 1024,
};

static const CliOption options[] = {
    {"listen", "HOST:PORT", .help = "where to listen (127.0.0.1:7878)"},
    {"token", "TEXT", .help = "demand it as a token or a password", .variable = "STARVIEW_TOKEN",
     .secret = true},
    {"public", .help = "listen beyond loopback without a token"},
    {"tls-cert", "FILE", .help = "serve HTTPS with this certificate"},
    {"tls-key", "FILE", .help = "and with this key"},
    {"cors", "ORIGIN", .help = "let that site's pages ask; may be repeated"},
    {"allow-host", "NAME", .help = "also answer under this name; may be repeated"},
    {"allow-service", "URL", .help = "let SERVICE call it; may be repeated"},
    {"timeout", "SECONDS", .help = "what a query may take (60)"},
    {"max-memory", "SIZE", .help = "what queries may hold (a quarter of the memory)"},
    {"max-body", "SIZE", .help = "the largest request (4M)"},
    {"max-queries", "N", .help = "how many may run at once (64)"},
    {0},
};

static bool read_tls(CliCall* call, SvServerOptions* serving, SvError* error) {
  const char* cert = cli_value(call, "tls-cert");
  const char* key  = cli_value(call, "tls-key");
  if (!cert || !key) {
    return cert == key || SV_FAIL(error, SV_BAD_INPUT, "HTTPS needs both --tls-cert and --tls-key");
  }
  if (!sv_read_text_file(cert, LONGEST_PEM, &call->arena, &serving->tls_cert, error) ||
      !sv_read_text_file(key, LONGEST_PEM, &call->arena, &serving->tls_key, error)) {
    error->excerpt = SV_TEXT(""); // It might be of the key
    return false;
  }
  return serving->tls_cert.length || SV_FAIL(error, SV_BAD_INPUT, "%s is empty", cert);
}

static bool read_access(CliCall* call, SvServerOptions* serving, SvError* error) {
  const char* listen = cli_value(call, "listen");
  const char* token  = cli_value(call, "token");
  serving->listen    = listen ? listen : "127.0.0.1:7878";
  serving->is_public = cli_flag(call, "public");
  serving->token     = sv_text_trim(sv_text(token));
  serving->hosts     = cli_texts(call, cli_values(call, "allow-host"));
  serving->origins   = cli_texts(call, cli_values(call, "cors"));
  serving->services  = cli_texts(call, cli_values(call, "allow-service"));
  serving->ca_file   = cli_value(call, "cacert");
  if (token && !serving->token.length) { // As from a variable that is not set
    return SV_FAIL(error, SV_BAD_INPUT, "the token is empty");
  }
  return read_tls(call, serving, error);
}

static bool read_limits(const CliCall* call, SvServerOptions* serving, SvError* error) {
  serving->timeout     = DEFAULT_TIMEOUT;
  serving->max_body    = DEFAULT_MAX_BODY;
  serving->max_queries = DEFAULT_MAX_QUERIES;
  return cli_seconds(call, "timeout", &serving->timeout, error) &&
         cli_max_memory(call, &serving->max_memory, error) &&
         cli_size(call, "max-body", &serving->max_body, error) &&
         cli_count(call, "max-queries", &serving->max_queries, error);
}

static bool read_graphs(CliCall* call, SvServerOptions* serving, SvError* error) {
  return (serving->model = cli_model(call, error)) && (serving->config = cli_config(call, error)) &&
         cli_dataset(call, serving->model->syntax, &serving->dataset, error) &&
         (serving->dataset.default_graph || (serving->neo4j = cli_settings(call, error)));
}

/// A connection takes one file, and its query several more.
static void allow_many_files(void) {
  struct rlimit files;
  if (getrlimit(RLIMIT_NOFILE, &files) == 0) {
    files.rlim_cur = files.rlim_max;
    setrlimit(RLIMIT_NOFILE, &files);
  }
}

/// Has large blocks returned to the system. By default, glibc keeps more and more of them for each
/// thread, so that the server would stay as large as its largest queries were.
static void return_large_blocks(void) {
#ifdef M_MMAP_THRESHOLD
  mallopt(M_MMAP_THRESHOLD, LARGE_BLOCK);
#endif
}

/// Says what would keep clients from joining the view's nodes, or from getting any answer. None of
/// it stops the server, since Neo4j may well start after it.
static void warn_about_view(CliCall* call, const SvServerOptions* serving) {
  const SvNodeMapping* nodes = &serving->config->nodes;
  if (!nodes->id_prefix.length) {
    cli_say(
        "starview: warning: nodes%s are blank nodes, which clients cannot join across requests; "
        "`starview init` writes a configuration that gives them IRIs",
        nodes->keyed.count ? " without a key" : "");
  }
  SvNeo4j* client  = sv_neo4j_new(serving->neo4j);
  SvError  trouble = {0};
  sv_watch_set_timeout(&call->watch, FIRST_CHECK_SECONDS);
  if (sv_neo4j_ping(client, &call->watch, &trouble)) {
    sv_check_keys(client, nodes, &call->watch, &trouble);
  } else {
    cli_print_error(&trouble);
    cli_say("starview: warning: queries will fail until Neo4j answers");
  }
  sv_error_clear(&trouble);
  sv_neo4j_free(client);
}

/// Waits for a signal. After SIGTERM, running queries may finish, unless SIGINT follows.
static void await_end(SvServer* server, const sigset_t* signals) {
  const struct timespec pause  = {.tv_nsec = 20000000};
  int                   number = 0;
  sigwait(signals, &number);
  if (number == SIGTERM && sv_server_drain(server)) {
    cli_say("starview: letting the running queries finish; Ctrl-C stops them");
    while (sv_server_drain(server) && sigtimedwait(signals, NULL, &pause) != SIGINT) {
    }
  }
}

static bool run(CliCall* call, SvError* error) {
  SvServerOptions serving = {.surveys = !cli_flag(call, "no-survey"), .log = cli_print};
  if (!read_access(call, &serving, error) || !read_limits(call, &serving, error) ||
      !read_graphs(call, &serving, error)) {
    return false;
  }
  allow_many_files();
  return_large_blocks();

  // The server's threads inherit the mask, so that only await_end() sees these signals.
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &signals, NULL);

  SvServer* server = sv_watch_check(&call->watch, error) ? sv_server_start(&serving, error) : NULL;
  if (!server) {
    return false;
  }
  if (serving.neo4j) {
    warn_about_view(call, &serving);
  }
  cli_say("starview: serving %s/sparql, with a page at %s/", sv_server_url(server),
          sv_server_url(server));
  await_end(server, &signals);
  sv_server_stop(server);
  return true;
}

const CliCommand cli_serve_command = {
    .name    = "serve",
    .summary = "Serve a SPARQL endpoint at /sparql, and a page at /",
    .example = "starview serve --config view.ttl --listen 127.0.0.1:7878",
    .options = {options, cli_config_options, cli_model_options, cli_data_options,
                cli_survey_options, cli_connection_options},
    .run     = run,
};
