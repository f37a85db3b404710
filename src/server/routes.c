#include "server/routes.h"

#include "server/guard.h"
#include "server/page.h"
#include "server/protocol.h"
#include "server/respond.h"

typedef struct {
  const char* path; ///< A final `*` stands for any rest
  SvHandler   handle;
  bool        takes_post;
  bool        needs_no_token;
} Route;

static bool check_health(SvPool* pool, SvError* error) {
  enum { SECONDS = 3 };
  SvPlace* place = sv_pool_take(pool, SECONDS);
  if (!place) {
    return SV_FAIL(error, SV_UNAVAILABLE, "Neo4j has not answered earlier checks");
  }
  SvWatch watch = {0};
  sv_watch_set_timeout(&watch, SECONDS);
  const bool is_healthy = !place->client || sv_neo4j_ping(place->client, &watch, error);
  sv_pool_give_back(pool, place);
  return is_healthy;
}

/// Load balancers ask this without a token, so it gives no reason. The log has it.
static bool serve_health(SvRequest* request) {
  const bool is_healthy = check_health(request->site->health_pool, &request->error);
  sv_buffer_add_string(&request->out, is_healthy ? "ok\n" : "Neo4j is not available\n");
  return sv_respond(request, is_healthy ? MHD_HTTP_OK : MHD_HTTP_SERVICE_UNAVAILABLE, "text/plain");
}

static const Route ROUTES[] = {
    {"/sparql", sv_serve_query, .takes_post = true},
    {"/sparql/", sv_serve_query, .takes_post = true},
    {"/explain", sv_serve_explanation, .takes_post = true},
    {"/", .handle = sv_serve_page},
    {"/page/*", .handle = sv_serve_page},
    {"/overview", .handle = sv_serve_overview},
    {"/health", serve_health, .needs_no_token = true},
};

static const Route* find_route(SvText path) {
  for (size_t i = 0; i < SV_COUNT(ROUTES); ++i) {
    SvText       pattern = sv_text(ROUTES[i].path);
    const bool   is_open = sv_text_ends_with(pattern, SV_TEXT("*"));
    const SvText start   = sv_take_until(&pattern, '*');
    if (is_open ? sv_text_starts_with(path, start) : sv_text_equals(path, start)) {
      return &ROUTES[i];
    }
  }
  return NULL;
}

static const char* methods_of(const Route* route) {
  return route->takes_post ? "GET, HEAD, POST, OPTIONS" : "GET, HEAD, OPTIONS";
}

/// Also answers a browser's preflight, which never carries the token.
static bool serve_options(SvRequest* request) {
  const char* methods = methods_of(find_route(request->path));
  sv_respond_header(request, "Allow", methods);
  if (request->site->options.origins.count) {
    sv_respond_header(request, "Access-Control-Allow-Methods", methods);
    sv_respond_header(request, "Access-Control-Allow-Headers",
                      "Accept, Authorization, Content-Type");
    sv_respond_header(request, "Access-Control-Max-Age", "600");
  }
  return sv_respond(request, MHD_HTTP_NO_CONTENT, NULL);
}

static bool check_route(SvRequest* request, const Route* route) {
  const SvText method = request->method;
  if (!route) {
    return SV_REFUSE(request, MHD_HTTP_NOT_FOUND, "there is nothing here; the endpoint is /sparql");
  }
  if (sv_text_is(method, "GET") || sv_text_is(method, "HEAD") ||
      (route->takes_post && sv_text_is(method, "POST"))) {
    return true;
  }
  sv_respond_header(request, "Allow", methods_of(route));
  return SV_REFUSE(request, MHD_HTTP_METHOD_NOT_ALLOWED, "the methods here are %s",
                   methods_of(route));
}

SvHandler sv_route(SvRequest* request) {
  const Route* route = find_route(request->path);
  if (!sv_guard_host(request) || !sv_guard_origin(request)) {
    return NULL;
  }
  if (route && sv_text_is(request->method, "OPTIONS")) {
    return serve_options;
  }
  const bool is_admitted = (route && route->needs_no_token) || sv_guard_token(request);
  return is_admitted && check_route(request, route) ? route->handle : NULL;
}
