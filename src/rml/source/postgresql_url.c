#include "rml/source/postgresql_url.h"

#include "util/url.h"

/// JDBC's parameters in libpq's terms. The first row that fits applies. Those that both know, such
/// as `user`, `sslmode` and `options`, need no row.
static const struct {
  const char* name;
  const char* value;     ///< NULL for any
  const char* new_name;  ///< NULL for one that changes nothing about a read-only libpq session
  const char* new_value; ///< NULL to keep it
} translations[] = {
    {"ApplicationName", NULL, "application_name", NULL},
    {"channelBinding", NULL, "channel_binding", NULL},
    {"connectTimeout", NULL, "connect_timeout", NULL},
    {"gssEncMode", NULL, "gssencmode", NULL},
    {"kerberosServerName", NULL, "krbsrvname", NULL},
    {"loginTimeout", NULL, "connect_timeout", NULL},
    {"ssl", "true", "sslmode", "require"},
    {"ssl", "", "sslmode", "require"},
    {"ssl", "false", NULL, NULL},
    {"sslfactory", "org.postgresql.ssl.NonValidatingFactory", NULL, NULL},
    {"targetServerType", "any", "target_session_attrs", "any"},
    {"targetServerType", "primary", "target_session_attrs", "read-write"},
    {"targetServerType", "master", "target_session_attrs", "read-write"},
    {"targetServerType", "secondary", "target_session_attrs", "read-only"},
    {"targetServerType", "preferSecondary", "target_session_attrs", "prefer-standby"},
    {"tcpKeepAlive", "true", "keepalives", "1"},
    {"tcpKeepAlive", "false", "keepalives", "0"},
    {"assumeMinServerVersion", NULL, NULL, NULL},
    {"binaryTransfer", NULL, NULL, NULL},
    {"defaultRowFetchSize", NULL, NULL, NULL},
    {"loggerLevel", NULL, NULL, NULL},
    {"prepareThreshold", NULL, NULL, NULL},
    {"readOnly", NULL, NULL, NULL},
    {"reWriteBatchedInserts", NULL, NULL, NULL},
    {"stringtype", NULL, NULL, NULL},
};

/// Both parts are decoded.
typedef struct {
  SvText name;
  SvText value;
} Parameter;

static bool has(SvText text, const char* part) {
  return sv_text_find(text, sv_text(part)) != SV_NOT_FOUND;
}

static bool fail_malformed(SvError* error) {
  sv_error_set(error, SV_BAD_INPUT, "the database's URL is malformed");
  sv_error_hint(error, "write postgresql://USER:PASSWORD@HOST:PORT/NAME, with any @ / ? & or %% in "
                       "the password percent-encoded");
  return false;
}

/// Whether each `%` starts an escape, and none is that of NUL.
static bool has_sound_escapes(SvText text) {
  for (size_t i = 0; i < text.length; ++i) {
    if (text.data[i] == '%' && (i + 2 >= text.length || sv_hex_value(text.data[i + 1]) < 0 ||
                                sv_hex_value(text.data[i + 2]) < 0)) {
      return false;
    }
  }
  return !has(text, "%00");
}

/// Whether each port of `hosts`, such as `a:5432,[::1]:5433,b`, is a number.
static bool has_numeric_ports(SvText hosts) {
  bool in_port    = false;
  bool in_address = false;
  for (size_t i = 0; i < hosts.length; ++i) {
    const char c = hosts.data[i];
    if (in_port && c != ',' && !sv_is_digit(c)) {
      return false;
    }
    in_address = c == '[' || (in_address && c != ']');
    in_port    = c != ',' && (in_port || (c == ':' && !in_address));
  }
  return true;
}

/// Whether no `@` can be the end of a password that has a bare `@`, `/` or `?`. `rest` is what
/// stands between the `://` and the `?`.
static bool has_plain_login(SvText rest, SvText query) {
  SvText hosts = sv_take_until(&rest, '/');
  if (has(hosts, "@")) {
    sv_take_until(&hosts, '@');
  }
  return !has(hosts, "@") && !has(rest, "@") && (!has(query, "@") || has_numeric_ports(hosts));
}

