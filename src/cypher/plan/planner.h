// What the stages before the emitter share while they plan one subtree.
#ifndef SV_CYPHER_PLAN_PLANNER_H
#define SV_CYPHER_PLAN_PLANNER_H

#include "cypher/plan/doubts.h"
#include "lpg2rdf/config.h"
#include "lpg2rdf/rules.h"
#include "sparql/algebra.h"
#include "survey/groups.h"

/// What is known about a view before any query.
typedef struct {
  const SvConfig* config;
  const SvModel*  model;
  const SvSurvey* survey;  ///< May be NULL. It says what is likely
  SvDoubts        allowed; ///< With SV_DOUBT_SURVEY, what the survey says counts as known
} SvFacts;

/// The survey if what it says counts as known, else NULL.
static inline const SvSurvey* sv_known(const SvFacts* facts) {
  return facts->allowed & SV_DOUBT_SURVEY ? facts->survey : NULL;
}

typedef enum { SV_NAME_OF_LABEL, SV_NAME_OF_TYPE, SV_NAME_OF_KEY, SV_NAME_KINDS } SvNameKind;

/// What a user should know about a translation.
typedef struct {
  SvTermList unmapped;               ///< Constants that no rule can give
  SvTextList missing[SV_NAME_KINDS]; ///< Names of the query that the survey does not have
  SvTextList tried;                  ///< Names that were tried for a constant along with others
  SvTextList checked;    ///< Edge types that a statement names only to check that there are none
  SvTextList slow_scans; ///< For each scan of all nodes, how to avoid it
} SvRemarks;

typedef struct {
  SvFacts                facts;
  const SvVariableTable* variables;
  SvArena*               arena;

  /// Why there is no exact statement; empty while all is well. Like a stream's error flag, it is
  /// tested at the end: a part that declines returns some harmless result.
  SvText reason;

  SvTextList absent_types; ///< Left out under SV_DOUBT_NAMES, so the statement must check them
  SvTextList absent_keys;
  SvRemarks  remarks;
} SvPlanner;

/// Records why there is no exact statement, unless a reason is known.
static inline void sv_planner_decline(SvPlanner* planner, SvText reason) {
  planner->reason = planner->reason.length ? planner->reason : reason;
}

#endif
