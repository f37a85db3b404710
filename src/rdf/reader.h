// Reads Turtle, TriG, N-Triples, N-Quads and RDF/XML, one statement at a time.
#ifndef SV_RDF_READER_H
#define SV_RDF_READER_H

#include "rdf/term.h"
#include "util/error.h"

typedef enum {
  SV_READ_DETECT, ///< By the file's extension or, if that says nothing, by its content
  SV_READ_TURTLE,
  SV_READ_TRIG,
  SV_READ_NTRIPLES,
  SV_READ_NQUADS,
  SV_READ_RDFXML,
} SvReadFormat;

/// A triple in a graph, and where it was written. Its terms are valid only during the callback.
typedef struct {
  SvTriple      triple;
  const SvTerm* graph;  ///< NULL for the default graph
  size_t        line;   ///< Where the predicate stands (in a collection, the item), from 1
  size_t        column; ///< In characters, from 1; 0 if unknown
} SvQuad;

/// How to read, and where the statements go.
typedef struct {
  SvReadFormat format;
  SvSyntax     syntax;
  SvText       base; ///< If empty, a file's own IRI; a text then has none

  /// Documents read with different scopes share no blank node. `_:x` is labelled `x` in scope 0
  /// and `_2_x` in scope 2; nodes without a label get one that starts with `_` too.
  unsigned scope;

  /// Returns false to stop the reading. If it sets an SV_BAD_INPUT `error` without a place, the
  /// statement's is added; if it sets none, the reading ends as SV_CANCELLED.
  bool (*on_statement)(void* context, const SvQuad* statement, SvError* error);
  void (*on_prefix)(void* context, SvPrefix prefix); ///< May be NULL; the texts are borrowed
  void (*on_base)(void* context, SvText iri);        ///< Likewise, for each base that is declared
  void* context;
} SvReadOptions;

/// Reads the file at `path` ("-" for standard input) as util/input.h describes, in memory that does
/// not grow with the file. Returns whether all was read.
bool sv_rdf_read_file(const char* path, const SvReadOptions* options, SvError* error);

/// Reads `text`. Messages call it `name`.
bool sv_rdf_read_text(SvText text, SvText name, const SvReadOptions* options, SvError* error);

#endif
