// The one statement that reads a whole graph for an export.
#ifndef SV_VIEW_MATERIALIZE_SCAN_H
#define SV_VIEW_MATERIALIZE_SCAN_H

#include "lpg2rdf/config.h"
#include "view/schema.h"

/// The columns of a scan. Each is a list with an item for each of some dozens of nodes and edges.
typedef enum {
  /// For a node, a list of its reference and its labels. For an edge, one string, since each value
  /// costs time: its type, a NUL, which no name holds, and the reference of its target.
  SV_SCAN_HEAD,
  SV_SCAN_PROPERTIES, ///< A map, or a list of pairs of key and value
  SV_SCAN_ID,         ///< Only if it was asked for
} SvScanColumn;

/// A statement that gives each node and then its outgoing edges, in the order of their targets. So
/// all that can give the same triple comes together, and an export need remember no more than that.
///
/// Of `names`, it asks only for those in the view, and for the labels of `sv:onlyOn`.
SvStatement sv_scan_statement(const SvConfig* config, const SvSchemaNames* names, bool with_ids,
                              SvArena* arena);

#endif
