#include "neo4j/bolt/structures.h"

#include "neo4j/bolt/times.h"
#include "neo4j/types.h"
#include "util/crypto.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

bool sv_has_fields(SvValue fields, const char* letters) {
  bool has = fields.count == strlen(letters);
  for (size_t i = 0; has && i < fields.count; ++i) {
    has = fields.items[i].type == (letters[i] == 'i'   ? SV_VALUE_INTEGER
                                   : letters[i] == 'f' ? SV_VALUE_FLOAT
                                   : letters[i] == 's' ? SV_VALUE_STRING
                                                       : SV_VALUE_BYTES);
  }
  return has;
}

// Floats, as Java writes them

/// Writes like `-1.25e+02`, with two digits at least and no more than it takes to read back.
static void write_shortest(char* out, size_t size, double real, bool is_single) {
  for (int places = 1; places <= 16; ++places) {
    snprintf(out, size, "%.*e", places, real);
    if ((is_single ? (double)strtof(out, NULL) : strtod(out, NULL)) == real) {
      return;
    }
  }
}

static void add_float(SvBuffer* out, double real, bool is_single) {
  char text[32];
  if (!isfinite(real)) {
    sv_value_add_float(out, real);
    return;
  }
  write_shortest(text, sizeof(text), fabs(real), is_single);
  const int end      = (int)strcspn(text, "e");
  const int exponent = (int)strtol(&text[end + 1], NULL, 10);
  sv_buffer_add_string(out, signbit(real) ? "-" : "");
  if (exponent < -3 || exponent >= 7) {
    sv_buffer_format(out, "%.*sE%d", end, text, exponent);
    return;
  }
  text[1]            = text[0]; // The digits without their point
  const char* digits = &text[1];
  const int   count  = end - 1 - (text[end - 1] == '0');
  const int   last   = exponent - count + 1 < -1 ? exponent - count + 1 : -1;
  for (int place = exponent > 0 ? exponent : 0; place >= last; --place) {
    const int index = exponent - place;
    sv_buffer_add_string(out, place == -1 ? "." : "");
    sv_buffer_add_char(out, (char)(index >= 0 && index < count ? digits[index] : '0'));
  }
}

// The structures

static bool write_date(SvBuffer* out, SvValueType type, SvValue fields) {
  return sv_time_write(out, type, (SvTimeParts){.days = fields.items[0].integer});
}

static bool write_time(SvBuffer* out, SvValueType type, SvValue fields) {
  const int64_t clock = fields.items[0].integer;
  return sv_time_write(out, type,
                       (SvTimeParts){.seconds     = clock / SV_NANOSECONDS,
                                     .nanoseconds = clock % SV_NANOSECONDS,
                                     .offset = fields.count > 1 ? fields.items[1].integer : 0});
}

static bool write_date_time(SvBuffer* out, SvValueType type, SvValue fields) {
  const SvValue* items = fields.items;
  return sv_time_write(
      out, type,
      sv_time_at(items[0].integer, items[1].integer, fields.count > 2 ? items[2].integer : 0));
}

static bool write_duration(SvBuffer* out, SvValueType type, SvValue fields) {
  const SvValue* items = fields.items;
  return sv_time_write(out, type,
                       (SvTimeParts){items[0].integer, items[1].integer, items[2].integer,
                                     .nanoseconds = items[3].integer});
}

static bool write_point(SvBuffer* out, SvValueType type, SvValue fields) {
  (void)type;
  sv_buffer_format(out, "SRID=%" PRId64 ";POINT %s", fields.items[0].integer,
                   fields.count > 3 ? "Z " : "");
  for (size_t i = 1; i < fields.count; ++i) {
    sv_buffer_add_char(out, i == 1 ? '(' : ' ');
    add_float(out, fields.items[i].real, false);
  }
  sv_buffer_add_char(out, ')');
  return true;
}

