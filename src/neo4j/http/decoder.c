// A reply looks like this, where each value of a row is `{"$type": NAME, "_value": CONTENT}`:
//
//   {"data": {"fields": [...], "values": [ROW, ...]}, "errors": [...], "notifications": [...]}
//
// The items of the lists and maps that are open wait on one stack, and move to an arena in one
// piece when their list or map closes.
#include "neo4j/http/decoder.h"

#include "neo4j/http/other_types.h"
#include "neo4j/types.h"

#include <stdlib.h>
#include <yajl/yajl_parse.h>

enum {
  DEEPEST        = 10000, ///< A profile nests two levels for each branch of a UNION
  LONGEST_NUMBER = 63,
};

typedef enum {
  IN_JSON,  ///< A plain list or map, or outside the document
  IN_ROWS,  ///< The list of rows
  IN_ITEMS, ///< A row, or a list or map of typed values

  // The steps through a typed value.
  AT_TYPE_KEY,
  AT_TYPE,
  AT_CONTENT_KEY,
  AT_CONTENT,
  AT_VALUE_END,
} State;

/// A list or map that is open.
typedef struct {
  State       state;
  SvValueType type;      ///< Of a typed value
  size_t      first;     ///< Where its items start on the stack
  size_t      first_key; ///< Likewise for its keys
} Frame;

struct SvDecoder {
  yajl_handle parser;
  SvArena*    arena; ///< For all but the rows
  SvArena*    home;  ///< Where new values go

  /// Rows go to one of these. The other is reused once no row in it can be needed: when the first
  /// row begins after a feed, since the row that was unfinished at that feed is in the current one.
  SvArena row_arenas[2];
  size_t  row_arena;
  bool    may_switch;

  SV_LIST(Frame) frames;
  SvValueList    values;
  SvTextList     keys;
  SvText         type_name; ///< While the content of an SV_VALUE_OTHER is being read; else empty
  SvText         refusal;   ///< See sv_decoder_refusal()

  SV_LIST(const SvValue*) rows;
  size_t                  next_row;
  SvTextList              columns;
  bool                    has_columns;
};

static Frame* top(SvDecoder* decoder) {
  return &decoder->frames.items[decoder->frames.count - 1];
}

/// SV_APPEND for the stacks, without a call while there is room.
#define PUSH(decoder, stack, ...)                                                 \
  ((decoder)->stack.count < (decoder)->stack.capacity                             \
       ? (void)((decoder)->stack.items[(decoder)->stack.count++] = (__VA_ARGS__)) \
       : SV_APPEND((decoder)->arena, &(decoder)->stack, __VA_ARGS__))

static bool open_frame(SvDecoder* decoder, State state) {
  const Frame frame = {state, SV_VALUE_NULL, decoder->values.count, decoder->keys.count};
  PUSH(decoder, frames, frame);
  return decoder->frames.count <= DEEPEST;
}

/// Takes a value that is complete: plain JSON, or the content of a typed value.
static bool add_value(SvDecoder* decoder, SvValue value) {
  Frame* frame = top(decoder);
  if (frame->state == AT_CONTENT) {
    frame->state = AT_VALUE_END;
    if (frame->type == SV_VALUE_OTHER) {
      value              = sv_other_value(decoder->type_name, &value, decoder->home);
      decoder->type_name = (SvText){0};
      if (sv_text_is(value.type_name, "Unsupported")) { // Its text is an excuse, and not the value
        decoder->refusal = sv_arena_copy(decoder->arena, value.text);
        return false;
      }
    }
    PUSH(decoder, values, value);
    return value.type == frame->type;
  }
  PUSH(decoder, values, value);
  return frame->state == IN_JSON;
}

static int on_null(void* decoder) {
  return add_value(decoder, (SvValue){.type = SV_VALUE_NULL});
}

static int on_boolean(void* decoder, int boolean) {
  return add_value(decoder, sv_boolean_value(boolean));
}

static bool add_float(SvDecoder* decoder, SvText text) {
  char  digits[LONGEST_NUMBER + 1];
  char* end = NULL;
  if (!text.length || text.length > LONGEST_NUMBER) {
    return false;
  }
  *(char*)mempcpy(digits, text.data, text.length) = '\0';
  const double real                               = strtod(digits, &end);
  return end == digits + text.length && add_value(decoder, sv_float_value(real));
}

