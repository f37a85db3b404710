#include "neo4j/types.h"

#include "util/ascii.h"
#include "util/nearest.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/// The usual types come first, since the table is searched for each value of a reply.
static const struct {
  SvText      name;
  SvValueType type;
  const char* function;
} TYPES[] = {
    {SV_TEXT_INIT("Integer"), SV_VALUE_INTEGER, NULL},
    {SV_TEXT_INIT("String"), SV_VALUE_STRING, NULL},
    {SV_TEXT_INIT("List"), SV_VALUE_LIST, NULL},
    {SV_TEXT_INIT("Float"), SV_VALUE_FLOAT, NULL},
    {SV_TEXT_INIT("Null"), SV_VALUE_NULL, NULL},
    {SV_TEXT_INIT("Boolean"), SV_VALUE_BOOLEAN, NULL},
    {SV_TEXT_INIT("Map"), SV_VALUE_MAP, NULL},
    {SV_TEXT_INIT("Date"), SV_VALUE_DATE, "date"},
    {SV_TEXT_INIT("OffsetDateTime"), SV_VALUE_DATE_TIME, "datetime"},
    {SV_TEXT_INIT("ZonedDateTime"), SV_VALUE_DATE_TIME, "datetime"},
    {SV_TEXT_INIT("LocalDateTime"), SV_VALUE_LOCAL_DATE_TIME, "localdatetime"},
    {SV_TEXT_INIT("Time"), SV_VALUE_TIME, "time"},
    {SV_TEXT_INIT("LocalTime"), SV_VALUE_LOCAL_TIME, "localtime"},
    {SV_TEXT_INIT("Duration"), SV_VALUE_DURATION, "duration"},
    {SV_TEXT_INIT("Point"), SV_VALUE_POINT, NULL},
    {SV_TEXT_INIT("Base64"), SV_VALUE_BYTES, NULL},
    {SV_TEXT_INIT("Vector"), SV_VALUE_OTHER, NULL},
    {SV_TEXT_INIT("UUID"), SV_VALUE_OTHER, NULL},
    {SV_TEXT_INIT("Node"), SV_VALUE_OTHER, NULL},
    {SV_TEXT_INIT("Relationship"), SV_VALUE_OTHER, NULL},
    {SV_TEXT_INIT("Path"), SV_VALUE_OTHER, NULL},
};

static size_t row_of(SvValueType type) {
  size_t row = 0;
  while (TYPES[row].type != type) {
    ++row;
  }
  return row;
}

SvText sv_value_type_name(const SvValue* value) {
  if (value->type == SV_VALUE_DATE_TIME && sv_text_ends_with(value->text, SV_TEXT("]"))) {
    return SV_TEXT("ZonedDateTime");
  }
  return value->type == SV_VALUE_OTHER ? value->type_name : TYPES[row_of(value->type)].name;
}

/// Whether a newer server might call a type so.
static bool is_plausible(SvText name) {
  SvNearest nearest = {.word = name};
  for (size_t i = 0; i < SV_COUNT(TYPES); ++i) {
    sv_nearest_consider(&nearest, TYPES[i].name);
  }
  for (size_t i = 0; i < name.length; ++i) {
    if (!sv_is_alphanumeric(name.data[i])) {
      return false;
    }
  }
  return name.length && (!nearest.best.length || nearest.distance > 2);
}

bool sv_value_type_parse(SvText name, SvValueType* type) {
  for (size_t i = 0; i < SV_COUNT(TYPES); ++i) {
    if (sv_text_equals(TYPES[i].name, name)) {
      *type = TYPES[i].type;
      return true;
    }
  }
  *type = SV_VALUE_OTHER;
  return is_plausible(name);
}

const char* sv_value_type_function(SvValueType type) {
  return TYPES[row_of(type)].function;
}

void sv_value_add_float(SvBuffer* out, double real) {
  if (!isfinite(real)) {
    sv_buffer_add_string(out, isnan(real) ? "NaN" : real < 0 ? "-Infinity" : "Infinity");
    return;
  }
  char digits[32];
  for (int precision = 15; precision <= 17; ++precision) {
    snprintf(digits, sizeof(digits), "%.*g", precision, real);
    if (strtod(digits, NULL) == real) {
      break;
    }
  }
  sv_buffer_add_string(out, digits);
  sv_buffer_add_string(out, strpbrk(digits, ".e") ? "" : ".0");
}
