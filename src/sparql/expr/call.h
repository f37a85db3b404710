// What the implementations of the functions in sparql/function.h are given, and what they share.
#ifndef SV_SPARQL_EXPR_CALL_H
#define SV_SPARQL_EXPR_CALL_H

#include "rdf/xsd/value.h"
#include "sparql/expr/evaluate.h"
#include "sparql/expr/regex.h"
#include "sparql/function.h"

struct SvExprState {
  const SvTerm* now;
  SvRegexCache* regexes;
  uint64_t      run;     ///< Random, so that new blank nodes differ from those of any source
  uint64_t      counter; ///< Numbers solutions and blank nodes
  uint64_t      random;  ///< The state of RAND()
  bool          warned;
};

struct SvCall {
  const SvExprContext* context;
  const SvExpr*        expr;
  SvRow                row;
  const SvTerm* const* args; ///< None of them is NULL; not set for a lazy function
  size_t               count;
  int                  variant; ///< The function's
  SvArena*             arena;   ///< For the result
  SvError*             error;
};

/// Evaluates an argument of a lazy function.
static inline const SvTerm* sv_call_argument(const SvCall* call, size_t index) {
  return sv_expr_evaluate(call->context, call->expr->args.items[index], call->row, call->arena,
                          call->error);
}

static inline bool sv_is_simple_literal(const SvTerm* term) {
  return term->kind == SV_TERM_LITERAL && term->datatype == SV_XSD_STRING;
}

static inline bool sv_has_language(const SvTerm* term) {
  return term->kind == SV_TERM_LITERAL && term->datatype == SV_RDF_LANG_STRING;
}

/// Whether both terms have a language, and the same language and direction.
static inline bool sv_same_language(const SvTerm* a, const SvTerm* b) {
  return sv_has_language(a) && sv_has_language(b) && a->direction == b->direction &&
         sv_text_equals(a->tag, b->tag);
}

static inline bool sv_is_string_literal(const SvTerm* term) {
  return sv_is_simple_literal(term) || sv_has_language(term);
}

/// Whether `term` is a well-formed number, be it past our limits.
static inline bool sv_is_numeric(const SvTerm* term) {
  return sv_xsd_kind(term) == SV_XSD_KIND_NUMBER && sv_xsd_is_valid(term);
}

/// Whether the arguments from `first` on are all simple literals.
bool sv_has_simple_arguments(const SvCall* call, size_t first);

static inline SvTruth sv_truth(bool value) {
  return value ? SV_TRUE : SV_FALSE;
}

/// `true`, `false`, or NULL for a type error.
const SvTerm* sv_truth_result(SvTruth truth);

static inline const SvTerm* sv_boolean_result(bool value) {
  return sv_truth_result(sv_truth(value));
}

const SvTerm* sv_number_result(SvNumber number, SvArena* arena);

/// A simple literal that borrows `text`.
const SvTerm* sv_string_result(SvText text, SvArena* arena);

/// A literal that borrows `text`, with the language and the direction of `model`.
const SvTerm* sv_string_like(const SvTerm* model, SvText text, SvArena* arena);

/// Says why `subject` makes a call a type error, where the cause is likely the query or our limits,
/// and the user would otherwise only see rows missing. Gives NULL. Only the first of a query is
/// told.
const SvTerm* sv_call_warn(const SvCall* call, SvText subject, const char* problem);

/// Fills `bytes` from the system's source of randomness.
void sv_random_bytes(void* bytes, size_t size);

#endif
