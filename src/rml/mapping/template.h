// String templates such as `http://example.org/{id}` (R2RML, section 7.3).
#ifndef SV_RML_MAPPING_TEMPLATE_H
#define SV_RML_MAPPING_TEMPLATE_H

#include "util/error.h"

/// Fixed text, or what stood between a pair of braces. Escapes are undone in both.
typedef struct {
  SvText text;
  bool   is_reference;
} SvRmlPart;

typedef SV_LIST(SvRmlPart) SvRmlTemplate;

/// Splits `text` into its parts. A failure has no place.
bool sv_rml_template_parse(SvText text, SvRmlTemplate* parts, SvArena* arena, SvError* error);

#endif
