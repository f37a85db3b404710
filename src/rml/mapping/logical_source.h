// Reads logical sources from a mapping's statements.
#ifndef SV_RML_MAPPING_LOGICAL_SOURCE_H
#define SV_RML_MAPPING_LOGICAL_SOURCE_H

#include "rml/mapping/nodes.h"

/// Reads the value of `edge`, an rml:logicalSource or rr:logicalTable, into the zeroed `source`.
void sv_rml_read_source(SvRmlNodes* nodes, const SvRmlEdge* edge, SvRmlSource* source);

/// Whether `path` ends in a dot and `extension`, in any letter case and before any `.gz`.
bool sv_rml_has_extension(SvText path, const char* extension);

#endif
