// The total order of ORDER BY, MIN and MAX (SPARQL 1.1, section 15.1).
//
// Unbound comes first, then blank nodes, IRIs, literals and triples. Literals are ranked by type,
// as Cypher ranks them: all others, each kind of date and time, durations, strings, booleans,
// numbers and NaN. Within a rank the order agrees with `<` wherever that is true, and equal values
// (1 and 1.0) are tied.
#ifndef SV_SPARQL_EXPR_ORDER_H
#define SV_SPARQL_EXPR_ORDER_H

#include "rdf/term.h"
#include "rdf/xsd/decimal.h"

/// A term with its value read, so that sorting parses it once.
typedef struct {
  const SvTerm* term; ///< Borrowed; NULL if unbound. May be replaced by a copy
  int           rank;
  bool          inexact; ///< A number that `magnitude` may not tell from its neighbours
  union {
    double magnitude; ///< Of a number
    SvWide position;  ///< Of a boolean, a date, a time or a duration
  };
} SvSortKey;

SvSortKey sv_sort_key(const SvTerm* term);

/// Negative if `a` comes first, positive if `b` does, and 0 for a tie.
int sv_sort_key_compare(const SvSortKey* a, const SvSortKey* b);

/// sv_sort_key_compare() for terms that are compared once. Either may be NULL.
int sv_term_order(const SvTerm* a, const SvTerm* b);

#endif
