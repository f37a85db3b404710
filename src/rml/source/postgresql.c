// Reads PostgreSQL through a cursor, in one read-only transaction.
#include "rml/source/database.h"

#ifdef SV_HAVE_POSTGRESQL

#include "rdf/xsd/double.h"
#include "rml/source/postgresql_url.h"
#include "util/ascii.h"
#include "util/library.h"

#include <ctype.h>
#include <libpq-fe.h>
#include <poll.h>

// clang-format off
#define SYMBOLS(X)                                                                            \
  X(PQcancel) X(PQclear) X(PQconnectdbParams) X(PQconninfoFree) X(PQconninfoParse)            \
  X(PQconsumeInput) X(PQdescribePortal) X(PQerrorMessage) X(PQexec) X(PQfinish) X(PQfname)    \
  X(PQfreeCancel) X(PQftype) X(PQgetCancel) X(PQgetResult) X(PQgetisnull) X(PQgetlength)      \
  X(PQgetvalue) X(PQisBusy) X(PQnfields) X(PQntuples) X(PQresultErrorField) X(PQresultStatus) \
  X(PQsendQueryParams) X(PQsetNoticeProcessor) X(PQsocket) X(PQstatus)
// clang-format on

SV_PRIVATE_LIBRARY(SYMBOLS, SV_LIBPQ_FILE, "a PostgreSQL source")

/// Besides one snapshot, this fixes the forms of values, and the order of rows between two
/// readings.
#define SESSION                                                                              \
  "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;"                                         \
  "SET LOCAL DateStyle = ISO; SET LOCAL TimeZone = UTC; SET LOCAL IntervalStyle = iso_8601;" \
  "SET LOCAL bytea_output = hex; SET LOCAL extra_float_digits = 3;"                          \
  "SET LOCAL synchronize_seqscans = off; SET LOCAL cursor_tuple_fraction = 1"

/// The built-in types' numbers, which never change.
enum {
  BOOL        = 16,
  BYTEA       = 17,
  INT8        = 20,
  INT2        = 21,
  INT4        = 23,
  FLOAT4      = 700,
  FLOAT8      = 701,
  DATE        = 1082,
  TIME        = 1083,
  TIMESTAMP   = 1114,
  TIMESTAMPTZ = 1184,
  TIMETZ      = 1266,
  NUMERIC     = 1700,
};

enum { MILLISECONDS_BETWEEN_CHECKS = 100 };

typedef struct {
  SvRmlDatabase  database;
  PGconn*        connection;
  const SvWatch* watch;
} Postgres;

static void disconnect(void* connection) {
  lib.PQfinish(connection);
}

static void free_result(void* result) {
  lib.PQclear(result);
}

static void ignore_notice(void* context, const char* message) {
  (void)context;
  (void)message;
}

/// Hands `result` to `arena` and returns it, or NULL if it is a failure.
static PGresult* check(const Postgres* postgres, PGresult* result, SvArena* arena, SvError* error) {
  sv_arena_own(arena, free_result, result);
  if (lib.PQresultStatus(result) == PGRES_COMMAND_OK ||
      lib.PQresultStatus(result) == PGRES_TUPLES_OK) {
    return result;
  }
  const char*  primary = lib.PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);
  const char*  hint    = lib.PQresultErrorField(result, PG_DIAG_MESSAGE_HINT);
  const SvText message =
      sv_text_trim(sv_text(primary ? primary : lib.PQerrorMessage(postgres->connection)));
  const SvText state = sv_text(lib.PQresultErrorField(result, PG_DIAG_SQLSTATE));
  const bool   is_their =
      !state.length || state.data[0] == '5' || lib.PQstatus(postgres->connection) != CONNECTION_OK;
  sv_error_set(error, is_their ? SV_UNAVAILABLE : SV_BAD_INPUT, "PostgreSQL: %.*s",
               SV_TEXT_ARGS(message));
  if (hint) {
    sv_error_hint(error, "%s", hint);
  }
  return NULL;
}

