// The part of a text that is being read, and the places in it.
#ifndef SV_RDF_READ_WINDOW_H
#define SV_RDF_READ_WINDOW_H

#include "util/input.h"

/// The longest token in a file, in bytes. It bounds the memory that an unclosed string takes.
#define SV_MAX_TOKEN_SIZE ((size_t)64 << 20U)

typedef struct {
  size_t offset; ///< In the window
  size_t line;   ///< In the whole text, from 1
  size_t column; ///< In characters, from 1
} SvPlace;

/// A window that slides over a stream, or holds a whole text.
///
/// The bytes before `limit` are UTF-8, and end in white space or are followed by a NUL. So a scan
/// for anything but a string or a comment stops by itself, without a check on each byte.
typedef struct {
  SvBuffer bytes;
  size_t   limit;
  SvInput* input; ///< NULL once the window reaches the end of the text
  SvText   name;  ///< Of the text, for messages
  SvPlace  origin;
  SvPlace  cursor; ///< The place last asked for
} SvWindow;

/// A window on `start` followed by the rest of `input`, which may be NULL.
SvWindow sv_window_open(SvText start, SvInput* input, SvText name, SvError* error);

/// Raises `limit`, unless the text ends there. The bytes from `*keep` on stay in the window, and
/// `*keep` moves with them. Returns false if there is nothing more to try, as after a failure.
bool sv_window_slide(SvWindow* window, size_t* keep, SvError* error);

/// The place of the byte at `offset`. Asking in ascending order takes linear time in all.
SvPlace sv_window_place(SvWindow* window, size_t offset);

/// Adds the place of the byte at `offset` to `error`, with an excerpt, unless it has a place.
void sv_window_locate(SvWindow* window, size_t offset, SvError* error);

void sv_window_close(SvWindow* window);

#endif
