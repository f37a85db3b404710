// Values that make no valid term, counted for one warning a term map.
#ifndef SV_RML_RUN_FLAW_H
#define SV_RML_RUN_FLAW_H

#include "rml/plan/plan.h"

/// Where a row is in its source.
typedef struct {
  size_t number; ///< From 1
  size_t line;   ///< 0 for a database
} SvRmlRowPlace;

/// The flawed values that one recipe has met. `{0}` is none.
typedef struct {
  const SvRmlRecipe* recipe;
  size_t             rows;
  size_t             last_row; ///< So that a row is counted once
  SvRmlRowPlace      first;
  SvText             complaint; ///< About the first
  bool               is_kept;   ///< The terms were written all the same
} SvRmlFlaw;

/// `"VALUE" FAULT`, with a long value cut short.
SvText sv_rml_complaint(SvText value, const char* fault, SvArena* arena);

/// Adds what another thread has counted.
void sv_rml_flaw_merge(SvRmlFlaw* flaw, const SvRmlFlaw* other);

void sv_rml_flaw_warn(const SvRmlFlaw* flaw, const SvRmlSource* source, SvWatch* watch);

/// Fails with the complaint of `flaw`, at its first row.
void sv_rml_flaw_fail(const SvRmlFlaw* flaw, const SvRmlSource* source, SvError* error);

/// Gives `error` the place of a row.
void sv_rml_locate_row(SvError* error, const SvRmlSource* source, SvRmlRowPlace row);

#endif
