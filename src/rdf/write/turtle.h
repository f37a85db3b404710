// Turtle, written as the triples come.
#ifndef SV_RDF_WRITE_TURTLE_H
#define SV_RDF_WRITE_TURTLE_H

#include "rdf/writer.h"

typedef struct SvTurtleWriter SvTurtleWriter;

/// Declares the prefixes in `out`. See SvGraphWriter for all three functions.
SvTurtleWriter* sv_turtle_writer_new(SvSyntax syntax, const SvPrefixList* prefixes, SvBuffer* out,
                                     SvArena* arena);

void sv_turtle_writer_add(SvTurtleWriter* writer, const SvTriple* triple);
void sv_turtle_writer_finish(SvTurtleWriter* writer);

#endif
