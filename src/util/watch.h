// The limits on one piece of work, and its line back to whoever started it.
#ifndef SV_UTIL_WATCH_H
#define SV_UTIL_WATCH_H

#include "util/error.h"

/// Watches over one query, export or load. `{0}` sets no limit and drops all notices.
typedef struct {
  SvBudget budget;
  double   deadline; ///< On the clock of sv_now(); 0 for none
  double   timeout;  ///< The seconds that `deadline` allowed, for the message

  bool (*is_cancelled)(void* context);                               ///< May be NULL
  void (*on_notice)(void* context, SvText notice);                   ///< May be NULL
  void (*on_progress)(void* context, const char* unit, size_t done); ///< May be NULL
  void* context;

  unsigned ticks; ///< Counts calls of sv_watch_tick()
} SvWatch;

/// Seconds on a clock that never jumps.
double sv_now(void);

/// Allows `seconds` from now; 0 allows any time.
void sv_watch_set_timeout(SvWatch* watch, double seconds);

/// A copy of `watch` for a side task, which also ends `seconds` from now.
SvWatch sv_watch_within(const SvWatch* watch, double seconds);

/// Fails if the work was cancelled, or is past its time or its memory.
bool sv_watch_check(SvWatch* watch, SvError* error);

/// sv_watch_check() for inner loops: it looks at the clock only now and then.
static inline bool sv_watch_tick(SvWatch* watch, SvError* error) {
  const bool overdrawn = watch->budget.limit && watch->budget.used > watch->budget.limit;
  return (++watch->ticks % 1024 != 0 && !overdrawn) || sv_watch_check(watch, error);
}

/// Fails if `size` more bytes would not fit the budget. Call it before one large allocation.
bool sv_watch_afford(SvWatch* watch, size_t size, SvError* error);

/// Tells the user something that is no failure: a warning, or what was assumed.
void sv_watch_notice(SvWatch* watch, const char* format, ...) __attribute__((format(printf, 2, 3)));

/// Reports that `done` of `unit` (such as "triples") are finished.
void sv_watch_progress(SvWatch* watch, const char* unit, size_t done);

#endif
