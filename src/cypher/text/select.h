// A read statement whose rows can be sent in several ways.
//
// Neo4j's cost is more for each row than for each value, so many rows travel packed: a packed
// row is a count and a list of up to SV_SLICE_ROWS rows, each a list of its columns.
#ifndef SV_CYPHER_TEXT_SELECT_H
#define SV_CYPHER_TEXT_SELECT_H

#include "cypher/text/tree.h"

enum {
  SV_SLICE_ROWS     = 250,    ///< Rows in one packed row, of which Neo4j holds 1,000 at a time
  SV_FEW_ROWS       = 100,    ///< So few rows are not worth packing
  SV_SOME_ROWS      = 1000,   ///< So many take no time that a user would notice
  SV_COLLECTED_ROWS = 100000, ///< The most rows that packing alone may pile up in Neo4j's heap
};

typedef struct {
  const SvCypher* value;
  const SvCypher* name;
} SvColumn;

typedef struct {
  const SvCypher*   check; ///< Is false, or gives up if a doubt came true; may be NULL
  SvCypherList      clauses;
  SV_LIST(SvColumn) columns;

  /// A node variable by which the rows can be computed in parts, or NULL. `anchor_clauses` find
  /// each node that it may be bound to once.
  const SvCypher* anchor;
  SvCypherList    anchor_clauses;

  uint64_t most_rows; ///< UINT64_MAX if that is not known
  bool     held;      ///< Neo4j holds the rows in any case, to sort or to group them
  double   likely_rows;
  unsigned doubts; ///< Each SvDoubt (cypher/plan/doubts.h) for which it may be withdrawn
} SvSelect;

typedef enum {
  SV_PACK_NONE, ///< A row for each row

  /// All rows are collected and then sliced; the count is that of the rows from this slice on. Past
  /// SV_COLLECTED_ROWS rows that are not `held`, one row with a larger count is all that comes.
  SV_PACK_WHOLE,

  /// The same for SV_SLICE_ROWS anchors at a time, without a limit. The anchors are taken in the
  /// order of their ids, and a third column has the id of the last one of that part.
  SV_PACK_BY_ANCHOR,
} SvPacking;

SvStatement sv_select_statement(const SvSelect* select, SvPacking packing, SvArena* arena);

/// The select without the rows of the anchors whose ids are `last` or less. It is for SV_PACK_NONE.
SvSelect sv_select_after(const SvSelect* select, int64_t last, SvArena* arena);

/// Whether SV_PACK_WHOLE limits the rows that it collects.
bool sv_select_may_overflow(const SvSelect* select);

#endif
