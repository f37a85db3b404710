// From RDF files to a property graph that is ready to be written.
#ifndef SV_RDF2PG_LOAD_H
#define SV_RDF2PG_LOAD_H

#include "lpg2rdf/config.h"
#include "rdf2pg/store.h"

typedef struct {
  const char* const* files;
  size_t             file_count;
  const char* const* rule_folders;
  size_t             rule_folder_count; ///< If 0, the default rules apply
  SvSyntax           syntax;
  const SvConfig*    earlier; ///< Whose names to keep; may be NULL
  bool               lossy;   ///< Go on without what a property graph cannot hold
  SvWatch*           watch;
} SvLoadOptions;

/// Reads the files and maps them. Fails, with notices of each kind, if data would be lost.
SvPg* sv_load_map(const SvLoadOptions* options, SvArena* arena, SvError* error);

/// Finishes the graph for the database of `store`, or for files if that is NULL. It then says what
/// is to be written. Fails as above if its values clash with those that the database has.
bool sv_load_fit(SvPg* graph, const SvPgStore* store, const SvLoadOptions* options, SvError* error);

#endif
