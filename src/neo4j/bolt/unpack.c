#include "neo4j/bolt/unpack.h"

#include "neo4j/bolt/structures.h"
#include "neo4j/bolt/times.h"
#include "util/crypto.h"
#include "util/unicode.h"

/// A profile nests two levels for each branch of a UNION.
enum { DEEPEST = 1000, UUID_BYTES = 16 };

static bool take(SvUnpacker* unpacker, uint64_t size, SvText* bytes) {
  if (size > unpacker->bytes.length) {
    return false;
  }
  *bytes          = (SvText){unpacker->bytes.data, size};
  unpacker->bytes = (SvText){bytes->data + size, unpacker->bytes.length - size};
  return true;
}

static bool take_number(SvUnpacker* unpacker, size_t size, uint64_t* number) {
  SvText     bytes = {0};
  const bool found = take(unpacker, size, &bytes);
  *number          = sv_big_endian(bytes);
  return found;
}

static bool read_value(SvUnpacker* unpacker, SvValue* value, size_t depth);

static bool read_string(SvUnpacker* unpacker, uint64_t size, SvValue* value) {
  SvText text;
  if (!take(unpacker, size, &text) || !sv_utf8_is_valid(text)) {
    return false;
  }
  *value = sv_string_value(sv_arena_copy(unpacker->arena, text));
  return true;
}

static bool read_bytes(SvUnpacker* unpacker, uint64_t size, SvValue* value) {
  SvText bytes;
  if (!take(unpacker, size, &bytes)) {
    return false;
  }
  *value = (SvValue){.type = SV_VALUE_BYTES, .text = sv_base64_encode(bytes, unpacker->arena)};
  return true;
}

static bool read_uuid(SvUnpacker* unpacker, SvValue* value) {
  SvText bytes;
  if (!take(unpacker, UUID_BYTES, &bytes)) {
    return false;
  }
  const char* digits = sv_hexadecimal(bytes, unpacker->arena).data;
  *value             = (SvValue){.type      = SV_VALUE_OTHER,
                                 .type_name = SV_TEXT("UUID"),
                                 .text      = sv_arena_format(unpacker->arena, "%.8s-%.4s-%.4s-%.4s-%s", digits,
                                                              digits + 8, digits + 12, digits + 16, digits + 20)};
  return true;
}

static bool read_items(SvUnpacker* unpacker, SvValueType type, uint64_t count, SvValue* value,
                       size_t depth) {
  if (count > unpacker->claims || depth == DEEPEST) { // Each item takes a byte at least
    return false;
  }
  unpacker->claims -= count;
  SvValue* items = sv_arena_take(unpacker->arena, count * sizeof(SvValue));
  SvText*  keys =
      type == SV_VALUE_MAP ? sv_arena_take(unpacker->arena, count * sizeof(SvText)) : NULL;
  *value = (SvValue){.type = type, .items = items, .keys = keys, .count = count};
  for (size_t i = 0; i < count; ++i) {
    if (type == SV_VALUE_MAP) {
      if (!read_value(unpacker, &items[i], depth + 1) || items[i].type != SV_VALUE_STRING) {
        return false;
      }
      keys[i] = items[i].text;
    }
    if (!read_value(unpacker, &items[i], depth + 1)) {
      return false;
    }
  }
  return true;
}

/// Gives `value` the text in the scratch buffer.
static void finish(SvUnpacker* unpacker, SvValue* value) {
  value->text              = sv_arena_copy(unpacker->arena, sv_buffer_text(&unpacker->scratch));
  unpacker->scratch.length = 0;
}

