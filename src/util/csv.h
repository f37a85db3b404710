// Text within a CSV file.
#ifndef SV_UTIL_CSV_H
#define SV_UTIL_CSV_H

#include "util/buffer.h"

/// Appends `text` in quotes, with its own quotes doubled (RFC 4180).
void sv_csv_add_quoted(SvBuffer* out, SvText text);

/// Appends `text`, in quotes if it holds a quote, a comma or a line break.
void sv_csv_add_field(SvBuffer* out, SvText text);

#endif
