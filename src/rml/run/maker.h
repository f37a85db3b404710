// Makes terms from a row, by following recipes. Each thread has a maker of its own.
#ifndef SV_RML_RUN_MAKER_H
#define SV_RML_RUN_MAKER_H

#include "rml/run/flaw.h"
#include "rml/run/index.h"
#include "rml/run/run.h"

/// The most terms that one recipe may give for one row.
enum { SV_RML_MAX_TERMS = 10000000 };

typedef struct {
  size_t     turn; ///< In which the terms were made
  SvRmlTerms terms;
} SvRmlMade;

/// After a failure, which is left in `error`, it makes no more terms.
typedef struct {
  const SvRmlOptions* options;
  const SvRmlSource*  source;
  const SvRmlIndex*   indexes; ///< For each join
  SvError*            error;

  const SvRmlValues* values; ///< Of the row
  SvRmlRowPlace      row;
  size_t             turn;  ///< Counts the rows that it was given
  SvRmlMade*         made;  ///< For each recipe
  SvRmlFlaw*         flaws; ///< For each recipe

  SvArena  terms; ///< Its user resets it between rows
  SvArena  kept;  ///< For the complaints
  SvBuffer text;
} SvRmlMaker;

/// Gives the maker another row, or other values for the same one.
static inline void sv_rml_maker_start(SvRmlMaker* maker, const SvRmlValues* values,
                                      SvRmlRowPlace row) {
  maker->values = values;
  maker->row    = row;
  ++maker->turn;
}

/// The terms that `recipe` gives for the row.
SvRmlTerms sv_rml_make(SvRmlMaker* maker, const SvRmlRecipe* recipe);

typedef struct {
  const SvDigest* items;
  size_t          count;
} SvRmlKeys;

/// A key for each way to take one value from each of `parts`.
SvRmlKeys sv_rml_make_keys(SvRmlMaker* maker, const SvRmlRecipeList* parts);

void sv_rml_maker_free(SvRmlMaker* maker);

#endif
