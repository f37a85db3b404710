#include "rdf/iri.h"

#include "util/ascii.h"
#include "util/unicode.h"
#include "util/url.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/// The parts of a reference (RFC 3986, section 3), each with its delimiter. A missing one is empty.
typedef struct {
  SvText scheme;    ///< With `:`
  SvText authority; ///< With `//`
  SvText path;
  SvText query;    ///< With `?`
  SvText fragment; ///< With `#`
} Parts;

enum { QUOTED_BYTES = 200 }; ///< Of an IRI in a message

#define SUB_DELIMITERS "!$&'()*+,;="

static bool is_iunreserved(uint32_t c) {
  if (c < 0x10000) {
    return sv_is_unreserved(c) || (c >= 0xA0 && c <= 0xD7FF) || (c >= 0xF900 && c <= 0xFDCF) ||
           (c >= 0xFDF0 && c <= 0xFFEF);
  }
  return (c & 0xFFFFU) <= 0xFFFD && (c < 0xE0000 || (c >= 0xE1000 && c < 0xF0000));
}

static bool is_private(uint32_t c) {
  return (c >= 0xE000 && c <= 0xF8FF) || (c >= 0xF0000 && c <= 0x10FFFF && (c & 0xFFFFU) <= 0xFFFD);
}

/// The length of the scheme with its colon, or 0.
static size_t scheme_length(SvText text) {
  for (size_t i = 0; i < text.length; ++i) {
    const uint32_t c = (unsigned char)text.data[i];
    if (!sv_is_letter(c) && !(i && (sv_is_digit(c) || c == '+' || c == '-' || c == '.'))) {
      return i && c == ':' ? i + 1 : 0;
    }
  }
  return 0;
}

bool sv_iri_has_scheme(SvText text) {
  return scheme_length(text) != 0;
}

/// Removes the first `length` bytes of `rest`, and returns them.
static SvText take(SvText* rest, size_t length) {
  const SvText taken = {rest->data, length};
  *rest              = (SvText){rest->data + length, rest->length - length};
  return taken;
}

/// Takes from `rest` up to the first of `stops` at or after `start`.
static SvText take_until(SvText* rest, size_t start, const char* stops) {
  size_t end = rest->length;
  for (; *stops && start < end; ++stops) {
    const char* stop = memchr(rest->data + start, *stops, end - start);
    end              = stop ? (size_t)(stop - rest->data) : end;
  }
  return take(rest, end);
}

static Parts split(SvText text) {
  SvText rest  = text.length ? text : SV_TEXT("");
  Parts  parts = {.scheme = take(&rest, scheme_length(rest))};
  if (sv_text_starts_with(rest, SV_TEXT("//"))) {
    parts.authority = take_until(&rest, 2, "/?#");
  }
  parts.path     = take_until(&rest, 0, "?#");
  parts.query    = take_until(&rest, 0, "#");
  parts.fragment = rest;
  return parts;
}

/// The byte that a `%XX` at `offset` stands for, or -1.
static int escaped_byte(SvText text, size_t offset) {
  if (text.length - offset < 3 || text.data[offset] != '%') {
    return -1;
  }
  const int high = sv_hex_value(text.data[offset + 1]);
  const int low  = sv_hex_value(text.data[offset + 2]);
  return high < 0 || low < 0 ? -1 : 16 * high + low;
}

/// Whether `text` holds only `iunreserved`, percent-encoded bytes and `others`.
static bool consists_of(SvText text, const char* others, bool allow_private) {
  for (size_t i = 0; i < text.length;) {
    if (sv_is_unreserved((unsigned char)text.data[i]) || escaped_byte(text, i) >= 0) {
      ++i;
      continue;
    }
    const uint32_t c = sv_utf8_next(text, &i);
    if (!sv_is_among(c, others) && !is_iunreserved(c) && !(allow_private && is_private(c))) {
      return false;
    }
  }
  return true;
}

