// The state that all parts of the emitter share while they write one plan as Cypher.
#ifndef SV_CYPHER_EMIT_EMITTER_H
#define SV_CYPHER_EMIT_EMITTER_H

#include "cypher/plan/plan.h"
#include "cypher/text/select.h"

/// A number with which a value is compared by `<=` or `>=`.
typedef struct SvNumberBound SvNumberBound;

/// The node that a MATCH has found for a constant.
typedef struct SvFoundConstant SvFoundConstant;

/// To try whether something has exact Cypher, a part works on a copy of this.
typedef struct {
  const SvPlanner* planner;
  const SvConfig*  config;
  const SvSurvey*  known; ///< See sv_known()
  SvArena*         arena;

  SvText   reason;  ///< As in SvPlanner
  SvDoubts allowed; ///< The doubts that the statement may have
  SvDoubts doubts;  ///< Those that the Cypher so far has
  size_t   guards;  ///< How many of its expressions may fail the statement
  SvChoice checks;  ///< What gives up before the first row, if anything does

  bool has_dropped; ///< A part was left out, with its guards, since it seemed to have no rows

  const SvFoundConstant* constants; ///< See cypher/emit/nodes.h

  // See cypher/emit/properties.h.
  size_t               number_tests; ///< How often a value was tested for being equal to a number
  const SvNumberBound* number_bounds;
  SvTextList           uncached; ///< The keys that such a test may seek

  SvSelect   select;
  SvTextList slow_scans; ///< As in SvRemarks
} SvEmitter;

SvEmitter sv_emitter(const SvPlanner* planner);

/// Records why the Cypher is not exact, unless a reason is known. Returns Cypher's null.
const SvCypher* sv_decline(SvEmitter* e, const char* format, ...)
    __attribute__((format(printf, 2, 3)));

static inline bool sv_declined(const SvEmitter* e) {
  return e->reason.length > 0;
}

/// Declines if `node` is too long for Neo4j to plan in reasonable time. Returns it otherwise.
const SvCypher* sv_within_size(SvEmitter* e, const SvCypher* node);

/// Whether the statement may have `doubt`.
static inline bool sv_may_doubt(const SvEmitter* e, SvDoubt doubt) {
  return e->allowed & doubt;
}

/// Notes that the Cypher may fail by itself, as arithmetic does at an overflow. Declines if the
/// statement may not have `doubt`.
void sv_add_doubt(SvEmitter* e, SvDoubt doubt);

/// An expression that fails the statement with the name of `doubt`. Declines likewise.
const SvCypher* sv_give_up(SvEmitter* e, SvDoubt doubt);

/// `value` where `condition` holds; elsewhere the statement gives up for a rare value.
const SvCypher* sv_guard(SvEmitter* e, const SvCypher* condition, const SvCypher* value);

/// Has the statement give up for `doubt`, before its first row, unless `condition` holds.
void sv_check_first(SvEmitter* e, const SvCypher* condition, SvDoubt doubt);

/// What to call a variable in Cypher and in messages.
SvText sv_variable_name(const SvEmitter* e, SvVariable variable);

/// sv_variable_name() if `term` is a variable, or else `otherwise`. `term` may be NULL.
SvText sv_term_name(const SvEmitter* e, const SvTerm* term, const char* otherwise);

#endif
