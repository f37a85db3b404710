#include "sparql/eval/split.h"

#include "sparql/tree.h"

const SvTuple* sv_split_batch(const SvOp* batch, SvVariable variable, SvArena* arena) {
  const size_t   width  = batch->variables.count;
  SvVariableList column = {0};
  for (SvVariable i = 0; i < width; ++i) {
    if (batch->variables.items[i] == variable) {
      SV_APPEND(arena, &column, i);
    }
  }
  SvTuples* parts = sv_tuples_new(column, SV_BORROW_TERMS, arena);
  for (size_t row = 0; row < batch->row_count; ++row) {
    const SvTerm* const* cells = batch->cells + row * width;
    SvTuple*             part  = sv_tuples_get(parts, cells);
    if (!part->value) {
      part->value = SV_NEW(arena, SvTermList);
    }
    for (size_t i = 0; i < width; ++i) {
      SV_APPEND(arena, (SvTermList*)part->value, cells[i]);
    }
  }
  for (SvTuple* part = sv_tuples_first(parts); part; part = part->next) {
    part->value = sv_values_op(batch->variables, *(SvTermList*)part->value, arena);
  }
  return sv_tuples_first(parts);
}
