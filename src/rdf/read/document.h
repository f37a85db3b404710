// What the readers of all formats share: labelling blank nodes, and handing statements over.
#ifndef SV_RDF_READ_DOCUMENT_H
#define SV_RDF_READ_DOCUMENT_H

#include "rdf/reader.h"
#include "util/input.h"

/// A document that is being read.
typedef struct {
  SvReadOptions options; ///< With the format and the base decided
  SvText        name;
  SvText        start;       ///< The first bytes
  SvInput*      input;       ///< The rest; may be NULL
  size_t        blank_count; ///< Of the nodes without a label so far
  SvBuffer      label;       ///< Room to make a label
  SvError*      error;
} SvDocument;

/// The blank node with `label` in the document, or a new one if `label` is empty.
const SvTerm* sv_document_blank(SvDocument* document, SvText label, SvArena* arena);

/// Gives `statement` to the caller. If the caller stops the reading, the document has failed.
void sv_document_emit(SvDocument* document, const SvQuad* statement);

void sv_document_declare_prefix(SvDocument* document, SvPrefix prefix);
void sv_document_declare_base(SvDocument* document, SvText iri);

/// Reads Turtle, TriG, N-Triples or N-Quads.
void sv_read_turtle(SvDocument* document);

void sv_read_rdfxml(SvDocument* document);

#endif
