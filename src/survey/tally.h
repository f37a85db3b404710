// Adds up what is read from a database into a survey.
//
// First add all nodes, then the ends of all edges, and then the rest in any order. The memory that
// a tally takes depends on the number of names, and not on that of nodes, edges or values.
#ifndef SV_SURVEY_TALLY_H
#define SV_SURVEY_TALLY_H

#include "survey/survey.h"
#include "util/error.h"

/// The most that a survey holds. Each query reads the whole survey, so it must stay small.
enum {
  SV_SURVEY_MAX_GROUPS = 2000,    ///< Sets of labels, and as many edge types
  SV_SURVEY_MAX_KEYS   = 20000,   ///< A key counts once for each set of labels or type that has it
  SV_SURVEY_MAX_ENDS   = 20000,   ///< Of all types together
  SV_SURVEY_MAX_NAMES  = 2000000, ///< The bytes in the names of those labels, types and keys
};

typedef struct SvTally SvTally;

/// An empty tally, which `arena` owns.
SvTally* sv_tally_new(SvArena* arena);

// The functions that add something copy what they keep. They fail with SV_OVER_BUDGET at the limits
// above. Labels are a list of strings in any order, and properties are a list of maps.

/// Adds nodes that have the same labels: one for each map in `properties`.
bool sv_tally_nodes(SvTally* tally, const SvValue* labels, const SvValue* properties,
                    SvError* error);

/// Some edges of one type whose sources have the same labels, and whose targets do too.
typedef struct {
  SvText         type;
  const SvValue* source_labels;
  const SvValue* target_labels;
  uint64_t       count;
  bool           has_parallels;
  bool           has_loops;
} SvEdgeBatch;

bool sv_tally_edges(SvTally* tally, SvEdgeBatch edges, SvError* error);

/// Adds the properties of edges that sv_tally_edges() has counted.
bool sv_tally_edge_properties(SvTally* tally, SvText type, const SvValue* properties,
                              SvError* error);

/// The survey, in `arena` and without indexes. It gets the bookmark of `mark` only if what was
/// added fits together and has the counts of `mark`, as it does unless the database changed
/// meanwhile.
SvSurvey* sv_tally_finish(SvTally* tally, SvMark mark, SvArena* arena);

#endif
