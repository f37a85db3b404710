#include "view/sieve.h"

#include "sparql/tree.h"
#include "sparql/tuples.h"

struct SvSieve {
  SvRows      rows;
  SvRows*     input;
  const SvOp* values;
  SvTuples*   table;
};

/// The number of variables that a row needs to hold those of `values`.
static size_t row_width(const SvOp* values) {
  size_t width = 0;
  for (size_t i = 0; i < values->variables.count; ++i) {
    width = values->variables.items[i] >= width ? values->variables.items[i] + (size_t)1 : width;
  }
  return width;
}

SvSieve* sv_sieve_new(const SvOp* values, SvArena* arena) {
  const size_t   columns = values->variables.count;
  const SvTerm** row     = SV_NEW_ARRAY(arena, const SvTerm*, row_width(values));
  SvSieve*       sieve   = SV_NEW(arena, SvSieve);
  sieve->values          = values;
  sieve->table           = sv_tuples_new(values->variables, SV_BORROW_TERMS, arena);
  for (size_t i = 0; i < values->row_count * columns; ++i) {
    if (!values->cells[i]) {
      return NULL;
    }
  }
  for (size_t i = 0; i < values->row_count; ++i) {
    sv_row_unpack(row, &values->variables, columns ? &values->cells[i * columns] : NULL);
    if (!sv_tuples_add(sieve->table, row)) {
      return NULL;
    }
  }
  return sieve;
}

const SvOp* sv_sieve_by_columns(const SvSieve* sieve, const SvOp* op, SvArena* arena) {
  const SvOp*  values  = sieve->values;
  const size_t columns = values->variables.count;
  SvVariable   first   = 0;
  for (size_t column = 0; column < columns; ++column) {
    SvTuples*  seen  = sv_tuples_new((SvVariableList){&first, 1, 1}, SV_BORROW_TERMS, arena);
    SvTermList terms = {0};
    for (size_t i = 0; i < values->row_count; ++i) {
      const SvTerm* const* cell = &values->cells[i * columns + column];
      if (sv_tuples_add(seen, cell)) {
        SV_APPEND(arena, &terms, *cell);
      }
    }
    SvOp* set =
        sv_values_op((SvVariableList){&values->variables.items[column], 1, 1}, terms, arena);
    set->pending = values->pending;
    op           = sv_join_op(set, op, arena);
  }
  return op;
}

static SvRow next(SvRows* rows, SvError* error) {
  SvSieve* sieve = (SvSieve*)rows;
  SvRow    row   = NULL;
  do {
    row = sieve->input->next(sieve->input, error);
  } while (row && !sv_tuples_find(sieve->table, row));
  return row;
}

static void explain(const SvRows* rows, SvBuffer* out) {
  const SvRows* input = ((const SvSieve*)rows)->input;
  input->explain(input, out);
}

SvRows* sv_sieve_rows(SvSieve* sieve, SvRows* input) {
  sieve->rows  = (SvRows){next, explain};
  sieve->input = input;
  return &sieve->rows;
}
