// Rows from any kind of logical source, a batch at a time.
#ifndef SV_RML_SOURCE_SOURCE_H
#define SV_RML_SOURCE_SOURCE_H

#include "rml/json/value.h"
#include "rml/mapping/mapping.h"
#include "util/table.h"

/// The most rows that a reader puts in a batch, unless it goes by bytes.
enum { SV_RML_BATCH_ROWS = 2048 };

/// A column's name, a JSONPath or an XPath.
typedef struct {
  SvText     text;  ///< Followed by a NUL
  SvRmlPlace place; ///< Of its first use
} SvRmlReference;

/// A logical source, with all that the triples maps over it ask of its rows.
typedef struct {
  size_t                  number; ///< From 0
  const SvRmlSource*      source;
  SV_LIST(SvRmlReference) references;
} SvRmlFeed;

typedef enum {
  SV_RML_TEXT,      ///< Its text is all there is to it
  SV_RML_SQL_REAL,  ///< R2RML writes it as `1.5E0`; its text is `1.5`, as other sources have it
  SV_RML_BYTES,     ///< An xsd:hexBinary
  SV_RML_COMPOSITE, ///< An array or an object, which no term stands for; its text says which
} SvRmlValueKind;

typedef struct {
  SvText  text;     ///< Empty for a null
  uint8_t datatype; ///< Its natural SvDatatype
  uint8_t kind;     ///< An SvRmlValueKind
} SvRmlValue;

/// What a reference gives for a row.
typedef struct {
  const SvRmlValue* items;
  size_t            count;
} SvRmlValues;

typedef struct {
  SvRmlValues*  values; ///< For each reference of the feed
  size_t        line;   ///< Where it starts in its file; 0 for a database
  const SvJson* nested; ///< The record, if dotted references pass through arrays of it (unfold.h)
} SvRmlRow;

/// Rows that stay valid while others are read, so that threads can work on several batches.
typedef struct {
  SV_LIST(SvRmlRow) rows;
  SvArena           arena;
} SvRmlBatch;

/// One reading of a feed. Any thread may use it, but only one at a time.
typedef struct SvRmlReader SvRmlReader;

struct SvRmlReader {
  /// Adds some rows to an empty batch, or none at the end.
  bool (*read)(SvRmlReader* reader, SvRmlBatch* batch, SvError* error);

  /// Tells what was noticed while the rows were read. May be NULL.
  void (*report)(SvRmlReader* reader, SvWatch* watch);
};

/// What the readers of one run share.
typedef struct {
  SvText     database;  ///< A file or a URL, in place of those in the mapping; may be empty
  SvText     encoding;  ///< Of the files for which the mapping gives none; may be empty
  bool       keeps_nan; ///< `nan` is a value in all tables
  SvTextMap* opened;    ///< Databases and parsed documents, which several feeds may share
  SvArena*   arena;     ///< Owns those
} SvRmlSources;

/// Opens `feed` and checks its references, as far as that needs no rows. What it assumes about a
/// file goes to `watch`. The reader is closed with `arena`. On failure, returns NULL.
SvRmlReader* sv_rml_open(const SvRmlFeed* feed, SvRmlSources* sources, SvWatch* watch,
                         SvArena* arena, SvError* error);

/// The file, the table or the query, for messages.
SvText sv_rml_source_name(const SvRmlSource* source, SvArena* arena);

/// Appends a row, none of whose `count` references has a value yet.
SvRmlRow* sv_rml_add_row(SvRmlBatch* batch, size_t count, size_t line);

/// Appends a row with one value for each of `count` references, and returns those to be filled in.
SvRmlValue* sv_rml_add_flat_row(SvRmlBatch* batch, size_t count, size_t line);

/// Warns that the iterator of `feed` selected nothing or, if there were `rows`, of each reference
/// that is not `matched`. In a document, that is the only sign of a mistyped name.
void sv_rml_warn_of_unmatched(const SvRmlFeed* feed, size_t rows, const bool* matched,
                              SvWatch* watch);

#endif
