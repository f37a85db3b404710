#include "sparql/tuples.h"

#include "sparql/tree.h"
#include "util/table.h"

struct SvTuples {
  SvVariableList variables;
  SvKeeping      keeping;
  SvArena*       arena;
  SvTable        table;
  SvTuple*       first;
  SvTuple**      end; ///< Where the next tuple is linked
};

typedef struct {
  const SvVariableList* variables;
  SvRow                 row;
} Key;

SvTuples* sv_tuples_new(SvVariableList variables, SvKeeping keeping, SvArena* arena) {
  SvTuples* tuples = SV_NEW(arena, SvTuples);
  *tuples = (SvTuples){variables, keeping, arena, {.budget = arena->budget}, NULL, &tuples->first};
  sv_table_free_with(&tuples->table, arena);
  return tuples;
}

static uint64_t hash_of(const Key* key) {
  uint64_t hash = 0;
  for (size_t i = 0; i < key->variables->count; ++i) {
    hash = sv_hash_mix(hash, sv_term_hash(key->row[key->variables->items[i]]));
  }
  return hash;
}

static bool has_key(const void* item, const void* wanted) {
  const SvTuple* tuple = item;
  const Key*     key   = wanted;
  for (size_t i = 0; i < key->variables->count; ++i) {
    if (!sv_term_equals(tuple->terms[i], key->row[key->variables->items[i]])) {
      return false;
    }
  }
  return true;
}

SvTuple* sv_tuples_find(const SvTuples* tuples, SvRow row) {
  const Key key = {&tuples->variables, row};
  return sv_table_find(&tuples->table, hash_of(&key), has_key, &key);
}

SvTuple* sv_tuples_get(SvTuples* tuples, SvRow row) {
  const Key      key   = {&tuples->variables, row};
  const uint64_t hash  = hash_of(&key);
  SvTuple*       tuple = sv_table_find(&tuples->table, hash, has_key, &key);
  if (tuple) {
    return tuple;
  }
  const size_t width = tuples->variables.count;
  tuple = sv_arena_allocate(tuples->arena, 1, sizeof(SvTuple) + width * sizeof(SvTerm*));
  for (size_t i = 0; i < width; ++i) {
    const SvTerm* term = row[tuples->variables.items[i]];
    tuple->terms[i] = tuples->keeping == SV_COPY_TERMS ? sv_term_keep(term, tuples->arena) : term;
  }
  sv_table_add(&tuples->table, hash, tuple);
  *tuples->end = tuple;
  tuples->end  = &tuple->next;
  return tuple;
}

bool sv_tuples_add(SvTuples* tuples, SvRow row) {
  const size_t before = tuples->table.count;
  sv_tuples_get(tuples, row);
  return tuples->table.count > before;
}

SvTuple* sv_tuples_first(const SvTuples* tuples) {
  return tuples->first;
}

SvOp* sv_tuples_as_values(const SvTuple** next, size_t limit, SvVariableList variables,
                          SvArena* arena) {
  SvTermList cells = {0};
  size_t     count = 0;
  for (; *next && count < limit; *next = (*next)->next, ++count) {
    for (size_t i = 0; i < variables.count; ++i) {
      SV_APPEND(arena, &cells, (*next)->terms[i]);
    }
  }
  SvOp* values      = sv_values_op(variables, cells, arena);
  values->row_count = count;
  return values;
}
