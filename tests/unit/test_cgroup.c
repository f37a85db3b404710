#include "tests/unit/unit.h"
#include "util/arena.h"
#include "util/cgroup.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#define GROUPS "proc/self/cgroup"
#define MOUNTS "proc/self/mountinfo"
#define V1 "sys/fs/cgroup/memory/"
#define V2 "sys/fs/cgroup/"
#define V1_NO_LIMIT "9223372036854771712\n"
#define V1_MOUNT(top)                                                       \
  "30 25 0:26 / /sys/fs/cgroup/cpu rw shared:9 - cgroup cgroup rw,cpu\n"    \
  "31 25 0:27 / /sys/fs/cgroup/unified rw shared:10 - cgroup2 cgroup2 rw\n" \
  "32 25 0:28 " top " /sys/fs/cgroup/memory rw shared:11 - cgroup cgroup rw,memory\n"
#define V2_MOUNT \
  "20 1 8:1 / / rw - ext4 /dev/sda1 rw\n25 20 0:22 / /sys/fs/cgroup rw - cgroup2 none rw\n"

typedef struct {
  const char* path;
  const char* content;
} File;

static void remove_path(void* path) {
  remove(path);
}

/// Makes the file and its folders, all of which are removed with `arena`.
static void make_file(const char* root, File file, SvArena* arena) {
  const SvText path = sv_arena_format(arena, "%s/%s", root, file.path);
  for (size_t end = strlen(root); end < path.length; ++end) {
    const SvText folder = sv_arena_copy(arena, sv_text_slice(path, 0, end));
    if (path.data[end] == '/' && mkdir(folder.data, S_IRWXU) == 0) {
      sv_arena_own(arena, remove_path, (char*)folder.data);
    }
  }
  FILE* stream = fopen(path.data, "w");
  assert_non_null(stream);
  fputs(file.content, stream);
  fclose(stream);
  sv_arena_own(arena, remove_path, (char*)path.data);
}

/// The limit on a system that has just these files. The last one has no path.
static size_t limit_with(const File* files) {
  SvArena     arena  = {0};
  const char* folder = getenv("TMPDIR");
  char* root = (char*)sv_arena_format(&arena, "%s/starview-XXXXXX", folder ? folder : "/tmp").data;
  assert_non_null(mkdtemp(root));
  sv_arena_own(&arena, remove_path, root);
  for (; files->path; ++files) {
    make_file(root, *files, &arena);
  }
  const size_t limit = sv_cgroup_memory_limit(root);
  sv_arena_free(&arena);
  return limit;
}

TEST(there_may_be_no_limit) {
  const File nothing[]   = {{0}};
  const File unlimited[] = {
      {GROUPS, "0::/\n"}, {MOUNTS, V2_MOUNT}, {V2 "memory.max", "max\n"}, {0}};
  assert_int_equal(limit_with(nothing), SIZE_MAX);
  assert_int_equal(limit_with(unlimited), SIZE_MAX);
}

TEST(a_container_of_v2_sees_its_group_as_the_top) {
  const File files[] = {{GROUPS, "0::/\n"}, {MOUNTS, V2_MOUNT}, {V2 "memory.max", "4096\n"}, {0}};
  assert_int_equal(limit_with(files), 4096);
}

TEST(the_least_limit_of_nested_groups_holds_in_v2) {
  const File files[] = {{GROUPS, "0::/a/b/c:d\n"},
                        {MOUNTS, V2_MOUNT},
                        {V2 "a/memory.max", "3000\n"},
                        {V2 "a/b/memory.max", "2000\n"},
                        {V2 "a/b/c:d/memory.max", "max\n"},
                        {V2 "a/other/memory.max", "1000\n"},
                        {0}};
  assert_int_equal(limit_with(files), 2000);
}

TEST(the_least_limit_of_nested_groups_holds_in_v1) {
  const File files[] = {{GROUPS, "5:cpu:/other\n4:blkio,memory:/a/b\n0::/other\n"},
                        {MOUNTS, V1_MOUNT("/")},
                        {V1 "memory.limit_in_bytes", V1_NO_LIMIT},
                        {V1 "a/memory.limit_in_bytes", "3000\n"},
                        {V1 "a/b/memory.limit_in_bytes", "2000\n"},
                        {V1 "other/memory.limit_in_bytes", "1000\n"},
                        {0}};
  assert_int_equal(limit_with(files), 2000);
}

TEST(a_container_of_v1_has_a_part_of_the_hierarchy_mounted) {
  const File files[] = {{GROUPS, "4:memory:/pod\\x2d1/box/job\n"},
                        {MOUNTS, "9 8 0:28 /pod\\134x2d1/b /mnt rw - cgroup cgroup rw,memory\n" //
                         V1_MOUNT("/pod\\134x2d1/box")},
                        {"mnt/memory.limit_in_bytes", "1000\n"},
                        {V1 "memory.limit_in_bytes", "3000\n"},
                        {V1 "job/memory.limit_in_bytes", "2000\n"},
                        {0}};
  assert_int_equal(limit_with(files), 2000);
}

TEST(v1_tells_the_limit_of_a_group_above_the_mount) {
  const File files[] = {{GROUPS, "4:memory:/pod/box\n"},
                        {MOUNTS, V1_MOUNT("/pod/box")},
                        {V1 "memory.limit_in_bytes", V1_NO_LIMIT},
                        {V1 "memory.stat", "cache 10\nhierarchical_memory_limit 2000\nrss 20\n"},
                        {0}};
  assert_int_equal(limit_with(files), 2000);
}

TEST(groups_may_be_mounted_anywhere) {
  const File files[] = {{GROUPS, "0::/a\n"},
                        {MOUNTS, "25 20 0:22 / /my\\040groups rw - cgroup2 none rw\n"},
                        {"my groups/a/memory.max", "2000\n"},
                        {0}};
  assert_int_equal(limit_with(files), 2000);
}

TEST(without_proc_the_usual_mounts_are_read) {
  const File first[]  = {{V1 "memory.limit_in_bytes", "1000\n"}, {0}};
  const File second[] = {{V2 "memory.max", "2000\n"}, {0}};
  assert_int_equal(limit_with(first), 1000);
  assert_int_equal(limit_with(second), 2000);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(there_may_be_no_limit),
      cmocka_unit_test(a_container_of_v2_sees_its_group_as_the_top),
      cmocka_unit_test(the_least_limit_of_nested_groups_holds_in_v2),
      cmocka_unit_test(the_least_limit_of_nested_groups_holds_in_v1),
      cmocka_unit_test(a_container_of_v1_has_a_part_of_the_hierarchy_mounted),
      cmocka_unit_test(v1_tells_the_limit_of_a_group_above_the_mount),
      cmocka_unit_test(groups_may_be_mounted_anywhere),
      cmocka_unit_test(without_proc_the_usual_mounts_are_read),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
