#include "neo4j/http/other_types.h"

#include "neo4j/http/decoder.h"
#include "util/json.h"

static void add_json(SvBuffer* out, const SvValue* json) {
  const bool is_map = json->type == SV_VALUE_MAP;
  switch (json->type) {
  case SV_VALUE_NULL:
    sv_buffer_add_string(out, "null");
    break;
  case SV_VALUE_BOOLEAN:
    sv_buffer_add_string(out, json->boolean ? "true" : "false");
    break;
  case SV_VALUE_STRING:
    sv_json_add_string(out, json->text);
    break;
  case SV_VALUE_LIST:
  case SV_VALUE_MAP:
    sv_buffer_add_char(out, is_map ? '{' : '[');
    for (size_t i = 0; i < json->count; ++i) {
      sv_buffer_add_string(out, i ? "," : "");
      if (is_map) {
        sv_json_add_string(out, json->keys[i]);
        sv_buffer_add_char(out, ':');
      }
      add_json(out, &json->items[i]);
    }
    sv_buffer_add_char(out, is_map ? '}' : ']');
    break;
  default:
    sv_buffer_add(out, json->text);
  }
}

/// Whether `content` is like `{"coordinatesType": "INT8", "coordinates": ["1", "2"]}`.
static bool is_usual_vector(const SvValue* content) {
  const SvValue coordinates = sv_value_member_list(content, "coordinates");
  bool          is_usual    = coordinates.count && content->count == 2 &&
                  sv_value_member_text(content, "coordinatesType").length;
  for (size_t i = 0; i < coordinates.count; ++i) {
    is_usual = is_usual && coordinates.items[i].type == SV_VALUE_STRING;
  }
  return is_usual;
}

static void add_vector(SvBuffer* out, const SvValue* content) {
  const SvValue coordinates = sv_value_member_list(content, "coordinates");
  for (size_t i = 0; i < coordinates.count; ++i) {
    sv_buffer_add_string(out, i ? ", " : "vector([");
    sv_buffer_add(out, coordinates.items[i].text);
  }
  sv_buffer_format(out, "], %zu, %s)", coordinates.count,
                   sv_value_member_text(content, "coordinatesType").data);
}

SvValue sv_other_value(SvText type_name, const SvValue* content, SvArena* arena) {
  SvValue value = {.type = SV_VALUE_OTHER, .type_name = type_name};
  if (content->type == SV_VALUE_STRING) {
    value.text = content->text;
    return value;
  }
  SvBuffer text = {0};
  (sv_text_is(type_name, "Vector") && is_usual_vector(content) ? add_vector : add_json)(&text,
                                                                                        content);
  value.text = sv_buffer_finish(&text, arena);
  return value;
}
