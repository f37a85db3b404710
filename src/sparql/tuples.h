// Solutions that are kept: sets of tuples, and the copying between tuples and rows.
#ifndef SV_SPARQL_TUPLES_H
#define SV_SPARQL_TUPLES_H

#include "sparql/algebra.h"

typedef struct SvTuple SvTuple;

/// The terms that a row has for some variables.
struct SvTuple {
  SvTuple*      next;  ///< In the order of arrival
  void*         value; ///< The user's; NULL at first
  const SvTerm* terms[];
};

/// A set of tuples. It lives in an arena and is released with it.
typedef struct SvTuples SvTuples;

typedef enum { SV_COPY_TERMS, SV_BORROW_TERMS } SvKeeping;

/// An empty set for the tuples that rows have for `variables`.
SvTuples* sv_tuples_new(SvVariableList variables, SvKeeping keeping, SvArena* arena);

/// The tuple of `row`, or NULL if it is not in the set.
SvTuple* sv_tuples_find(const SvTuples* tuples, SvRow row);

/// The tuple of `row`, which is added unless it is in the set.
SvTuple* sv_tuples_get(SvTuples* tuples, SvRow row);

/// Adds the tuple of `row`, and returns whether it is new.
bool sv_tuples_add(SvTuples* tuples, SvRow row);

/// The tuple that came first, or NULL.
SvTuple* sv_tuples_first(const SvTuples* tuples);

/// A VALUES of up to `limit` tuples from `*next` on, which moves past them.
SvOp* sv_tuples_as_values(const SvTuple** next, size_t limit, SvVariableList variables,
                          SvArena* arena);

/// Writes to `cells` the terms that `row` has for `variables`, so that they live as long as
/// `arena`.
static inline void sv_row_pack(SvRow row, const SvVariableList* variables, const SvTerm** cells,
                               SvArena* arena) {
  for (size_t i = 0; i < variables->count; ++i) {
    cells[i] = sv_term_keep(row[variables->items[i]], arena);
  }
}

/// Binds `variables` in `row` to `cells`.
static inline void sv_row_unpack(const SvTerm** row, const SvVariableList* variables,
                                 const SvTerm* const* cells) {
  for (size_t i = 0; i < variables->count; ++i) {
    row[variables->items[i]] = cells[i];
  }
}

/// Binds `variables` in `row` as they are in `from`.
static inline void sv_row_copy(const SvTerm** row, const SvVariableList* variables, SvRow from) {
  for (size_t i = 0; i < variables->count; ++i) {
    row[variables->items[i]] = from[variables->items[i]];
  }
}

/// Leaves `variables` unbound in `row`.
static inline void sv_row_clear(const SvTerm** row, const SvVariableList* variables) {
  for (size_t i = 0; i < variables->count; ++i) {
    row[variables->items[i]] = NULL;
  }
}

#endif
