// A property graph in memory: what the rules build, and what Neo4j, CSV and GraphML are given.
//
// Its names and values are still the terms that they come from. sv_pg_name_all(), sv_pg_sort()
// and sv_pg_settle_values() make them fit for a database once the whole graph is known.
#ifndef SV_RDF2PG_GRAPH_H
#define SV_RDF2PG_GRAPH_H

#include "lpg2rdf/names.h"
#include "neo4j/value.h"
#include "rdf2pg/input.h"
#include "util/table.h"

/// The label that every node has, and the key that identifies it.
#define SV_PG_RESOURCE "Resource"
#define SV_PG_IRI "iri"

typedef enum { SV_PG_LABEL, SV_PG_TYPE, SV_PG_KEY, SV_PG_NAME_KINDS } SvPgNameKind;

typedef struct SvPgName    SvPgName;
typedef struct SvPgElement SvPgElement;

/// A label, an edge type or a property key.
struct SvPgName {
  const SvTerm* term;   ///< An IRI, or a literal that a rule gave
  SvText        text;   ///< What the database calls it; empty until sv_pg_name_all()
  size_t        number; ///< Its place among the names of its kind
  size_t        uses;
  SvPgName*     merged;        ///< The name that it counts as: itself, or one with the same text
  SvValueForm   form;          ///< Of a key: how the view gives back its values
  bool          form_is_given; ///< By an earlier configuration
};

typedef SV_LIST(SvPgName*) SvPgNameList;

/// A label, or one value of a property.
typedef struct {
  SvPgName*     name;
  const SvTerm* value; ///< NULL for a label
} SvPgFact;

typedef enum {
  SV_PG_MENTIONED, ///< A node that no rule lists, and that is only the end of an edge
  SV_PG_NEW,
  SV_PG_STORED,  ///< The database has it with all its labels and values
  SV_PG_CHANGED, ///< The database has it, but not with all of them
} SvPgState;

/// A node or an edge.
struct SvPgElement {
  const SvTerm*     term; ///< What the facts were said of; may be NULL for an edge
  SvText            iri;  ///< May be empty for an edge
  const SvPgName*   type; ///< NULL for a node, as are the ends
  SvPgElement*      from;
  SvPgElement*      to;
  SV_LIST(SvPgFact) facts; ///< Once settled: the labels, then the values of each key together
  SvPgState         state;
  uint32_t          number; ///< Of a node: its place after sv_pg_sort()
  const SvValue*    united; ///< Its properties with the stored values, if the database has others
};

typedef SV_LIST(SvPgElement*) SvPgElementList;

/// An index that a rule asks for.
typedef struct {
  bool            on_edges;
  const SvPgName* owner; ///< A label or a type; NULL for each
  const SvPgName* key;   ///< NULL for the index of the labels or the types themselves
} SvPgIndex;

typedef struct {
  const SvPgInput*   input;
  SvLosses*          losses;
  SvPgElementList    nodes;
  SvPgElementList    edges;
  SvPgNameList       names[SV_PG_NAME_KINDS];
  SV_LIST(SvPgIndex) indexes;
  SvTable            nodes_by_term;
  SvTable            names_by_term[SV_PG_NAME_KINDS];
  SvArena*           arena;
} SvPg;

SvPg* sv_pg_new(const SvPgInput* input, SvLosses* losses, SvArena* arena);

/// The element at `index` among the nodes and then the edges, or NULL past the last.
SvPgElement* sv_pg_element_at(const SvPg* graph, size_t index);

/// The name for an IRI or a literal, which is added if it is new.
SvPgName* sv_pg_name(SvPg* graph, SvPgNameKind kind, const SvTerm* term);

/// Whether an IRI or a blank node is short enough to identify a node.
bool sv_pg_can_be_node(const SvTerm* term);

/// The node for such a term, which is added as SV_PG_MENTIONED if it is new.
SvPgElement* sv_pg_node(SvPg* graph, const SvTerm* term);

/// Adds an edge. It gets an `iri` if `term`, which may be NULL, is an IRI or a blank node.
SvPgElement* sv_pg_add_edge(SvPg* graph, SvPgName* type, SvPgElement* from, SvPgElement* to,
                            const SvTerm* term);

void sv_pg_add_label(SvPg* graph, SvPgElement* node, const SvTerm* label);

/// Adds a value to a property, or counts a loss if it is neither a literal nor an IRI.
void sv_pg_add_value(SvPg* graph, SvPgElement* element, const SvTerm* key, const SvTerm* value);

/// Counts a loss of a value of `element`.
void sv_pg_lose(SvPg* graph, SvLossKind kind, const SvPgElement* element, SvPgFact fact);

/// Removes the nodes that are only mentioned, and their edges.
void sv_pg_drop_mentioned(SvPg* graph);

typedef struct {
  size_t nodes;
  size_t edges;
  size_t unchanged; ///< Of both, those that the database had already
} SvPgCounts;

SvPgCounts sv_pg_count(const SvPg* graph);

#endif
