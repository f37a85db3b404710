// What went wrong, where, and what to do about it.
#ifndef SV_UTIL_ERROR_H
#define SV_UTIL_ERROR_H

#include "util/buffer.h"

/// The kind of a failure, which decides the exit status and the HTTP status.
typedef enum {
  SV_OK,
  SV_BAD_INPUT,   ///< A wrong call, query, configuration or input file
  SV_FORBIDDEN,   ///< Well formed, but not allowed here
  SV_UNAVAILABLE, ///< A server that we depend on cannot be reached, refuses us or broke off
  SV_TIMED_OUT,
  SV_CANCELLED,
  SV_OVER_BUDGET, ///< More memory was needed than allowed
  SV_FAILED,      ///< Anything else
} SvStatus;

/// A failure. `{0}` is none. Only the first failure is kept, since later ones are its effects.
typedef struct {
  SvStatus status;
  SvText   message; ///< The cause: starts in lower case and has no final full stop
  SvText   hint;    ///< The remedy; may be empty
  SvText   file;    ///< May be empty
  size_t   line;    ///< From 1; 0 if unknown
  size_t   column;  ///< In characters, from 1; 0 if unknown
  SvText   excerpt; ///< The line, or the part of a long line around the column; may be empty
  size_t   caret;   ///< The byte of `excerpt` at which the column is
  SvArena  arena;   ///< Holds the texts above
} SvError;

static inline bool sv_failed(const SvError* error) {
  return error->status != SV_OK;
}

/// Records a failure, unless there is one already.
void sv_error_set(SvError* error, SvStatus status, const char* format, ...)
    __attribute__((format(printf, 3, 4)));

/// sv_error_set() as an expression that is false, for `return SV_FAIL(...)`.
#define SV_FAIL(...) (sv_error_set(__VA_ARGS__), sv_failure())

static inline bool sv_failure(void) {
  return false;
}

/// Adds a remedy, unless there is one already.
void sv_error_hint(SvError* error, const char* format, ...) __attribute__((format(printf, 2, 3)));

/// Adds a place, unless there is one already. `line` and `column` may be 0.
void sv_error_place(SvError* error, SvText file, size_t line, size_t column);

/// Adds the place of byte `offset` of `source`, with an excerpt, unless there is a place already.
/// `source` starts at the beginning of line `first_line` of `file`.
void sv_error_locate(SvError* error, SvText file, SvText source, size_t first_line, size_t offset);

/// Appends `file:line:column: message`, the excerpt with a caret, and the hint, each ending in a
/// line break. Control characters are escaped, so the result is safe on a terminal.
void sv_error_format(const SvError* error, SvBuffer* out);

/// Appends `text` with control characters and bytes that are not UTF-8 written as escapes, and
/// returns the columns that it takes on a terminal.
size_t sv_add_printable(SvBuffer* out, SvText text);

/// Forgets the failure and releases its memory.
void sv_error_clear(SvError* error);

#endif
