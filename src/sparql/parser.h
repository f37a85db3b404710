// Turns the text of a query into algebra.
#ifndef SV_SPARQL_PARSER_H
#define SV_SPARQL_PARSER_H

#include "sparql/algebra.h"
#include "util/watch.h"

/// The longest query, in bytes.
#define SV_MAX_QUERY_SIZE ((size_t)16 << 20U)

/// The most bytes that a parsed query may take. Prefixes, `;` and `,` let a short text stand for a
/// long one.
#define SV_MAX_PARSED_SIZE ((size_t)256 << 20U)

/// The greatest depth of operators and expressions in a parsed query. The nesting of quoted triples
/// and of paths is bounded too, so code that walks the tree may recurse.
#define SV_MAX_QUERY_DEPTH 1000

/// How deep parentheses may nest in a property path.
#define SV_MAX_PATH_NESTING 100

/// The most triple patterns in a query's graph patterns, with the quoted ones and the links of
/// paths. Templates and VALUES do not count.
#define SV_MAX_QUERY_PATTERNS 100000

/// What a query is read with. `{0}` is SPARQL-star with no base, no prefixes and no warnings.
typedef struct {
  SvText       file; ///< What messages call the text; may be empty
  SvText       base; ///< If empty and the query has no BASE, a relative IRI is an error
  SvSyntax     syntax;
  SvPrefixList prefixes; ///< Usable without a declaration; the query's own hide them
  SvWatch*     watch;    ///< Is told the warnings, and stops a parse past its limits; may be NULL
} SvParseOptions;

/// Parses a query into `arena`; the result borrows nothing from `text` or `options`.
/// On failure, returns NULL and says where and why in `error`, as SV_BAD_INPUT. That includes an
/// update, which is refused because the view is read-only.
SvQuery* sv_parse_query(SvText text, const SvParseOptions* options, SvArena* arena, SvError* error);

#endif
