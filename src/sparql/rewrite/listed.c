#include "sparql/rewrite/listed.h"

#include "sparql/function.h"
#include "sparql/tree.h"
#include "sparql/tuples.h"
#include "sparql/variables.h"

typedef struct {
  SvVariableList variables;
  const SvTerm** row; ///< By place in `variables`
  SvTuples*      rows;
  bool           with_strings;
} Listing;

/// Whether `=` finds `term` equal to no other term.
static bool equals_only_itself(const Listing* listing, const SvTerm* term) {
  return term->kind == SV_TERM_IRI || (listing->with_strings && term->kind == SV_TERM_LITERAL &&
                                       term->datatype == SV_XSD_STRING);
}

/// Reads `?variable` and `constant` into the row.
static bool read_pair(Listing* listing, const SvExpr* variable, const SvExpr* constant,
                      bool is_identity) {
  if (variable->kind != SV_EXPR_TERM || constant->kind != SV_EXPR_TERM ||
      !sv_is_variable(variable->term) || sv_is_variable(constant->term) ||
      !(is_identity || equals_only_itself(listing, constant->term))) {
    return false;
  }
  size_t column = 0;
  while (listing->variables.items[column] != variable->term->variable) {
    ++column;
  }
  const bool is_first  = !listing->row[column];
  listing->row[column] = constant->term;
  return is_first;
}

static bool read_equalities(Listing* listing, const SvExpr* expr) {
  const SvExpr* const* args        = expr->args.items;
  const bool           is_identity = sv_expr_calls(expr, "SAMETERM");
  if (is_identity || sv_expr_calls(expr, "=")) {
    return read_pair(listing, args[0], args[1], is_identity) ||
           read_pair(listing, args[1], args[0], is_identity);
  }
  bool is_read = sv_expr_calls(expr, "&&");
  for (size_t i = 0; is_read && i < expr->args.count; ++i) {
    is_read = read_equalities(listing, args[i]);
  }
  return is_read;
}

/// Adds the row that was read and empties it. Fails if it lacks a variable.
static bool finish_row(Listing* listing) {
  for (size_t i = 0; i < listing->variables.count; ++i) {
    if (!listing->row[i]) {
      return false;
    }
  }
  sv_tuples_add(listing->rows, listing->row);
  memset(listing->row, 0, listing->variables.count * sizeof(SvTerm*));
  return true;
}

static bool read_rows(Listing* listing, const SvExpr* expr) {
  const SvExpr* const* args    = expr->args.items;
  bool                 is_read = true;
  if (sv_expr_calls(expr, "||")) {
    for (size_t i = 0; is_read && i < expr->args.count; ++i) {
      is_read = read_rows(listing, args[i]);
    }
  } else if (sv_expr_calls(expr, "IN")) {
    for (size_t i = 1; is_read && i < expr->args.count; ++i) {
      is_read = read_pair(listing, args[0], args[i], false) && finish_row(listing);
    }
  } else {
    is_read = read_equalities(listing, expr) && finish_row(listing);
  }
  return is_read;
}

const SvOp* sv_listed_values(const SvExpr* filter, bool with_strings, SvArena* arena) {
  Listing listing = {.variables = sv_expr_variables(filter, arena), .with_strings = with_strings};
  SvVariableList places = {0};
  for (SvVariable i = 0; i < listing.variables.count; ++i) {
    SV_APPEND(arena, &places, i);
  }
  listing.row  = SV_NEW_ARRAY(arena, const SvTerm*, places.count);
  listing.rows = sv_tuples_new(places, SV_BORROW_TERMS, arena);
  if (!places.count || !read_rows(&listing, filter)) {
    return NULL;
  }
  const SvTuple* next = sv_tuples_first(listing.rows);
  return sv_tuples_as_values(&next, SIZE_MAX, listing.variables, arena);
}
