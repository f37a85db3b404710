#include "util/watch.h"

#include <time.h>

double sv_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void sv_watch_set_timeout(SvWatch* watch, double seconds) {
  watch->timeout  = seconds;
  watch->deadline = seconds > 0 ? sv_now() + seconds : 0;
}

SvWatch sv_watch_within(const SvWatch* watch, double seconds) {
  SvWatch      shorter = *watch;
  const double limit   = sv_now() + seconds;
  shorter.deadline     = watch->deadline > 0 && watch->deadline < limit ? watch->deadline : limit;
  return shorter;
}

bool sv_watch_afford(SvWatch* watch, size_t size, SvError* error) {
  const SvBudget* budget = &watch->budget;
  if (!budget->limit || (size <= budget->limit && budget->used <= budget->limit - size)) {
    return true;
  }
  if (!sv_failed(error)) {
    sv_error_set(error, SV_OVER_BUDGET, "the work needs more than the %.1f MB of memory allowed",
                 (double)budget->limit / (1024 * 1024));
    sv_error_hint(error, "ask for less, or raise --max-memory");
  }
  return false;
}

bool sv_watch_check(SvWatch* watch, SvError* error) {
  if (watch->is_cancelled && watch->is_cancelled(watch->context)) {
    return SV_FAIL(error, SV_CANCELLED, "interrupted");
  }
  if (watch->deadline > 0 && sv_now() > watch->deadline) {
    return SV_FAIL(error, SV_TIMED_OUT, "timed out after %g s (--timeout)", watch->timeout);
  }
  return sv_watch_afford(watch, 0, error);
}

void sv_watch_notice(SvWatch* watch, const char* format, ...) {
  if (!watch->on_notice) {
    return;
  }
  SvArena arena = {0};
  va_list args;
  va_start(args, format);
  watch->on_notice(watch->context, sv_arena_vformat(&arena, format, args));
  va_end(args);
  sv_arena_free(&arena);
}

void sv_watch_progress(SvWatch* watch, const char* unit, size_t done) {
  if (watch->on_progress) {
    watch->on_progress(watch->context, unit, done);
  }
}
