#include "util/table.h"

#include <stdlib.h>

void* sv_table_find(const SvTable* table, uint64_t hash, SvTableMatch match, const void* key) {
  if (!table->count) {
    return NULL;
  }
  const size_t mask = table->capacity - 1;
  for (size_t i = hash & mask; table->slots[i].item; i = (i + 1) & mask) {
    if (table->slots[i].hash == hash && match(table->slots[i].item, key)) {
      return table->slots[i].item;
    }
  }
  return NULL;
}

static void place(SvTableSlot* slots, size_t capacity, SvTableSlot slot) {
  size_t i = slot.hash & (capacity - 1);
  while (slots[i].item) {
    i = (i + 1) & (capacity - 1);
  }
  slots[i] = slot;
}

static void replace_slots(SvTable* table, SvTableSlot* slots, size_t capacity) {
  sv_budget_update(table->budget, table->capacity * sizeof(*slots), capacity * sizeof(*slots));
  free(table->slots);
  table->slots    = slots;
  table->capacity = capacity;
}

void sv_table_add(SvTable* table, uint64_t hash, void* item) {
  if (4 * (table->count + 1) > 3 * table->capacity) {
    const size_t capacity = table->capacity ? 2 * table->capacity : 16;
    SvTableSlot* slots    = sv_allocate(capacity, sizeof(*slots));
    for (size_t i = 0; i < table->capacity; ++i) {
      if (table->slots[i].item) {
        place(slots, capacity, table->slots[i]);
      }
    }
    replace_slots(table, slots, capacity);
  }
  place(table->slots, table->capacity, (SvTableSlot){hash, item});
  ++table->count;
}

void sv_table_free(SvTable* table) {
  replace_slots(table, NULL, 0);
  table->count = 0;
}

static void release_table(void* table) {
  sv_table_free(table);
}

void sv_table_free_with(SvTable* table, SvArena* arena) {
  sv_arena_own(arena, release_table, table);
}

struct SvTextMap {
  SvArena* arena;
  SvTable  entries;
};

typedef struct {
  SvText      key;
  const void* value;
} Entry;

SvTextMap* sv_text_map_new(SvArena* arena) {
  SvTextMap* map = SV_NEW(arena, SvTextMap);
  *map           = (SvTextMap){arena, {.budget = arena->budget}};
  sv_table_free_with(&map->entries, arena);
  return map;
}

static bool entry_has_key(const void* entry, const void* key) {
  return sv_text_equals(((const Entry*)entry)->key, *(const SvText*)key);
}

const void* sv_text_map_get(const SvTextMap* map, SvText key) {
  const Entry* entry = sv_table_find(&map->entries, sv_text_hash(key), entry_has_key, &key);
  return entry ? entry->value : NULL;
}

void sv_text_map_put(SvTextMap* map, SvText key, const void* value) {
  const uint64_t hash  = sv_text_hash(key);
  Entry*         entry = sv_table_find(&map->entries, hash, entry_has_key, &key);
  if (!entry) {
    entry      = SV_NEW(map->arena, Entry);
    entry->key = sv_arena_copy(map->arena, key);
    sv_table_add(&map->entries, hash, entry);
  }
  entry->value = value;
}
