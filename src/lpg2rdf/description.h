// A configuration file as resources with fields, each of which knows where it was written.
#ifndef SV_LPG2RDF_DESCRIPTION_H
#define SV_LPG2RDF_DESCRIPTION_H

#include "lpg2rdf/vocabulary.h"
#include "rdf/term.h"
#include "util/table.h"

/// A value of a field.
typedef struct {
  SvField              field;
  const SvTerm*        value;
  const SvConfigClass* type; ///< For SV_FIELD_TYPE
  size_t               line;
  size_t               column;
} SvEntry;

/// The subject of at least one entry.
typedef struct {
  const SvTerm*    term;
  SV_LIST(SvEntry) entries;
  SvFields         fields; ///< Those of its entries, without the type

  // The reader's notes.
  unsigned read_as; ///< A bit for each SvConfigPart that it was read as
  bool     is_open; ///< Its components are being read
} SvResource;

typedef struct {
  SvText               file;
  SvText               source;
  SV_LIST(SvResource*) resources; ///< In the order of the file
  SvTable              by_term;
  SvPrefixList         prefixes;
  SvArena*             arena;
} SvDescription;

/// Reads the RDF file at `path` into `arena`. Fails, with NULL, on a misspelt term too.
SvDescription* sv_description_read(const char* path, SvArena* arena, SvError* error);

/// What the file says of `term`, or NULL if that is nothing.
SvResource* sv_description_find(const SvDescription* description, const SvTerm* term);

/// The first entry of `resource` for `field`, or NULL.
const SvEntry* sv_resource_entry(const SvResource* resource, SvField field);

/// Adds the place of `entry` to a failure. Returns false.
bool sv_description_locate(const SvDescription* description, const SvEntry* entry, SvError* error);

/// Fails at the place of `entry`.
bool sv_description_fail(const SvDescription* description, const SvEntry* entry, SvError* error,
                         const char* format, ...) __attribute__((format(printf, 4, 5)));

typedef SV_LIST(const SvEntry*) SvEntryList;

/// Whether `term` is a list, perhaps an empty one.
bool sv_description_is_list(const SvDescription* description, const SvTerm* term);

/// Appends the `rdf:first` entries of the list that is the value of `entry`. Fails unless that is
/// a list with an end.
bool sv_description_list(const SvDescription* description, const SvEntry* entry, SvEntryList* items,
                         SvError* error);

#endif
