#include "neo4j/bolt/pack.h"

#include "neo4j/bolt/times.h"
#include "util/crypto.h"

#include <stdlib.h>

/// Appends `marker`, and the last `size` bytes of `bits` with the highest first.
static void add_marked(SvBuffer* out, unsigned marker, uint64_t bits, size_t size) {
  char* bytes = sv_buffer_reserve(out, 1 + size);
  out->length += 1 + size;
  for (bytes[0] = (char)marker; size > 0; bits >>= 8U) {
    bytes[size--] = (char)bits;
  }
}

/// `tiny` is 0 for a type that has no such form.
static void add_size(SvBuffer* out, unsigned tiny, unsigned marker, size_t size) {
  if (tiny && size < 16) {
    sv_buffer_add_char(out, (char)(tiny + size));
  } else {
    const unsigned step = (size > UINT8_MAX) + (size > UINT16_MAX);
    add_marked(out, marker + step, size, 1U << step);
  }
}

static void add_integer(SvBuffer* out, int64_t integer) {
  if (integer >= -16 && integer <= INT8_MAX) {
    sv_buffer_add_char(out, (char)integer);
  } else {
    const unsigned step = (integer != (int8_t)integer) + (integer != (int16_t)integer) +
                          (integer != (int32_t)integer);
    add_marked(out, SV_PACK_INTEGER + step, (uint64_t)integer, 1U << step);
  }
}

static void add_float(SvBuffer* out, double real) {
  uint64_t bits = 0;
  memcpy(&bits, &real, sizeof(bits));
  add_marked(out, SV_PACK_FLOAT, bits, sizeof(bits));
}

void sv_pack_text(SvBuffer* out, SvText text) {
  add_size(out, SV_PACK_TINY_STRING, SV_PACK_STRING, text.length);
  sv_buffer_add(out, text);
}

void sv_pack_list(SvBuffer* out, size_t count) {
  add_size(out, SV_PACK_TINY_LIST, SV_PACK_LIST, count);
}

void sv_pack_map(SvBuffer* out, size_t count) {
  add_size(out, SV_PACK_TINY_MAP, SV_PACK_MAP, count);
}

void sv_pack_structure(SvBuffer* out, unsigned tag, size_t count) {
  add_marked(out, SV_PACK_STRUCTURE + (unsigned)count, tag, 1);
}

void sv_pack_member(SvBuffer* out, SvText key, SvValue value) {
  sv_pack_text(out, key);
  sv_pack(out, &value);
}

static void add_numbers(SvBuffer* out, SvBoltTag tag, const int64_t* numbers, size_t count) {
  sv_pack_structure(out, tag, count);
  for (size_t i = 0; i < count; ++i) {
    add_integer(out, numbers[i]);
  }
}

static void add_time(SvBuffer* out, const SvValue* value) {
  const SvTimeParts time = sv_time_read(value);
  if (value->type == SV_VALUE_DURATION) {
    add_numbers(out, SV_TAG_DURATION,
                (int64_t[]){time.months, time.days, time.seconds, time.nanoseconds}, 4);
    return;
  }
  const int64_t clock[]   = {time.seconds * SV_NANOSECONDS + time.nanoseconds, time.offset};
  const int64_t instant[] = {time.days * SV_DAY_SECONDS + time.seconds - time.offset,
                             time.nanoseconds, time.offset};
  if (value->type == SV_VALUE_DATE) {
    add_numbers(out, SV_TAG_DATE, &time.days, 1);
  } else if (value->type == SV_VALUE_TIME) {
    add_numbers(out, SV_TAG_TIME, clock, 2);
  } else if (value->type == SV_VALUE_LOCAL_TIME) {
    add_numbers(out, SV_TAG_LOCAL_TIME, clock, 1);
  } else if (value->type == SV_VALUE_LOCAL_DATE_TIME) {
    add_numbers(out, SV_TAG_LOCAL_DATE_TIME, instant, 2);
  } else if (!time.zone.length) {
    add_numbers(out, SV_TAG_DATE_TIME, instant, 3);
  } else {
    sv_pack_structure(out, SV_TAG_NAMED_DATE_TIME, 3);
    add_integer(out, instant[0]);
    add_integer(out, instant[1]);
    sv_pack_text(out, time.zone);
  }
}

/// For a text like `SRID=9157;POINT Z (1 2 3)`.
static void add_point(SvBuffer* out, SvText text, SvArena* arena) {
  const char*  start  = sv_arena_copy(arena, text).data;
  const char*  system = strchr(start, '=');
  char*        next   = strchr(start, '(');
  const size_t count  = strstr(start, " Z ") ? 3 : 2;
  sv_pack_structure(out, count == 3 ? SV_TAG_POINT_3D : SV_TAG_POINT_2D, 1 + count);
  add_integer(out, system ? strtol(system + 1, NULL, 10) : 0);
  for (size_t i = 0; i < count; ++i) {
    add_float(out, next && *next ? strtod(next + 1, &next) : 0);
  }
}

static void add_converted(SvBuffer* out, const SvValue* value) {
  SvArena arena = {0};
  SvText  bytes = {0};
  if (value->type == SV_VALUE_POINT) {
    add_point(out, value->text, &arena);
  } else {
    sv_base64_decode(value->text, &bytes, &arena);
    add_size(out, 0, SV_PACK_BYTES, bytes.length);
    sv_buffer_add(out, bytes);
  }
  sv_arena_free(&arena);
}

void sv_pack(SvBuffer* out, const SvValue* value) {
  switch (value->type) {
  case SV_VALUE_NULL:
    sv_buffer_add_char(out, (char)SV_PACK_NULL);
    break;
  case SV_VALUE_BOOLEAN:
    sv_buffer_add_char(out, (char)(value->boolean ? SV_PACK_TRUE : SV_PACK_FALSE));
    break;
  case SV_VALUE_INTEGER:
    add_integer(out, value->integer);
    break;
  case SV_VALUE_FLOAT:
    add_float(out, value->real);
    break;
  case SV_VALUE_STRING:
    sv_pack_text(out, value->text);
    break;
  case SV_VALUE_LIST:
  case SV_VALUE_MAP:
    (value->type == SV_VALUE_MAP ? sv_pack_map : sv_pack_list)(out, value->count);
    for (size_t i = 0; i < value->count; ++i) {
      if (value->type == SV_VALUE_MAP) {
        sv_pack_text(out, value->keys[i]);
      }
      sv_pack(out, &value->items[i]);
    }
    break;
  case SV_VALUE_BYTES:
  case SV_VALUE_POINT:
    add_converted(out, value);
    break;
  case SV_VALUE_OTHER: // No statement has such a parameter, and Neo4j refuses this stand-in
    sv_pack_structure(out, SV_TAG_UNSUPPORTED, 0);
    break;
  default:
    add_time(out, value);
  }
}
