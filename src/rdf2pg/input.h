// The RDF files of a load, in memory.
#ifndef SV_RDF2PG_INPUT_H
#define SV_RDF2PG_INPUT_H

#include "rdf2pg/losses.h"
#include "sparql/dataset.h"

typedef struct {
  SvGraph*          graph;    ///< The triples of all files and all their graphs
  SvDataset         dataset;  ///< `graph` as the default graph, and the named ones if they are kept
  SvPrefixList      prefixes; ///< As the files declare them
  SV_LIST(uint64_t) digests;  ///< Of each file's statements
} SvPgInput;

/// Reads the files at `paths`. Named graphs are counted in `losses`, or kept if that is NULL.
const SvPgInput* sv_pg_input_read(const char* const* paths, size_t count, SvSyntax syntax,
                                  SvLosses* losses, SvWatch* watch, SvArena* arena, SvError* error);

/// What stands in place of an IRI for a blank node: `_:`, the digest of its file, `-` and its
/// label. So it is the same whenever that file is loaded, and differs from those of all other
/// files.
///
/// Databases hold these texts, so the way that they are made must never change.
SvText sv_pg_blank_iri(const SvPgInput* input, const SvTerm* blank, SvArena* arena);

#endif