/// Whether `address`, from between square brackets, is IPv6 or of a future version.
static bool is_ip_literal(SvText address) {
  if (address.length && (address.data[0] | 0x20) == 'v') {
    return consists_of(address, SUB_DELIMITERS ":", false) &&
           sv_text_find(address, SV_TEXT(".")) != SV_NOT_FOUND;
  }
  char            string[INET6_ADDRSTRLEN] = {0};
  struct in6_addr parsed;
  if (address.length >= sizeof(string) || !consists_of(address, ":", false)) {
    return false;
  }
  memcpy(string, address.data, address.length);
  return inet_pton(AF_INET6, string, &parsed) == 1;
}

static bool is_authority(SvText rest) {
  const size_t at = sv_text_find(rest, SV_TEXT("@"));
  if (at != SV_NOT_FOUND && !consists_of(take(&rest, at + 1), SUB_DELIMITERS ":@", false)) {
    return false;
  }
  if (sv_text_starts_with(rest, SV_TEXT("["))) {
    if (!is_ip_literal(sv_text_from(take_until(&rest, 0, "]"), 1)) || !rest.length) {
      return false;
    }
    take(&rest, 1);
  } else if (!consists_of(take_until(&rest, 0, ":"), SUB_DELIMITERS, false)) {
    return false;
  }
  for (size_t i = 0; i < rest.length; ++i) {
    if (i ? !sv_is_digit((unsigned char)rest.data[i]) : rest.data[i] != ':') {
      return false;
    }
  }
  return true;
}

bool sv_iri_is_valid(SvText text) {
  const Parts parts = split(text);
  return parts.scheme.length &&
         (!parts.authority.length || is_authority(sv_text_from(parts.authority, 2))) &&
         consists_of(parts.path, "/:@" SUB_DELIMITERS, false) &&
         consists_of(parts.query, "/?:@" SUB_DELIMITERS, true) &&
         (!parts.fragment.length ||
          consists_of(sv_text_from(parts.fragment, 1), "/?:@" SUB_DELIMITERS, false));
}

const bool sv_iri_forbids[256] = {
    [0 ... ' '] = true, ['<'] = true, ['>'] = true, ['"'] = true, ['{'] = true,
    ['}'] = true,       ['|'] = true, ['^'] = true, ['`'] = true, ['\\'] = true,
};

/// Fails with "the IRI <...> `fault`".
static bool refuse(SvText iri, const char* fault, SvError* error) {
  size_t end = 0;
  while (end < iri.length && end < QUOTED_BYTES) {
    sv_utf8_next(iri, &end);
  }
  SvBuffer quoted = {0};
  sv_add_printable(&quoted, sv_text_slice(iri, 0, end));
  sv_error_set(error, SV_BAD_INPUT, "the IRI <%.*s%s> %s", SV_TEXT_ARGS(sv_buffer_text(&quoted)),
               end < iri.length ? "..." : "", fault);
  sv_buffer_free(&quoted);
  return false;
}

bool sv_iri_check_characters(SvText reference, SvError* error) {
  for (size_t i = 0; i < reference.length; ++i) {
    const unsigned char c = (unsigned char)reference.data[i];
    if (sv_iri_forbids[c]) {
      char fault[sizeof("cannot hold a control character")];
      snprintf(fault, sizeof(fault), "cannot hold '%c'", c);
      refuse(reference,
             c == ' '  ? "cannot hold a space"
             : c < ' ' ? "cannot hold a control character"
                       : fault,
             error);
      sv_error_hint(error, "write it as %%%02X", c);
      return false;
    }
  }
  return true;
}

bool sv_iri_check(SvText iri, SvError* error) {
  return sv_iri_check_characters(iri, error) &&
         (sv_iri_has_scheme(iri) || refuse(iri, "is relative, where a full one is needed", error));
}

