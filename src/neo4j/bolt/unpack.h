// Reads the values of a message in PackStream. No I/O.
#ifndef SV_NEO4J_BOLT_UNPACK_H
#define SV_NEO4J_BOLT_UNPACK_H

#include "neo4j/bolt/packstream.h"
#include "neo4j/value.h"
#include "util/buffer.h"

/// A datetime in a named zone. Bolt leaves out its offset, which only the server's rules for that
/// zone give for sure. Its text is empty until sv_set_offset() is called.
typedef struct {
  SvValue* value;
  int64_t  seconds; ///< Since 1970 began in UTC
  int64_t  nanoseconds;
  SvText   zone;
} SvNamedTime;

typedef SV_LIST(SvNamedTime) SvNamedTimeList;

typedef struct {
  SvArena*        arena; ///< For the values and for the two members below
  SvNamedTimeList named_times;
  SvText          refusal; ///< The name of a type that the server could not send; else empty

  SvText   bytes;   ///< What is left of the message
  size_t   claims;  ///< How many more items its lists and maps may claim to have
  SvBuffer scratch; ///< The caller frees it
} SvUnpacker;

/// Reads `bytes`, which must be exactly one value. False if it is malformed or too deep. It takes
/// memory in proportion to the bytes, whatever sizes they claim.
bool sv_unpack_value(SvUnpacker* unpacker, SvText bytes, SvValue* value);

/// False if there is no such datetime.
bool sv_set_offset(SvUnpacker* unpacker, const SvNamedTime* time, int64_t offset);

#endif
