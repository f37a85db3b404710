#include "tests/unit/unit.h"
#include "util/backlog.h"

#include <errno.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { LENGTH = 1000000, STEP = 1000 };

/// A stream of LENGTH bytes, each of which tells its position. Once it has nothing.
typedef struct {
  atomic_size_t position;
  size_t        calls;
} Counter;

static char byte_at(size_t position) {
  return (char)(position % 101);
}

static bool count(void* context, double seconds, SvBuffer* out) {
  Counter* counter = context;
  (void)seconds;
  const bool is_dry = ++counter->calls == 3;
  for (size_t i = 0; i < STEP && !is_dry; ++i) {
    sv_buffer_add_char(out, byte_at(counter->position++));
  }
  return counter->position < LENGTH;
}

static void await_position(const Counter* counter, size_t position) {
  for (int waits = 0; counter->position < position; ++waits) {
    assert_true(waits < 60000);
    poll(NULL, 0, 1);
  }
}

/// Reads on to `length` bytes or to the end, checks them, and returns where it got to.
static size_t read_to(SvBacklog* backlog, size_t position, size_t length) {
  SvBuffer piece = {0};
  for (bool more = true; more && position < length; piece.length = 0) {
    more = sv_backlog_fetch(backlog, 0, &piece);
    for (size_t i = 0; i < piece.length; ++i) {
      assert_int_equal(piece.data[i], byte_at(position++));
    }
  }
  sv_buffer_free(&piece);
  return position;
}

TEST(a_stream_moves_while_its_reader_is_away_and_keeps_its_order) {
  Counter    counter = {0};
  SvBacklog* backlog = sv_backlog_start((SvPacedStream){count, &counter, 50000, 0.001});
  await_position(&counter, LENGTH / 4);
  const size_t position = read_to(backlog, 0, LENGTH / 2);
  await_position(&counter, LENGTH);
  assert_int_equal(read_to(backlog, position, SIZE_MAX), LENGTH);
  assert_int_equal(sv_backlog_failure(backlog), 0);
  sv_backlog_free(backlog);
}

TEST(nothing_is_read_ahead_within_a_period) {
  Counter    counter = {0};
  SvBacklog* backlog = sv_backlog_start((SvPacedStream){count, &counter, 50000, 1000});
  assert_int_equal(read_to(backlog, 0, STEP), STEP);
  sv_backlog_free(backlog);
  assert_int_equal(counter.position, STEP);
}

TEST(bytes_that_cannot_be_kept_are_a_failure) {
  setenv("TMPDIR", "/dev/null/nowhere", true);
  Counter    counter = {0};
  SvBacklog* backlog = sv_backlog_start((SvPacedStream){count, &counter, 50000, 0.001});
  await_position(&counter, STEP);
  assert_int_equal(read_to(backlog, 0, SIZE_MAX), 0);
  assert_int_equal(sv_backlog_failure(backlog), ENOTDIR);
  sv_backlog_free(backlog);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_stream_moves_while_its_reader_is_away_and_keeps_its_order),
      cmocka_unit_test(nothing_is_read_ahead_within_a_period),
      cmocka_unit_test(bytes_that_cannot_be_kept_are_a_failure),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