static bool add_text(SvDecoder* decoder, SvValueType type, SvText text) {
  return add_value(decoder, (SvValue){.type = type, .text = sv_arena_copy(decoder->home, text)});
}

static int on_number(void* context, const char* digits, size_t length) {
  SvDecoder*   decoder = context;
  const SvText text    = {digits, length};
  return decoder->type_name.length ? add_text(decoder, SV_VALUE_OTHER, text)
                                   : add_float(decoder, text);
}

static bool add_content(SvDecoder* decoder, SvValueType type, SvText text) {
  int64_t integer = 0;
  switch (type) {
  case SV_VALUE_INTEGER:
    return sv_text_to_integer(text, &integer) && add_value(decoder, sv_integer_value(integer));
  case SV_VALUE_FLOAT:
    return add_float(decoder, text);
  case SV_VALUE_NULL:
  case SV_VALUE_BOOLEAN:
  case SV_VALUE_LIST:
  case SV_VALUE_MAP:
    return false;
  default:
    return add_text(decoder, type == SV_VALUE_OTHER ? SV_VALUE_STRING : type, text);
  }
}

static int on_string(void* context, const unsigned char* bytes, size_t length) {
  SvDecoder*   decoder = context;
  Frame*       frame   = top(decoder);
  const SvText text    = {(const char*)bytes, length};
  if (frame->state != AT_TYPE) {
    return add_content(decoder, frame->state == AT_CONTENT ? frame->type : SV_VALUE_STRING, text);
  }
  frame->state        = AT_CONTENT_KEY;
  const bool is_valid = sv_value_type_parse(text, &frame->type);
  if (frame->type == SV_VALUE_OTHER) {
    decoder->type_name = sv_arena_copy(decoder->home, text);
  }
  return is_valid;
}

static int on_key(void* context, const unsigned char* bytes, size_t length) {
  SvDecoder*   decoder = context;
  Frame*       frame   = top(decoder);
  const SvText key     = {(const char*)bytes, length};
  switch (frame->state) {
  case AT_TYPE_KEY:
    frame->state = AT_TYPE;
    return sv_text_equals(key, SV_TEXT("$type"));
  case AT_CONTENT_KEY:
    frame->state = AT_CONTENT;
    return sv_text_equals(key, SV_TEXT("_value"));
  case AT_VALUE_END:
    return false;
  default:
    PUSH(decoder, keys, sv_arena_copy(decoder->home, key));
    return true;
  }
}

/// Opens a list or a map that is plain JSON or the content of a typed value.
static bool open_collection(SvDecoder* decoder) {
  const Frame* frame = top(decoder);
  if (frame->state == AT_CONTENT) {
    return open_frame(decoder, frame->type == SV_VALUE_OTHER ? IN_JSON : IN_ITEMS);
  }
  return frame->state == IN_JSON && open_frame(decoder, IN_JSON);
}

static int on_map_start(void* decoder) {
  return top(decoder)->state == IN_ITEMS ? open_frame(decoder, AT_TYPE_KEY)
                                         : open_collection(decoder);
}

/// Whether the open maps are the document and its `data`, at the key `values`.
static bool is_at_rows(SvDecoder* decoder) {
  if (decoder->frames.count != 3) {
    return false;
  }
  const size_t  first = top(decoder)->first_key;
  const SvText* keys  = decoder->keys.items;
  return first > 0 && decoder->keys.count > first && sv_text_is(keys[first - 1], "data") &&
         sv_text_is(keys[decoder->keys.count - 1], "values");
}

static bool begin_rows(SvDecoder* decoder) {
  const Frame* frame = top(decoder);
  if (decoder->has_columns || decoder->values.count == frame->first) {
    return false;
  }
  const SvValue data   = {.type  = SV_VALUE_MAP,
                          .items = decoder->values.items + frame->first,
                          .keys  = decoder->keys.items + frame->first_key,
                          .count = decoder->values.count - frame->first};
  const SvValue fields = sv_value_member_list(&data, "fields");
  for (size_t i = 0; i < fields.count; ++i) {
    if (fields.items[i].type != SV_VALUE_STRING) {
      return false;
    }
    SV_APPEND(decoder->arena, &decoder->columns, fields.items[i].text);
  }
  decoder->has_columns = true;
  return open_frame(decoder, IN_ROWS);
}