static void add_coordinate(SvBuffer* out, unsigned marker, SvText bytes) {
  const uint64_t bits = sv_big_endian(bytes);
  const uint32_t half = (uint32_t)bits;
  float          single;
  double         real;
  memcpy(&single, &half, sizeof(single));
  memcpy(&real, &bits, sizeof(real));
  if (marker >= SV_PACK_INTEGER) {
    sv_buffer_add_integer(out, sv_signed(bits, bytes.length));
  } else {
    add_float(out, marker == SV_PACK_FLOAT ? real : single, marker != SV_PACK_FLOAT);
  }
}

/// The fields are the marker of the coordinates' type, and their bytes.
static bool write_vector(SvBuffer* out, SvValueType type, SvValue fields) {
  (void)type;
  SvArena arena = {0};
  SvText  kind  = {0};
  SvText  bytes = {0};
  sv_base64_decode(fields.items[0].text, &kind, &arena);
  sv_base64_decode(fields.items[1].text, &bytes, &arena);
  const unsigned marker     = kind.length == 1 ? (unsigned char)kind.data[0] : 0;
  const bool     is_integer = (marker & ~3U) == SV_PACK_INTEGER;
  const size_t   size       = is_integer ? 1U << (marker & 3U) : marker == SV_PACK_FLOAT ? 8 : 4;
  const bool     is_sound = (is_integer || marker == SV_PACK_FLOAT || marker == SV_PACK_FLOAT_32) &&
                        bytes.length && bytes.length % size == 0;
  for (size_t at = 0; is_sound && at < bytes.length; at += size) {
    sv_buffer_add_string(out, at ? ", " : "vector([");
    add_coordinate(out, marker, sv_text_slice(bytes, at, at + size));
  }
  sv_buffer_format(out, "], %zu, %s%zu)", bytes.length / size, is_integer ? "INT" : "FLOAT",
                   8 * size);
  sv_arena_free(&arena);
  return is_sound;
}

static const struct {
  SvBoltTag   tag;
  SvValueType type;
  const char* fields; ///< As sv_has_fields() reads them
  bool (*write)(SvBuffer* out, SvValueType type,
                SvValue fields); ///< NULL where no statement asks for the value
  const char* type_name;
} STRUCTURES[] = {
    {SV_TAG_DATE_TIME, SV_VALUE_DATE_TIME, "iii", write_date_time, ""},
    {SV_TAG_DATE, SV_VALUE_DATE, "i", write_date, ""},
    {SV_TAG_LOCAL_DATE_TIME, SV_VALUE_LOCAL_DATE_TIME, "ii", write_date_time, ""},
    {SV_TAG_TIME, SV_VALUE_TIME, "ii", write_time, ""},
    {SV_TAG_LOCAL_TIME, SV_VALUE_LOCAL_TIME, "i", write_time, ""},
    {SV_TAG_DURATION, SV_VALUE_DURATION, "iiii", write_duration, ""},
    {SV_TAG_POINT_2D, SV_VALUE_POINT, "iff", write_point, ""},
    {SV_TAG_POINT_3D, SV_VALUE_POINT, "ifff", write_point, ""},
    {SV_TAG_VECTOR, SV_VALUE_OTHER, "bb", write_vector, "Vector"},
    {SV_TAG_NODE, SV_VALUE_OTHER, NULL, NULL, "Node"},
    {SV_TAG_EDGE, SV_VALUE_OTHER, NULL, NULL, "Relationship"},
    {SV_TAG_PATH_EDGE, SV_VALUE_OTHER, NULL, NULL, "Relationship"},
    {SV_TAG_PATH, SV_VALUE_OTHER, NULL, NULL, "Path"},
};

bool sv_structure_to_value(unsigned tag, SvValue fields, SvValue* value, SvBuffer* text) {
  for (size_t i = 0; i < SV_COUNT(STRUCTURES); ++i) {
    if (STRUCTURES[i].tag == tag) {
      *value = (SvValue){.type = STRUCTURES[i].type, .type_name = sv_text(STRUCTURES[i].type_name)};
      return !STRUCTURES[i].write || (sv_has_fields(fields, STRUCTURES[i].fields) &&
                                      STRUCTURES[i].write(text, value->type, fields));
    }
  }
  return false;
}
