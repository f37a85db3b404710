// The values that Bolt sends as structures, with the texts that the Query API gives them.
#ifndef SV_NEO4J_BOLT_STRUCTURES_H
#define SV_NEO4J_BOLT_STRUCTURES_H

#include "neo4j/bolt/packstream.h"
#include "neo4j/value.h"
#include "util/buffer.h"

/// The number whose bytes are `bytes`, the highest first. There are eight at most.
static inline uint64_t sv_big_endian(SvText bytes) {
  uint64_t number = 0;
  for (size_t i = 0; i < bytes.length; ++i) {
    number = number << 8U | (unsigned char)bytes.data[i];
  }
  return number;
}

/// The integer whose two's complement, in `size` bytes, is `bits`.
static inline int64_t sv_signed(uint64_t bits, size_t size) {
  const uint64_t sign = size ? (uint64_t)1 << (8 * size - 1) : 0;
  return (int64_t)((bits ^ sign) - sign);
}

/// Whether the list `fields` has one item for each of `letters`: `i` for an integer, `f` for a
/// float, `s` for a string and `b` for bytes.
bool sv_has_fields(SvValue fields, const char* letters);

/// Sets all of `value` but its text, which is appended to `text`. False if Neo4j has no such value.
bool sv_structure_to_value(unsigned tag, SvValue fields, SvValue* value, SvBuffer* text);

#endif
