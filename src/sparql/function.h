// The table of operators, built-in functions and casts.
#ifndef SV_SPARQL_FUNCTION_H
#define SV_SPARQL_FUNCTION_H

#include "sparql/algebra.h"

typedef struct SvCall SvCall; ///< What an implementation is given: see sparql/expr/call.h

/// The `max_args` of a function that takes any number.
#define SV_ANY_ARITY SIZE_MAX

/// How a function is written.
typedef enum {
  SV_FUNCTION_KEYWORD,  ///< Named in upper case: `BOUND`, `SAMETERM`, `ISIRI`, `ISURI`...
  SV_FUNCTION_OPERATOR, ///< `|| && ! = != < <= > >= + - * / u- u+ IN`; IN tests its first argument
  SV_FUNCTION_IRI,      ///< Named by a full IRI, as the casts are
} SvFunctionForm;

struct SvFunction {
  const char* name;
  size_t      min_args;
  size_t      max_args;

  /// The result, or NULL for a type error.
  const SvTerm* (*call)(const SvCall* call);

  int            variant; ///< Tells apart the rows that share `call`
  SvFunctionForm form;
  SvSyntax       syntax;           ///< SV_SYNTAX_RDF12 if only SPARQL 1.2 has it
  bool           lazy;             ///< Evaluates its own arguments, and may outlive an error in one
  bool           nondeterministic; ///< Equal arguments may give different results in one query
};

/// The function with exactly this name, in any form, or NULL.
const SvFunction* sv_function_named(const char* name);

/// The built-in function for a keyword in any case, or NULL. The caller checks `syntax`.
const SvFunction* sv_function_by_keyword(SvText keyword);

/// The function with this IRI, or NULL.
const SvFunction* sv_function_by_iri(SvText iri);

/// The function at `index`, counting from 0, or NULL past the last.
const SvFunction* sv_function_at(size_t index);

/// Whether `expr` is a call of the function named `name`.
static inline bool sv_expr_calls(const SvExpr* expr, const char* name) {
  return expr->kind == SV_EXPR_CALL && expr->function && strcmp(expr->function->name, name) == 0;
}

#endif
