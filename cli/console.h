// All that the program says beside its results, and the signals that stop it.
#ifndef CLI_CONSOLE_H
#define CLI_CONSOLE_H

#include "util/watch.h"

/// Makes SIGINT and SIGTERM cancel the work (a later second one ends the program at once), and
/// makes a closed pipe or a file past its size limit a failed write.
void cli_catch_signals(void);

/// A watch that is cancelled by those signals, prints notices, and shows progress on a terminal.
SvWatch cli_watch(void);

/// Appends whole lines with their control characters escaped.
void cli_add_printable_lines(SvBuffer* out, SvText lines);

/// Writes whole lines to standard error, with control characters escaped. Any thread may call it.
void cli_print(SvText lines);

/// cli_print() for one line, given without its line break.
void cli_say(const char* format, ...) __attribute__((format(printf, 1, 2)));

void cli_print_error(const SvError* error);

/// Removes the line of progress, if one is shown.
void cli_clear_progress(void);

#endif
