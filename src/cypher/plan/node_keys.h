// Which nodes the key rules of a configuration name, by the survey.
#ifndef SV_CYPHER_PLAN_NODE_KEYS_H
#define SV_CYPHER_PLAN_NODE_KEYS_H

#include "lpg2rdf/nodes.h"
#include "survey/groups.h"

/// The groups in which the rule applies to some node, unless an earlier rule takes it.
const SvGroups* sv_rule_may_apply(const SvSurvey* survey, const SvKeyRule* rule, SvArena* arena);

/// The groups in which it applies to every node. `survey` must not be NULL.
const SvGroups* sv_rule_always_applies(const SvSurvey* survey, const SvKeyRule* rule,
                                       SvArena* arena);

/// The groups that may have the node whose term is `term`.
const SvGroups* sv_groups_of_term(const SvSurvey* survey, const SvNodeMapping* mapping,
                                  const SvTerm* term, SvArena* arena);

#endif
