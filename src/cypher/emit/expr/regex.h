// The regular expressions that Neo4j, which has Java's, reads as we do.
#ifndef SV_CYPHER_EMIT_EXPR_REGEX_H
#define SV_CYPHER_EMIT_EXPR_REGEX_H

#include "util/arena.h"

/// Whether a pattern of a configuration means the same to PCRE2 and to Java.
bool sv_regex_is_portable(SvText pattern);

typedef enum {
  SV_REGEX_EXACT,
  SV_REGEX_CASELESS,
  SV_REGEX_WIDER, ///< It may match more: `\d` and `\w` take all characters beyond ASCII
} SvRegexReading;

/// A Java pattern that matches a whole string just if XPath's `pattern` is found in it. Empty if
/// `pattern` is outside the part of the syntax that they share, or might take long to match: Neo4j
/// has no limit on a match.
SvText sv_regex_to_java(SvText pattern, SvRegexReading reading, SvArena* arena);

#endif
