// Short cuts for a match whose rows are only counted, or of which only the names are read.
//
// `?s ?p ?o` has a row for each triple, but a count by `?p` needs only a row for each name, with a
// weight that says how many it stands for (see SvBlock).
#ifndef SV_CYPHER_EMIT_COUNTS_H
#define SV_CYPHER_EMIT_COUNTS_H

#include "cypher/emit/details.h"

/// Writes the whole match as the list of names and counts that a current survey has, if it can.
bool sv_count_by_survey(SvMatch* m);

/// After the MATCH, keeps one of all the nodes or edges that give the same rows, if that is a gain.
void sv_merge_lookalikes(SvMatch* m);

/// Where all edges are counted and some may be parallel, has the match run for one source at a
/// time. Its DISTINCT then takes half the time, and next to no memory.
void sv_start_at_sources(SvMatch* m);

/// An atom whose edges need only be counted for each node, or NULL. `near` gets the slot of that
/// node, which the other atoms bind.
const SvAtom* sv_edge_to_count(const SvMatch* m, SvSlot* near);

/// Weighs each row by the number of those edges at `node`, and drops the rows that have none.
void sv_count_edges(SvEmitter* e, SvBlock* block, const SvAtom* atom, SvSlot near,
                    const SvCypher* node);

#endif
