// Reads a table or a query as a stream.
#include "rml/source/columns.h"
#include "rml/source/database.h"
#include "rml/source/files.h"
#include "rml/source/readers.h"
#include "util/csv.h"

#include <ctype.h>

typedef struct {
  SvRmlReader      reader;
  const SvRmlFeed* feed;
  SvRmlDatabase*   database;
  SvText           query;
  size_t*          columns; ///< For each reference, its column of the query
  bool             has_started;
} SqlReader;

/// Connects to a path, or to a URL as libpq, SQLAlchemy or JDBC write it. `place` has no document
/// for an address that was given to the run.
static SvRmlDatabase* connect_to(SvRmlLogin login, SvRmlPlace place, SvWatch* watch, SvArena* arena,
                                 SvError* error) {
  SvText address = sv_arena_copy(arena, login.address);
  SvText path    = sv_rml_sqlite_path(address);
  if (path.length || sv_text_find(address, SV_TEXT("://")) == SV_NOT_FOUND) {
    if (sv_text_find(address, SV_TEXT("password=")) != SV_NOT_FOUND) {
      sv_error_set(error, SV_BAD_INPUT, "a PostgreSQL database is given as a postgresql:// URL");
      return NULL;
    }
    const bool found =
        !place.document || sv_rml_find_file(&path, place, false, watch, arena, error);
    return found ? sv_rml_open_sqlite(path.data, watch, arena, error) : NULL;
  }
  const SvText jdbc   = SV_TEXT("jdbc:");
  address             = sv_text_from(address, sv_text_starts_with(address, jdbc) ? jdbc.length : 0);
  const size_t end    = sv_text_find(address, SV_TEXT("://"));
  const size_t driver = sv_text_find(address, SV_TEXT("+"));
  const SvText scheme = sv_text_slice(address, 0, driver < end ? driver : end);
  if (!sv_text_is(scheme, "postgresql") && !sv_text_is(scheme, "postgres")) {
    (void)SV_RML_FAIL(error, place, "%.*s databases are not supported", SV_TEXT_ARGS(scheme));
    sv_error_hint(error, "--db takes an SQLite file or a postgresql:// URL");
    return NULL;
  }
  return sv_rml_open_postgresql(login, watch, arena, error);
}

static SvRmlDatabase* database_for(const SvRmlSource* source, SvRmlSources* sources, SvWatch* watch,
                                   SvError* error) {
  const bool       is_given = sources->database.length > 0;
  const SvRmlLogin login    = is_given ? (SvRmlLogin){.address = sources->database} : source->login;
  if (!login.address.length) {
    (void)SV_RML_FAIL(error, source->place, "the mapping reads a database, but none is given");
    sv_error_hint(error, "add --db FILE for SQLite, or --db postgresql://USER@HOST/NAME; SQL over "
                         "CSV files is not supported");
    return NULL;
  }
  const SvText   key = sv_arena_format(sources->arena, "sql %.*s %.*s", SV_TEXT_ARGS(login.user),
                                       SV_TEXT_ARGS(login.address));
  SvRmlDatabase* database = (SvRmlDatabase*)sv_text_map_get(sources->opened, key);
  if (!database) {
    database =
        connect_to(login, is_given ? (SvRmlPlace){0} : source->place, watch, sources->arena, error);
    sv_text_map_put(sources->opened, key, database);
  }
  return database;
}

/// Takes a delimited identifier off the start of `text`, if there is one, and gives what it names.
static bool take_delimited(SvText* text, SvText* name, SvArena* arena) {
  if (!sv_text_starts_with(*text, SV_TEXT("\""))) {
    return false;
  }
  char*  data   = sv_arena_take(arena, text->length);
  size_t length = 0;
  for (size_t i = 1; i < text->length; data[length++] = text->data[i++]) {
    if (text->data[i] == '"' && (++i == text->length || text->data[i] != '"')) {
      *name = (SvText){data, length};
      *text = sv_text_from(*text, i);
      return true;
    }
  }
  return false;
}

static int as_written(int c) {
  return c;
}

/// `table` with each of its parts in quotes, which keeps it from being read as SQL. `fold` changes
/// the letters of those that had none.
static SvText quote_table(SvText table, int (*fold)(int), SvArena* arena) {
  SvBuffer quoted = {0};
  for (bool more = true; more;) {
    SvText name = {0};
    SvText rest = table;
    if (!take_delimited(&rest, &name, arena) || (rest.length && rest.data[0] != '.')) {
      const size_t dot  = sv_text_find(table, SV_TEXT("."));
      char*        data = (char*)sv_arena_copy(arena, table).data;
      name              = (SvText){data, dot == SV_NOT_FOUND ? table.length : dot};
      rest              = sv_text_from(table, name.length);
      for (size_t i = 0; i < name.length; ++i) {
        data[i] = (char)fold((unsigned char)data[i]);
      }
    }
    more = rest.length > 0;
    sv_csv_add_quoted(&quoted, name); // SQL quotes a name as CSV quotes a field
    sv_buffer_add_string(&quoted, more ? "." : "");
    table = sv_text_from(rest, more);
  }
  return sv_buffer_finish(&quoted, arena);
}