/// Waits for the result of what was sent. If the work is cancelled, stops the server's as well.
static bool await(const Postgres* postgres, SvError* error) {
  const SvWatch* watch  = postgres->watch;
  struct pollfd  socket = {.fd = lib.PQsocket(postgres->connection), .events = POLLIN};
  while (lib.PQconsumeInput(postgres->connection) && lib.PQisBusy(postgres->connection)) {
    if (watch->is_cancelled && watch->is_cancelled(watch->context)) {
      char      ignored[256];
      PGcancel* request = lib.PQgetCancel(postgres->connection);
      lib.PQcancel(request, ignored, sizeof(ignored));
      lib.PQfreeCancel(request);
      return SV_FAIL(error, SV_CANCELLED, "interrupted");
    }
    poll(&socket, 1, MILLISECONDS_BETWEEN_CHECKS);
  }
  return true;
}

/// Runs one statement. The extended protocol refuses a second one.
static PGresult* run(const Postgres* postgres, const char* statement, const char* parameter,
                     SvArena* arena, SvError* error) {
  lib.PQsendQueryParams(postgres->connection, statement, parameter != NULL, NULL, &parameter, NULL,
                        NULL, 0);
  if (!await(postgres, error)) {
    return NULL;
  }
  PGresult* result = lib.PQgetResult(postgres->connection);
  for (PGresult* further = NULL; (further = lib.PQgetResult(postgres->connection));) {
    lib.PQclear(further);
  }
  return check(postgres, result, arena, error);
}

static bool has_table(SvRmlDatabase* database, const char* name) {
  SvArena         arena   = {0};
  SvError         ignored = {0};
  const PGresult* result =
      run((Postgres*)database, "SELECT to_regclass($1)", name, &arena, &ignored);
  const bool found = result && !lib.PQgetisnull(result, 0, 0);
  sv_error_clear(&ignored);
  sv_arena_free(&arena);
  return found;
}

/// Only a query can be a cursor's, so no other statement is ever run.
static bool start(SvRmlDatabase* database, const char* query, SvError* error) {
  SvArena      arena = {0};
  const SvText declaration =
      sv_arena_format(&arena, "DECLARE starview NO SCROLL CURSOR FOR %s", query);
  const bool ok = run((Postgres*)database, declaration.data, NULL, &arena, error);
  sv_arena_free(&arena);
  return ok;
}

static bool describe(SvRmlDatabase* database, const char* query, SvTextList* names, SvArena* arena,
                     SvError* error) {
  const Postgres* postgres = (Postgres*)database;
  const PGresult* result =
      start(database, query, error)
          ? check(postgres, lib.PQdescribePortal(postgres->connection, "starview"), arena, error)
          : NULL;
  for (int i = 0; result && i < lib.PQnfields(result); ++i) {
    SV_APPEND(arena, names, sv_text(lib.PQfname(result, i)));
  }
  return result && run(postgres, "CLOSE starview", NULL, arena, error);
}

static SvRmlValue decimal_value(SvText text) {
  if (!sv_is_digit(text.data[text.length - 1])) {
    return (SvRmlValue){.text = text}; // NaN or Infinity
  }
  if (memchr(text.data, '.', text.length)) {
    while (text.data[text.length - 1] == '0') {
      --text.length;
    }
    text.length -= text.data[text.length - 1] == '.';
  }
  return (SvRmlValue){text, .datatype = SV_XSD_DECIMAL};
}

static SvRmlValue real_value(SvText text, SvArena* arena) {
  double number = 0;
  if (sv_text_ends_with(text, SV_TEXT("Infinity"))) {
    text = sv_text(text.data[0] == '-' ? "-INF" : "INF");
  }
  return sv_double_parse(text, &number) ? sv_rml_real_value(number, arena)
                                        : (SvRmlValue){.text = text};
}

