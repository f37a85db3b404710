#include "neo4j/settings.h"

#include "util/url.h"

#include <errno.h>
#include <unistd.h>

enum { DEFAULT_PATIENCE = 20 };

/// What may follow `/db/NAME` in the URL of a database.
static const char* const DATABASE_PATHS[] = {"/query/v2", "/tx/commit", "/tx", ""};

static bool is_given(const char* option) {
  return option && *option;
}

static SvText without_suffix(SvText text, SvText suffix) {
  return sv_text_ends_with(text, suffix) ? sv_text_slice(text, 0, text.length - suffix.length)
                                         : text;
}

/// Takes a final `/db/NAME/...` off `path` and returns the name; empty if there is none.
static SvText take_database(SvText* path, SvArena* arena) {
  for (size_t i = 0; i < SV_COUNT(DATABASE_PATHS); ++i) {
    const SvText rest  = without_suffix(*path, sv_text(DATABASE_PATHS[i]));
    size_t       start = rest.length;
    while (start > 0 && rest.data[start - 1] != '/') {
      --start;
    }
    const SvText before = sv_text_slice(rest, 0, start);
    if (sv_text_ends_with(*path, sv_text(DATABASE_PATHS[i])) &&
        sv_text_ends_with(before, SV_TEXT("/db/"))) {
      *path = without_suffix(before, SV_TEXT("/db/"));
      return sv_url_decode(sv_text_from(rest, start), false, arena);
    }
  }
  return SV_TEXT("");
}

static bool is_bolt(SvText scheme) {
  static const char* const schemes[] = {"bolt", "bolt+s", "bolt+ssc", "neo4j", "neo4j+ssc"};
  for (size_t i = 0; i < SV_COUNT(schemes); ++i) {
    if (sv_text_is(scheme, schemes[i])) {
      return true;
    }
  }
  return false;
}

static bool is_routed(SvText scheme) {
  return is_bolt(scheme) && sv_text_starts_with(scheme, SV_TEXT("neo4j"));
}

/// Reads the endpoint. No message repeats it: it may hold a password.
static bool parse_endpoint(const char* endpoint, SvArena* arena, SvUrl* url, SvError* error) {
  const SvText text = sv_text_trim(sv_text(endpoint));
  const SvText full =
      sv_arena_concat(arena, sv_text(strstr(endpoint, "://") ? "" : "http://"), text);
  if (!sv_url_parse(full.data, arena, url) || !url->host.length ||
      (url->query.length && !is_routed(url->scheme)) ||
      memchr(url->path.data, '@', url->path.length)) {
    sv_error_set(error, SV_BAD_INPUT, "the endpoint (--endpoint or NEO4J_URI) is not a valid URL");
    sv_error_hint(error, "write it like http://localhost:7474 or bolt://localhost:7687, and give a "
                         "password with --password");
    return false;
  }
  if (sv_text_is(url->scheme, "neo4j+s")) { // Aura: the port, if any, is Bolt's
    url->scheme = SV_TEXT("https");
    url->port   = sv_text_is(url->port, "7687") ? SV_TEXT("") : url->port;
  }
  if (!is_bolt(url->scheme)) {
    return sv_text_is(url->scheme, "http") || sv_text_is(url->scheme, "https") ||
           SV_FAIL(error, SV_BAD_INPUT,
                   "the endpoint must start with http://, https://, bolt://, neo4j:// or one of "
                   "their forms with +s or +ssc, not %s://",
                   url->scheme.data);
  }
  url->port = url->port.length ? url->port : SV_TEXT("7687");
  if (url->path.length > 1) {
    sv_error_set(error, SV_BAD_INPUT, "a %s:// endpoint has no path", url->scheme.data);
    sv_error_hint(error, "name a database with --database or NEO4J_DATABASE");
  }
  return !sv_failed(error);
}

