// Parses an XML file, without reading any other file or the network.
#ifndef SV_RML_SOURCE_XML_DOCUMENT_H
#define SV_RML_SOURCE_XML_DOCUMENT_H

#include "rml/source/source.h"

#include <libxml/tree.h>

typedef struct {
  xmlDoc*      tree;
  SvPrefixList prefixes; ///< Those that it declares, each as it is declared first
} SvRmlXmlDocument;

/// The document of `source`, which is parsed once for all of its iterators. On failure, returns
/// NULL.
///
/// XPath 1.0 has no default namespace, while Morph-KGC lets a name without a prefix match the
/// document's. So elements leave a default namespace for which the mapping declares no prefix.
const SvRmlXmlDocument* sv_rml_xml_document(const SvRmlSource* source, SvRmlSources* sources,
                                            SvError* error);

#endif
