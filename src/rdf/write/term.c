// Terms in the syntax of N-Triples and Turtle.
#include "rdf/writer.h"

#include "rdf/language.h"
#include "rdf/names.h"
#include "util/ascii.h"
#include "util/unicode.h"

/// What a byte may need, as bits.
enum { IN_STRING = 1, IN_IRI = 2, IN_BOTH = IN_STRING | IN_IRI };

#define EIGHT(x) x, x, x, x, x, x, x, x

/// Where each byte is not written as it is. 0xEF starts U+FFFE and U+FFFF, among others.
static const uint8_t special[256] = {
    EIGHT(IN_BOTH), EIGHT(IN_BOTH),  EIGHT(IN_BOTH),     EIGHT(IN_BOTH),
    [' '] = IN_IRI, ['"'] = IN_BOTH, ['\\'] = IN_BOTH,   ['<'] = IN_IRI,
    ['>'] = IN_IRI, ['{'] = IN_IRI,  ['}'] = IN_IRI,     ['|'] = IN_IRI,
    ['^'] = IN_IRI, ['`'] = IN_IRI,  [0x7F] = IN_STRING, [0xEF] = IN_STRING,
};

/// Appends the bytes from `start` that need no escape in `place`, and returns where they end.
static inline size_t add_plain(SvBuffer* out, SvText text, size_t start, unsigned place) {
  const unsigned char* bytes = (const unsigned char*)text.data;
  size_t               end   = start;
  while (end + 4 <= text.length && !((special[bytes[end]] | special[bytes[end + 1]] |
                                      special[bytes[end + 2]] | special[bytes[end + 3]]) &
                                     place)) {
    end += 4;
  }
  while (end < text.length && !(special[bytes[end]] & place)) {
    ++end;
  }
  sv_buffer_add(out, sv_text_slice(text, start, end));
  return end;
}

// RDF 1.2 N-Triples, "Canonical N-Triples".
void sv_write_string_body(SvBuffer* out, SvText text) {
  static const char letters[128] = {['\b'] = 'b', ['\t'] = 't', ['\n'] = 'n', ['\f'] = 'f',
                                    ['\r'] = 'r', ['"'] = '"',  ['\\'] = '\\'};

  size_t i = 0;
  while ((i = add_plain(out, text, i, IN_STRING)) < text.length) {
    const size_t   start = i;
    const uint32_t c     = sv_utf8_next(text, &i);
    if (c < 0x80 && letters[c]) {
      sv_buffer_add(out, (SvText){(char[]){'\\', letters[c]}, 2});
    } else if (c < 0x80 || c == 0xFFFE || c == 0xFFFF) {
      sv_buffer_format(out, "\\u%04X", (unsigned)c);
    } else {
      sv_buffer_add(out, sv_text_slice(text, start, i));
    }
  }
}

void sv_write_iri_body(SvBuffer* out, SvText iri) {
  size_t i = 0;
  while ((i = add_plain(out, iri, i, IN_IRI)) < iri.length) {
    sv_buffer_format(out, "\\u%04X", (unsigned)iri.data[i++]);
  }
}

/// Whether `name` is a PN_LOCAL without escapes and colons, which old readers reject.
static bool is_local_name(SvText name) {
  for (size_t i = 0; i < name.length;) {
    const bool     is_first = i == 0;
    const uint32_t c        = sv_utf8_next(name, &i);
    if (c == '%') {
      if (i + 2 > name.length || sv_hex_value(name.data[i]) < 0 ||
          sv_hex_value(name.data[i + 1]) < 0) {
        return false;
      }
    } else if (!(sv_name_class(c) & (is_first ? SV_NAME_FIRST : SV_NAME_INNER))) {
      return false;
    }
  }
  return !sv_text_ends_with(name, SV_TEXT("."));
}

/// Whether a later prefix has the name of the one at `index`.
static bool is_hidden(const SvPrefixList* prefixes, size_t index) {
  for (size_t i = index + 1; i < prefixes->count; ++i) {
    if (sv_text_equals(prefixes->items[i].name, prefixes->items[index].name)) {
      return true;
    }
  }
  return false;
}

/// The longest prefix with which `iri` can be written, or NULL.
static const SvPrefix* find_prefix(SvText iri, const SvPrefixList* prefixes) {
  const SvPrefix* best = NULL;
  for (size_t i = prefixes->count; i-- > 0;) {
    const SvPrefix* prefix = &prefixes->items[i];
    if ((!best || prefix->iri.length > best->iri.length) && sv_text_starts_with(iri, prefix->iri) &&
        is_local_name(sv_text_from(iri, prefix->iri.length)) && !is_hidden(prefixes, i)) {
      best = prefix;
    }
  }
  return best;
}

