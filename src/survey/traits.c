#include "survey/traits.h"

#include "lpg2rdf/nodes.h"
#include "lpg2rdf/values.h"
#include "util/ascii.h"
#include "util/unicode.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/// Whether SV_SIMPLE_CASE_PATTERN allows `c`.
static bool has_simple_case(uint32_t c) {
  return (c <= 0x12F && c != 0xB5 && c != 0xDF) || (c >= 0x400 && c <= 0x45F) ||
         (c >= 0x2000 && c <= 0x206F) || (c >= 0x3000 && c <= 0x9FFF);
}

/// Whether SV_ORDERLY_KEY_PATTERN allows `c`.
static bool is_orderly(uint32_t c) {
  return c <= '.' || sv_is_alphanumeric(c) || c == '_' || c == '~' || (c >= 0xA0 && c <= 0xD7FF);
}

unsigned sv_string_traits(SvText text) {
  unsigned traits = (sv_text_is_iri(text) ? 0U : SV_TRAIT_NO_IRI);
  for (size_t at = 0; at < text.length;) {
    const uint32_t c =
        (uint8_t)text.data[at] < 0x80 ? (uint8_t)text.data[at++] : sv_utf8_next(text, &at);
    traits |= (c > 0xFFFF ? SV_TRAIT_ASTRAL : 0U) | (has_simple_case(c) ? 0U : SV_TRAIT_RARE_CASE) |
              (is_orderly(c) ? 0U : SV_TRAIT_ENCODED);
  }
  return traits;
}

static void raise_magnitude(SvKeySurvey* key, int magnitude) {
  key->magnitude = magnitude > key->magnitude ? magnitude : key->magnitude;
}

// Each of the next functions notes the traits of one kind of scalar, and returns a hash of it. Two
// values that may give the same term have the same hash.

static uint64_t note_integer(SvKeySurvey* key, int64_t integer) {
  const uint64_t size = integer < 0 ? 0 - (uint64_t)integer : (uint64_t)integer;
  raise_magnitude(key, size ? 64 - __builtin_clzll(size) : 0);
  return sv_text_hash((SvText){(const char*)&integer, sizeof(integer)});
}

static uint64_t note_float(SvKeySurvey* key, double real) {
  if (isnan(real)) {
    key->traits |= SV_TRAIT_NAN;
    return sv_text_hash(SV_TEXT("NaN"));
  }
  if (real == 0) {
    key->traits |= signbit(real) ? SV_TRAIT_NEGATIVE_ZERO : 0U;
    return sv_text_hash(SV_TEXT("0.0"));
  }
  raise_magnitude(key, isinf(real) ? DBL_MAX_EXP + 1 : ilogb(real) + 1);
  return sv_text_hash((SvText){(const char*)&real, sizeof(real)});
}

/// A term is hashed in place of the value, since it leaves out some things, such as a zone's name.
static uint64_t note_by_term(SvKeySurvey* key, const SvValue* value, SvArena* scratch) {
  const SvTerm* term = sv_value_to_term(value, (SvValueForm){0}, scratch);
  if ((value->type == SV_VALUE_DATE_TIME || value->type == SV_VALUE_TIME) &&
      !sv_text_ends_with(value->text, SV_TEXT("Z"))) {
    const bool is_xsd = term->datatype == SV_XSD_DATE_TIME || term->datatype == SV_XSD_TIME;
    key->traits |= SV_TRAIT_OFFSET | (is_xsd ? 0U : SV_TRAIT_ODD_OFFSET);
  }
  return sv_text_hash(term->text);
}

static uint64_t note_scalar(SvKeySurvey* key, const SvValue* value, SvArena* scratch) {
  if (!sv_value_is_scalar(value)) { // No release of Neo4j stores a map, or a null or list in a list
    key->types |= 1U << SV_VALUE_OTHER;
    return 0;
  }
  key->types |= 1U << value->type;
  switch (value->type) {
  case SV_VALUE_INTEGER:
    return note_integer(key, value->integer);
  case SV_VALUE_FLOAT:
    return note_float(key, value->real);
  case SV_VALUE_STRING:
    key->traits |= sv_string_traits(value->text);
    return sv_text_hash(value->text);
  default:
    return note_by_term(key, value, scratch);
  }
}

static int compare_hashes(const void* a, const void* b) {
  return (*(const uint64_t*)a > *(const uint64_t*)b) - (*(const uint64_t*)a < *(const uint64_t*)b);
}

static bool has_repeats(uint64_t* hashes, size_t count) {
  qsort(hashes, count, sizeof(*hashes), compare_hashes);
  for (size_t i = 1; i < count; ++i) {
    if (hashes[i] == hashes[i - 1]) {
      return true;
    }
  }
  return false;
}

void sv_key_tally_add(SvKeyTally* tally, const SvValue* value, SvArena* scratch) {
  SvKeySurvey*  key    = &tally->survey;
  const SvValue list   = sv_as_list(value);
  uint64_t*     hashes = sv_arena_take(scratch, (list.count + 1) * sizeof(uint64_t));
  for (size_t i = 0; i < list.count; ++i) {
    hashes[i] = note_scalar(key, &list.items[i], scratch);
    sv_sketch_add(&tally->sketch, hashes[i]);
  }
  if (value->type == SV_VALUE_LIST) {
    key->traits |= SV_TRAIT_LIST;
    if (!(key->traits & SV_TRAIT_REPEATS) && has_repeats(hashes, list.count)) {
      key->traits |= SV_TRAIT_REPEATS;
    }
  }
  ++key->owners;
  key->values += list.count;
}

SvKeySurvey sv_key_tally_result(const SvKeyTally* tally) {
  SvKeySurvey    key      = tally->survey;
  const uint64_t estimate = sv_sketch_estimate(&tally->sketch);
  key.distinct            = estimate < key.values ? estimate : key.values;
  key.distinct += !key.distinct;
  return key;
}
