// The parts of URLs and of media types.
#ifndef SV_UTIL_URL_H
#define SV_UTIL_URL_H

#include "util/ascii.h"
#include "util/buffer.h"

/// A URL taken apart. A part that is missing is empty; each is followed by a NUL.
typedef struct {
  SvText scheme;   ///< In lower case
  SvText username; ///< Decoded
  SvText password; ///< Decoded
  SvText host;     ///< An IPv6 address keeps its brackets
  SvText port;
  SvText path; ///< Starts with a slash, and has no `.` or `..` segment
  SvText query;
} SvUrl;

/// Takes apart an absolute URL of any scheme. False if it is malformed.
bool sv_url_parse(const char* text, SvArena* arena, SvUrl* url);

/// Where a redirect from `base` to `location` leads; empty if either is malformed.
SvText sv_url_resolve(const char* base, const char* location, SvArena* arena);

/// Whether a URL's host is `localhost` or a loopback address.
bool sv_host_is_loopback(SvText host);

/// Whether `c` needs no percent-encoding anywhere (RFC 3986, section 2.3).
static inline bool sv_is_unreserved(uint32_t c) {
  return sv_is_alphanumeric(c) || c == '-' || c == '.' || c == '_' || c == '~';
}

/// Appends `text`, percent-encoding all but the unreserved characters and those that `is_kept`.
void sv_url_add_encoded(SvBuffer* out, SvText text, bool (*is_kept)(uint32_t));

/// Appends `text` with all but the unreserved characters percent-encoded.
void sv_url_add_safe(SvBuffer* out, SvText text);

/// Undoes percent-encoding. In a form, `+` also stands for a space.
SvText sv_url_decode(SvText text, bool is_form, SvArena* arena);

/// A Content-Type in lower case and without its parameters.
SvText sv_media_type(SvText content_type, SvArena* arena);

#endif
