#include "neo4j/http/request.h"

#include "neo4j/types.h"
#include "util/json.h"

#include <math.h>

/// Appends a value in one of the two notations.
typedef void (*Notation)(SvBuffer* out, const SvValue* value);

static void add_member(SvBuffer* out, bool is_first, SvText key, const SvValue* value,
                       Notation add_value) {
  sv_buffer_add_string(out, is_first ? "" : ",");
  sv_json_add_string(out, key);
  sv_buffer_add_char(out, ':');
  add_value(out, value);
}

static void add_content(SvBuffer* out, const SvValue* value, Notation add_value,
                        const char* number_quote) {
  switch (value->type) {
  case SV_VALUE_NULL:
    sv_buffer_add_string(out, "null");
    break;
  case SV_VALUE_BOOLEAN:
    sv_buffer_add_string(out, value->boolean ? "true" : "false");
    break;
  case SV_VALUE_INTEGER:
    sv_buffer_add_string(out, number_quote);
    sv_buffer_add_integer(out, value->integer);
    sv_buffer_add_string(out, number_quote);
    break;
  case SV_VALUE_FLOAT:
    sv_buffer_add_string(out, number_quote);
    sv_value_add_float(out, value->real);
    sv_buffer_add_string(out, number_quote);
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
      add_member(out, i == 0, value->keys[i], &value->items[i], add_value);
    }
    sv_buffer_add_char(out, '}');
    break;
  default:
    sv_json_add_string(out, value->text);
  }
}

static void add_typed(SvBuffer* out, const SvValue* value) {
  sv_buffer_add(out, SV_TEXT("{\"$type\":"));
  sv_json_add_string(out, sv_value_type_name(value));
  sv_buffer_add(out, SV_TEXT(",\"_value\":"));
  add_content(out, value, add_typed, "\"");
  sv_buffer_add_char(out, '}');
}

static void add_plain(SvBuffer* out, const SvValue* value) {
  add_content(out, value, add_plain, "");
}

/// Whether plain JSON holds the value exactly.
static bool is_plain(const SvValue* value) {
  if (value->type != SV_VALUE_LIST && value->type != SV_VALUE_MAP) {
    return value->type == SV_VALUE_FLOAT ? isfinite(value->real) : value->type <= SV_VALUE_STRING;
  }
  for (size_t i = 0; i < value->count; ++i) {
    if (!is_plain(&value->items[i])) {
      return false;
    }
  }
  return true;
}

const char* sv_request_begin(SvBuffer* out, const SvStatement* statement, SvRunOptions options,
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

  // Neo4j spends more on parsing a typed batch than on storing it, and half as much on a plain one.
  bool plain = options.write;
  for (size_t i = 0; i < parameters->count; ++i) {
    plain = plain && is_plain(&parameters->items[i].value);
  }
  const Notation notation = plain ? add_plain : add_typed;
  for (size_t i = 0; i < parameters->count; ++i) {
    add_member(out, i == 0, parameters->items[i].name, &parameters->items[i].value, notation);
  }
  if (tag.length) {
    const SvValue value = sv_string_value(tag);
    add_member(out, parameters->count == 0, SV_TEXT("starview"), &value, notation);
  }
  sv_buffer_add_char(out, '}');
  return plain ? "application/json" : SV_TYPED_JSON;
}

void sv_request_end(SvBuffer* out, SvTextList bookmarks) {
  for (size_t i = 0; i < bookmarks.count; ++i) {
    sv_buffer_add_string(out, i ? "," : ",\"bookmarks\":[");
    sv_json_add_string(out, bookmarks.items[i]);
  }
  sv_buffer_add_string(out, bookmarks.count ? "]}" : "}");
}
