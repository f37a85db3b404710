// Files as people save them: gzipped or not, in UTF-8 or UTF-16, with any line ends.
#ifndef SV_UTIL_INPUT_H
#define SV_UTIL_INPUT_H

#include "util/error.h"

/// A stream of the bytes that the clean file would have.
///
/// Gzip is recognised by content. A byte-order mark is dropped. UTF-16 and UTF-32, with or without
/// a mark, become UTF-8. If the first line ends in CRLF, each CRLF becomes LF; if the file starts
/// with lines that end in CR and no LF, each CR does. In other files a CR may be part of a value,
/// and stays. So do bytes that are not UTF-8: the reader decides what to do about them.
typedef struct SvInput SvInput;

/// Opens the file at `path`, or standard input for "-". On failure, returns NULL.
SvInput* sv_input_open(const char* path, SvError* error);

/// The path, or "<stdin>", for messages. Valid until the input is closed.
SvText sv_input_name(const SvInput* input);

/// Whether the file was UTF-16 or UTF-32, so that an encoding that it declares no longer holds.
bool sv_input_is_transcoded(const SvInput* input);

/// Appends the next part of the stream, which may end within a character, to `out`. Returns how
/// many bytes that was (some tens of thousands), or 0 at the end and on failure.
size_t sv_input_read(SvInput* input, SvBuffer* out, SvError* error);

/// `input` may be NULL.
void sv_input_close(SvInput* input);

/// Reads a whole file, or standard input for "-", into `arena`. Fails if it is not UTF-8 once
/// cleaned, or longer than `limit` bytes.
bool sv_read_text_file(const char* path, size_t limit, SvArena* arena, SvText* text,
                       SvError* error);

/// Records, with the remedy, that `byte` is not UTF-8.
void sv_error_not_utf8(SvError* error, char byte);

/// Fails, with the place, if `text` is not UTF-8. It starts at line `first_line` of `file`.
bool sv_require_utf8(SvText text, SvText file, size_t first_line, SvError* error);

#endif
