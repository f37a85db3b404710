// A read-only connection to SQLite or PostgreSQL, which sees one state of the data throughout.
#ifndef SV_RML_SOURCE_DATABASE_H
#define SV_RML_SOURCE_DATABASE_H

#include "rml/source/source.h"

typedef struct SvRmlDatabase SvRmlDatabase;

/// It runs one query at a time.
struct SvRmlDatabase {
  /// Whether there is a table or view with this quoted name.
  bool (*has_table)(SvRmlDatabase* database, const char* name);

  /// Appends the names of a query's columns, without running it. Fails unless it is one query.
  bool (*describe)(SvRmlDatabase* database, const char* query, SvTextList* names, SvArena* arena,
                   SvError* error);

  bool (*start)(SvRmlDatabase* database, const char* query, SvError* error);

  /// Adds rows with these `columns` of the query to an empty batch, or none at the end.
  bool (*fetch)(SvRmlDatabase* database, const size_t* columns, size_t count, SvRmlBatch* batch,
                SvError* error);
};

/// The connections are closed with `arena`. On failure, these return NULL. Of `watch` they ask only
/// whether the work is cancelled, which stops a query that takes long to give a row.
SvRmlDatabase* sv_rml_open_sqlite(const char* path, SvWatch* watch, SvArena* arena, SvError* error);
SvRmlDatabase* sv_rml_open_postgresql(SvRmlLogin login, SvWatch* watch, SvArena* arena,
                                      SvError* error);

/// The value of a floating-point number, whose text is copied to `arena`.
SvRmlValue sv_rml_real_value(double number, SvArena* arena);

/// The value that `text` is in a column of `datatype`, a date or a time or both, in XSD's
/// canonical form. If it is no such value, such as PostgreSQL's `infinity`, it is plain text.
SvRmlValue sv_rml_moment_value(SvText text, SvDatatype datatype, SvArena* arena);

#endif
