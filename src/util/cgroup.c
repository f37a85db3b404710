// The files are described in cgroups(7) and proc_pid_mountinfo(5).
#include "util/cgroup.h"

#include "util/buffer.h"

#include <stdio.h>

enum { READ_SIZE = 4096 };

/// Where one version of control groups keeps the limit.
typedef struct {
  const char* file_system;
  const char* controller;  ///< As a hierarchy lists it. Version 2 has one, which lists none
  const char* usual_mount; ///< Read if /proc does not tell
  const char* limit_file;
  const char* inherited; ///< The key in memory.stat that also covers groups above the mount
} Version;

static const Version versions[] = {
    {"cgroup2", "", "/sys/fs/cgroup", "memory.max", NULL},
    {"cgroup", "memory", "/sys/fs/cgroup/memory", "memory.limit_in_bytes",
     "hierarchical_memory_limit"},
};

/// A group's folder, in two parts.
typedef struct {
  SvText mount;
  SvText below; ///< Empty, or starts with a slash
} Folder;

/// A file that cannot be read is empty.
static SvText read_file(SvText folder, const char* name, SvArena* arena) {
  FILE*    file = fopen(sv_arena_format(arena, "%.*s/%s", SV_TEXT_ARGS(folder), name).data, "re");
  SvBuffer text = {0};
  for (size_t count = READ_SIZE; file && count == READ_SIZE; text.length += count) {
    count = fread(sv_buffer_reserve(&text, READ_SIZE), 1, READ_SIZE, file);
  }
  if (file) {
    fclose(file);
  }
  return sv_buffer_finish(&text, arena);
}

/// Whether `item` is in a list with commas. An empty list has just the empty item.
static bool lists(SvText list, const char* item) {
  do {
    if (sv_text_is(sv_take_until(&list, ','), item)) {
      return true;
    }
  } while (list.length);
  return false;
}

/// The field at `index`, from 0, of a line with spaces between its fields.
static SvText field(SvText line, size_t index) {
  for (size_t i = 0; i < index; ++i) {
    sv_take_until(&line, ' ');
  }
  return sv_take_until(&line, ' ');
}

/// A path of mountinfo, which writes a space as `\040`, without a final slash.
static SvText mount_path(SvText written, SvArena* arena) {
  char*  path   = sv_arena_take(arena, written.length);
  size_t length = 0;
  for (size_t i = 0; i < written.length; ++i) {
    const char* at = written.data + i;
    if (*at == '\\' && i + 3 < written.length) {
      path[length++] = (char)(64 * (at[1] - '0') + 8 * (at[2] - '0') + (at[3] - '0'));
      i += 3;
    } else {
      path[length++] = *at;
    }
  }
  return (SvText){path, length && path[length - 1] == '/' ? length - 1 : length};
}

/// The process's group, from lines such as `4:memory:/docker/1f3c`. The topmost one is empty.
static SvText find_group(const Version* version, SvText lines) {
  while (lines.length) {
    SvText line = sv_take_until(&lines, '\n');
    sv_take_until(&line, ':');
    if (lists(sv_take_until(&line, ':'), version->controller)) {
      return sv_text_is(line, "/") ? SV_TEXT("") : line;
    }
  }
  return SV_TEXT("");
}

/// Finds `group` among the mounts. In a container, a mount often shows only a part of the
/// hierarchy, as in `36 32 0:33 /docker/1f3c /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory`.
static Folder find_folder(const Version* version, SvText group, SvText mounts, SvArena* arena) {
  while (mounts.length) {
    const SvText line = sv_take_until(&mounts, '\n');
    const size_t dash = sv_text_find(line, SV_TEXT(" - "));
    const SvText kind = sv_text_from(line, dash == SV_NOT_FOUND ? line.length : dash + 3);
    if (!sv_text_is(field(kind, 0), version->file_system) ||
        (*version->controller && !lists(field(kind, 2), version->controller))) {
      continue;
    }
    const SvText top = mount_path(field(line, 3), arena);
    if (sv_text_starts_with(group, top) &&
        (group.length == top.length || group.data[top.length] == '/')) {
      return (Folder){mount_path(field(line, 4), arena), sv_text_from(group, top.length)};
    }
  }
  return (Folder){sv_text(version->usual_mount), SV_TEXT("")};
}

/// The lesser of `limit` and `number`, which may also be empty or `max`.
static size_t lower(size_t limit, SvText number) {
  int64_t bytes = 0;
  return sv_text_to_integer(sv_text_trim(number), &bytes) && bytes > 0 && (uint64_t)bytes < limit
             ? (size_t)bytes
             : limit;
}

/// Lowers `limit` to that of the group in `folder`, and of those around it. The first `top` bytes
/// of `folder` are its mount.
static size_t lower_to_group(size_t limit, const Version* version, SvText folder, size_t top,
                             SvArena* arena) {
  SvText statistics = version->inherited ? read_file(folder, "memory.stat", arena) : SV_TEXT("");
  while (statistics.length) {
    SvText line = sv_take_until(&statistics, '\n');
    if (sv_text_is(sv_take_until(&line, ' '), version->inherited)) {
      limit = lower(limit, line);
    }
  }
  for (size_t end = top; end <= folder.length; ++end) {
    if (end == folder.length || folder.data[end] == '/') {
      limit = lower(limit, read_file(sv_text_slice(folder, 0, end), version->limit_file, arena));
    }
  }
  return limit;
}

size_t sv_cgroup_memory_limit(const char* root) {
  SvArena      arena  = {0};
  const SvText groups = read_file(sv_text(root), "proc/self/cgroup", &arena);
  const SvText mounts = read_file(sv_text(root), "proc/self/mountinfo", &arena);
  size_t       limit  = SIZE_MAX;
  for (size_t i = 0; i < SV_COUNT(versions); ++i) {
    const Version* version = &versions[i];
    const Folder   folder  = find_folder(version, find_group(version, groups), mounts, &arena);
    const SvText   mount   = sv_arena_concat(&arena, sv_text(root), folder.mount);
    limit = lower_to_group(limit, version, sv_arena_concat(&arena, mount, folder.below),
                           mount.length, &arena);
  }
  sv_arena_free(&arena);
  return limit;
}
