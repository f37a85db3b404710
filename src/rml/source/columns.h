// Finds the column that a reference names.
#ifndef SV_RML_SOURCE_COLUMNS_H
#define SV_RML_SOURCE_COLUMNS_H

#include "rml/source/source.h"

/// The names of a table's columns, ready to be looked up.
typedef struct {
  SvTextList names;
  SvTextMap* exact;
  SvTextMap* loose;
  SvArena*   arena;
} SvRmlColumns;

/// The answer of sv_rml_find_column() if several columns fit equally well.
#define SV_RML_AMBIGUOUS (SV_NOT_FOUND - 1)

/// `names` must outlive the result.
SvRmlColumns sv_rml_columns(SvTextList names, SvArena* arena);

/// The index of the column called `name`, SV_RML_AMBIGUOUS or SV_NOT_FOUND. Unless it
/// `must_be_exact`, a name that no column has may differ in letter case and spaces, or have a space
/// for an underscore.
size_t sv_rml_find_column(const SvRmlColumns* columns, SvText name, bool must_be_exact);

/// sv_rml_find_column() for a reference to `table`. Fails unless there is one such column.
bool sv_rml_require_column(const SvRmlColumns* columns, SvRmlReference reference,
                           bool must_be_exact, SvText table, size_t* index, SvError* error);

#endif
