#include "rml/json/value.h"

#include "util/unicode.h"

#include <stdlib.h>
#include <yajl/yajl_parse.h>

typedef struct {
  SvText      text;
  yajl_handle parser;
  bool        is_finishing; ///< The parser has all of the text, and is told that it ends
  size_t      counted;      ///< The end of the last value or bracket, up to which lines are counted
  size_t      line;
  SvText      name; ///< For the next value

  SvJson* stack; ///< The open arrays and objects, each followed by its items so far
  size_t  count;
  size_t  capacity;
  size_t  starts[SV_JSON_MAX_DEPTH]; ///< Where the items of each begin
  size_t  depth;

  SvArena* arena;
} Builder;

static size_t offset_of(const Builder* builder) {
  return builder->is_finishing ? builder->text.length : yajl_get_bytes_consumed(builder->parser);
}

static void count_lines(Builder* builder) {
  for (const size_t end = offset_of(builder); builder->counted < end; ++builder->counted) {
    builder->line += builder->text.data[builder->counted] == '\n';
  }
}

/// Whether the parser has stopped within a value. After a first whole one, it would not say so.
static bool is_cut_short(const Builder* builder) {
  return builder->depth || sv_text_trim(sv_text_from(builder->text, builder->counted)).length;
}

static int push(Builder* builder, SvJsonKind kind, SvText text) {
  count_lines(builder);
  if (builder->count == builder->capacity) {
    builder->capacity = 2 * builder->capacity + 64;
    builder->stack    = sv_reallocate(builder->stack, builder->capacity, sizeof(SvJson));
  }
  builder->stack[builder->count++] =
      (SvJson){kind, (uint32_t)builder->line, builder->name, .text = text};
  builder->name = SV_TEXT("");
  return true;
}

static int on_null(void* builder) {
  return push(builder, SV_JSON_NULL, SV_TEXT(""));
}

static int on_boolean(void* builder, int value) {
  return push(builder, SV_JSON_BOOLEAN, value ? SV_TEXT("true") : SV_TEXT("false"));
}

static int on_number(void* builder, const char* data, size_t length) {
  return push(builder, SV_JSON_NUMBER,
              sv_arena_copy(((Builder*)builder)->arena, (SvText){data, length}));
}

static int on_string(void* builder, const unsigned char* data, size_t length) {
  return push(builder, SV_JSON_STRING,
              sv_arena_copy(((Builder*)builder)->arena, (SvText){(const char*)data, length}));
}

static int on_name(void* context, const unsigned char* data, size_t length) {
  Builder* builder = context;
  builder->name    = sv_arena_copy(builder->arena, (SvText){(const char*)data, length});
  return true;
}

static int open_composite(Builder* builder, SvJsonKind kind) {
  if (builder->depth == SV_JSON_MAX_DEPTH) {
    return false;
  }
  push(builder, kind, SV_TEXT(""));
  builder->starts[builder->depth++] = builder->count;
  return true;
}

static int on_object(void* builder) {
  return open_composite(builder, SV_JSON_OBJECT);
}

static int on_array(void* builder) {
  return open_composite(builder, SV_JSON_ARRAY);
}

/// Moves the stack from `start` on into `composite`.
static void gather(Builder* builder, size_t start, SvJson* composite) {
  const size_t count = builder->count - start;
  void*        items = sv_arena_take(builder->arena, count * sizeof(SvJson));
  composite->items = count ? memcpy(items, builder->stack + start, count * sizeof(SvJson)) : items;
  composite->count = count;
  builder->count   = start;
}

static int on_close(void* context) {
  Builder*     builder = context;
  const size_t start   = builder->starts[--builder->depth];
  count_lines(builder);
  gather(builder, start, &builder->stack[start - 1]);
  return true;
}

/// Whether the escape at `offset` is a `\u` from D800 up if `digits` is "89abAB", and so on.
static bool is_surrogate(SvText text, size_t offset, const char* digits) {
  const SvText rest = sv_text_from(text, offset < text.length ? offset : text.length);
  return rest.length > 3 &&
         (sv_text_starts_with(rest, SV_TEXT("\\ud")) ||
          sv_text_starts_with(rest, SV_TEXT("\\uD"))) &&
         rest.data[3] && strchr(digits, rest.data[3]);
}

