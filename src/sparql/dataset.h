// The graphs that queries run over.
#ifndef SV_SPARQL_DATASET_H
#define SV_SPARQL_DATASET_H

#include "rdf/graph.h"
#include "sparql/source.h"

typedef struct {
  const SvTerm* name; ///< An IRI, or a blank node of a file
  SvSource*     source;
} SvNamedGraph;

/// A default graph and named ones. To put another source beside loaded files, copy the structure
/// and replace `default_graph`.
typedef struct {
  SvSource*             default_graph;
  SV_LIST(SvNamedGraph) named;
} SvDataset;

/// A file of RDF, in the format that its name says.
typedef struct {
  const char* path;
  SvText      graph; ///< The IRI of the graph for its triples; empty for the default graph
} SvDataFile;

typedef SV_LIST(SvDataFile) SvDataFileList;

/// An indexed graph as a source. It keeps no state, so any number of threads may share it.
SvSource* sv_memory_source_new(const SvGraph* graph, SvArena* arena);

/// Reads files into graphs in memory, which any number of threads may then query. Quads go to the
/// graphs that they name, and the blank nodes of different files stay apart. NULL on failure.
const SvDataset* sv_dataset_load(const SvDataFileList* files, SvSyntax syntax, SvWatch* watch,
                                 SvArena* arena, SvError* error);

#endif