/// Gives `parameter` its name and value in libpq. False if it is to be left out.
static bool translate(Parameter* parameter) {
  for (size_t i = 0; i < SV_COUNT(translations); ++i) {
    const char* value     = translations[i].value;
    const char* new_value = translations[i].new_value;
    if (sv_text_is(parameter->name, translations[i].name) &&
        (!value || sv_text_equals_caseless(parameter->value, sv_text(value)))) {
      *parameter = (Parameter){sv_text(translations[i].new_name),
                               new_value ? sv_text(new_value) : parameter->value};
      return translations[i].new_name != NULL;
    }
  }
  return true;
}

static SvText encode(Parameter parameter, SvArena* arena) {
  SvBuffer text = {0};
  sv_url_add_safe(&text, parameter.name);
  sv_buffer_add_char(&text, '=');
  sv_url_add_safe(&text, parameter.value);
  return sv_buffer_finish(&text, arena);
}

/// Refuses the parameter at `position`, from 1. `name` is empty if it must not be shown.
static bool fail_parameter(SvText name, size_t position, SvError* error) {
  if (name.length) {
    sv_error_set(error, SV_BAD_INPUT,
                 "the parameter \"%.*s\" of the database's URL is not supported",
                 SV_TEXT_ARGS(name));
  } else {
    sv_error_set(error, SV_BAD_INPUT, "parameter %zu of the database's URL is not supported",
                 position);
  }
  sv_error_hint(error, "leave it out or use one of libpq's; if it is a part of the password, "
                       "percent-encode each ? and & in that");
  return false;
}

/// Adds the parameters of `query` to the URL in `result`.
static bool add_parameters(SvText query, bool is_jdbc, bool (*parses)(const char* url),
                           SvRmlPostgresqlUrl* result, SvArena* arena, SvError* error) {
  // In JDBC, `sslmode` overrides `ssl` wherever it stands.
  const bool skips_ssl     = is_jdbc && has(query, "sslmode=");
  bool       may_be_secret = has(query, "@");
  for (size_t position = 1; query.length; ++position) {
    SvText       written   = sv_take_until(&query, '&');
    const bool   has_value = has(written, "=");
    const SvText name      = sv_url_decode(sv_take_until(&written, '='), is_jdbc, arena);
    Parameter    parameter = {name, sv_url_decode(written, is_jdbc, arena)};
    if (!has_value && !sv_text_is(name, "ssl")) {
      return fail_malformed(error);
    }
    if (sv_text_is(name, "currentSchema")) {
      result->search_path = parameter.value;
    } else if (!(skips_ssl && sv_text_is(name, "ssl")) && translate(&parameter)) {
      result->url =
          sv_arena_format(arena, "%s%c%s", result->url.data, has(result->url, "?") ? '&' : '?',
                          encode(parameter, arena).data);
      if (!parses(result->url.data)) {
        return fail_parameter(may_be_secret ? SV_TEXT("") : name, position, error);
      }
    }
    may_be_secret = may_be_secret || sv_text_ends_with(name, SV_TEXT("password"));
  }
  return true;
}

bool sv_rml_postgresql_url(SvText              address, bool (*parses)(const char* url),
                           SvRmlPostgresqlUrl* result, SvArena* arena, SvError* error) {
  SvText       query = sv_text_from(address, sv_text_find(address, SV_TEXT("://")) + strlen("://"));
  const SvText rest  = sv_take_until(&query, '?');
  *result = (SvRmlPostgresqlUrl){.url = sv_arena_concat(arena, SV_TEXT("postgresql://"), rest)};
  if (!has_plain_login(rest, query) || !has_sound_escapes(query) || !parses(result->url.data)) {
    return fail_malformed(error);
  }
  return add_parameters(query, sv_text_starts_with(address, SV_TEXT("jdbc:")), parses, result,
                        arena, error);
}