static void write_iri(SvBuffer* out, SvText iri, const SvPrefixList* prefixes) {
  const SvPrefix* prefix = prefixes ? find_prefix(iri, prefixes) : NULL;
  if (prefix) {
    sv_buffer_add(out, prefix->name);
    sv_buffer_add_char(out, ':');
    sv_buffer_add(out, sv_text_from(iri, prefix->iri.length));
  } else {
    sv_buffer_add_char(out, '<');
    sv_write_iri_body(out, iri);
    sv_buffer_add_char(out, '>');
  }
}

/// Moves past the character at `*i`, if it is `first` or `second`.
static bool skip_one(SvText text, size_t* i, char first, char second) {
  const bool found = *i < text.length && (text.data[*i] == first || text.data[*i] == second);
  *i += found;
  return found;
}

static size_t skip_digits(SvText text, size_t* i) {
  const size_t start = *i;
  while (*i < text.length && sv_is_digit(text.data[*i])) {
    ++*i;
  }
  return *i - start;
}

/// The datatype that `text` has as a bare token of Turtle, or SV_XSD_STRING if it is none.
static SvDatatype bare_datatype(SvText text) {
  size_t i = 0;
  skip_one(text, &i, '+', '-');
  const size_t whole    = skip_digits(text, &i);
  const bool   has_dot  = skip_one(text, &i, '.', '.');
  const size_t fraction = skip_digits(text, &i);
  if (whole + fraction == 0) {
    return sv_text_is(text, "true") || sv_text_is(text, "false") ? SV_XSD_BOOLEAN : SV_XSD_STRING;
  }
  if (skip_one(text, &i, 'e', 'E')) {
    skip_one(text, &i, '+', '-');
    return skip_digits(text, &i) && i == text.length ? SV_XSD_DOUBLE : SV_XSD_STRING;
  }
  if (i < text.length || (has_dot && !fraction)) {
    return SV_XSD_STRING;
  }
  return has_dot ? SV_XSD_DECIMAL : SV_XSD_INTEGER;
}

typedef struct {
  SvSyntax            syntax;
  const SvPrefixList* prefixes;
  bool                bare_values;
} Style;

static void write_literal(SvBuffer* out, const SvTerm* term, const Style* style) {
  if (style->bare_values && term->datatype != SV_XSD_STRING &&
      bare_datatype(term->text) == term->datatype) {
    sv_buffer_add(out, term->text);
    return;
  }
  sv_buffer_add_char(out, '"');
  sv_write_string_body(out, term->text);
  sv_buffer_add_char(out, '"');
  if (term->datatype == SV_RDF_LANG_STRING) {
    sv_buffer_add_char(out, '@');
    sv_buffer_add(out, term->tag);
    if (term->direction) {
      sv_buffer_format(out, "--%s", sv_direction_name(term->direction).data);
    }
  } else if (term->datatype != SV_XSD_STRING) {
    sv_buffer_add(out, SV_TEXT("^^"));
    write_iri(out, sv_term_datatype_iri(term), style->prefixes);
  }
}

static void write_term(SvBuffer* out, const SvTerm* term, const Style* style);

/// Appends each of the three terms, and a space after it.
static void write_triple(SvBuffer* out, const SvTriple* triple, const Style* style) {
  for (size_t i = 0; i < 3; ++i) {
    write_term(out, triple->terms[i], style);
    sv_buffer_add_char(out, ' ');
  }
}

static void write_term(SvBuffer* out, const SvTerm* term, const Style* style) {
  switch ((SvTermKind)term->kind) {
  case SV_TERM_IRI:
    write_iri(out, term->text, style->prefixes);
    break;
  case SV_TERM_LITERAL:
    write_literal(out, term, style);
    break;
  case SV_TERM_BLANK:
  case SV_TERM_VARIABLE:
    sv_buffer_add(out, term->kind == SV_TERM_BLANK ? SV_TEXT("_:") : SV_TEXT("?"));
    sv_buffer_add(out, term->text);
    break;
  case SV_TERM_TRIPLE:
    sv_buffer_add(out, style->syntax == SV_SYNTAX_STAR ? SV_TEXT("<< ") : SV_TEXT("<<( "));
    write_triple(out, &term->triple, style);
    sv_buffer_add(out, style->syntax == SV_SYNTAX_STAR ? SV_TEXT(">>") : SV_TEXT(")>>"));
    break;
  }
}

void sv_write_term(SvBuffer* out, const SvTerm* term, SvSyntax syntax) {
  write_term(out, term, &(Style){.syntax = syntax});
}

void sv_write_short_term(SvBuffer* out, const SvTerm* term, SvSyntax syntax,
                         const SvPrefixList* prefixes) {
  write_term(out, term, &(Style){.syntax = syntax, .prefixes = prefixes, .bare_values = true});
}

void sv_write_statement(SvBuffer* out, const SvTriple* triple, const SvTerm* graph,
                        SvSyntax syntax) {
  const Style style = {.syntax = syntax};
  write_triple(out, triple, &style);
  if (graph) {
    write_term(out, graph, &style);
    sv_buffer_add_char(out, ' ');
  }
  sv_buffer_add(out, SV_TEXT(".\n"));
}
