#include "rdf/dictionary.h"

#include "util/table.h"

#include <stdlib.h>

typedef struct {
  SvTerm   term; ///< First, so that a stored term leads back to its entry
  SvTermId id;
} Entry;

struct SvDictionary {
  SvArena*      arena;
  SvTable       table;   ///< Of entries
  const Entry** entries; ///< By number, from 1
  size_t        capacity;
  SvTextMap*    tags; ///< One copy of each language and datatype
};

static void release(void* object) {
  SvDictionary* dictionary = object;
  sv_budget_update(dictionary->arena->budget, dictionary->capacity * sizeof(Entry*), 0);
  sv_table_free(&dictionary->table);
  free(dictionary->entries);
}

SvDictionary* sv_dictionary_new(SvArena* arena) {
  SvDictionary* dictionary = SV_NEW(arena, SvDictionary);
  dictionary->arena        = arena;
  dictionary->table.budget = arena->budget;
  dictionary->tags         = sv_text_map_new(arena);
  sv_arena_own(arena, release, dictionary);
  return dictionary;
}

SvTermId sv_dictionary_id(const SvTerm* stored) {
  return ((const Entry*)stored)->id;
}

const SvTerm* sv_dictionary_term(const SvDictionary* dictionary, SvTermId id) {
  return id ? &dictionary->entries[id]->term : NULL;
}

size_t sv_dictionary_count(const SvDictionary* dictionary) {
  return dictionary->table.count;
}

static bool is_term(const void* entry, const void* term) {
  return sv_term_equals(entry, term);
}

static bool has_parts(const void* entry, const void* key) {
  const SvTerm*   term  = entry;
  const SvTermId* parts = key;
  return term->kind == SV_TERM_TRIPLE && sv_dictionary_id(term->triple.subject) == parts[0] &&
         sv_dictionary_id(term->triple.predicate) == parts[1] &&
         sv_dictionary_id(term->triple.object) == parts[2];
}

static uint64_t hash_parts(const SvTermId parts[3]) {
  return sv_hash_mix(sv_hash_mix(sv_hash_mix(0, parts[0]), parts[1]), parts[2]);
}

SvTermId sv_dictionary_find_triple(const SvDictionary* dictionary, const SvTermId parts[3]) {
  const Entry* entry = sv_table_find(&dictionary->table, hash_parts(parts), has_parts, parts);
  return entry ? entry->id : 0;
}

SvTermId sv_dictionary_find(const SvDictionary* dictionary, const SvTerm* term) {
  if (!term) {
    return 0;
  }
  if (term->kind == SV_TERM_TRIPLE) {
    SvTermId parts[3];
    for (size_t i = 0; i < 3; ++i) {
      parts[i] = sv_dictionary_find(dictionary, term->triple.terms[i]);
    }
    return sv_dictionary_find_triple(dictionary, parts);
  }
  const Entry* entry = sv_table_find(&dictionary->table, sv_term_hash(term), is_term, term);
  return entry ? entry->id : 0;
}

/// Stores a new term, which borrows only from the dictionary.
static SvTermId store(SvDictionary* dictionary, SvTerm term, uint64_t hash) {
  const size_t id = dictionary->table.count + 1;
  if (id > UINT32_MAX) {
    abort(); // Like memory running out, which on any real machine comes first
  }
  if (id >= dictionary->capacity) {
    const size_t capacity = 2 * id + 64;
    sv_budget_update(dictionary->arena->budget, dictionary->capacity * sizeof(Entry*),
                     capacity * sizeof(Entry*));
    dictionary->entries  = sv_reallocate(dictionary->entries, capacity, sizeof(Entry*));
    dictionary->capacity = capacity;
  }
  term.lasting            = true;
  Entry* entry            = sv_arena_take(dictionary->arena, sizeof(Entry));
  *entry                  = (Entry){term, (SvTermId)id};
  dictionary->entries[id] = entry;
  sv_table_add(&dictionary->table, hash, entry);
  return entry->id;
}

static SvText shared_tag(SvDictionary* dictionary, SvText tag) {
  const char* copy = tag.length ? sv_text_map_get(dictionary->tags, tag) : "";
  if (!copy) {
    copy = sv_arena_copy(dictionary->arena, tag).data;
    sv_text_map_put(dictionary->tags, tag, copy);
  }
  return (SvText){copy, tag.length};
}

static SvTermId add_triple(SvDictionary* dictionary, const SvTriple* triple) {
  SvTermId parts[3];
  SvTerm   copy = {.kind = SV_TERM_TRIPLE};
  for (size_t i = 0; i < 3; ++i) {
    parts[i]             = sv_dictionary_add(dictionary, triple->terms[i]);
    copy.triple.terms[i] = sv_dictionary_term(dictionary, parts[i]);
  }
  const SvTermId known = sv_dictionary_find_triple(dictionary, parts);
  return known ? known : store(dictionary, copy, hash_parts(parts));
}

SvTermId sv_dictionary_add(SvDictionary* dictionary, const SvTerm* term) {
  if (term->kind == SV_TERM_TRIPLE) {
    return add_triple(dictionary, &term->triple);
  }
  const uint64_t hash  = sv_term_hash(term);
  const Entry*   known = sv_table_find(&dictionary->table, hash, is_term, term);
  if (known) {
    return known->id;
  }
  SvTerm copy = *term;
  copy.text   = sv_arena_copy(dictionary->arena, term->text);
  copy.tag    = shared_tag(dictionary, term->tag);
  return store(dictionary, copy, hash);
}
