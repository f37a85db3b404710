// Reads SQLite. A value's type is its own, refined by the type that its column was declared with.
#include "rml/source/database.h"

#include "rdf/xsd/double.h"
#include "util/ascii.h"
#include "util/library.h"
#include "util/unicode.h"

#include <math.h>
#include <sqlite3.h>

// clang-format off
#define SYMBOLS(X)                                                                               \
  X(sqlite3_busy_timeout) X(sqlite3_close) X(sqlite3_column_blob) X(sqlite3_column_bytes)        \
  X(sqlite3_column_count) X(sqlite3_column_decltype) X(sqlite3_column_double)                    \
  X(sqlite3_column_name) X(sqlite3_column_text) X(sqlite3_column_type) X(sqlite3_errcode)        \
  X(sqlite3_errmsg) X(sqlite3_exec) X(sqlite3_finalize) X(sqlite3_open_v2) X(sqlite3_prepare_v2) \
  X(sqlite3_progress_handler) X(sqlite3_step) X(sqlite3_stmt_readonly)
// clang-format on

SV_PRIVATE_LIBRARY(SYMBOLS, SV_LIBSQLITE3_FILE, "an SQLite source")

enum { BUSY_MILLISECONDS = 10000, STEPS_BETWEEN_CHECKS = 100000 };

typedef struct {
  SvRmlDatabase database;
  sqlite3*      connection;
  sqlite3_stmt* running; ///< NULL after its last row
} Sqlite;

/// What a declared type means, by the first of these words that is in it.
static const struct {
  const char* word;
  SvDatatype  datatype;
} declared_types[] = {
    {"BOOL", SV_XSD_BOOLEAN},        {"DEC", SV_XSD_DECIMAL},        {"NUMERIC", SV_XSD_DECIMAL},
    {"TIMESTAMP", SV_XSD_DATE_TIME}, {"DATETIME", SV_XSD_DATE_TIME}, {"DATE", SV_XSD_DATE},
    {"TIME", SV_XSD_TIME},
};

static void close_sqlite(void* object) {
  Sqlite* sqlite = object;
  lib.sqlite3_finalize(sqlite->running);
  lib.sqlite3_close(sqlite->connection);
}

static int is_cancelled(void* context) {
  const SvWatch* watch = context;
  return watch->is_cancelled && watch->is_cancelled(watch->context);
}

static bool fail(const Sqlite* sqlite, SvError* error) {
  const int code = lib.sqlite3_errcode(sqlite->connection);
  if (code == SQLITE_INTERRUPT) {
    return SV_FAIL(error, SV_CANCELLED, "interrupted");
  }
  const bool is_ours = code == SQLITE_ERROR || code == SQLITE_NOTADB || code == SQLITE_CANTOPEN ||
                       code == SQLITE_CORRUPT;
  return SV_FAIL(error, is_ours ? SV_BAD_INPUT : SV_FAILED, "SQLite: %s",
                 lib.sqlite3_errmsg(sqlite->connection));
}

static bool prepare(Sqlite* sqlite, const char* query, sqlite3_stmt** statement, SvError* error) {
  const char*   rest = NULL;
  sqlite3_stmt* next = NULL;
  if (lib.sqlite3_prepare_v2(sqlite->connection, query, -1, statement, &rest) != SQLITE_OK) {
    return fail(sqlite, error);
  }
  const bool is_alone =
      lib.sqlite3_prepare_v2(sqlite->connection, rest, -1, &next, NULL) == SQLITE_OK && !next;
  lib.sqlite3_finalize(next);
  return (is_alone && lib.sqlite3_stmt_readonly(*statement) &&
          lib.sqlite3_column_count(*statement)) ||
         SV_FAIL(error, SV_BAD_INPUT, "the query must be one statement that only reads rows");
}

/// The length of the comment, string or quoted name that `sql` starts with, or else 1. A doubled
/// quote ends one such token and starts the next.
static size_t token_length(const char* sql) {
  static const char* const delimiters[][2] = {{"--", "\n"}, {"/*", "*/"}, {"'", "'"},
                                              {"\"", "\""}, {"`", "`"},   {"[", "]"}};
  for (size_t i = 0; i < SV_COUNT(delimiters); ++i) {
    const size_t opening = strlen(delimiters[i][0]);
    if (strncmp(sql, delimiters[i][0], opening) == 0) {
      const char* end = strstr(sql + opening, delimiters[i][1]);
      return end ? (size_t)(end - sql) + strlen(delimiters[i][1]) : strlen(sql);
    }
  }
  return 1;
}

