#include "neo4j/quote.h"

#include "neo4j/types.h"
#include "util/ascii.h"

#include <stdlib.h>
#include <strings.h>

/// Words that Cypher might not take for a name somewhere, in alphabetical order.
static const char* const KEYWORDS[] = {
    "ADD",      "ALL",      "AND",      "ANY",        "AS",         "ASC",      "ASCENDING",
    "BY",       "CALL",     "CASE",     "COLLECT",    "CONSTRAINT", "CONTAINS", "COUNT",
    "CREATE",   "DELETE",   "DESC",     "DESCENDING", "DETACH",     "DISTINCT", "DO",
    "DROP",     "ELSE",     "END",      "ENDS",       "EXISTS",     "FALSE",    "FILTER",
    "FINISH",   "FOR",      "FOREACH",  "IF",         "IN",         "INDEX",    "INF",
    "INFINITY", "INSERT",   "IS",       "LET",        "LIMIT",      "LOAD",     "MANDATORY",
    "MATCH",    "MERGE",    "NAN",      "NEXT",       "NFC",        "NFD",      "NFKC",
    "NFKD",     "NODETACH", "NONE",     "NORMALIZED", "NOT",        "NULL",     "OF",
    "OFFSET",   "ON",       "OPTIONAL", "OR",         "ORDER",      "REDUCE",   "REMOVE",
    "REQUIRE",  "RETURN",   "SCALAR",   "SET",        "SHORTEST",   "SINGLE",   "SKIP",
    "STARTS",   "THEN",     "TRUE",     "TYPED",      "UNION",      "UNIQUE",   "UNWIND",
    "USE",      "USING",    "WHEN",     "WHERE",      "WITH",       "XOR",      "YIELD",
};

static int compare_keyword(const void* key, const void* entry) {
  const SvText* name    = key;
  const char*   keyword = *(const char* const*)entry;
  const int     order   = strncasecmp(name->data, keyword, name->length);
  return order ? order : -(keyword[name->length] != '\0');
}

static bool may_be_bare(SvText name) {
  for (size_t i = 0; i < name.length; ++i) {
    const unsigned char c = (unsigned char)name.data[i];
    if (!(sv_is_letter(c) || c == '_' || (i > 0 && sv_is_digit(c)))) {
      return false;
    }
  }
  return name.length &&
         !bsearch(&name, KEYWORDS, SV_COUNT(KEYWORDS), sizeof(KEYWORDS[0]), compare_keyword);
}

/// Appends `text` between two `quote`s. Cypher replaces `\uXXXX` before it looks for the end of a
/// name or a string, so no backslash of the text may stand for itself.
static void add_quoted(SvBuffer* out, SvText text, char quote) {
  sv_buffer_add_char(out, quote);
  for (size_t i = 0; i < text.length; ++i) {
    const unsigned char c = (unsigned char)text.data[i];
    if (c == 0xC2 && i + 1 < text.length && (unsigned char)text.data[i + 1] < 0xA0) {
      sv_buffer_format(out, "\\u%04X", (unsigned char)text.data[++i]); // U+0080 to U+009F
    } else if (c < ' ' || c == 0x7F || (c == '\\' && quote == '`')) {
      sv_buffer_format(out, "\\u%04X", c);
    } else {
      if (c == (unsigned char)quote || c == '\\') {
        sv_buffer_add_char(out, quote == '`' ? '`' : '\\');
      }
      sv_buffer_add_char(out, (char)c);
    }
  }
  sv_buffer_add_char(out, quote);
}

void sv_cypher_add_name(SvBuffer* out, SvText name) {
  if (may_be_bare(name)) {
    sv_buffer_add(out, name);
  } else {
    add_quoted(out, name, '`');
  }
}

bool sv_cypher_is_name(SvText name) {
  return name.length && !memchr(name.data, '\0', name.length);
}

static void add_call(SvBuffer* out, SvText function, SvText argument) {
  sv_cypher_add_name(out, function);
  sv_buffer_add_char(out, '(');
  add_quoted(out, argument, '\'');
  sv_buffer_add_char(out, ')');
}

/// Appends a point whose text is like `SRID=4326;POINT (1.0 2.0)`.
static void add_point(SvBuffer* out, SvText text) {
  SvArena     arena  = {0};
  char*       string = (char*)sv_arena_copy(&arena, text).data;
  const char* equals = strchr(string, '=');
  char*       rest   = strchr(string, '(');
  sv_buffer_format(out, "point({srid: %ld", equals ? strtol(equals + 1, NULL, 10) : 0);
  for (char axis = 'x'; axis <= 'z' && rest && (*rest == '(' || *rest == ' '); ++axis) {
    sv_buffer_format(out, ", %c: ", axis);
    sv_value_add_float(out, strtod(rest + 1, &rest));
  }
  sv_buffer_add_string(out, "})");
  sv_arena_free(&arena);
}

static void add_collection(SvBuffer* out, const SvValue* value) {
  const bool is_map = value->type == SV_VALUE_MAP;
  sv_buffer_add_char(out, is_map ? '{' : '[');
  for (size_t i = 0; i < value->count; ++i) {
    sv_buffer_add_string(out, i ? ", " : "");
    if (is_map) {
      sv_cypher_add_name(out, value->keys[i]);
      sv_buffer_add_string(out, ": ");
    }
    sv_cypher_add_literal(out, &value->items[i]);
  }
  sv_buffer_add_char(out, is_map ? '}' : ']');
}

void sv_cypher_add_literal(SvBuffer* out, const SvValue* value) {
  const char* function = sv_value_type_function(value->type);
  switch (value->type) {
  case SV_VALUE_NULL:
    sv_buffer_add_string(out, "null");
    break;
  case SV_VALUE_BOOLEAN:
    sv_buffer_add_string(out, value->boolean ? "true" : "false");
    break;
  case SV_VALUE_INTEGER:
    sv_buffer_add_integer(out, value->integer);
    break;
  case SV_VALUE_FLOAT:
    sv_value_add_float(out, value->real);
    break;
  case SV_VALUE_STRING:
    add_quoted(out, value->text, '\'');
    break;
  case SV_VALUE_POINT:
    add_point(out, value->text);
    break;
  case SV_VALUE_LIST:
  case SV_VALUE_MAP:
    add_collection(out, value);
    break;
  default: // Cypher has no literal for bytes and the like, so those are shown under their type
    add_call(out, function ? sv_text(function) : sv_value_type_name(value), value->text);
  }
}
