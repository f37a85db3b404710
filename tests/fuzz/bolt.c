// A reply over Bolt gives the same rows whether it comes whole or in small pieces, and each value
// that it has is read back the same once it is written.
#include "neo4j/bolt/pack.h"
#include "neo4j/bolt/reply.h"
#include "neo4j/summary.h"
#include "tests/fuzz/fuzz.h"

static bool has_other_type(const SvValue* value) {
  bool has = value->type == SV_VALUE_OTHER;
  for (size_t i = 0;
       (value->type == SV_VALUE_LIST || value->type == SV_VALUE_MAP) && i < value->count; ++i) {
    has |= has_other_type(&value->items[i]);
  }
  return has;
}

static void write_and_read(const SvValue* value, SvArena* arena) {
  if (has_other_type(value)) {
    return;
  }
  SvBuffer   first    = {0};
  SvBuffer   second   = {0};
  SvUnpacker unpacker = {.arena = arena};
  SvValue    read;
  sv_pack(&first, value);
  fuzz_require(sv_unpack_value(&unpacker, sv_buffer_text(&first), &read),
               "what is written can be read");
  sv_pack(&second, &read);
  fuzz_require(sv_text_equals(sv_buffer_text(&first), sv_buffer_text(&second)), "it is the same");
  sv_buffer_free(&first);
  sv_buffer_free(&second);
  sv_buffer_free(&unpacker.scratch);
}

static void check_rows(SvBoltReply* reply, SvArena* arena) {
  const SvNamedTimeList times = reply->unpacker.named_times;
  for (size_t i = 0; i < times.count; ++i) {
    sv_set_offset(&reply->unpacker, &times.items[i], 3600);
  }
  for (size_t i = 0; i < reply->rows.count && !times.count; ++i) {
    const SvValue row = sv_list_value(reply->rows.items[i], reply->columns.count);
    write_and_read(&row, arena);
  }
}

/// The number of rows, or SIZE_MAX if the reply is malformed.
static size_t decode(SvText bytes, size_t piece_size, SvArena* arena) {
  SvBoltReply* reply = sv_bolt_reply_new(false, arena);
  size_t       rows  = 0;
  reply->unanswered  = 4; // HELLO, LOGON, RUN and PULL
  while (bytes.length) {
    const SvText piece =
        sv_text_slice(bytes, 0, bytes.length < piece_size ? bytes.length : piece_size);
    if (!sv_bolt_reply_feed(reply, piece)) {
      return SIZE_MAX;
    }
    check_rows(reply, arena);
    rows += reply->rows.count;
    bytes = sv_text_from(bytes, piece.length);
  }
  sv_summary_read(reply->summary, arena);
  return rows;
}

void fuzz(SvText input, SvArena* arena, SvError* error) {
  (void)error;
  fuzz_require(decode(input, SIZE_MAX, arena) == decode(input, 7, arena),
               "the pieces do not matter");
}