/// The quoted name of a table. One without quotes is tried as written, as Morph-KGC has it, and
/// then in the letter cases that PostgreSQL and standard SQL give it.
static SvText find_table(SvRmlDatabase* database, SvText table, SvArena* arena) {
  int (*const folds[])(int) = {as_written, tolower, toupper};
  for (size_t i = 0; i < SV_COUNT(folds); ++i) {
    const SvText name = quote_table(table, folds[i], arena);
    if (database->has_table(database, name.data)) {
      return name;
    }
  }
  return quote_table(table, as_written, arena);
}

static bool bind_columns(SqlReader* sql, const SvRmlColumns* columns, SvArena* arena,
                         SvError* error) {
  const SvRmlSource* source = sql->feed->source;
  const SvText       table  = sv_rml_source_name(source, arena);
  for (size_t i = 0; i < columns->names.count; ++i) {
    // No two columns of a query may have one name (R2RML, section 5.2), unless they were given
    // none.
    const SvRmlReference own   = {columns->names.items[i], source->place};
    size_t               index = 0;
    if (!sv_text_is(own.text, "?column?") &&
        !sv_rml_require_column(columns, own, true, table, &index, error)) {
      return false;
    }
  }
  for (size_t i = 0; i < sql->feed->references.count; ++i) {
    SvRmlReference reference    = sql->feed->references.items[i];
    SvText         rest         = reference.text;
    SvText         name         = {0};
    const bool     is_delimited = take_delimited(&rest, &name, arena) && !rest.length;
    reference.text              = is_delimited ? name : reference.text;
    if (!sv_rml_require_column(columns, reference, is_delimited, table, &sql->columns[i], error)) {
      return false;
    }
  }
  return true;
}

/// Makes the query of a table fetch only the columns that are referred to.
static void narrow(SqlReader* sql, SvText table, const SvTextList* names, SvArena* arena) {
  SvBuffer query = {0};
  sv_buffer_add_string(&query, sql->feed->references.count ? "SELECT " : "SELECT 1");
  for (size_t i = 0; i < sql->feed->references.count; ++i) {
    sv_buffer_add_string(&query, i ? ", " : "");
    sv_csv_add_quoted(&query, names->items[sql->columns[i]]);
    sql->columns[i] = i;
  }
  sv_buffer_format(&query, " FROM %s", table.data);
  sql->query = sv_buffer_finish(&query, arena);
}

static bool read_sql(SvRmlReader* reader, SvRmlBatch* batch, SvError* error) {
  SqlReader*     sql      = (SqlReader*)reader;
  SvRmlDatabase* database = sql->database;
  sql->has_started        = sql->has_started || database->start(database, sql->query.data, error);
  if (sql->has_started &&
      database->fetch(database, sql->columns, sql->feed->references.count, batch, error)) {
    return true;
  }
  if (error->status != SV_CANCELLED) {
    sv_rml_locate(error, sql->feed->source->place);
  }
  return false;
}

SvRmlReader* sv_rml_open_sql(const SvRmlFeed* feed, SvRmlSources* sources, SvWatch* watch,
                             SvArena* arena, SvError* error) {
  const SvRmlSource* source   = feed->source;
  SvRmlDatabase*     database = database_for(source, sources, watch, error);
  if (!database) {
    return NULL;
  }
  const SvText table =
      source->table.length ? find_table(database, source->table, arena) : SV_TEXT("");
  SqlReader* sql = SV_NEW(arena, SqlReader);
  *sql           = (SqlReader){
                .reader   = {.read = read_sql},
                .feed     = feed,
                .database = database,
                .query =
          table.length ? sv_arena_concat(arena, SV_TEXT("SELECT * FROM "), table) : source->query,
                .columns = SV_NEW_ARRAY(arena, size_t, feed->references.count),
  };
  SvTextList names = {0};
  if (!database->describe(database, sql->query.data, &names, arena, error)) {
    sv_rml_locate(error, source->place);
    return NULL;
  }
  const SvRmlColumns columns = sv_rml_columns(names, arena);
  if (!bind_columns(sql, &columns, arena, error)) {
    return NULL;
  }
  if (table.length) {
    narrow(sql, table, &names, arena);
  }
  return &sql->reader;
}
