// XPath's regular expressions, run by PCRE2 within limits.
#ifndef SV_SPARQL_EXPR_REGEX_H
#define SV_SPARQL_EXPR_REGEX_H

#include "util/watch.h"

typedef struct SvRegex      SvRegex;
typedef struct SvRegexCache SvRegexCache;

/// The expressions that one query compiled last. It is released with `arena`.
SvRegexCache* sv_regex_cache_new(SvWatch* watch, SvArena* arena);

/// The compiled expression, which is valid until the next call for this cache. One that is past
/// our limits has a problem, and is also a failure in `error`.
SvRegex* sv_regex_get(SvRegexCache* cache, SvText pattern, SvText flags, SvError* error);

/// What is wrong with the pattern or the flags, or NULL if the expression may be used.
const char* sv_regex_problem(const SvRegex* regex);

/// Searches `subject` from byte `start`, which is 0 or the end of the last match in it. Gives false
/// if there is no match, and if the search is past a limit, which is then in `error`.
bool sv_regex_search(SvRegex* regex, SvText subject, size_t start, SvError* error);

/// The number of groups in the pattern.
size_t sv_regex_group_count(const SvRegex* regex);

/// What a group took of `subject` in the last match; group 0 is the whole match.
SvText sv_regex_group(const SvRegex* regex, SvText subject, size_t group);

#endif