/// The offset of the first escape of half a surrogate pair, which yajl would garble; or
/// SV_NOT_FOUND.
static size_t find_lone_surrogate(SvText text) {
  const size_t escape = strlen("\\uD800");
  for (size_t at = 0; at < text.length; at += 2) {
    const char* backslash = memchr(text.data + at, '\\', text.length - at);
    if (!backslash) {
      break;
    }
    at = (size_t)(backslash - text.data);
    if (is_surrogate(text, at, "89abAB") && is_surrogate(text, at + escape, "cdefCDEF")) {
      at += escape;
    } else if (is_surrogate(text, at, "89abcdefABCDEF")) {
      return at;
    }
  }
  return SV_NOT_FOUND;
}

/// Feeds the text to the parser. Returns the offset of a fault, or SV_NOT_FOUND.
static size_t build(Builder* builder, SvError* error) {
  yajl_status status =
      yajl_parse(builder->parser, (const unsigned char*)builder->text.data, builder->text.length);
  if (status == yajl_status_ok) {
    builder->is_finishing = true;
    status                = yajl_complete_parse(builder->parser);
  }
  if (status == yajl_status_client_canceled) {
    sv_error_set(error, SV_BAD_INPUT, "the JSON is nested more than %d deep", SV_JSON_MAX_DEPTH);
  } else if (builder->is_finishing && (status != yajl_status_ok || is_cut_short(builder))) {
    sv_error_set(error, SV_BAD_INPUT, "the JSON ends within a value");
  } else if (status != yajl_status_ok) {
    unsigned char* message = yajl_get_error(builder->parser, 0, NULL, 0);
    const char*    cause   = strstr((const char*)message, ": ");
    cause                  = cause ? cause + 2 : (const char*)message;
    sv_error_set(error, SV_BAD_INPUT, "invalid JSON: %.*s", (int)strcspn(cause, ".\n"), cause);
    yajl_free_error(builder->parser, message);
  } else {
    return SV_NOT_FOUND;
  }
  return offset_of(builder) - (offset_of(builder) > 0);
}

const SvJson* sv_json_parse(SvText text, SvText file, size_t first_line, SvArena* arena,
                            SvError* error) {
  static const yajl_callbacks callbacks = {
      .yajl_null        = on_null,
      .yajl_boolean     = on_boolean,
      .yajl_number      = on_number,
      .yajl_string      = on_string,
      .yajl_start_map   = on_object,
      .yajl_map_key     = on_name,
      .yajl_end_map     = on_close,
      .yajl_start_array = on_array,
      .yajl_end_array   = on_close,
  };
  SvJson* values = SV_NEW(arena, SvJson);
  values->kind   = SV_JSON_ARRAY;
  size_t fault   = find_lone_surrogate(text);
  if (fault != SV_NOT_FOUND) {
    sv_error_set(error, SV_BAD_INPUT, "this escape is half of a surrogate pair, and no character");
  } else if (sv_text_trim(text).length) {
    Builder builder = {.text = text, .line = first_line, .arena = arena};
    builder.parser  = yajl_alloc(&callbacks, NULL, &builder);
    yajl_config(builder.parser, yajl_allow_multiple_values, 1);
    yajl_config(builder.parser, yajl_dont_validate_strings, 1);
    fault = build(&builder, error);
    gather(&builder, 0, values);
    yajl_free(builder.parser);
    free(builder.stack);
  }
  if (fault != SV_NOT_FOUND) {
    sv_error_locate(error, file, text, first_line, fault);
    return NULL;
  }
  return values;
}

const SvJson* sv_json_member(const SvJson* object, SvText name) {
  for (size_t i = object->kind == SV_JSON_OBJECT ? object->count : 0; i > 0; --i) {
    if (sv_text_equals(object->items[i - 1].name, name)) {
      return &object->items[i - 1];
    }
  }
  return NULL;
}

void sv_json_flatten(const SvJson* value, SvJsonList* list, SvArena* arena) {
  if (value->kind != SV_JSON_ARRAY) {
    SV_APPEND(arena, list, value);
    return;
  }
  for (size_t i = 0; i < value->count; ++i) {
    sv_json_flatten(&value->items[i], list, arena);
  }
}