/// `query` with backticks around each name that it has in double quotes.
static SvText with_backticks(const char* query, SvArena* arena) {
  SvBuffer out = {0};
  for (size_t length = 0; *query; query += length) {
    length = token_length(query);
    if (*query != '"') {
      sv_buffer_add(&out, (SvText){query, length});
      continue;
    }
    sv_buffer_add_string(&out, " `");
    for (size_t i = 1; i < length; ++i) {
      if (i + 1 == length && query[length] == '"') {
        length += token_length(query + length);
        sv_buffer_add_char(&out, query[i++]);
      } else if (i + 1 < length) {
        sv_buffer_add(&out, query[i] == '`' ? SV_TEXT("``") : (SvText){query + i, 1});
      }
    }
    sv_buffer_add_string(&out, "` ");
  }
  return sv_buffer_finish(&out, arena);
}

/// SQLite reads a name in double quotes as a string if no column has it, but never one in
/// backticks. SQLITE_DBCONFIG_DQS_DML would end that too, but would break each stored view that
/// relies on it.
static bool check_quoted_names(Sqlite* sqlite, const char* query, SvArena* arena, SvError* error) {
  sqlite3_stmt* statement = NULL;
  const bool    ok        = prepare(sqlite, with_backticks(query, arena).data, &statement, error);
  lib.sqlite3_finalize(statement);
  if (!ok && error->status == SV_BAD_INPUT) {
    sv_error_hint(error, "double quotes name a column; write a string in single quotes");
  }
  return ok;
}

static bool has_table(SvRmlDatabase* database, const char* name) {
  SvBuffer      query     = {0};
  sqlite3_stmt* statement = NULL;
  sv_buffer_format(&query, "SELECT 1 FROM %s", name);
  const int code = lib.sqlite3_prepare_v2(((Sqlite*)database)->connection, query.data,
                                          (int)query.length, &statement, NULL);
  lib.sqlite3_finalize(statement);
  sv_buffer_free(&query);
  return code == SQLITE_OK;
}

static bool describe(SvRmlDatabase* database, const char* query, SvTextList* names, SvArena* arena,
                     SvError* error) {
  sqlite3_stmt* statement = NULL;
  const bool    ok        = prepare((Sqlite*)database, query, &statement, error);
  for (int i = 0; ok && i < lib.sqlite3_column_count(statement); ++i) {
    SV_APPEND(arena, names, sv_arena_copy(arena, sv_text(lib.sqlite3_column_name(statement, i))));
  }
  lib.sqlite3_finalize(statement);
  return ok && check_quoted_names((Sqlite*)database, query, arena, error);
}

static bool start(SvRmlDatabase* database, const char* query, SvError* error) {
  Sqlite* sqlite = (Sqlite*)database;
  return prepare(sqlite, query, &sqlite->running, error);
}

static SvDatatype declared_datatype(sqlite3_stmt* statement, int column) {
  const char* declared = lib.sqlite3_column_decltype(statement, column);
  for (size_t i = 0; declared && i < SV_COUNT(declared_types); ++i) {
    if (strcasestr(declared, declared_types[i].word)) {
      return declared_types[i].datatype;
    }
  }
  return SV_XSD_STRING;
}

static SvRmlValue bytes_value(const unsigned char* bytes, size_t count, SvArena* arena) {
  char* hex = sv_arena_take(arena, 2 * count);
  for (size_t i = 0; i < count; ++i) {
    hex[2 * i]     = sv_hex_digit(bytes[i] >> 4U);
    hex[2 * i + 1] = sv_hex_digit(bytes[i]);
  }
  return (SvRmlValue){{hex, 2 * count}, .kind = SV_RML_BYTES};
}

/// The value of an integer or a text, which SQLite gives as `text`.
static SvRmlValue spelled_value(SvText text, bool is_integer, SvDatatype declared, SvArena* arena) {
  if (declared == SV_XSD_BOOLEAN) {
    const bool is_true = sv_text_is(text, "1") || sv_text_equals_caseless(text, SV_TEXT("true"));
    if (is_true || sv_text_is(text, "0") || sv_text_equals_caseless(text, SV_TEXT("false"))) {
      return (SvRmlValue){sv_text(is_true ? "true" : "false"), .datatype = SV_XSD_BOOLEAN};
    }
  }
  if (is_integer) {
    return (SvRmlValue){sv_arena_copy(arena, text),
                        .datatype = declared == SV_XSD_DECIMAL ? SV_XSD_DECIMAL : SV_XSD_INTEGER};
  }
  if (declared == SV_XSD_DATE_TIME || declared == SV_XSD_DATE || declared == SV_XSD_TIME) {
    return sv_rml_moment_value(text, declared, arena);
  }
  return (SvRmlValue){.text = sv_arena_copy(arena, text)};
}

