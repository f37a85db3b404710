// Dates, times and durations: between Bolt's numbers and the text that an SvValue has.
#ifndef SV_NEO4J_BOLT_TIMES_H
#define SV_NEO4J_BOLT_TIMES_H

#include "neo4j/value.h"
#include "util/buffer.h"

enum { SV_NANOSECONDS = 1000000000, SV_DAY_SECONDS = 86400 };

/// The numbers of a value. Those that its type lacks are 0.
typedef struct {
  int64_t months;
  int64_t days;    ///< Of a date or a datetime, since 1970 on its own calendar
  int64_t seconds; ///< Of a time or a datetime, since midnight on its own clock
  int64_t nanoseconds;
  int64_t offset; ///< Seconds east of UTC
  SvText  zone;   ///< The name of the zone; may be empty
} SvTimeParts;

/// Appends the text of a value of `type`. False, with nothing appended, if Neo4j has no such value.
bool sv_time_write(SvBuffer* out, SvValueType type, SvTimeParts parts);

/// The numbers of a value whose text is well formed.
SvTimeParts sv_time_read(const SvValue* value);

/// The parts of the datetime that is `seconds` after 1970 began in UTC, as seen at `offset`. If
/// those are absurd, sv_time_write() refuses them.
SvTimeParts sv_time_at(int64_t seconds, int64_t nanoseconds, int64_t offset);

#endif