static bool read_structure(SvUnpacker* unpacker, size_t count, SvValue* value, size_t depth) {
  uint64_t tag = 0;
  SvValue  fields;
  if (!take_number(unpacker, 1, &tag) ||
      !read_items(unpacker, SV_VALUE_LIST, count, &fields, depth)) {
    return false;
  }
  const SvValue* items = fields.items;
  if (tag == SV_TAG_UNSUPPORTED && count && items->type == SV_VALUE_STRING) {
    unpacker->refusal = items->text;
  } else if (tag == SV_TAG_NAMED_DATE_TIME && sv_has_fields(fields, "iis")) {
    *value = (SvValue){.type = SV_VALUE_DATE_TIME, .text = SV_TEXT("")};
    SV_APPEND(unpacker->arena, &unpacker->named_times,
              (SvNamedTime){value, items[0].integer, items[1].integer, items[2].text});
    return true;
  } else if (sv_structure_to_value((unsigned)tag, fields, value, &unpacker->scratch)) {
    finish(unpacker, value);
    return true;
  }
  return false;
}

/// For a marker that is followed by a number or a size.
static bool read_sized(SvUnpacker* unpacker, unsigned marker, SvValue* value, size_t depth) {
  const unsigned kind   = marker & ~3U;
  const size_t   size   = 1U << (marker & 3U);
  uint64_t       number = 0;
  if ((size == 8 && kind != SV_PACK_INTEGER) || !take_number(unpacker, size, &number)) {
    return false;
  }
  switch (kind) {
  case SV_PACK_INTEGER:
    *value = sv_integer_value(sv_signed(number, size));
    return true;
  case SV_PACK_BYTES:
    return read_bytes(unpacker, number, value);
  case SV_PACK_STRING:
    return read_string(unpacker, number, value);
  case SV_PACK_LIST:
  case SV_PACK_MAP:
    return read_items(unpacker, kind == SV_PACK_MAP ? SV_VALUE_MAP : SV_VALUE_LIST, number, value,
                      depth);
  default:
    return false;
  }
}

static bool read_marked(SvUnpacker* unpacker, unsigned marker, SvValue* value, size_t depth) {
  uint64_t bits = 0;
  switch (marker) {
  case SV_PACK_NULL:
    *value = (SvValue){.type = SV_VALUE_NULL};
    return true;
  case SV_PACK_FALSE:
  case SV_PACK_TRUE:
    *value = sv_boolean_value(marker == SV_PACK_TRUE);
    return true;
  case SV_PACK_FLOAT: {
    const bool found = take_number(unpacker, sizeof(bits), &bits);
    *value           = sv_float_value(0);
    memcpy(&value->real, &bits, sizeof(bits));
    return found;
  }
  case SV_PACK_UUID:
    return read_uuid(unpacker, value);
  default:
    return read_sized(unpacker, marker, value, depth);
  }
}

static bool read_value(SvUnpacker* unpacker, SvValue* value, size_t depth) {
  SvText first;
  if (!take(unpacker, 1, &first)) {
    return false;
  }
  const unsigned marker = (unsigned char)first.data[0];
  if (marker < SV_PACK_TINY_STRING || marker >= 0xF0) {
    *value = sv_integer_value(sv_signed(marker, 1));
    return true;
  }
  switch (marker & 0xF0U) {
  case SV_PACK_TINY_STRING:
    return read_string(unpacker, marker & 15U, value);
  case SV_PACK_TINY_LIST:
    return read_items(unpacker, SV_VALUE_LIST, marker & 15U, value, depth);
  case SV_PACK_TINY_MAP:
    return read_items(unpacker, SV_VALUE_MAP, marker & 15U, value, depth);
  case SV_PACK_STRUCTURE:
    return read_structure(unpacker, marker & 15U, value, depth);
  default:
    return read_marked(unpacker, marker, value, depth);
  }
}

bool sv_unpack_value(SvUnpacker* unpacker, SvText bytes, SvValue* value) {
  unpacker->bytes          = bytes;
  unpacker->claims         = bytes.length;
  unpacker->scratch.length = 0;
  return read_value(unpacker, value, 0) && !unpacker->bytes.length;
}

bool sv_set_offset(SvUnpacker* unpacker, const SvNamedTime* time, int64_t offset) {
  SvTimeParts parts = sv_time_at(time->seconds, time->nanoseconds, offset);
  parts.zone        = time->zone;
  const bool exists = sv_time_write(&unpacker->scratch, SV_VALUE_DATE_TIME, parts);
  finish(unpacker, time->value);
  return exists;
}
