// Where results go: standard output, or a file that appears only when it is whole.
#ifndef SV_UTIL_OUTPUT_H
#define SV_UTIL_OUTPUT_H

#include "util/watch.h"

typedef struct SvOutputFile SvOutputFile;

/// Writers append to `buffer`, and call sv_output_drain() now and then. `{0}` is an output to
/// memory: all stays in `buffer` for its owner to take and to free.
typedef struct {
  SvBuffer      buffer;
  SvOutputFile* file; ///< NULL for memory
} SvOutput;

/// How many bytes gather before sv_output_drain() sends them.
enum { SV_OUTPUT_CHUNK = 64 * 1024 };

/// Opens `path`, or standard output if that is NULL or "-". It is compressed with gzip if
/// `compress` is set or the path ends in `.gz`.
///
/// A regular file, also behind a symbolic link, is replaced by sv_output_commit() and not before.
/// A device or a pipe is written directly. Freeing `arena` discards what was not committed.
SvOutput* sv_output_open(const char* path, bool compress, SvWatch* watch, SvArena* arena,
                         SvError* error);

/// Sends all that is in the buffer. Fails on a full disk, and on a closed pipe if the program
/// ignores SIGPIPE.
bool sv_output_flush(SvOutput* output, SvError* error);

/// Sends what is in the buffer, if that is enough to be worth a system call.
static inline bool sv_output_drain(SvOutput* output, SvError* error) {
  return output->buffer.length < SV_OUTPUT_CHUNK || sv_output_flush(output, error);
}

/// Sends the buffer and then `text`, which is not copied if it is large.
bool sv_output_write(SvOutput* output, SvText text, SvError* error);

/// Sends the rest and gives a file its name. Nothing may be written afterwards.
bool sv_output_commit(SvOutput* output, SvError* error);

#endif
