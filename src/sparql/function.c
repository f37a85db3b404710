#include "sparql/function.h"

#include "sparql/expr/builtins.h"

#define ANY SV_ANY_ARITY
#define OPERATOR(...) \
  { __VA_ARGS__, .form = SV_FUNCTION_OPERATOR }
#define KEYWORD(...) \
  { __VA_ARGS__, .form = SV_FUNCTION_KEYWORD }
#define CAST(type) \
  { SV_XSD type, 1, 1, sv_call_cast, .form = SV_FUNCTION_IRI }

static const SvFunction functions[] = {
    OPERATOR("||", 2, ANY, sv_call_connective, SV_TRUE, .lazy = true),
    OPERATOR("&&", 2, ANY, sv_call_connective, SV_FALSE, .lazy = true),
    OPERATOR("!", 1, 1, sv_call_not),
    OPERATOR("=", 2, 2, sv_call_equal, true),
    OPERATOR("!=", 2, 2, sv_call_equal, false),
    OPERATOR("<", 2, 2, sv_call_relation, SV_IF_LESS),
    OPERATOR("<=", 2, 2, sv_call_relation, SV_IF_LESS | SV_IF_EQUAL),
    OPERATOR(">", 2, 2, sv_call_relation, SV_IF_GREATER),
    OPERATOR(">=", 2, 2, sv_call_relation, SV_IF_GREATER | SV_IF_EQUAL),
    OPERATOR("+", 2, 2, sv_call_arithmetic, SV_ADD),
    OPERATOR("-", 2, 2, sv_call_arithmetic, SV_SUBTRACT),
    OPERATOR("*", 2, 2, sv_call_arithmetic, SV_MULTIPLY),
    OPERATOR("/", 2, 2, sv_call_arithmetic, SV_DIVIDE),
    OPERATOR("u+", 1, 1, sv_call_sign, 1),
    OPERATOR("u-", 1, 1, sv_call_sign, -1),
    OPERATOR("IN", 1, ANY, sv_call_in, .lazy = true),

    // Functional forms (section 17.4.1)
    KEYWORD("BOUND", 1, 1, sv_call_bound, .lazy = true),
    KEYWORD("IF", 3, 3, sv_call_if, .lazy = true),
    KEYWORD("COALESCE", 0, ANY, sv_call_coalesce, .lazy = true),
    KEYWORD("SAMETERM", 2, 2, sv_call_same_term),

    // Terms (17.4.2)
    KEYWORD("ISIRI", 1, 1, sv_call_is_kind, SV_TERM_IRI),
    KEYWORD("ISURI", 1, 1, sv_call_is_kind, SV_TERM_IRI),
    KEYWORD("ISBLANK", 1, 1, sv_call_is_kind, SV_TERM_BLANK),
    KEYWORD("ISLITERAL", 1, 1, sv_call_is_kind, SV_TERM_LITERAL),
    KEYWORD("ISNUMERIC", 1, 1, sv_call_is_numeric),
    KEYWORD("STR", 1, 1, sv_call_str),
    KEYWORD("LANG", 1, 1, sv_call_lang),
    KEYWORD("DATATYPE", 1, 1, sv_call_datatype),
    KEYWORD("IRI", 1, 1, sv_call_iri),
    KEYWORD("URI", 1, 1, sv_call_iri),
    KEYWORD("BNODE", 0, 1, sv_call_bnode, .nondeterministic = true),
    KEYWORD("STRDT", 2, 2, sv_call_strdt),
    KEYWORD("STRLANG", 2, 2, sv_call_strlang),
    KEYWORD("UUID", 0, 0, sv_call_uuid, SV_TERM_IRI, .nondeterministic = true),
    KEYWORD("STRUUID", 0, 0, sv_call_uuid, SV_TERM_LITERAL, .nondeterministic = true),

    // Strings (17.4.3)
    KEYWORD("STRLEN", 1, 1, sv_call_strlen),
    KEYWORD("SUBSTR", 2, 3, sv_call_substr),
    KEYWORD("UCASE", 1, 1, sv_call_case, SV_UPPER_CASE),
    KEYWORD("LCASE", 1, 1, sv_call_case, SV_LOWER_CASE),
    KEYWORD("STRSTARTS", 2, 2, sv_call_contains, SV_AT_START),
    KEYWORD("STRENDS", 2, 2, sv_call_contains, SV_AT_END),
    KEYWORD("CONTAINS", 2, 2, sv_call_contains, SV_ANYWHERE),
    KEYWORD("STRBEFORE", 2, 2, sv_call_split, SV_BEFORE),
    KEYWORD("STRAFTER", 2, 2, sv_call_split, SV_AFTER),
    KEYWORD("ENCODE_FOR_URI", 1, 1, sv_call_encode_for_uri),
    KEYWORD("CONCAT", 0, ANY, sv_call_concat),
    KEYWORD("LANGMATCHES", 2, 2, sv_call_lang_matches),
    KEYWORD("REGEX", 2, 3, sv_call_regex),
    KEYWORD("REPLACE", 3, 4, sv_call_replace),

    // Numbers (17.4.4)
    KEYWORD("ABS", 1, 1, sv_call_abs),
    KEYWORD("ROUND", 1, 1, sv_call_round, SV_ROUND),
    KEYWORD("CEIL", 1, 1, sv_call_round, SV_CEILING),
    KEYWORD("FLOOR", 1, 1, sv_call_round, SV_FLOOR),
    KEYWORD("RAND", 0, 0, sv_call_rand, .nondeterministic = true),

    // Dates and times (17.4.5), and ADJUST from the community's proposal SEP-0002
    KEYWORD("NOW", 0, 0, sv_call_now),
    KEYWORD("YEAR", 1, 1, sv_call_field, SV_YEAR),
    KEYWORD("MONTH", 1, 1, sv_call_field, SV_MONTH),
    KEYWORD("DAY", 1, 1, sv_call_field, SV_DAY),
    KEYWORD("HOURS", 1, 1, sv_call_field, SV_HOURS),
    KEYWORD("MINUTES", 1, 1, sv_call_field, SV_MINUTES),
    KEYWORD("SECONDS", 1, 1, sv_call_field, SV_SECONDS),
    KEYWORD("TIMEZONE", 1, 1, sv_call_timezone),
    KEYWORD("TZ", 1, 1, sv_call_tz),
    KEYWORD("ADJUST", 2, 2, sv_call_adjust),

    // Hashes (17.4.6)
    KEYWORD("MD5", 1, 1, sv_call_digest, SV_MD5),
    KEYWORD("SHA1", 1, 1, sv_call_digest, SV_SHA1),
    KEYWORD("SHA256", 1, 1, sv_call_digest, SV_SHA256),
    KEYWORD("SHA384", 1, 1, sv_call_digest, SV_SHA384),
    KEYWORD("SHA512", 1, 1, sv_call_digest, SV_SHA512),

    // Triples (the RDF-star report, section 4.4)
    KEYWORD("TRIPLE", 3, 3, sv_call_triple),
    KEYWORD("SUBJECT", 1, 1, sv_call_triple_part, 0),
    KEYWORD("PREDICATE", 1, 1, sv_call_triple_part, 1),
    KEYWORD("OBJECT", 1, 1, sv_call_triple_part, 2),
    KEYWORD("ISTRIPLE", 1, 1, sv_call_is_kind, SV_TERM_TRIPLE),

    // Base direction (SPARQL 1.2)
    KEYWORD("LANGDIR", 1, 1, sv_call_langdir, .syntax = SV_SYNTAX_RDF12),
    KEYWORD("HASLANG", 1, 1, sv_call_has_lang, .syntax = SV_SYNTAX_RDF12),
    KEYWORD("HASLANGDIR", 1, 1, sv_call_has_langdir, .syntax = SV_SYNTAX_RDF12),
    KEYWORD("STRLANGDIR", 3, 3, sv_call_strlang, .syntax = SV_SYNTAX_RDF12),

    // The casts of section 17.5, and then XPath's for the other datatypes that we know
    CAST("string"),
    CAST("boolean"),
    CAST("integer"),
    CAST("decimal"),
    CAST("float"),
    CAST("double"),
    CAST("dateTime"),

    CAST("date"),
    CAST("time"),
    CAST("dateTimeStamp"),
    CAST("gYear"),
    CAST("gYearMonth"),
    CAST("gMonth"),
    CAST("gMonthDay"),
    CAST("gDay"),
    CAST("duration"),
    CAST("yearMonthDuration"),
    CAST("dayTimeDuration"),
    CAST("long"),
    CAST("int"),
    CAST("short"),
    CAST("byte"),
    CAST("unsignedLong"),
    CAST("unsignedInt"),
    CAST("unsignedShort"),
    CAST("unsignedByte"),
    CAST("positiveInteger"),
    CAST("nonNegativeInteger"),
    CAST("negativeInteger"),
    CAST("nonPositiveInteger"),
};

const SvFunction* sv_function_at(size_t index) {
  return index < SV_COUNT(functions) ? &functions[index] : NULL;
}

const SvFunction* sv_function_named(const char* name) {
  for (size_t i = 0; i < SV_COUNT(functions); ++i) {
    if (strcmp(functions[i].name, name) == 0) {
      return &functions[i];
    }
  }
  return NULL;
}

static const SvFunction* find(SvFunctionForm form, SvText name, bool (*equals)(SvText, SvText)) {
  for (size_t i = 0; i < SV_COUNT(functions); ++i) {
    if (functions[i].form == form && equals(sv_text(functions[i].name), name)) {
      return &functions[i];
    }
  }
  return NULL;
}

const SvFunction* sv_function_by_keyword(SvText keyword) {
  return find(SV_FUNCTION_KEYWORD, keyword, sv_text_equals_caseless);
}

const SvFunction* sv_function_by_iri(SvText iri) {
  return find(SV_FUNCTION_IRI, iri, sv_text_equals);
}
