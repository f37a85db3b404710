#include "cypher/emit/expr/regex.h"

#include "util/ascii.h"
#include "util/buffer.h"

/// Each repetition can multiply the time of a match by the length of the text.
enum { MOST_REPETITIONS = 3, MOST_CHOICES = 12 };

typedef struct {
  SvText   pattern;
  size_t   at;
  SvBuffer java;
  size_t   repetitions;
  size_t   choices;
  bool     wider; ///< As for SV_REGEX_WIDER
} Scanner;

static char peek(const Scanner* scanner, size_t ahead) {
  const size_t at = scanner->at + ahead;
  return (char)(at < scanner->pattern.length ? scanner->pattern.data[at] : '\0');
}

static bool take(Scanner* scanner, size_t length) {
  sv_buffer_add(&scanner->java, sv_text_slice(scanner->pattern, scanner->at, scanner->at + length));
  scanner->at += length;
  return true;
}

static bool replace(Scanner* scanner, const char* java) {
  sv_buffer_add_string(&scanner->java, java);
  ++scanner->at;
  return true;
}

/// A character that stands for itself, perhaps after a backslash.
static bool scan_character(Scanner* scanner, const char* special) {
  const char c = peek(scanner, 0);
  if (c == '\\') {
    return sv_is_among(peek(scanner, 1), "\\|.?*+(){}-[]^$nrt") && take(scanner, 2);
  }
  if (!c || sv_is_among(c, special)) {
    return false;
  }
  size_t length = 1;
  while (((unsigned char)peek(scanner, length) & 0xC0U) == 0x80) {
    ++length;
  }
  return take(scanner, length);
}

/// An escape for a set of characters, as a class that has at least those.
static bool scan_set(Scanner* scanner) {
  static const char* const sets[128] = {
      ['s'] = " \\t\\n\\r",
      ['d'] = "0-9\\x{80}-\\x{10FFFF}",
      ['w'] = "0-9A-Za-z$+<=>^`|~\\x{80}-\\x{10FFFF}",
  };
  const char letter = peek(scanner, 1);
  if (!scanner->wider || peek(scanner, 0) != '\\' || !sv_is_among(letter, "sdw")) {
    return false;
  }
  sv_buffer_format(&scanner->java, "[%s]", sets[(int)letter]);
  scanner->at += 2;
  return true;
}

static bool scan_class(Scanner* scanner) {
  const bool negated = peek(scanner, 1) == '^';
  take(scanner, negated ? 2 : 1);
  do {
    if (!negated && scan_set(scanner)) {
      continue;
    }
    const char low = peek(scanner, 0);
    if (!scan_character(scanner, "[]^&-")) {
      return false;
    }
    if (peek(scanner, 0) == '-') {
      const char high = peek(scanner, 1);
      if (low < ' ' || low == '\\' || high < low || sv_is_among(high, "[]^&-\\")) {
        return false;
      }
      take(scanner, 2);
    }
  } while (peek(scanner, 0) != ']');
  return take(scanner, 1);
}

/// `{n}`, for a single digit.
static bool is_count(const Scanner* scanner) {
  return peek(scanner, 0) == '{' && sv_is_among(peek(scanner, 1), "123456789") &&
         peek(scanner, 2) == '}';
}

static bool scan_branches(Scanner* scanner);

static bool scan_piece(Scanner* scanner) {
  const char c = peek(scanner, 0);
  if (c == '^' || c == '$') {
    return replace(scanner, c == '^' ? "\\A" : "\\z");
  }
  if (c == '(') { // Java recurses for each repetition of a group, so a group is at most optional
    return ++scanner->choices <= MOST_CHOICES && take(scanner, 1) && scan_branches(scanner) &&
           peek(scanner, 0) == ')' && take(scanner, peek(scanner, 1) == '?' ? 2 : 1);
  }
  const bool atom = c == '.'   ? replace(scanner, "[^\\n\\r]")
                    : c == '[' ? scan_class(scanner)
                               : scan_set(scanner) || scan_character(scanner, "?*+{}]");
  if (atom && sv_is_among(peek(scanner, 0), "?*+")) {
    ++*(peek(scanner, 0) == '?' ? &scanner->choices : &scanner->repetitions);
    return take(scanner, 1);
  }
  return atom && take(scanner, is_count(scanner) ? 3 : 0);
}

static bool scan_branches(Scanner* scanner) {
  while (scanner->at < scanner->pattern.length && peek(scanner, 0) != ')') {
    if (!(peek(scanner, 0) == '|' ? take(scanner, 1) : scan_piece(scanner))) {
      return false;
    }
  }
  return true;
}

static bool scan(Scanner* scanner) {
  return scan_branches(scanner) && scanner->at == scanner->pattern.length &&
         scanner->repetitions <= MOST_REPETITIONS && scanner->choices <= MOST_CHOICES;
}

SvText sv_regex_to_java(SvText pattern, SvRegexReading reading, SvArena* arena) {
  Scanner    scanner = {.pattern = pattern, .wider = reading == SV_REGEX_WIDER};
  const bool anchored =
      peek(&scanner, 0) == '^' && sv_text_find(pattern, SV_TEXT("|")) == SV_NOT_FOUND;
  sv_buffer_add_string(&scanner.java, anchored ? "" : "(?s:.*)");
  sv_buffer_add_string(&scanner.java, reading == SV_REGEX_CASELESS ? "(?i:" : "(?:");
  const bool shared = scan(&scanner);
  sv_buffer_add_string(&scanner.java, ")(?s:.*)");
  const SvText java = sv_buffer_finish(&scanner.java, arena);
  return shared ? java : SV_TEXT("");
}

bool sv_regex_is_portable(SvText pattern) {
  Scanner    scanner = {.pattern = pattern};
  const bool shared  = scan(&scanner);
  sv_buffer_free(&scanner.java);
  return shared;
}
