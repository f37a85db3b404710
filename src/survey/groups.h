// Sets of a survey's groups of nodes, and what the survey says about such a set.
//
// A planner follows, for each variable, which groups its node may be in. For example, the target of
// a HAS_CREATOR edge may be only in the group of the label Person, and then its `name` is a string.
//
// Each function here takes NULL for the survey too, and then knows nothing.
#ifndef SV_SURVEY_GROUPS_H
#define SV_SURVEY_GROUPS_H

#include "survey/survey.h"

/// A set of groups, which is never changed. A NULL pointer to one stands for all groups.
typedef struct SvGroups SvGroups;

bool sv_groups_has(const SvGroups* set, size_t group);
bool sv_groups_are_none(const SvGroups* set);

/// Whether each group of `part` is in `whole`.
bool sv_groups_within(const SvSurvey* survey, const SvGroups* part, const SvGroups* whole);

/// The groups in both sets. This is `a` itself if that has no others.
const SvGroups* sv_groups_and(const SvGroups* a, const SvGroups* b, SvArena* arena);

const SvGroups* sv_groups_or(const SvGroups* a, const SvGroups* b, SvArena* arena);

/// The groups of `a` that are not in `b`.
const SvGroups* sv_groups_without(const SvSurvey* survey, const SvGroups* a, const SvGroups* b,
                                  SvArena* arena);

/// The groups for which `accepts` is true.
const SvGroups* sv_groups_where(const SvSurvey* survey,
                                bool (*accepts)(const SvNodeGroup* group, const void* context),
                                const void* context, SvArena* arena);

/// The groups that have at least one of `labels`.
const SvGroups* sv_groups_with_label(const SvSurvey* survey, SvTextList labels, SvArena* arena);

/// The groups in which some node has `key`.
const SvGroups* sv_groups_with_key(const SvSurvey* survey, SvText key, SvArena* arena);

/// How many nodes are in the groups.
uint64_t sv_groups_size(const SvSurvey* survey, const SvGroups* set);

/// Some edges: those of certain types between certain groups.
typedef struct {
  SvTextList      types; ///< Before sv_find_edges(), none stands for any type
  const SvGroups* sources;
  const SvGroups* targets;
  uint64_t        count; ///< Set by sv_find_edges()
} SvEdges;

/// `wanted` with only the types and the groups that some such edge has. If `both_ways`, an edge
/// counts also with its ends swapped.
SvEdges sv_find_edges(const SvSurvey* survey, SvEdges wanted, bool both_ways, SvArena* arena);

/// The values of `key` on the nodes of `set`, all taken together; or of all keys if it is empty.
SvKeySurvey sv_node_values(const SvSurvey* survey, const SvGroups* set, SvText key);

/// The same for the edges of `types`, or for all edges if there is no type.
SvKeySurvey sv_edge_values(const SvSurvey* survey, SvTextList types, SvText key);

/// How many edges have one of `types`, or any type if there is none.
uint64_t sv_edge_count(const SvSurvey* survey, SvTextList types);

/// Whether an index finds the nodes with the label `owner`, or the edges of that type, by `key`.
bool sv_has_index(const SvSurvey* survey, bool on_edges, SvText owner, SvText key);

#endif