/// SQLite stores a DECIMAL as a double. This gives it with the fewest digits that read back as that
/// double, and without an exponent, however small or large it is.
static SvRmlValue decimal_value(double number, SvArena* arena) {
  const SvScientific shortest = sv_double_shortest(fabs(number), false);
  SvDigits           space;
  const SvText       digits = sv_text_of_integer(shortest.digits, &space);
  const int          point  = (int)digits.length + shortest.exponent; // Digits before the point

  SvBuffer text = {0};
  sv_buffer_add_string(&text, number < 0 ? "-" : "");
  for (int i = point > 0 ? 0 : point - 1; i < point || i < (int)digits.length; ++i) {
    sv_buffer_add_string(&text, i == point ? "." : "");
    sv_buffer_add(&text,
                  i >= 0 && i < (int)digits.length ? (SvText){digits.data + i, 1} : SV_TEXT("0"));
  }
  return (SvRmlValue){sv_buffer_finish(&text, arena), .datatype = SV_XSD_DECIMAL};
}

static bool read_value(sqlite3_stmt* statement, int column, SvDatatype declared, SvRmlValue* value,
                       SvArena* arena, SvError* error) {
  const int type = lib.sqlite3_column_type(statement, column);
  if (type == SQLITE_FLOAT) {
    const double number = lib.sqlite3_column_double(statement, column);
    *value = declared == SV_XSD_DECIMAL && isfinite(number) ? decimal_value(number, arena)
                                                            : sv_rml_real_value(number, arena);
    return true;
  }
  const void*  data = type == SQLITE_BLOB ? lib.sqlite3_column_blob(statement, column)
                                          : lib.sqlite3_column_text(statement, column);
  const SvText text = {data, (size_t)lib.sqlite3_column_bytes(statement, column)};
  *value            = type == SQLITE_BLOB ? bytes_value(data, text.length, arena)
                                          : spelled_value(text, type == SQLITE_INTEGER, declared, arena);
  return type != SQLITE_TEXT || sv_utf8_is_valid(text) ||
         SV_FAIL(error, SV_BAD_INPUT, "the column \"%s\" holds text that is not UTF-8",
                 lib.sqlite3_column_name(statement, column));
}

static bool fetch(SvRmlDatabase* database, const size_t* columns, size_t count, SvRmlBatch* batch,
                  SvError* error) {
  Sqlite*     sqlite   = (Sqlite*)database;
  SvDatatype* declared = SV_NEW_ARRAY(&batch->arena, SvDatatype, count);
  for (size_t i = 0; sqlite->running && i < count; ++i) {
    declared[i] = declared_datatype(sqlite->running, (int)columns[i]);
  }
  while (sqlite->running && batch->rows.count < SV_RML_BATCH_ROWS) {
    const int code = lib.sqlite3_step(sqlite->running);
    if (code != SQLITE_ROW) {
      const bool ok = code == SQLITE_DONE || fail(sqlite, error);
      lib.sqlite3_finalize(sqlite->running);
      sqlite->running = NULL;
      return ok;
    }
    SvRmlValue* values = sv_rml_add_flat_row(batch, count, 0);
    for (size_t i = 0; i < count; ++i) {
      if (!read_value(sqlite->running, (int)columns[i], declared[i], &values[i], &batch->arena,
                      error)) {
        return false;
      }
    }
  }
  return true;
}

SvRmlDatabase* sv_rml_open_sqlite(const char* path, SvWatch* watch, SvArena* arena,
                                  SvError* error) {
  if (!load_library(error)) {
    return NULL;
  }
  Sqlite* sqlite   = SV_NEW(arena, Sqlite);
  sqlite->database = (SvRmlDatabase){has_table, describe, start, fetch};
  sv_arena_own(arena, close_sqlite, sqlite);
  if (lib.sqlite3_open_v2(path, &sqlite->connection, SQLITE_OPEN_READONLY | SQLITE_OPEN_NOMUTEX,
                          NULL) != SQLITE_OK ||
      lib.sqlite3_busy_timeout(sqlite->connection, BUSY_MILLISECONDS) != SQLITE_OK ||
      lib.sqlite3_exec(sqlite->connection, "BEGIN; SELECT count(*) FROM sqlite_master", NULL, NULL,
                       NULL) != SQLITE_OK) {
    fail(sqlite, error);
    sv_error_place(error, sv_text(path), 0, 0);
    return NULL;
  }
  lib.sqlite3_progress_handler(sqlite->connection, STEPS_BETWEEN_CHECKS, is_cancelled, watch);
  return &sqlite->database;
}
