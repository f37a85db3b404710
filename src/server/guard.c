#include "server/guard.h"

#include "server/respond.h"
#include "util/ascii.h"
#include "util/crypto.h"
#include "util/url.h"

/// Takes apart an http or https URL, and gives it its scheme's port if it has none.
static bool parse_web_url(SvText text, SvArena* arena, SvUrl* url) {
  const SvText copy = sv_arena_copy(arena, text);
  if (strlen(copy.data) != copy.length || !sv_url_parse(copy.data, arena, url)) {
    return false;
  }
  const bool secure = sv_text_is(url->scheme, "https");
  if (!url->port.length) {
    url->port = secure ? SV_TEXT("443") : SV_TEXT("80");
  }
  return secure || sv_text_is(url->scheme, "http");
}

static bool is_same_url(const SvUrl* a, const SvUrl* b) {
  return sv_text_equals(a->scheme, b->scheme) && sv_text_equals_caseless(a->host, b->host) &&
         sv_text_equals(a->port, b->port) && sv_text_equals(a->path, b->path) &&
         sv_text_equals(a->query, b->query) && sv_text_equals(a->username, b->username) &&
         sv_text_equals(a->password, b->password);
}

static bool has_url(const SvTextList* urls, SvText text) {
  SvArena arena = {0};
  SvUrl   url;
  SvUrl   each;
  bool    found = false;
  if (parse_web_url(text, &arena, &url)) {
    for (size_t i = 0; i < urls->count && !found; ++i) {
      found = parse_web_url(urls->items[i], &arena, &each) && is_same_url(&url, &each);
    }
  }
  sv_arena_free(&arena);
  return found;
}

bool sv_guard_allows_service(const void* services, SvText url) {
  return has_url(services, url);
}

bool sv_guard_check_options(const SvServerOptions* options, SvError* error) {
  SvArena arena = {0};
  SvUrl   url;
  for (size_t i = 0; i < options->origins.count; ++i) {
    const SvText origin = options->origins.items[i];
    if (!sv_text_is(origin, "*") &&
        !(parse_web_url(origin, &arena, &url) && sv_text_is(url.path, "/"))) {
      sv_error_set(error, SV_BAD_INPUT,
                   "--cors takes an origin such as https://example.org, or *, and not \"%.*s\"",
                   SV_TEXT_ARGS(origin));
    }
  }
  for (size_t i = 0; i < options->services.count; ++i) {
    if (!parse_web_url(options->services.items[i], &arena, &url)) {
      sv_error_set(error, SV_BAD_INPUT,
                   "--allow-service takes the http or https URL of an endpoint");
    }
  }
  sv_arena_free(&arena);
  return !sv_failed(error);
}

static SvText without_port(SvText host) {
  size_t end = host.length;
  while (end > 0 && sv_is_digit(host.data[end - 1])) {
    --end;
  }
  return end > 0 && host.data[end - 1] == ':' ? sv_text_slice(host, 0, end - 1) : host;
}

bool sv_guard_host(SvRequest* request) {
  const SvSite*     site  = request->site;
  const SvTextList* hosts = &site->options.hosts;
  const SvText      given = sv_request_header(request, "Host");
  const SvText      host  = without_port(given);

  // A browser always sends the header. Beyond loopback, we know our names only if we are told.
  bool is_ours = !given.length || (!site->listener.is_loopback && !hosts->count) ||
                 sv_host_is_loopback(host) || sv_text_equals_caseless(host, site->listener.host);
  for (size_t i = 0; i < hosts->count; ++i) {
    is_ours = is_ours || sv_text_equals_caseless(host, without_port(hosts->items[i]));
  }
  return is_ours || SV_REFUSE(request, MHD_HTTP_FORBIDDEN,
                              "the Host header does not name this server (--allow-host)");
}

/// Whether a browser says that another site's page made the request. Following a link is no such
/// request, since the page cannot see the response.
static bool is_from_elsewhere(const SvRequest* request, SvText origin) {
  const SvText site = sv_request_header(request, "Sec-Fetch-Site");
  if (sv_text_is(site, "same-origin")) {
    return false;
  }
  if (!origin.length) {
    return site.length && !sv_text_is(site, "none") &&
           !sv_text_is(sv_request_header(request, "Sec-Fetch-Dest"), "document");
  }
  const size_t scheme_end = sv_text_find(origin, SV_TEXT("://"));
  return scheme_end == SV_NOT_FOUND ||
         !sv_text_equals_caseless(sv_text_from(origin, scheme_end + 3),
                                  sv_request_header(request, "Host"));
}

bool sv_guard_origin(SvRequest* request) {
  const SvTextList* origins = &request->site->options.origins;
  const SvText      origin  = sv_request_header(request, "Origin");
  const bool        for_all = sv_text_list_has(origins, SV_TEXT("*"));
  if (for_all || (origin.length && has_url(origins, origin))) {
    sv_respond_header(request, "Access-Control-Allow-Origin",
                      for_all ? "*" : sv_arena_copy(&request->arena, origin).data);
    sv_respond_header(request, "Access-Control-Expose-Headers", "Starview-Notice, Retry-After");
    return true;
  }
  return !is_from_elsewhere(request, origin) ||
         SV_REFUSE(request, MHD_HTTP_FORBIDDEN,
                   "the pages of other sites may not use this server (--cors)");
}

/// The token in an Authorization header: a bearer's, or the password of any user.
static SvText offered_token(SvText authorization, SvArena* arena) {
  const SvText scheme      = sv_take_until(&authorization, ' ');
  const SvText credentials = sv_text_trim(authorization);
  if (sv_text_equals_caseless(scheme, SV_TEXT("Bearer"))) {
    return credentials;
  }
  SvText password = SV_TEXT("");
  if (sv_text_equals_caseless(scheme, SV_TEXT("Basic"))) {
    sv_base64_decode(credentials, &password, arena); // The padding may be missing
  }
  sv_take_until(&password, ':');
  return password;
}

bool sv_guard_token(SvRequest* request) {
  const SvText token = request->site->options.token;
  SvArena*     arena = &request->arena;
  if (!token.length ||
      sv_is_secret(offered_token(sv_request_header(request, "Authorization"), arena), token,
                   arena)) {
    return true;
  }
  sv_respond_header(request, "WWW-Authenticate", "Basic realm=\"starview\", charset=\"UTF-8\"");
  sv_respond_header(request, "WWW-Authenticate", "Bearer realm=\"starview\"");
  return SV_REFUSE(request, MHD_HTTP_UNAUTHORIZED,
                   "this server needs its token, as a bearer token or as the password of any user");
}
