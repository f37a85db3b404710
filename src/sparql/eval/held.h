// One side of a join in memory, searched for the solutions that are compatible with a row.
//
// Either side may leave a shared variable unbound. So solutions are grouped by which of them they
// bind, and a group is hashed by the ones that the row in hand binds too.
#ifndef SV_SPARQL_EVAL_HELD_H
#define SV_SPARQL_EVAL_HELD_H

#include "sparql/tuples.h"

typedef struct SvHeldRow   SvHeldRow;
typedef struct SvHeldLink  SvHeldLink;
typedef struct SvHeldIndex SvHeldIndex;

struct SvHeldRow {
  SvHeldRow*    next;    ///< In its group
  bool          matched; ///< The user's
  const SvTerm* cells[];
};

/// An entry of the list of solutions that is the value of a tuple in an index.
struct SvHeldLink {
  SvHeldLink* next;
  SvHeldRow*  row;
};

/// The solutions that bind the same shared variables.
typedef struct {
  SvVariableList bound;
  SvHeldRow*     first;
  SvHeldRow*     last;
  SvHeldIndex*   indexes;
} SvHeldGroup;

typedef struct {
  SvArena*              arena;
  SvVariableList        columns; ///< The variables that are kept
  SvVariableList        shared;  ///< Those of them that the other side may bind
  SV_LIST(SvHeldGroup*) groups;
  size_t                count;
  SvVariableList        found; ///< Room for a subset of `shared`
  const SvTerm**        row;   ///< Room for a row
} SvHeld;

/// An empty table for rows of `width` variables.
SvHeld* sv_held_new(SvVariableList columns, SvVariableList shared, size_t width, SvArena* arena);

/// Copies a solution. All are added before any is searched.
void sv_held_add(SvHeld* held, SvRow row);

/// The distinct values of `keys`, which `group` binds, each with the SvHeldLink list of its rows.
SvTuples* sv_held_index(SvHeld* held, SvHeldGroup* group, const SvVariableList* keys);

/// The tuple of an index whose value lists the rows of `group` that are compatible with `row`, or
/// NULL. With `must_overlap`, as for MINUS, they must also bind a variable that `row` binds.
SvTuple* sv_held_match(SvHeld* held, SvHeldGroup* group, SvRow row, bool must_overlap);

#endif