static bool begin_row(SvDecoder* decoder) {
  if (decoder->may_switch) {
    decoder->may_switch = false;
    decoder->row_arena  = 1 - decoder->row_arena;
    sv_arena_reset(&decoder->row_arenas[decoder->row_arena]);
  }
  decoder->home = &decoder->row_arenas[decoder->row_arena];
  return open_frame(decoder, IN_ITEMS);
}

static int on_list_start(void* decoder) {
  if (top(decoder)->state == IN_ROWS) {
    return begin_row(decoder);
  }
  return is_at_rows(decoder) ? begin_rows(decoder) : open_collection(decoder);
}

/// Moves the items from `first` on from a stack to `arena`.
static const void* pop_items(SvArena* arena, const void* stack, size_t* count, size_t first,
                             size_t size) {
  const size_t bytes = (*count - first) * size;
  void*        items = sv_arena_take(arena, bytes);
  *count             = first;
  return bytes ? memcpy(items, (const char*)stack + first * size, bytes) : items;
}

static SvValue close_collection(SvDecoder* decoder, SvValueType type) {
  const Frame  frame  = decoder->frames.items[--decoder->frames.count];
  SvValueList* values = &decoder->values;
  SvTextList*  keys   = &decoder->keys;
  SvValue      value  = {.type = type, .count = values->count - frame.first};
  value.items =
      pop_items(decoder->home, values->items, &values->count, frame.first, sizeof(SvValue));
  if (type == SV_VALUE_MAP) {
    value.keys =
        pop_items(decoder->home, keys->items, &keys->count, frame.first_key, sizeof(SvText));
  }
  return value;
}

static int on_map_end(void* context) {
  SvDecoder*  decoder = context;
  const State state   = top(decoder)->state;
  if (state == AT_VALUE_END) { // Its content is on the stack, where it now counts as an item
    --decoder->frames.count;
    return true;
  }
  return state < AT_TYPE_KEY && add_value(decoder, close_collection(decoder, SV_VALUE_MAP));
}

static int on_list_end(void* context) {
  SvDecoder*    decoder = context;
  const SvValue list    = close_collection(decoder, SV_VALUE_LIST);
  if (top(decoder)->state != IN_ROWS) {
    return add_value(decoder, list);
  }
  decoder->home = decoder->arena;
  if (list.count != decoder->columns.count) {
    return false;
  }
  PUSH(decoder, rows, list.items);
  return true;
}

static const yajl_callbacks CALLBACKS = {
    .yajl_null        = on_null,
    .yajl_boolean     = on_boolean,
    .yajl_number      = on_number,
    .yajl_string      = on_string,
    .yajl_start_map   = on_map_start,
    .yajl_map_key     = on_key,
    .yajl_end_map     = on_map_end,
    .yajl_start_array = on_list_start,
    .yajl_end_array   = on_list_end,
};

static void release(void* object) {
  SvDecoder* decoder = object;
  yajl_free(decoder->parser);
  sv_arena_free(&decoder->row_arenas[0]);
  sv_arena_free(&decoder->row_arenas[1]);
}

SvDecoder* sv_decoder_new(SvArena* arena) {
  SvDecoder* decoder = SV_NEW(arena, SvDecoder);
  decoder->parser    = yajl_alloc(&CALLBACKS, NULL, decoder);
  decoder->arena = decoder->home = arena;
  decoder->row_arenas[0].budget = decoder->row_arenas[1].budget = arena->budget;
  open_frame(decoder, IN_JSON);
  sv_arena_own(arena, release, decoder);
  return decoder;
}

bool sv_decoder_feed(SvDecoder* decoder, SvText bytes) {
  decoder->rows.count = decoder->next_row = 0;
  decoder->may_switch                     = true;
  const unsigned char* data               = (const unsigned char*)bytes.data;
  return (bytes.length ? yajl_parse(decoder->parser, data, bytes.length)
                       : yajl_complete_parse(decoder->parser)) == yajl_status_ok;
}

const SvValue* sv_decoder_row(SvDecoder* decoder) {
  return decoder->next_row < decoder->rows.count ? decoder->rows.items[decoder->next_row++] : NULL;
}

const SvTextList* sv_decoder_columns(const SvDecoder* decoder) {
  return decoder->has_columns ? &decoder->columns : NULL;
}

const SvValue* sv_decoder_document(const SvDecoder* decoder) {
  return decoder->frames.count == 1 && decoder->values.count ? decoder->values.items : NULL;
}

SvText sv_decoder_refusal(const SvDecoder* decoder) {
  return decoder->refusal;
}
