// Reads the SPARQL Query Results JSON Format, with the triples of RDF-star and RDF 1.2.
#include "sparql/remote/inbox.h"

#include <yajl/yajl_parse.h>

/// What an open object or array is.
typedef enum { OUTSIDE, DOCUMENT, RESULTS, BINDINGS, SOLUTION, TERM, PARTS, IGNORED } Role;

typedef struct {
  Role        role;
  SvBuffer    key; ///< Of the member being read
  SvTermDraft draft;
} Frame;

/// A triple takes two levels, and the frames above the terms take a few.
enum { MAX_FRAMES = 2 * SV_MAX_REPLY_NESTING + TERM + 1 };

typedef struct {
  SvReplyReader reader;
  SvInbox*      inbox;
  yajl_handle   parser;
  SvError*      error;
  size_t        depth;
  Frame         frames[MAX_FRAMES];
} JsonReader;

static bool has_key(const Frame* frame, const char* key) {
  return sv_text_is(sv_buffer_text(&frame->key), key);
}

static Role role_within(const Frame* parent, bool is_object) {
  switch (parent->role) {
  case OUTSIDE:
    return is_object ? DOCUMENT : IGNORED;
  case DOCUMENT:
    return is_object && has_key(parent, "results") ? RESULTS : IGNORED;
  case RESULTS:
    return !is_object && has_key(parent, "bindings") ? BINDINGS : IGNORED;
  case BINDINGS:
    return is_object ? SOLUTION : IGNORED;
  case SOLUTION:
  case PARTS:
    return is_object ? TERM : IGNORED;
  case TERM:
    return is_object && has_key(parent, "value") ? PARTS : IGNORED;
  default:
    return IGNORED;
  }
}

/// Lets pass a value that is of no use, unless it stands where a solution or a term must.
static int ignore_value(void* context) {
  JsonReader* self = context;
  const Role  role = self->frames[self->depth].role;
  return (role != BINDINGS && role != SOLUTION) ||
         SV_FAIL(self->error, SV_UNAVAILABLE, "its reply has a malformed solution");
}

static int ignore_boolean(void* context, int value) {
  (void)value;
  return ignore_value(context);
}

static int ignore_number(void* context, const char* text, size_t length) {
  (void)text;
  (void)length;
  return ignore_value(context);
}

static int open_frame(JsonReader* self, bool is_object) {
  const Role role = role_within(&self->frames[self->depth], is_object);
  if (role == IGNORED && !ignore_value(self)) {
    return false;
  }
  if (self->depth + 1 == MAX_FRAMES) {
    return sv_fail_reply_nesting(self->error);
  }
  Frame* frame = &self->frames[++self->depth];
  frame->role  = role;
  frame->draft = (SvTermDraft){0};
  self->inbox->has_solutions |= role == BINDINGS;
  return true;
}

static int open_object(void* context) {
  return open_frame(context, true);
}

static int open_array(void* context) {
  return open_frame(context, false);
}

static int close_frame(void* context) {
  JsonReader*  self   = context;
  const Frame* frame  = &self->frames[self->depth--];
  Frame*       parent = &self->frames[self->depth];
  if (frame->role == SOLUTION) {
    sv_inbox_end_solution(self->inbox);
  } else if (frame->role == PARTS) {
    parent->draft.parts = frame->draft.parts;
  } else if (frame->role == TERM) {
    const SvTerm* term = sv_inbox_term(self->inbox, &frame->draft, self->error);
    const size_t  part = sv_triple_part_named(sv_buffer_text(&parent->key));
    if (parent->role == SOLUTION) {
      sv_inbox_bind(self->inbox, sv_buffer_text(&parent->key), term);
    } else if (part != SV_NOT_FOUND) {
      parent->draft.parts.terms[part] = term;
    }
  }
  return !sv_failed(self->error);
}

static int read_key(void* context, const unsigned char* text, size_t length) {
  JsonReader* self = context;
  SvBuffer*   key  = &self->frames[self->depth].key;
  key->length      = 0;
  sv_buffer_add(key, (SvText){(const char*)text, length});
  return true;
}

static int read_string(void* context, const unsigned char* text, size_t length) {
  JsonReader* self  = context;
  Frame*      frame = &self->frames[self->depth];
  const struct {
    const char* key;
    SvText*     field;
  } members[] = {
      {"type", &frame->draft.type},         {"value", &frame->draft.value},
      {"datatype", &frame->draft.datatype}, {"xml:lang", &frame->draft.language},
      {"its:dir", &frame->draft.direction},
  };
  for (size_t i = 0; frame->role == TERM && i < SV_COUNT(members); ++i) {
    if (has_key(frame, members[i].key)) {
      *members[i].field =
          sv_arena_copy(self->inbox->draft_arena, (SvText){(const char*)text, length});
    }
  }
  return ignore_value(context);
}

static bool feed(SvReplyReader* reader, SvText piece, SvError* error) {
  JsonReader* self = (JsonReader*)reader;
  self->error      = error;
  const yajl_status status =
      piece.length ? yajl_parse(self->parser, (const unsigned char*)piece.data, piece.length)
                   : yajl_complete_parse(self->parser);
  return status == yajl_status_ok ||
         SV_FAIL(error, SV_UNAVAILABLE, "its reply is %s", piece.length ? "not JSON" : "cut short");
}

static void release(void* object) {
  JsonReader* self = object;
  yajl_free(self->parser);
  for (size_t i = 0; i < MAX_FRAMES; ++i) {
    sv_buffer_free(&self->frames[i].key);
  }
}

SvReplyReader* sv_json_reply_reader(SvInbox* inbox, SvArena* arena) {
  static const yajl_callbacks callbacks = {
      .yajl_null        = ignore_value,
      .yajl_boolean     = ignore_boolean,
      .yajl_number      = ignore_number,
      .yajl_string      = read_string,
      .yajl_start_map   = open_object,
      .yajl_map_key     = read_key,
      .yajl_end_map     = close_frame,
      .yajl_start_array = open_array,
      .yajl_end_array   = close_frame,
  };
  JsonReader* self  = SV_NEW(arena, JsonReader);
  self->reader.feed = feed;
  self->inbox       = inbox;
  self->parser      = yajl_alloc(&callbacks, NULL, self);
  sv_arena_own(arena, release, self);
  return &self->reader;
}
