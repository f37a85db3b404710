// One attempt over Bolt, as transport.c makes it and failure.c explains it.
#ifndef SV_NEO4J_BOLT_ATTEMPT_H
#define SV_NEO4J_BOLT_ATTEMPT_H

#include "neo4j/bolt/reply.h"
#include "neo4j/transport.h"
#include "util/socket.h"

typedef struct {
  SvAttempt     attempt;
  const SvCall* call;
  SvWatch*      watch;
  SvArena       arena;
  SvSocket*     socket; ///< NULL once it is given back, or of no more use
  SvBoltReply*  reply;
  size_t        next_row;

  SvBuffer unsent;
  SvBuffer piece;       ///< What was received last
  size_t   batch_rows;  ///< How many the last PULL asked for
  size_t   batch_bytes; ///< How many have come since
  bool     has_heard;   ///< Some byte has come

  SvHttpFault fault; ///< Of the connection
  SvError     error; ///< Goes with that, unless the server hung up
} SvBoltAttempt;

/// The `explain` of the transport.
void sv_bolt_explain(const SvAttempt* attempt, SvError* error);

#endif
