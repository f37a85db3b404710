#include "cypher/plan/iri_key.h"

#include "rdf/iri.h"

#include <ctype.h>

/// The longest form of one character: four percent-encoded bytes.
enum { LONGEST_CHARACTER = 12 };

/// The length of the IRI-safe character that `text` starts with, or 0 if it starts with none.
static size_t safe_character(SvText text, SvBuffer* scratch) {
  const unsigned char first = (unsigned char)text.data[0];
  if (first < 0x80 && first != '%') {
    return isalnum(first) || (first && strchr("-._~", first));
  }
  for (size_t length = 1; length <= LONGEST_CHARACTER && length <= text.length; ++length) {
    if (sv_iri_add_unescaped(scratch, sv_text_slice(text, 0, length))) {
      return length;
    }
  }
  return 0;
}

SvText sv_iri_head(SvText iri) {
  SvBuffer scratch = {0};
  size_t   head    = 0;
  for (size_t i = 0; i < iri.length;) {
    const size_t length = safe_character(sv_text_from(iri, i), &scratch);
    i += length ? length : 1;
    head = length ? head : i;
  }
  sv_buffer_free(&scratch);
  return sv_text_slice(iri, 0, head);
}

SvText sv_iri_to_key(SvText iri, SvArena* arena) {
  const SvText head = sv_iri_head(iri);
  SvBuffer     key  = {0};
  sv_buffer_add(&key, head);
  sv_buffer_add_char(&key, ' ');
  sv_iri_add_unescaped(&key, sv_text_from(iri, head.length));
  return sv_buffer_finish(&key, arena);
}

SvText sv_key_to_iri(SvText key, SvArena* arena) {
  const size_t space = sv_text_find(key, SV_TEXT(" "));
  SvBuffer     iri   = {0};
  if (space != SV_NOT_FOUND) {
    sv_buffer_add(&iri, sv_text_slice(key, 0, space));
    sv_iri_add_safe(&iri, sv_text_from(key, space + 1));
  }
  return sv_buffer_finish(&iri, arena);
}
