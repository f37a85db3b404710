// Reads term maps from a mapping's statements.
#ifndef SV_RML_MAPPING_TERM_MAP_H
#define SV_RML_MAPPING_TERM_MAP_H

#include "rml/mapping/nodes.h"

/// What a term map is for, which decides its properties and the terms that it may give.
typedef enum {
  SV_ROLE_SUBJECT,
  SV_ROLE_PREDICATE,
  SV_ROLE_OBJECT,
  SV_ROLE_GRAPH,
  SV_ROLE_DATATYPE,
  SV_ROLE_LANGUAGE,
  SV_ROLE_CHILD,
  SV_ROLE_PARENT,
} SvRmlRole;

/// Appends the term maps that `owner` has in `role`, written in full or by their shortcut.
void sv_rml_read_term_maps(SvRmlNodes* nodes, SvRmlNode* owner, SvRmlRole role,
                           SvRmlTermMapList* maps);

/// The term map that `owner` has in `role`, or NULL. A second one is a failure.
const SvRmlTermMap* sv_rml_read_term_map(SvRmlNodes* nodes, SvRmlNode* owner, SvRmlRole role);

/// A term map that always gives `term`.
const SvRmlTermMap* sv_rml_constant_map(SvTerm term, SvRmlPlace place, SvArena* arena);

#endif
