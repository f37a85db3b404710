// The statements that read a database for its survey.
#ifndef SV_VIEW_SURVEY_SCAN_H
#define SV_VIEW_SURVEY_SCAN_H

/// Each row has a list of labels, and a list with the properties of some nodes that have just
/// those.
extern const char sv_survey_nodes_statement[];

/// Each row is about some edges. It has their type, the labels of their sources, the labels of
/// their targets, their number, whether some are parallel, and whether one is a loop. It leaves out
/// the edges of hubs, which are the nodes from which very many edges start.
extern const char sv_survey_edges_statement[];

/// Each row has the id of a hub.
extern const char sv_survey_hubs_statement[];

/// The rows that sv_survey_edges_statement leaves out, given the list of those ids as `$hubs`.
extern const char sv_survey_hub_edges_statement[];

/// Each row has a type, and a list with the properties of some edges of that type.
extern const char sv_survey_edge_properties_statement[];

/// Each row has a list of labels, and one of `$keys` under which a node with just those has a
/// datetime whose zone is not plain `Z`.
extern const char sv_survey_node_zones_statement[];

/// Likewise for edges, with one of `$types` in place of the labels.
extern const char sv_survey_edge_zones_statement[];

/// Each row is an index. It has the number of its kind, whether it is on edges, its label or type,
/// its keys, and whether those are unique.
extern const char sv_survey_indexes_statement[];

#endif
