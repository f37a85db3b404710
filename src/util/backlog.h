// Keeps a stream moving while its reader is slow or away.
//
// Servers hang up on a client that does not read: Neo4j does so after 30 seconds. That would break
// `starview materialize | less`, and a join that reads one result while another waits. So a thread
// sees to it that the stream makes some progress, and keeps what it took in a temporary file.
#ifndef SV_UTIL_BACKLOG_H
#define SV_UTIL_BACKLOG_H

#include "util/buffer.h"

typedef struct SvBacklog SvBacklog;

/// A stream, and the least pace at which it must be read.
typedef struct {
  /// Appends what has arrived, waiting up to `seconds` if that is nothing. False once the stream
  /// has ended. It is called on two threads, but never on both at once.
  bool (*fetch)(void* context, double seconds, SvBuffer* out);
  void* context;

  size_t quota;  ///< The bytes to take from the stream ...
  double period; ///< ... in each span of so many seconds
} SvPacedStream;

/// Starts to watch over the stream, which from now on is only read through the backlog.
SvBacklog* sv_backlog_start(SvPacedStream stream);

/// Like the stream's `fetch`, but gives first what was read ahead.
bool sv_backlog_fetch(SvBacklog* backlog, double seconds, SvBuffer* out);

/// After the end: 0, or the `errno` with which the temporary file failed, so that bytes were lost.
int sv_backlog_failure(const SvBacklog* backlog);

/// Stops the thread and drops what is unread. `backlog` may be NULL.
void sv_backlog_free(SvBacklog* backlog);

#endif
