// Reads what a server sends over Bolt for one statement, as it arrives. No I/O.
#ifndef SV_NEO4J_BOLT_REPLY_H
#define SV_NEO4J_BOLT_REPLY_H

#include "neo4j/bolt/unpack.h"
#include "neo4j/failure.h"

/// What a reply waits for.
typedef enum {
  SV_AWAITS_VERSION,
  SV_AWAITS_HELLO,
  SV_AWAITS_LOGON,
  SV_AWAITS_COLUMNS,
  SV_AWAITS_ROWS,
  SV_AWAITS_PULL,  ///< There are more rows, which the client has yet to ask for
  SV_AWAITS_RESET, ///< All else is skipped
  SV_AWAITS_NOTHING,
} SvReplyStage;

typedef enum {
  SV_REPLY_SOUND,
  SV_REPLY_FAILED, ///< `failure` says why
  SV_REPLY_IS_HTTP,
  SV_REPLY_NO_VERSION, ///< The server speaks none of ours
  SV_REPLY_UNSENT,     ///< It has a value that it cannot send, of the type `unpacker.refusal`
  SV_REPLY_MALFORMED,
} SvReplyFault;

typedef struct {
  SvReplyStage stage;
  SvReplyFault fault;
  size_t       unanswered; ///< The client adds one for each message that it sends

  SvText         release; ///< Such as "5.26.1", if the server was greeted and has said it
  SvTextList     columns;
  bool           has_columns;
  SvServerError  failure;
  const SvValue* summary; ///< The map that follows the last row; NULL until then

  SV_LIST(const SvValue*) rows;     ///< Those that the last bytes completed
  SvUnpacker              unpacker; ///< Has their named times

  SvArena* arena;
  SvArena* row_arena;
  SvBuffer message; ///< The chunks so far of the next one
  size_t   head;    ///< The bytes so far of a chunk's length, or of the version
  size_t   head_size;
  size_t   chunk_left;
} SvBoltReply;

/// A reply in `arena`, to whose budget its rows are charged. On a new connection it starts with the
/// answers to the greeting.
SvBoltReply* sv_bolt_reply_new(bool is_greeted, SvArena* arena);

/// Reads the next bytes, and drops the rows that were found before. False once the stream makes no
/// sense, and the connection is of no more use. A failure that the server reports does make sense.
bool sv_bolt_reply_feed(SvBoltReply* reply, SvText bytes);

/// Whether each message was answered and no further byte has come, so that another may be sent.
bool sv_bolt_reply_is_over(const SvBoltReply* reply);

#endif
