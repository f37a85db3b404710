#include "rml/run/index.h"

#include "rml/run/pages.h"

/// The first byte of a packed term is this, or its SvTermKind.
enum { BY_ADDRESS = 0x7F };

enum { CACHE_LINE = 64, FIRST_CAPACITY = 256, FIRST_BLOCK = 16 << 10, LARGEST_BLOCK = 32 << 20 };

/// A further term under a key.
typedef struct Member Member;

struct Member {
  Member* earlier;
  size_t  count; ///< Of the members up to this one
  char    packed[];
};

/// A key and its first term, which for most keys is the only one.
typedef struct {
  uint64_t high; ///< Of the key's digest, whose other half is in its slot
  Member*  last;
  char     packed[];
} Group;

struct SvRmlIndexSlot {
  uint64_t low;
  Group*   group; ///< NULL if the slot is free
};

struct SvRmlIndexBlock {
  SvRmlIndexBlock* older;
  size_t           size; ///< Both with this header
  size_t           used;
};

/// Appends the length of `text`, seven bits to a byte, and then the text.
static void pack_text(SvBuffer* out, SvText text) {
  size_t length = text.length;
  for (; length >= 0x80; length >>= 7U) {
    sv_buffer_add_char(out, (char)(length | 0x80U));
  }
  sv_buffer_add_char(out, (char)length);
  sv_buffer_add(out, text);
}

static SvText unpack_text(const char** packed) {
  size_t length = 0;
  for (unsigned shift = 0, byte = 0x80; byte & 0x80U; shift += 7) {
    byte = (unsigned char)*(*packed)++;
    length |= (size_t)(byte & 0x7FU) << shift;
  }
  *packed += length;
  return (SvText){*packed - length, length};
}

void sv_rml_pack(SvBuffer* out, const SvTerm* term) {
  sv_buffer_add_char(out, (char)(term->lasting ? BY_ADDRESS : term->kind));
  if (term->lasting) {
    sv_buffer_add(out, (SvText){(const char*)&term, sizeof(term)});
  } else if (term->kind == SV_TERM_TRIPLE) {
    for (size_t i = 0; i < 3; ++i) {
      sv_rml_pack(out, term->triple.terms[i]);
    }
  } else {
    pack_text(out, term->text);
    if (term->kind == SV_TERM_LITERAL) {
      sv_buffer_add_char(out, (char)term->datatype);
      pack_text(out, term->tag);
    }
  }
}

/// Reads a term into `space` and returns that, or returns the lasting term itself.
static const SvTerm* unpack(const char** packed, SvTerm* space, SvArena* arena) {
  const uint8_t kind = (uint8_t) * (*packed)++;
  if (kind == BY_ADDRESS) {
    const SvTerm* term = NULL;
    memcpy((void*)&term, *packed, sizeof(term));
    *packed += sizeof(term);
    return term;
  }
  *space = (SvTerm){.kind = kind};
  if (kind == SV_TERM_TRIPLE) {
    SvTerm* parts = sv_arena_take(arena, 3 * sizeof(SvTerm));
    for (size_t i = 0; i < 3; ++i) {
      space->triple.terms[i] = unpack(packed, &parts[i], arena);
    }
    return space;
  }
  space->text = unpack_text(packed);
  if (kind == SV_TERM_LITERAL) {
    space->datatype = (uint8_t) * (*packed)++;
    space->tag      = unpack_text(packed);
  }
  return space;
}

static void unpack_into(SvTerm* term, const char* packed, SvArena* arena) {
  const SvTerm* found = unpack(&packed, term, arena);
  if (found != term) {
    *term         = *found;
    term->lasting = false; // Its own address is not
  }
}

/// Whether a packed term is `other`. None is the start of another, so neither is read past its end.
static bool is_same(const char* packed, SvText other) {
  size_t i = 0;
  while (i < other.length && packed[i] == other.data[i]) {
    ++i;
  }
  return i == other.length;
}

