// Reads what a CSVW table says about its file (Metadata Vocabulary for Tabular Data, section 5.9).
#ifndef SV_RML_MAPPING_DIALECT_H
#define SV_RML_MAPPING_DIALECT_H

#include "rml/mapping/nodes.h"

/// Reads the dialect and the column names of `table`, if it has any, into `source`.
void sv_rml_read_dialect(SvRmlNodes* nodes, SvRmlNode* table, SvRmlSource* source);

/// Appends a text that is the same only for equal dialects.
void sv_rml_describe_dialect(const SvRmlDialect* dialect, SvBuffer* out);

#endif
