// Reads RDF/XML ahead of raptor, to make up for what raptor 2.0.15 gets wrong without a word.
//
// raptor leaves out an external entity, takes quadratic time on deep nesting, accepts an IRI such
// as "a b", and drops the language of a property that is written as an attribute. The scout refuses
// the first three, and notes those languages.
#ifndef SV_RDF_READ_XML_SCOUT_H
#define SV_RDF_READ_XML_SCOUT_H

#include "rdf/term.h"
#include "util/error.h"

typedef struct SvXmlScout SvXmlScout;

/// A scout for the document called `name`, which reports to `error`.
SvXmlScout* sv_xml_scout_new(SvText name, SvError* error);

/// Reads the next part of the document, before raptor does.
void sv_xml_scout_read(SvXmlScout* scout, SvText part);

/// Removes from `*part`, which the scout has read, the piece that raptor is to read next. A piece
/// ends within each tag whose attributes have a language, so that no earlier literal is given it.
SvText sv_xml_scout_next_piece(SvXmlScout* scout, SvText* part);

/// The language of an attribute in the current piece that gives `property` this `value`, or the
/// empty text. Each is given once, and is valid until the next part is read.
SvText sv_xml_scout_language(SvXmlScout* scout, SvText property, SvText value);

void sv_xml_scout_free(SvXmlScout* scout);

#endif
