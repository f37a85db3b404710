// Rewrites a regular expression from XPath's dialect (XPath Functions 3.1, section 5.6) to PCRE2's.
//
// What XPath lacks but other SPARQL engines allow is let through: `\b`, `\B`, `\A`, `\z`, `\xHH`,
// lookaround and flags such as `(?i)` at the start.
#ifndef SV_SPARQL_EXPR_REGEX_SYNTAX_H
#define SV_SPARQL_EXPR_REGEX_SYNTAX_H

#include "util/error.h"

/// The one problem that is our limit, and not the pattern's mistake.
extern const char sv_regex_too_large[];

/// Appends the pattern with its flags as one group. Returns NULL, or else what is wrong with them.
/// `error` is set only if a library is missing.
const char* sv_regex_translate(SvText pattern, SvText flags, SvBuffer* out, SvError* error);

#endif
