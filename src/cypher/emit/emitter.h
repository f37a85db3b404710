// The state of one translation, which all parts of the translator share.
#ifndef SV_CYPHER_TRANSLATOR_H
#define SV_CYPHER_TRANSLATOR_H

#include "cypher/text/select.h"
#include "lpg2rdf/config.h"
#include "lpg2rdf/rules.h"
#include "sparql/algebra.h"

/// What a user should know about a translation.
typedef struct {
  SvTermList unmapped;   ///< Constants that no rule can give
  SvTextList guessed;    ///< Names that were tried for a constant along with others
  SvTextList checked;    ///< Edge types that a statement names only to check that there are none
  SvTextList slow_scans; ///< For each scan of all nodes, how to avoid it
} SvRemarks;

/// What a statement guesses, and checks as it runs. Each includes those before it.
typedef enum {
  SV_GUESS_NOTHING,
  SV_GUESS_NAMES, ///< See cypher/guess.h
  SV_GUESS_DATA,  ///< See cypher/emit/assume.h
} SvGuessing;

typedef struct {
  const SvConfig*        config;
  const SvModel*         model;
  const SvVariableTable* variables;
  SvArena*               arena;

  /// Why no exact Cypher was found; empty while all is well. Like a stream's error flag, it is
  /// tested at the end: a part that declines returns some harmless result.
  SvText     reason;
  size_t     guards;       ///< How often sv_give_up() was used
  size_t     number_tests; ///< How often a value was tested for being equal to a number
  SvTextList uncached;     ///< The keys that such a test may seek: see cypher/emit/properties.h

  SvGuessing      may_guess;
  SvGuessing      guessed;
  SvTextList      absent_types; ///< What the guesses about names assume
  SvTextList      absent_keys;
  const SvCypher* assumed; ///< What must be checked of the data before the first row; may be NULL

  SvSelect  select;
  SvRemarks remarks;
} SvEmitter;

/// Records why the translation is not exact, unless a reason is known. Returns Cypher's null.
const SvCypher* sv_decline(SvEmitter* t, const char* format, ...)
    __attribute__((format(printf, 2, 3)));

static inline bool sv_declined(const SvEmitter* t) {
  return t->reason.length > 0;
}

/// Declines if `node` is too long for Neo4j to plan in reasonable time. Returns it otherwise.
const SvCypher* sv_within_size(SvEmitter* t, const SvCypher* node);

/// An expression that fails the statement with an arithmetic error, as an overflow does.
///
/// It guards Cypher that is exact for all but rare values. The view answers such a failure by
/// running the same subtree with fewer guesses, and at last without guarded statements.
const SvCypher* sv_give_up(SvEmitter* t);

/// `value` where `condition` holds; elsewhere the statement gives up.
const SvCypher* sv_guard(SvEmitter* t, const SvCypher* condition, const SvCypher* value);

/// What to call a variable in Cypher and in messages.
SvText sv_variable_name(const SvEmitter* t, SvVariable variable);

/// sv_variable_name() if `term` is a variable, or else `otherwise`. `term` may be NULL.
SvText sv_term_name(const SvEmitter* t, const SvTerm* term, const char* otherwise);

#endif
