#include "cli/console.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

/// Work that is quicker than this many seconds shows no progress.
#define PROGRESS_DELAY 0.5
#define PROGRESS_INTERVAL 0.1

/// A second signal within this many seconds is an echo: `timeout` and shells send one to the
/// process and one to its group.
#define SIGNAL_ECHO 1.0

// A process has one set of signal handlers and one standard error, so their state is global.

/// When the first signal came, in milliseconds on the clock of sv_now(); 0 before.
static atomic_llong signalled_at;

/// Guarded by the lock of `stderr`.
static struct {
  double due; ///< When to draw next
  bool   shown;
} progress;

static void on_signal(int number) {
  const long long now   = (long long)(sv_now() * 1000) + 1;
  long long       first = 0;
  if (!atomic_compare_exchange_strong(&signalled_at, &first, now) &&
      (double)(now - first) > SIGNAL_ECHO * 1000) {
    signal(number, SIG_DFL);
    raise(number);
  }
}

void cli_catch_signals(void) {
  // Without SA_RESTART, so that a blocked read or write returns and the watch is asked.
  const struct sigaction action = {.sa_handler = on_signal};
  sigaction(SIGINT, &action, NULL);
  sigaction(SIGTERM, &action, NULL);
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
}

static bool is_cancelled(void* context) {
  (void)context;
  return atomic_load(&signalled_at) != 0;
}

static void on_notice(void* context, SvText notice) {
  (void)context;
  cli_say("starview: %.*s", SV_TEXT_ARGS(notice));
}

static void add_grouped(SvBuffer* out, size_t number) {
  if (number < 1000) {
    sv_buffer_format(out, "%zu", number);
  } else {
    add_grouped(out, number / 1000);
    sv_buffer_format(out, ",%03zu", number % 1000);
  }
}

static void on_progress(void* context, const char* unit, size_t done) {
  (void)context;
  const double now = sv_now();
  flockfile(stderr);
  if (now >= progress.due) {
    SvBuffer number = {0};
    add_grouped(&number, done);
    fprintf(stderr, "\r%.*s %s\033[K", SV_TEXT_ARGS(sv_buffer_text(&number)), unit);
    sv_buffer_free(&number);
    progress.due   = now + PROGRESS_INTERVAL;
    progress.shown = true;
  }
  funlockfile(stderr);
}

SvWatch cli_watch(void) {
  progress.due = sv_now() + PROGRESS_DELAY;
  return (SvWatch){.is_cancelled = is_cancelled,
                   .on_notice    = on_notice,
                   .on_progress  = isatty(STDERR_FILENO) ? on_progress : NULL};
}

void cli_clear_progress(void) {
  flockfile(stderr);
  if (progress.shown) {
    fputs("\r\033[K", stderr);
    progress.shown = false;
  }
  funlockfile(stderr);
}

/// Writes text that is safe on a terminal, in one piece, and frees it.
static void put(SvBuffer* text) {
  flockfile(stderr);
  cli_clear_progress();
  if (text->length) {
    fwrite(text->data, 1, text->length, stderr);
  }
  funlockfile(stderr);
  sv_buffer_free(text);
}

void cli_add_printable_lines(SvBuffer* out, SvText lines) {
  while (lines.length) {
    const size_t end = sv_text_find(lines, SV_TEXT("\n"));
    sv_add_printable(out, end == SV_NOT_FOUND ? lines : sv_text_slice(lines, 0, end));
    sv_buffer_add_char(out, '\n');
    lines = sv_text_from(lines, end == SV_NOT_FOUND ? lines.length : end + 1);
  }
}

void cli_print(SvText lines) {
  SvBuffer text = {0};
  cli_add_printable_lines(&text, lines);
  put(&text);
}

void cli_say(const char* format, ...) {
  SvArena  arena = {0};
  SvBuffer text  = {0};
  va_list  args;
  va_start(args, format);
  sv_add_printable(&text, sv_arena_vformat(&arena, format, args));
  va_end(args);
  sv_buffer_add_char(&text, '\n');
  put(&text);
  sv_arena_free(&arena);
}

void cli_print_error(const SvError* error) {
  SvBuffer text = {0};
  sv_buffer_add_string(&text, "starview: ");
  sv_error_format(error, &text);
  put(&text);
}
