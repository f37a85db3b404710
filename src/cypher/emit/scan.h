// The facts that may match one triple pattern, for the client to turn into triples and test.
//
// This is the way that always works: the statement need only miss no fact, and it sends each
// property whole.
#ifndef SV_CYPHER_EMIT_SCAN_H
#define SV_CYPHER_EMIT_SCAN_H

#include "cypher/plan/atoms.h"
#include "cypher/text/select.h"

/// The columns of a scan. Those that a fact does not have are null.
typedef enum {
  SV_FACTS_ATOM,   ///< The index of the atom
  SV_FACTS_NODE,   ///< As sv_node_reference() gives it
  SV_FACTS_LABELS, ///< Of the node, where they are needed
  SV_FACTS_TARGET,
  SV_FACTS_EDGE, ///< Its id
  SV_FACTS_TYPE,
  SV_FACTS_KEY,
  SV_FACTS_VALUE,
  SV_FACTS_COLUMNS,
} SvFactColumn;

typedef struct {
  SvAtomList atoms; ///< If there are none, there is nothing to ask
  SvSelect   select;
} SvFactScan;

/// Scans for `pattern`. `values`, unless it is NULL, is a VALUES without UNDEF that the solutions
/// will be joined with. The planner must allow no doubt.
SvFactScan sv_scan_facts(SvPlanner* planner, const SvTriple* pattern, const SvOp* values);

#endif
