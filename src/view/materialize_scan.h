// The one statement that reads a whole graph for an export.
#ifndef SV_VIEW_MATERIALIZE_SCAN_H
#define SV_VIEW_MATERIALIZE_SCAN_H

#include "lpg2rdf/config.h"
#include "view/schema.h"

/// The columns of a scan. Each is a list with an item for each of some dozens of nodes and edges.
typedef enum {
  SV_SCAN_NODE,       ///< The reference of the node, or of the edge's target
  SV_SCAN_NAMES,      ///< A node's list of labels, or an edge's type
  SV_SCAN_PROPERTIES, ///< A map, or a list of pairs of key and value
  SV_SCAN_ID,         ///< Only if it was asked for
} SvScanColumn;

/// A statement that gives each node and then its outgoing edges, in the order of their targets. So
/// all that can give the same triple comes together, and an export need remember no more than that.
///
/// Of `names`, it asks only for those in the view. It applies `sv:onlyOn` itself.
SvStatement sv_scan_statement(const SvConfig* config, const SvSchemaNames* names, bool with_ids,
                              SvArena* arena);

#endif