static SvRmlValue value_of(char* data, size_t length, Oid type, SvArena* arena) {
  const SvText text = {data, length};
  switch (length ? type : InvalidOid) {
  case BOOL:
    return (SvRmlValue){sv_text(data[0] == 't' ? "true" : "false"), .datatype = SV_XSD_BOOLEAN};
  case INT2:
  case INT4:
  case INT8:
    return (SvRmlValue){text, .datatype = SV_XSD_INTEGER};
  case NUMERIC:
    return decimal_value(text);
  case FLOAT4:
  case FLOAT8:
    return real_value(text, arena);
  case DATE:
    return sv_rml_moment_value(text, SV_XSD_DATE, arena);
  case TIME:
  case TIMETZ:
    return sv_rml_moment_value(text, SV_XSD_TIME, arena);
  case TIMESTAMP:
  case TIMESTAMPTZ:
    return sv_rml_moment_value(text, SV_XSD_DATE_TIME, arena);
  case BYTEA:
    for (size_t i = 0; i < length; ++i) {
      data[i] = (char)toupper((unsigned char)data[i]);
    }
    return (SvRmlValue){sv_text_from(text, length < 2 ? length : 2), .kind = SV_RML_BYTES};
  default:
    return (SvRmlValue){.text = text};
  }
}

static bool fetch(SvRmlDatabase* database, const size_t* columns, size_t count, SvRmlBatch* batch,
                  SvError* error) {
  const Postgres* postgres = (Postgres*)database;
  SvArena*        arena    = &batch->arena;
  const SvText    request  = sv_arena_format(arena, "FETCH %d FROM starview", SV_RML_BATCH_ROWS);
  const PGresult* result   = run(postgres, request.data, NULL, arena, error);
  for (int row = 0; result && row < lib.PQntuples(result); ++row) {
    SvRmlValue* values = sv_rml_add_flat_row(batch, count, 0);
    for (size_t i = 0; i < count; ++i) {
      const int column = (int)columns[i];
      values[i]        = value_of(lib.PQgetvalue(result, row, column),
                                  (size_t)lib.PQgetlength(result, row, column),
                                  lib.PQftype(result, column), arena);
    }
  }
  return result && (batch->rows.count || run(postgres, "CLOSE starview", NULL, arena, error));
}

static bool parses(const char* url) {
  PQconninfoOption* options = lib.PQconninfoParse(url, NULL);
  const bool        parsed  = options != NULL;
  lib.PQconninfoFree(options);
  return parsed;
}

static bool begin_session(const Postgres* postgres, SvText search_path, SvArena* arena,
                          SvError* error) {
  return check(postgres, lib.PQexec(postgres->connection, SESSION), arena, error) &&
         (!search_path.length || run(postgres, "SELECT set_config('search_path', $1, true)",
                                     search_path.data, arena, error));
}

SvRmlDatabase* sv_rml_open_postgresql(SvRmlLogin login, SvWatch* watch, SvArena* arena,
                                      SvError* error) {
  SvRmlPostgresqlUrl address = {0};
  if (!load_library(error) ||
      !sv_rml_postgresql_url(login.address, parses, &address, arena, error)) {
    return NULL;
  }
  // The URL overrides the keys before it.
  const char* const keys[]   = {"connect_timeout", "fallback_application_name", "user", "password",
                                "dbname",          "client_encoding",           NULL};
  const char* const values[] = {
      "10", "starview", login.user.data, login.password.data, address.url.data, "UTF8", NULL};

  Postgres* postgres = SV_NEW(arena, Postgres);
  *postgres          = (Postgres){
               {has_table, describe, start, fetch}, lib.PQconnectdbParams(keys, values, 1), watch};
  sv_arena_own(arena, disconnect, postgres->connection);
  if (lib.PQstatus(postgres->connection) != CONNECTION_OK) {
    const char* message = lib.PQerrorMessage(postgres->connection);
    sv_error_set(error, SV_UNAVAILABLE, "PostgreSQL: %.*s", (int)strcspn(message, "\n"), message);
    return NULL;
  }
  lib.PQsetNoticeProcessor(postgres->connection, ignore_notice, NULL);
  return begin_session(postgres, address.search_path, arena, error) ? &postgres->database : NULL;
}

#else

SvRmlDatabase* sv_rml_open_postgresql(SvRmlLogin login, SvWatch* watch, SvArena* arena,
                                      SvError* error) {
  (void)login;
  (void)watch;
  (void)arena;
  sv_error_set(error, SV_BAD_INPUT, "this starview was built without PostgreSQL");
  sv_error_hint(error, "install libpq (Debian: libpq-dev) and build it again");
  return NULL;
}

#endif
