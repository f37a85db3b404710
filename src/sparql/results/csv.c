// SPARQL 1.1 Query Results CSV Format, and a variant of it for spreadsheets.
#include "sparql/results/methods.h"

#include "util/ascii.h"
#include "util/csv.h"

/// By which Excel knows that a file is UTF-8.
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

/// A spreadsheet rounds a number that has more significant digits.
enum { SPREADSHEET_DIGITS = 15 };

/// Appends a term within a triple term (SPARQL 1.2): as in a field, but a literal is in quotes.
static void add_part(SvBuffer* out, const SvTerm* term, SvSyntax syntax) {
  if (term->kind == SV_TERM_LITERAL) {
    sv_csv_add_quoted(out, term->text);
  } else if (term->kind == SV_TERM_TRIPLE) {
    sv_buffer_add_string(out, syntax == SV_SYNTAX_STAR ? "<< " : "<<( ");
    for (size_t i = 0; i < 3; ++i) {
      add_part(out, term->triple.terms[i], syntax);
      sv_buffer_add_char(out, ' ');
    }
    sv_buffer_add_string(out, syntax == SV_SYNTAX_STAR ? ">>" : ")>>");
  } else {
    sv_buffer_add_string(out, term->kind == SV_TERM_BLANK ? "_:" : "");
    sv_buffer_add(out, term->text);
  }
}

/// The text of a term's field, valid until the next call.
static SvText field_text(SvResultWriter* writer, const SvTerm* term) {
  if (term->kind == SV_TERM_LITERAL || term->kind == SV_TERM_IRI) {
    return term->text;
  }
  writer->scratch.length = 0;
  add_part(&writer->scratch, term, writer->query->syntax);
  return sv_buffer_text(&writer->scratch);
}

static void add_standard_field(SvResultWriter* writer, const SvTerm* term) {
  sv_csv_add_field(writer->out, field_text(writer, term));
}

/// The number of significant digits in `text`, or SV_NOT_FOUND if it is no numeral.
static size_t significant_digits(SvText text) {
  size_t digits      = 0;
  size_t significant = 0;
  bool   in_exponent = false;
  for (size_t i = 0; i < text.length; ++i) {
    const char c          = text.data[i];
    const bool takes_sign = i == 0 || (text.data[i - 1] | 0x20) == 'e';
    if (sv_is_digit(c)) {
      ++digits;
      significant += !in_exponent && (significant || c != '0');
    } else if ((c | 0x20) == 'e' && digits && !in_exponent) {
      in_exponent = true;
      digits      = 0;
    } else if (c != '.' && !(takes_sign && (c == '+' || c == '-'))) {
      return SV_NOT_FOUND;
    }
  }
  return digits ? significant : SV_NOT_FOUND;
}

/// Whether a spreadsheet would read `text` as a formula.
static bool starts_formula(SvText text) {
  static const char* const starts[] = {"=", "+", "-", "@", "＝", "＋", "－", "＠"};

  if (text.length && (unsigned char)text.data[0] < ' ') {
    return true;
  }
  text = sv_text_trim(text);
  for (size_t i = 0; i < SV_COUNT(starts); ++i) {
    if (sv_text_starts_with(text, sv_text(starts[i]))) {
      return true;
    }
  }
  return false;
}

/// Whether a spreadsheet would read the string `text` as a number and show other digits, as it does
/// for `007`, `1E5` and a card's number.
static bool would_change(SvText text) {
  const size_t digits = significant_digits(text);
  return digits != SV_NOT_FOUND &&
         (digits > SPREADSHEET_DIGITS || memchr(text.data, 'e', text.length) ||
          memchr(text.data, 'E', text.length) ||
          (text.length > 1 && text.data[0] == '0' && sv_is_digit(text.data[1])));
}

static bool is_number(const SvTerm* term) {
  const bool is_typed = term->kind == SV_TERM_LITERAL && term->datatype != SV_XSD_STRING &&
                        term->datatype != SV_RDF_LANG_STRING;
  if (!is_typed) {
    return false;
  }
  // Rounding a fraction is harmless, but a long whole number is likely to be an identifier.
  const size_t digits   = significant_digits(term->text);
  const bool   is_float = term->datatype == SV_XSD_DOUBLE || term->datatype == SV_XSD_FLOAT;
  const bool   is_whole = !term->text.length || !memchr(term->text.data, '.', term->text.length);
  return digits != SV_NOT_FOUND && (is_float || !is_whole || digits <= SPREADSHEET_DIGITS);
}

/// All but numbers are quoted, so that no separator of any locale splits a cell, and an apostrophe
/// marks as text what would be read as something else.
static void add_spreadsheet_field(SvResultWriter* writer, const SvTerm* term) {
  SvText text = field_text(writer, term);
  if (is_number(term)) {
    sv_buffer_add(writer->out, text);
    return;
  }
  if (term->kind != SV_TERM_TRIPLE && term->kind != SV_TERM_BLANK &&
      (starts_formula(text) || would_change(text))) {
    writer->scratch.length = 0;
    sv_buffer_add_char(&writer->scratch, '\'');
    sv_buffer_add(&writer->scratch, text);
    text = sv_buffer_text(&writer->scratch);
  }
  sv_csv_add_quoted(writer->out, text);
}

static bool add_row(SvResultWriter* writer, SvRow row,
                    void (*add_field)(SvResultWriter*, const SvTerm*)) {
  for (size_t i = 0; i < sv_column_count(writer); ++i) {
    const SvTerm* term = sv_column_term(writer, row, i);
    if (i) {
      sv_buffer_add_char(writer->out, ',');
    }
    if (term) {
      add_field(writer, term);
    }
  }
  sv_buffer_add(writer->out, SV_TEXT("\r\n"));
  return true;
}

static void start_standard(SvResultWriter* writer, SvArena* arena) {
  (void)arena;
  for (size_t i = 0; i < sv_column_count(writer); ++i) {
    sv_buffer_add_string(writer->out, i ? "," : "");
    sv_buffer_add(writer->out, sv_column_name(writer, i));
  }
  sv_buffer_add_string(writer->out, "\r\n");
}

static bool add_standard(SvResultWriter* writer, SvRow row, SvError* error) {
  (void)error;
  return add_row(writer, row, add_standard_field);
}

static void start_spreadsheet(SvResultWriter* writer, SvArena* arena) {
  sv_buffer_add_string(writer->out, BYTE_ORDER_MARK);
  start_standard(writer, arena);
}

static bool add_spreadsheet(SvResultWriter* writer, SvRow row, SvError* error) {
  (void)error;
  return add_row(writer, row, add_spreadsheet_field);
}

const SvResultMethods sv_csv_results = {start_standard, add_standard, NULL, "%s\r\n"};

const SvResultMethods sv_spreadsheet_results = {start_spreadsheet, add_spreadsheet, NULL,
                                                BYTE_ORDER_MARK "%s\r\n"};