/// Removes `.` and `..` from the path at the end of `out`, which starts at `start` (section 5.2.4).
static void remove_dot_segments(SvBuffer* out, size_t start) {
  SvText rest = {out->data + start, out->length - start};
  size_t end  = start;
  while (rest.length) {
    const bool   rooted  = rest.data[0] == '/';
    const SvText segment = take_until(&rest, 1, "/");
    const SvText name    = {segment.data + rooted, segment.length - rooted};
    const bool   up      = sv_text_is(name, "..");
    if (!up && !sv_text_is(name, ".")) {
      memmove(out->data + end, segment.data, segment.length);
      end += segment.length;
    } else if (!rooted) {
      take(&rest, rest.length != 0);
    } else {
      if (up) {
        const char* slash = memrchr(out->data + start, '/', end - start);
        end               = slash ? (size_t)(slash - out->data) : start;
      }
      if (!rest.length) {
        out->data[end++] = '/';
      }
    }
  }
  out->length = end;
}

/// Appends the base's path up to its last slash (section 5.2.3).
static void add_folder(SvBuffer* out, const Parts* base) {
  if (base->path.length) {
    const char* slash = memrchr(base->path.data, '/', base->path.length);
    sv_buffer_add(out,
                  sv_text_slice(base->path, 0, slash ? (size_t)(slash - base->path.data) + 1 : 0));
  } else if (base->authority.length) {
    sv_buffer_add_char(out, '/');
  }
}

void sv_iri_add_resolved(SvBuffer* out, SvText base, SvText reference) {
  if (!base.length || sv_iri_has_scheme(reference)) {
    sv_buffer_add(out, reference);
    return;
  }
  const Parts known = split(base);
  const Parts given = split(reference);
  sv_buffer_add(out, known.scheme);
  sv_buffer_add(out, given.authority.length ? given.authority : known.authority);
  if (!given.authority.length && !given.path.length) {
    sv_buffer_add(out, known.path);
    sv_buffer_add(out, given.query.length ? given.query : known.query);
  } else {
    const size_t start = out->length;
    if (!given.authority.length && given.path.data[0] != '/') {
      add_folder(out, &known);
    }
    sv_buffer_add(out, given.path);
    remove_dot_segments(out, start);
    sv_buffer_add(out, given.query);
  }
  sv_buffer_add(out, given.fragment);
}

SvText sv_iri_resolve(SvText base, SvText reference, SvArena* arena) {
  SvBuffer resolved = {0};
  sv_iri_add_resolved(&resolved, base, reference);
  return sv_buffer_finish(&resolved, arena);
}

void sv_iri_add_safe(SvBuffer* out, SvText text) {
  sv_url_add_encoded(out, text, is_iunreserved);
}

static bool is_path_character(uint32_t c) {
  return is_iunreserved(c) || sv_is_among(c, "/:@" SUB_DELIMITERS);
}

SvText sv_iri_from_path(const char* path, SvArena* arena) {
  SvBuffer iri = {0};
  sv_buffer_add_string(&iri, "file://");
  const size_t start = iri.length;
  if (path[0] != '/') {
    char* folder = getcwd(NULL, 0);
    sv_url_add_encoded(&iri, sv_text(folder), is_path_character);
    free(folder);
    if (!sv_text_is(sv_buffer_text(&iri), "file:///")) {
      sv_buffer_add_char(&iri, '/');
    }
  }
  sv_url_add_encoded(&iri, sv_text(path), is_path_character);
  remove_dot_segments(&iri, start);
  return sv_buffer_finish(&iri, arena);
}

bool sv_iri_add_unescaped(SvBuffer* out, SvText safe) {
  const size_t start = out->length;
  for (size_t i = 0; i < safe.length;) {
    const int byte = escaped_byte(safe, i);
    sv_buffer_add_char(out, (char)(byte < 0 ? safe.data[i] : byte));
    i += byte < 0 ? 1 : 3;
  }
  // Many spellings decode to one text, and only one of them is its IRI-safe form.
  const SvText text    = sv_text_from(sv_buffer_text(out), start);
  SvBuffer     encoded = {0};
  sv_iri_add_safe(&encoded, text);
  const bool exact = sv_utf8_is_valid(text) && sv_text_equals(sv_buffer_text(&encoded), safe);
  sv_buffer_free(&encoded);
  out->length = exact ? out->length : start;
  return exact;
}
