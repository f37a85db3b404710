#include "neo4j/bolt/reply.h"

enum { VERSION_BYTES = 4, LENGTH_BYTES = 2, HTTP_AS_VERSION = 0x48545450 };

static void release(void* object) {
  SvBoltReply* reply = object;
  sv_buffer_free(&reply->message);
  sv_buffer_free(&reply->unpacker.scratch);
}

SvBoltReply* sv_bolt_reply_new(bool is_greeted, SvArena* arena) {
  SvBoltReply* reply = SV_NEW(arena, SvBoltReply);
  reply->stage       = is_greeted ? SV_AWAITS_COLUMNS : SV_AWAITS_VERSION;
  reply->arena       = arena;
  reply->row_arena   = sv_arena_child(arena);
  sv_arena_own(arena, release, reply);
  return reply;
}

static bool fail(SvBoltReply* reply, SvReplyFault fault) {
  reply->fault = reply->fault ? reply->fault : fault;
  return false;
}

// Messages

static bool take_record(SvBoltReply* reply, SvText content) {
  SvValue row;
  reply->unpacker.arena = reply->row_arena;
  if (!sv_unpack_value(&reply->unpacker, content, &row)) {
    return fail(reply, reply->unpacker.refusal.length ? SV_REPLY_UNSENT : SV_REPLY_MALFORMED);
  }
  if (reply->stage != SV_AWAITS_ROWS || row.type != SV_VALUE_LIST ||
      row.count != reply->columns.count) {
    return false;
  }
  SV_APPEND(reply->row_arena, &reply->rows, row.items);
  return true;
}

static bool take_columns(SvBoltReply* reply, const SvValue* fields) {
  for (size_t i = 0; fields->type == SV_VALUE_LIST && i < fields->count; ++i) {
    if (fields->items[i].type != SV_VALUE_STRING) {
      return false;
    }
    SV_APPEND(reply->arena, &reply->columns, fields->items[i].text);
  }
  reply->has_columns = fields->type == SV_VALUE_LIST;
  return reply->has_columns;
}

static bool take_success(SvBoltReply* reply, const SvValue* map) {
  const SvText   agent = sv_value_member_text(map, "server");
  const SvValue* more  = sv_value_member(map, "has_more");
  switch (reply->stage++) {
  case SV_AWAITS_HELLO:
    if (sv_text_starts_with(agent, SV_TEXT("Neo4j/"))) {
      reply->release = sv_text_from(agent, strlen("Neo4j/"));
    }
    return true;
  case SV_AWAITS_LOGON:
    return true;
  case SV_AWAITS_COLUMNS:
    return take_columns(reply, sv_value_member(map, "fields"));
  case SV_AWAITS_ROWS:
    if (more->type == SV_VALUE_NULL || (more->type == SV_VALUE_BOOLEAN && !more->boolean)) {
      reply->stage   = SV_AWAITS_NOTHING;
      reply->summary = map;
    }
    return more->type == SV_VALUE_NULL || more->type == SV_VALUE_BOOLEAN;
  default:
    return false;
  }
}

static bool take_answer(SvBoltReply* reply, unsigned tag, SvText content) {
  // No answer has a named time, so those of the rows stay as they are.
  SvUnpacker unpacker = {.arena = reply->arena};
  SvValue*   map      = SV_NEW(reply->arena, SvValue);
  const bool is_sound = sv_unpack_value(&unpacker, content, map) && map->type == SV_VALUE_MAP;
  sv_buffer_free(&unpacker.scratch);
  if (!is_sound || tag == SV_BOLT_SUCCESS) {
    return is_sound && take_success(reply, map);
  }
  const SvText code = sv_value_member_text(map, "neo4j_code"); // From Bolt 5.7 on
  reply->failure    = (SvServerError){code.length ? code : sv_value_member_text(map, "code"),
                                   sv_value_member_text(map, "message")};
  reply->fault = SV_REPLY_FAILED;
  return true;
}

static bool take_message(SvBoltReply* reply, SvText message) {
  const unsigned tag    = message.length > 1 ? (unsigned char)message.data[1] : 0;
  const bool has_field  = tag == SV_BOLT_RECORD || tag == SV_BOLT_SUCCESS || tag == SV_BOLT_FAILURE;
  const bool is_skipped = reply->fault || reply->stage == SV_AWAITS_RESET;
  if (!reply->unanswered || !(has_field || (tag == SV_BOLT_IGNORED && is_skipped)) ||
      (unsigned char)message.data[0] != SV_PACK_STRUCTURE + has_field) {
    return false;
  }
  reply->unanswered -= tag != SV_BOLT_RECORD;
  if (reply->stage == SV_AWAITS_RESET && !reply->unanswered) {
    reply->stage = SV_AWAITS_NOTHING;
    return tag == SV_BOLT_SUCCESS;
  }
  const SvText content = sv_text_from(message, 2);
  return is_skipped ||
         (tag == SV_BOLT_RECORD ? take_record(reply, content) : take_answer(reply, tag, content));
}

// Chunks

static bool take_version(SvBoltReply* reply, size_t version) {
  const size_t major = version & 0xFFU;
  const size_t minor = version >> 8U;
  reply->stage       = SV_AWAITS_HELLO;
  return (major == 5 && minor >= 1 && minor <= 4) || (major == 6 && minor <= 1) ||
         fail(reply, version == HTTP_AS_VERSION ? SV_REPLY_IS_HTTP
                     : version                  ? SV_REPLY_MALFORMED
                                                : SV_REPLY_NO_VERSION);
}

/// Takes a byte of the version, or of a chunk's length. An empty chunk ends a message, or else only
/// shows that the server is alive.
static bool take_head(SvBoltReply* reply, char byte) {
  const bool is_version = reply->stage == SV_AWAITS_VERSION;
  reply->head           = reply->head << 8U | (unsigned char)byte;
  if (++reply->head_size < (is_version ? VERSION_BYTES : LENGTH_BYTES)) {
    return true;
  }
  const size_t head = reply->head;
  reply->head = reply->head_size = 0;
  if (is_version) {
    return take_version(reply, head);
  }
  reply->chunk_left = head;
  if (head || !reply->message.length) {
    return true;
  }
  const SvText message  = sv_buffer_text(&reply->message);
  reply->message.length = 0;
  return take_message(reply, message);
}

bool sv_bolt_reply_feed(SvBoltReply* reply, SvText bytes) {
  sv_arena_reset(reply->row_arena);
  memset(&reply->rows, 0, sizeof(reply->rows));
  reply->unpacker.named_times = (SvNamedTimeList){0};
  while (bytes.length) {
    const size_t size = reply->chunk_left < bytes.length ? reply->chunk_left : bytes.length;
    if (size) {
      sv_buffer_add(&reply->message, sv_text_slice(bytes, 0, size));
      reply->chunk_left -= size;
    } else if (!take_head(reply, bytes.data[0])) {
      return fail(reply, SV_REPLY_MALFORMED);
    }
    bytes = sv_text_from(bytes, size ? size : 1);
  }
  return true;
}

bool sv_bolt_reply_is_over(const SvBoltReply* reply) {
  return reply->stage == SV_AWAITS_NOTHING && !reply->unanswered && !reply->message.length &&
         !reply->head_size && !reply->chunk_left;
}
