// Text as JSON.
#ifndef SV_UTIL_JSON_H
#define SV_UTIL_JSON_H

#include "util/buffer.h"

/// Appends UTF-8 text as a JSON string, with its quotes.
void sv_json_add_string(SvBuffer* out, SvText text);

#endif