static const SvBoltSettings* bolt_settings(const SvUrl* url, SvArena* arena) {
  SvBoltSettings* bolt    = SV_NEW(arena, SvBoltSettings);
  const SvText    address = sv_arena_format(arena, "%s:%s", url->host.data, url->port.data);
  bolt->address           = address.data;
  bolt->uses_tls          = sv_text_find(url->scheme, SV_TEXT("+s")) != SV_NOT_FOUND;
  bolt->trusts_any        = sv_text_ends_with(url->scheme, SV_TEXT("+ssc"));
  if (is_routed(url->scheme)) {
    SV_APPEND(arena, &bolt->routing, (SvParameter){SV_TEXT("address"), sv_string_value(address)});
  }
  for (SvText rest = url->query; rest.length;) { // Such as `policy=europe`
    const size_t found  = sv_text_find(rest, SV_TEXT("&"));
    const SvText pair   = sv_text_slice(rest, 0, found == SV_NOT_FOUND ? rest.length : found);
    const size_t equals = sv_text_find(pair, SV_TEXT("="));
    const SvText name =
        sv_url_decode(sv_text_slice(pair, 0, equals == SV_NOT_FOUND ? 0 : equals), false, arena);
    if (name.length && !sv_text_is(name, "address")) {
      const SvText value = sv_url_decode(sv_text_from(pair, equals + 1), false, arena);
      SV_APPEND(arena, &bolt->routing, (SvParameter){name, sv_string_value(value)});
    }
    rest = sv_text_from(rest, pair.length + (found != SV_NOT_FOUND));
  }
  return bolt;
}

static const char* copy(const char* string, SvArena* arena) {
  return sv_arena_copy(arena, sv_text(string)).data;
}

/// The token goes into a header, so it must be one printable word. No message repeats it.
static bool set_token(SvNeo4jSettings* settings, const char* given, SvArena* arena,
                      SvError* error) {
  SvText token = sv_text_trim(sv_text(given));
  if (sv_text_starts_with(token, SV_TEXT("Bearer "))) { // As it is copied from a header
    token = sv_text_trim(sv_text_from(token, strlen("Bearer ")));
  }
  bool is_word = token.length > 0;
  for (size_t i = 0; i < token.length; ++i) {
    is_word = is_word && (unsigned char)token.data[i] > ' ' && (unsigned char)token.data[i] < 0x7F;
  }
  settings->token = sv_arena_copy(arena, token).data;
  return is_word || SV_FAIL(error, SV_BAD_INPUT,
                            "the token (--neo4j-token or NEO4J_TOKEN) must be one word of "
                            "printable ASCII, without spaces or line breaks");
}

static bool set_credentials(SvNeo4jSettings* settings, const SvNeo4jOptions* options,
                            const SvUrl* url, SvArena* arena, SvError* error) {
  const char* username = is_given(options->username) ? options->username : url->username.data;
  const char* password = is_given(options->password) ? options->password : url->password.data;
  if (is_given(options->token) && (options->prefers_token || !is_given(password))) {
    return set_token(settings, options->token, arena, error);
  }
  if (is_given(username) || is_given(password)) {
    settings->username = is_given(username) ? copy(username, arena) : "neo4j";
    settings->password = copy(password, arena);
  }
  return true;
}

const SvNeo4jSettings* sv_neo4j_settings(const SvNeo4jOptions* options, SvArena* arena,
                                         SvError* error) {
  SvUrl url;
  if (!parse_endpoint(is_given(options->endpoint) ? options->endpoint : "http://localhost:7474",
                      arena, &url, error)) {
    return NULL;
  }
  if (is_given(options->ca_file) && access(options->ca_file, R_OK) != 0) {
    sv_error_set(error, SV_BAD_INPUT, "cannot read the certificates in %s: %s", options->ca_file,
                 strerror(errno));
    return NULL;
  }

  // People also paste the address of Neo4j Browser.
  SvText       path  = without_suffix(url.path, SV_TEXT("/"));
  const SvText named = take_database(&path, arena);
  path = without_suffix(without_suffix(path, SV_TEXT("/browser/preview")), SV_TEXT("/browser"));

  SvNeo4jSettings* settings = SV_NEW(arena, SvNeo4jSettings);
  settings->server = sv_arena_format(arena, "%s://%s%s%s%.*s", url.scheme.data, url.host.data,
                                     url.port.length ? ":" : "", url.port.data, SV_TEXT_ARGS(path))
                         .data;
  settings->database = named.length                  ? named.data
                       : is_given(options->database) ? copy(options->database, arena)
                                                     : NULL;
  settings->ca_file  = is_given(options->ca_file) ? copy(options->ca_file, arena) : NULL;
  settings->bolt     = is_bolt(url.scheme) ? bolt_settings(&url, arena) : NULL;
  settings->patience = options->patience > 0 ? options->patience : DEFAULT_PATIENCE;
  return set_credentials(settings, options, &url, arena, error) ? settings : NULL;
}

const char* sv_neo4j_url(const SvNeo4jSettings* settings, const char* database, SvArena* arena) {
  SvBuffer url = {0};
  sv_buffer_format(&url, "%s/db/", settings->server);
  sv_url_add_safe(&url, sv_text(database));
  sv_buffer_add_string(&url, "/query/v2");
  return sv_buffer_finish(&url, arena).data;
}
