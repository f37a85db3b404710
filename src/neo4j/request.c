#include "neo4j/request.h"

#include "neo4j/types.h"
#include "util/json.h"

static void add_value(SvBuffer* out, const SvValue* value);

static void add_member(SvBuffer* out, bool is_first, SvText key, const SvValue* value) {
  sv_buffer_add_string(out, is_first ? "" : ",");
  sv_json_add_string(out, key);
  sv_buffer_add_char(out, ':');
  add_value(out, value);
}

static void add_content(SvBuffer* out, const SvValue* value) {
  switch (value->type) {
  case SV_VALUE_NULL:
    sv_buffer_add_string(out, "null");
    break;
  case SV_VALUE_BOOLEAN:
    sv_buffer_add_string(out, value->boolean ? "true" : "false");
    break;
  case SV_VALUE_INTEGER:
    sv_buffer_add_char(out, '"');
    sv_buffer_add_integer(out, value->integer);
    sv_buffer_add_char(out, '"');
    break;
  case SV_VALUE_FLOAT:
    sv_buffer_add_char(out, '"');
    sv_value_add_float(out, value->real);
    sv_buffer_add_char(out, '"');
    break;
  case SV_VALUE_LIST:
    sv_buffer_add_char(out, '[');
    for (size_t i = 0; i < value->count; ++i) {
      sv_buffer_add_string(out, i ? "," : "");
      add_value(out, &value->items[i]);
    }
    sv_buffer_add_char(out, ']');
    break;
  case SV_VALUE_MAP:
    sv_buffer_add_char(out, '{');
    for (size_t i = 0; i < value->count; ++i) {
      add_member(out, i == 0, value->keys[i], &value->items[i]);
    }
    sv_buffer_add_char(out, '}');
    break;
  default:
    sv_json_add_string(out, value->text);
  }
}

static void add_value(SvBuffer* out, const SvValue* value) {
  sv_buffer_add(out, SV_TEXT("{\"$type\":"));
  sv_json_add_string(out, sv_value_type_name(value));
  sv_buffer_add(out, SV_TEXT(",\"_value\":"));
  add_content(out, value);
  sv_buffer_add_char(out, '}');
}

void sv_request_write(SvBuffer* out, const SvStatement* statement, SvRunOptions options,
                      SvText tag) {
  SvArena arena = {0};
  sv_buffer_add_string(out, "{\"statement\":");
  sv_json_add_string(out, options.profile
                              ? sv_arena_concat(&arena, SV_TEXT("PROFILE "), statement->text)
                              : statement->text);
  sv_arena_free(&arena);

  sv_buffer_format(out, ",\"accessMode\":\"%s\",\"parameters\":{",
                   options.write ? "WRITE" : "READ");
  const SvParameterList* parameters = &statement->parameters;
  for (size_t i = 0; i < parameters->count; ++i) {
    add_member(out, i == 0, parameters->items[i].name, &parameters->items[i].value);
  }
  if (tag.length) {
    const SvValue value = sv_string_value(tag);
    add_member(out, parameters->count == 0, SV_TEXT("starview"), &value);
  }
  sv_buffer_add_string(out, "}}");
}
