// Unicode's full case mappings, which depend on no language (The Unicode Standard, section 3.13).
#ifndef SV_SPARQL_EXPR_CASING_H
#define SV_SPARQL_EXPR_CASING_H

#include "util/buffer.h"

/// Appends `text` in upper case, in which `ß` is `SS`.
void sv_add_upper_case(SvBuffer* out, SvText text);

/// Appends `text` in lower case, in which a `Σ` that ends a word is `ς`.
void sv_add_lower_case(SvBuffer* out, SvText text);

#endif
