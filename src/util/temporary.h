// Files for what does not fit in memory.
#ifndef SV_UTIL_TEMPORARY_H
#define SV_UTIL_TEMPORARY_H

#include "util/error.h"

/// Opens a file in `TMPDIR` that has no name, so that it is gone when it is closed. Returns its
/// descriptor, or -1 with the cause in `errno`.
int sv_temporary_open(void);

/// Fails with the message for the `errno` of work on such a file, in which `what` was to be kept.
bool sv_temporary_fail(const char* what, int number, SvError* error);

#endif
