// What a graph holds: its labels and edge types, with what a sample of each has and connects.
#ifndef SV_SERVER_OVERVIEW_H
#define SV_SERVER_OVERVIEW_H

#include "lpg2rdf/config.h"
#include "lpg2rdf/rules.h"
#include "neo4j/client.h"
#include "sparql/dataset.h"

/// The most labels and edge types in an overview, and the most properties and links of each.
enum { SV_OVERVIEW_LIMIT = 100 };

typedef struct SvOverviewEntry SvOverviewEntry;

/// The labels at the ends of some edge. NULL stands for a node that has none in the overview.
typedef struct {
  const SvOverviewEntry* from;
  const SvOverviewEntry* to;
} SvOverviewLink;

/// A label or an edge type.
struct SvOverviewEntry {
  const SvTerm*           term;
  size_t                  index; ///< In its list
  int64_t                 count; ///< Of nodes or edges
  SvTermList              properties;
  SV_LIST(SvOverviewLink) links;
};

typedef SV_LIST(SvOverviewEntry*) SvOverviewEntries;

/// Start it with only `watch`, `arena` and `model`. It keeps copies of the terms that it is given.
typedef struct {
  SvWatch*          watch;
  SvArena*          arena;
  const SvModel*    model; ///< Says how a query reaches the properties of an edge
  const SvTerm*     label_predicate;
  SvOverviewEntries labels;
  SvOverviewEntries types;
  bool              is_partial; ///< Some labels or edge types may be missing
} SvOverview;

/// The entry of `term`, or NULL. `term` may be NULL.
SvOverviewEntry* sv_overview_find(const SvOverviewEntries* entries, const SvTerm* term);

/// The entry of `term`, which is added if it is new. NULL if there is no room for it.
SvOverviewEntry* sv_overview_enter(SvOverview* overview, SvOverviewEntries* entries,
                                   const SvTerm* term);

/// Each of these adds what is new to an entry, which may be NULL.
void sv_overview_add_property(SvOverview* overview, SvOverviewEntry* entry, const SvTerm* property);
void sv_overview_add_link(SvOverview* overview, SvOverviewEntry* type, SvOverviewLink link);

/// Appends the overview as JSON, with its terms as N-Triples writes them.
void sv_overview_write(const SvOverview* overview, const SvPrefixList* prefixes, SvBuffer* out);

/// Fills an overview from Neo4j, with only what the configuration lets into the view.
bool sv_overview_of_view(SvOverview* overview, SvNeo4j* client, const SvConfig* config,
                         SvError* error);

/// Fills an overview from RDF, whose classes are labels, and whose links between nodes are edges.
bool sv_overview_of_files(SvOverview* overview, const SvDataset* dataset, SvError* error);

#endif