/// Room for a group or a member.
static void* take(SvRmlIndex* index, size_t size) {
  SvRmlIndexBlock* block = index->block;
  size                   = (size + sizeof(void*) - 1) / sizeof(void*) * sizeof(void*);
  if (!block || size > block->size - block->used) {
    size_t total = block ? 2 * block->size : FIRST_BLOCK;
    total        = total < LARGEST_BLOCK ? total : LARGEST_BLOCK;
    while (total < sizeof(*block) + size) {
      total *= 2;
    }
    index->block  = sv_pages_new(total);
    *index->block = (SvRmlIndexBlock){block, total, sizeof(*block)};
    block         = index->block;
  }
  block->used += size;
  return (char*)block + block->used - size;
}

/// The slot of `key`, or else the free one where it belongs. Unless it `is_sure`, any key with the
/// same low half will do, so that no group is read.
static SvRmlIndexSlot* slot_for(const SvRmlIndex* index, SvDigest key, bool is_sure) {
  for (size_t i = key.low;; ++i) {
    SvRmlIndexSlot* slot = &index->slots[i & (index->capacity - 1)];
    if (!slot->group || (slot->low == key.low && (!is_sure || slot->group->high == key.high))) {
      return slot;
    }
  }
}

static void grow(SvRmlIndex* index) {
  SvRmlIndexSlot* old   = index->slots;
  const size_t    count = index->capacity;
  index->capacity       = count ? 2 * count : FIRST_CAPACITY;
  index->slots          = sv_pages_new(index->capacity * sizeof(*old));
  for (size_t i = 0; i < count; ++i) {
    if (old[i].group) {
      // No digest has a high half of 0, so this finds a free slot.
      *slot_for(index, (SvDigest){.low = old[i].low}, true) = old[i];
    }
  }
  sv_pages_free(old, count * sizeof(*old));
}

void sv_rml_index_add(SvRmlIndex* index, SvDigest key, SvText packed) {
  if (4 * index->count >= 3 * index->capacity) {
    grow(index);
  }
  SvRmlIndexSlot* slot  = slot_for(index, key, true);
  Group*          group = slot->group;
  if (!group) {
    group  = take(index, sizeof(Group) + packed.length);
    *group = (Group){.high = key.high};
    memcpy(group->packed, packed.data, packed.length);
    *slot = (SvRmlIndexSlot){key.low, group};
    ++index->count;
    return;
  }
  const SvDigest pair[] = {key, sv_digest(packed)};
  if (!is_same(group->packed, packed) &&
      sv_seen_add(&index->pairs, sv_digest((SvText){(const char*)pair, sizeof(pair)}))) {
    Member* member = take(index, sizeof(Member) + packed.length);
    *member        = (Member){group->last, group->last ? group->last->count + 1 : 1};
    memcpy(member->packed, packed.data, packed.length);
    group->last = member;
  }
}

SvRmlTerms sv_rml_index_find(const SvRmlIndex* index, SvDigest key, SvArena* arena) {
  const Group* group = index->count ? slot_for(index, key, true)->group : NULL;
  if (!group) {
    return (SvRmlTerms){0};
  }
  const size_t count = 1 + (group->last ? group->last->count : 0);
  SvTerm*      terms = sv_arena_take(arena, count * sizeof(SvTerm));
  unpack_into(&terms[0], group->packed, arena);
  for (const Member* member = group->last; member; member = member->earlier) {
    unpack_into(&terms[member->count], member->packed, arena);
  }
  return (SvRmlTerms){terms, count};
}

void sv_rml_index_prefetch(const SvRmlIndex* index, SvDigest key) {
  if (index->count) {
    __builtin_prefetch(&index->slots[key.low & (index->capacity - 1)]);
  }
}

void sv_rml_index_prefetch_terms(const SvRmlIndex* index, SvDigest key) {
  const char* group = index->count ? (const char*)slot_for(index, key, false)->group : NULL;
  for (size_t line = 0; group && line < 3; ++line) {
    __builtin_prefetch(group + line * CACHE_LINE);
  }
}

void sv_rml_index_free(SvRmlIndex* index) {
  while (index->block) {
    SvRmlIndexBlock* block = index->block;
    index->block           = block->older;
    sv_pages_free(block, block->size);
  }
  sv_pages_free(index->slots, index->capacity * sizeof(*index->slots));
  sv_seen_free(&index->pairs);
  *index = (SvRmlIndex){0};
}
