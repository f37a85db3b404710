// The limit on memory that Linux's control groups, and so containers and systemd, put on a process.
#ifndef SV_UTIL_CGROUP_H
#define SV_UTIL_CGROUP_H

#include <stddef.h>

/// The bytes that this process may use: the least limit of its group and of the groups around that
/// one, under cgroup v1 or v2. SIZE_MAX if there is none. `root` goes before each path that is
/// read, and is empty except in tests.
size_t sv_cgroup_memory_limit(const char* root);

#endif
