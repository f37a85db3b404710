#include "tests/unit/unit.h"
#include "util/output.h"

#include <dirent.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

/// Each test runs in an empty folder of its own.
typedef struct {
  char    folder[32];
  SvWatch watch;
  SvArena arena;
  SvError error;
} Fixture;

static int is_entry(const struct dirent* entry) {
  return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

/// Counts the files in the working folder, and removes them.
static int sweep(void) {
  struct dirent** entries = NULL;
  const int       count   = scandir(".", &entries, is_entry, NULL);
  for (int i = 0; i < count; ++i) {
    unlink(entries[i]->d_name);
    free(entries[i]);
  }
  free(entries);
  return count;
}

static int set_up(void** state) {
  Fixture* fixture = sv_allocate(1, sizeof(Fixture));
  *fixture         = (Fixture){.folder = "/tmp/starview-test-XXXXXX"};
  *state           = fixture;
  return mkdtemp(fixture->folder) ? chdir(fixture->folder) : -1;
}

static int tear_down(void** state) {
  Fixture* fixture = *state;
  sv_arena_free(&fixture->arena);
  sv_error_clear(&fixture->error);
  sweep();
  const int status = rmdir(fixture->folder);
  free(fixture);
  return status;
}

static SvOutput* start(Fixture* fixture, const char* path, const char* text) {
  SvOutput* output = sv_output_open(path, false, &fixture->watch, &fixture->arena, &fixture->error);
  assert_non_null(output);
  sv_buffer_add_string(&output->buffer, text);
  return output;
}

static void save(Fixture* fixture, const char* path, const char* text) {
  assert_true(sv_output_commit(start(fixture, path, text), &fixture->error));
}

/// The contents of a file, unpacked if it is gzipped.
static SvText contents(Fixture* fixture, const char* path) {
  enum { MOST = 1 << 20 };
  char*  bytes = sv_arena_take(&fixture->arena, MOST);
  gzFile file  = gzopen(path, "rb");
  assert_non_null(file);
  const int length = gzread(file, bytes, MOST);
  assert_int_equal(gzclose(file), Z_OK);
  return (SvText){bytes, (size_t)length};
}

static void a_file_is_replaced_only_by_the_commit(void** state) {
  Fixture* fixture = *state;
  save(fixture, "out", "old");
  SvOutput* output = start(fixture, "out", "new");
  assert_true(sv_output_flush(output, &fixture->error));
  assert_text(contents(fixture, "out"), "old");
  assert_true(sv_output_commit(output, &fixture->error));
  assert_text(contents(fixture, "out"), "new");
  assert_int_equal(sweep(), 1);
}

static void what_is_not_committed_leaves_nothing(void** state) {
  Fixture* fixture = *state;
  assert_true(sv_output_flush(start(fixture, "out", "part"), &fixture->error));
  sv_arena_free(&fixture->arena);
  assert_int_equal(sweep(), 0);
}

static void a_private_file_stays_private(void** state) {
  struct stat status;
  save(*state, "out", "old");
  assert_int_equal(chmod("out", 0600), 0);
  save(*state, "out", "new");
  assert_int_equal(stat("out", &status), 0);
  assert_int_equal(status.st_mode & 0777U, 0600);
}

static void a_link_stays_and_its_target_is_written(void** state) {
  struct stat status;
  assert_int_equal(symlink("target", "link"), 0);
  save(*state, "link", "created");
  save(*state, "link", "replaced");
  assert_int_equal(lstat("link", &status), 0);
  assert_true(S_ISLNK(status.st_mode));
  assert_text(contents(*state, "target"), "replaced");
}

static void a_gz_file_is_compressed_across_chunks(void** state) {
  Fixture* fixture = *state;
  SvBuffer numbers = {0};
  for (int64_t i = 0; numbers.length < (size_t)10 * SV_OUTPUT_CHUNK; ++i) {
    sv_buffer_add_integer(&numbers, i * i);
  }
  const SvText text   = sv_buffer_finish(&numbers, &fixture->arena);
  SvOutput*    output = start(fixture, "out.gz", "");
  assert_true(sv_output_write(output, sv_text_slice(text, 0, 10), &fixture->error));
  assert_true(sv_output_write(output, sv_text_from(text, 10), &fixture->error));
  assert_true(sv_output_commit(output, &fixture->error));

  struct stat status;
  assert_int_equal(stat("out.gz", &status), 0);
  assert_in_range(status.st_size, 1, text.length * 2 / 3);
  assert_true(sv_text_equals(contents(fixture, "out.gz"), text));
}

static void a_full_disk_is_a_failure(void** state) {
  Fixture* fixture = *state;
  assert_false(sv_output_commit(start(fixture, "/dev/full", "text"), &fixture->error));
  assert_text(fixture->error.message, "cannot write to /dev/full: No space left on device");
}

static void a_pipe_is_written_directly_until_it_is_closed(void** state) {
  Fixture* fixture = *state;
  int      ends[2];
  char     received[4];
  assert_int_equal(pipe(ends), 0);
  SvOutput* output =
      start(fixture, sv_arena_format(&fixture->arena, "/dev/fd/%d", ends[1]).data, "text");
  assert_true(sv_output_flush(output, &fixture->error));
  assert_int_equal(read(ends[0], received, sizeof(received)), 4);

  close(ends[0]);
  close(ends[1]);
  sv_buffer_add_string(&output->buffer, "more");
  assert_false(sv_output_flush(output, &fixture->error));
  assert_true(sv_text_ends_with(fixture->error.message, SV_TEXT("the pipe was closed")));
}

static void a_path_that_cannot_be_a_file_is_refused_at_once(void** state) {
  Fixture* fixture = *state;
  for (const char* const* path = (const char* const[]){"no/such", ".", "", NULL}; *path; ++path) {
    assert_null(sv_output_open(*path, false, &fixture->watch, &fixture->arena, &fixture->error));
    assert_int_equal(fixture->error.status, SV_BAD_INPUT);
    sv_error_clear(&fixture->error);
  }
}

static void memory_keeps_all_that_is_written(void** state) {
  Fixture* fixture = *state;
  SvOutput output  = {0};
  assert_true(sv_output_write(&output, SV_TEXT("kept"), &fixture->error));
  assert_true(sv_output_flush(&output, &fixture->error));
  assert_true(sv_output_commit(&output, &fixture->error));
  assert_text(sv_buffer_finish(&output.buffer, &fixture->arena), "kept");
}

#define IN_A_FOLDER(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void) {
  const struct CMUnitTest tests[] = {
      IN_A_FOLDER(a_file_is_replaced_only_by_the_commit),
      IN_A_FOLDER(what_is_not_committed_leaves_nothing),
      IN_A_FOLDER(a_private_file_stays_private),
      IN_A_FOLDER(a_link_stays_and_its_target_is_written),
      IN_A_FOLDER(a_gz_file_is_compressed_across_chunks),
      IN_A_FOLDER(a_full_disk_is_a_failure),
      IN_A_FOLDER(a_pipe_is_written_directly_until_it_is_closed),
      IN_A_FOLDER(a_path_that_cannot_be_a_file_is_refused_at_once),
      IN_A_FOLDER(memory_keeps_all_that_is_written),
  };
  signal(SIGPIPE, SIG_IGN);
  return cmocka_run_group_tests(tests, NULL, NULL);
}
