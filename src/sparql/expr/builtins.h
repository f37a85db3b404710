// The implementations that the table in sparql/function.c names, by the file that holds them.
// Each gives NULL for a type error. A remark names the type of a function's `variant`.
#ifndef SV_SPARQL_EXPR_BUILTINS_H
#define SV_SPARQL_EXPR_BUILTINS_H

#include "sparql/expr/call.h"
#include "util/crypto.h"

typedef const SvTerm* SvBuiltin(const SvCall* call);

// logic.c

SvBuiltin sv_call_bound;
SvBuiltin sv_call_coalesce;
SvBuiltin sv_call_connective; ///< The SvTruth of an operand that decides the result
SvBuiltin sv_call_if;
SvBuiltin sv_call_not;

// compare.c

typedef enum { SV_IF_LESS = 1, SV_IF_EQUAL = 2, SV_IF_GREATER = 4 } SvRelation;

SvBuiltin sv_call_equal; ///< The bool that equal terms give
SvBuiltin sv_call_in;
SvBuiltin sv_call_relation; ///< A set of SvRelation
SvBuiltin sv_call_same_term;

// arithmetic.c

SvBuiltin sv_call_abs;
SvBuiltin sv_call_arithmetic; ///< SvArithmetic
SvBuiltin sv_call_rand;
SvBuiltin sv_call_round; ///< SvRounding
SvBuiltin sv_call_sign;  ///< 1 or -1

// terms.c

SvBuiltin sv_call_bnode;
SvBuiltin sv_call_cast;
SvBuiltin sv_call_datatype;
SvBuiltin sv_call_has_lang;
SvBuiltin sv_call_has_langdir;
SvBuiltin sv_call_iri;
SvBuiltin sv_call_is_kind; ///< SvTermKind
SvBuiltin sv_call_is_numeric;
SvBuiltin sv_call_lang;
SvBuiltin sv_call_langdir;
SvBuiltin sv_call_str;
SvBuiltin sv_call_strdt;
SvBuiltin sv_call_strlang; ///< With a third argument, STRLANGDIR
SvBuiltin sv_call_triple;
SvBuiltin sv_call_triple_part; ///< The position
SvBuiltin sv_call_uuid;        ///< The SvTermKind of the result

// strings.c

typedef enum { SV_AT_START, SV_AT_END, SV_ANYWHERE } SvWhere;
typedef enum { SV_BEFORE, SV_AFTER } SvSide;
typedef enum { SV_LOWER_CASE, SV_UPPER_CASE } SvCase;

SvBuiltin sv_call_case; ///< SvCase
SvBuiltin sv_call_concat;
SvBuiltin sv_call_contains; ///< SvWhere
SvBuiltin sv_call_digest;   ///< SvDigestKind
SvBuiltin sv_call_encode_for_uri;
SvBuiltin sv_call_lang_matches;
SvBuiltin sv_call_split; ///< SvSide
SvBuiltin sv_call_strlen;
SvBuiltin sv_call_substr;

// matching.c

SvBuiltin sv_call_regex;
SvBuiltin sv_call_replace;

// calendar.c

typedef enum { SV_YEAR, SV_MONTH, SV_DAY, SV_HOURS, SV_MINUTES, SV_SECONDS } SvMomentField;

SvBuiltin sv_call_adjust;
SvBuiltin sv_call_field; ///< SvMomentField
SvBuiltin sv_call_now;
SvBuiltin sv_call_timezone;
SvBuiltin sv_call_tz;

#endif
