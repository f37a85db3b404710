// The bytes of a file, unpacked if it is gzipped.
//
// zlib's gzread() does the same, but in 1.3.2 it takes a gzip member that is damaged at its start
// for junk after the data, and reports a good end.
#ifndef SV_UTIL_UNPACK_H
#define SV_UTIL_UNPACK_H

#include "util/buffer.h"

typedef struct SvUnpacker SvUnpacker;

typedef enum {
  SV_UNPACK_FINE,
  SV_UNPACK_UNREADABLE, ///< errno says why
  SV_UNPACK_CUT_SHORT,
  SV_UNPACK_DAMAGED,
} SvUnpackStatus;

/// Reads from `descriptor`, which it will close.
SvUnpacker* sv_unpacker_new(int descriptor);

/// Appends `count` bytes to `out`, or fewer at the end of the file. Gzip members that follow one
/// another are joined, and other bytes after the last are left out, as gzip does.
SvUnpackStatus sv_unpacker_read(SvUnpacker* unpacker, unsigned count, SvBuffer* out);

void sv_unpacker_free(SvUnpacker* unpacker);

#endif
