// A property path as a finite automaton over the links of a graph.
#ifndef SV_SPARQL_EVAL_AUTOMATON_H
#define SV_SPARQL_EVAL_AUTOMATON_H

#include "sparql/algebra.h"

/// The states in which a search starts and in which it has matched the path.
enum { SV_STATE_START, SV_STATE_ACCEPT };

/// A move along a triple.
typedef struct {
  const SvPath* link; ///< A link or a negated set
  bool          backwards;
  uint32_t      to;
} SvMove;

typedef struct {
  SV_LIST(SvMove)   moves;
  SV_LIST(uint32_t) skips; ///< The states that it leads to without a move
} SvState;

typedef SV_LIST(SvState) SvAutomaton;

/// The automaton of `path`, or of its inverse, by Thompson's construction.
SvAutomaton sv_automaton_of(const SvPath* path, bool backwards, SvArena* arena);

/// Whether `path` has matches of length zero.
bool sv_path_may_be_empty(const SvPath* path);

#endif
