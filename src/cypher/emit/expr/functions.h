// The operators and functions that have exact Cypher. The table of them is in expression.c.
#ifndef SV_CYPHER_EMIT_EXPR_FUNCTIONS_H
#define SV_CYPHER_EMIT_EXPR_FUNCTIONS_H

#include "cypher/emit/expr/expression.h"

/// A call that gives a boolean. `form` is the table's Cypher for it, if it has any.
typedef const SvCypher* SvTestTranslation(SvSite site, const SvExpr* call, const char* form,
                                          SvStrictness strictness);

/// A call that gives any term.
typedef SvBinding SvTermTranslation(SvSite site, const SvExpr* call, const char* form);

// relations.c
SvTestTranslation sv_cypher_comparison, sv_cypher_in, sv_cypher_same_term;

// strings.c
SvTestTranslation sv_cypher_string_test, sv_cypher_regex;
SvTermTranslation sv_cypher_str, sv_cypher_length, sv_cypher_letter_case, sv_cypher_substring,
    sv_cypher_concat;

// kinds.c
SvTestTranslation sv_cypher_is_iri, sv_cypher_is_blank, sv_cypher_is_literal, sv_cypher_is_numeric,
    sv_cypher_is_triple;
SvTermTranslation sv_cypher_lang, sv_cypher_datatype, sv_cypher_subject, sv_cypher_predicate,
    sv_cypher_object;

// arithmetic.c
SvTermTranslation sv_cypher_arithmetic, sv_cypher_date_field;

#endif
