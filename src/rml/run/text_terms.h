// Makes an IRI, a blank node or a literal from a row's values (R2RML, section 11.2).
//
// A null makes no term. Nor does a flawed value, which is a failure of the maker unless its options
// say to skip it.
#ifndef SV_RML_RUN_TEXT_TERMS_H
#define SV_RML_RUN_TEXT_TERMS_H

#include "rml/run/maker.h"

/// Combinations are numbered like the readings of an odometer. This takes the next digit off
/// `combination`: the choice among `count` things.
static inline size_t sv_rml_pick(size_t* combination, size_t count) {
  if (count == 1) {
    return 0;
  }
  const size_t choice = *combination % count;
  *combination /= count;
  return choice;
}

/// The term of an SV_RECIPE_TEXT for one combination of its references' values, if there is one.
bool sv_rml_text_term(SvRmlMaker* maker, const SvRmlRecipe* recipe, size_t combination,
                      SvTerm* term);

/// The literal of an SV_RECIPE_QUALIFIED with `qualifier` as its language or datatype. A text that
/// does not fit its datatype is counted as a flaw, and kept.
bool sv_rml_qualified_term(SvRmlMaker* maker, const SvRmlRecipe* recipe, SvText text,
                           SvText qualifier, SvTerm* term);

#endif
