// The nodes and edges that some atoms are about, and the MATCH clauses that find them.
#ifndef SV_CYPHER_EMIT_OUTLINE_H
#define SV_CYPHER_EMIT_OUTLINE_H

#include "cypher/emit/context.h"
#include "cypher/plan/atoms.h"

typedef struct {
  const SvCypher* variable;
  SvTermList      terms;      ///< Of the patterns, which all stand for this node
  SvTextList      labels;     ///< It has all of these
  const SvGroups* groups;     ///< What its labels, its edges and its properties let it be in
  SvCypherList    conditions; ///< On this node alone
  bool            known;      ///< An earlier clause binds it
  bool            is_start;   ///< The plan looks for it, and does not reach it by an edge
  bool            written;    ///< A MATCH of this outline has it already
  bool            sought;     ///< Its id or a property's value is given
  SvText          sought_key; ///< Such a property
} SvOutlineNode;

typedef struct {
  const SvCypher*        variable; ///< NULL if nothing reads it
  SvOutlineNode*         source;
  SvOutlineNode*         target;
  SV_LIST(const SvAtom*) atoms;
  SvTextList             types; ///< If `typed`, it has one of these
  bool                   typed;
  bool identified; ///< A pattern has a term for the edge itself, so parallel ones count
  bool known;      ///< An earlier clause binds it
  bool is_covered; ///< Its types are all in the view
  bool both_ways;
} SvOutlineEdge;

typedef struct {
  SvEmitter*              e;
  SvBlock*                block;
  const SvContext*        context;
  SV_LIST(SvOutlineNode*) nodes;
  SV_LIST(SvOutlineEdge*) edges;
  SvCypherList            conditions;  ///< On edges, and on several things at once
  bool                    is_distinct; ///< A DISTINCT will follow the MATCH
} SvOutline;

/// Merges the atoms that are about the same edge or node, and declares a variable for each.
SvOutline sv_outline(SvEmitter* e, SvBlock* block, const SvContext* context, SvAtomList atoms,
                     bool is_distinct);

/// Whether two solutions of the MATCH clauses for `atoms` may differ only in a parallel edge.
bool sv_has_parallel_edges(SvAtomList atoms);

/// The node that `term` stands for, which is added if there is none.
SvOutlineNode* sv_outline_node(SvOutline* outline, const SvTerm* term);

/// Lets `node` have only one of `labels`.
void sv_require_label(SvOutline* outline, SvOutlineNode* node, SvTextList labels);

/// Lets `edge` have only one of `types`.
void sv_require_type(SvOutline* outline, SvOutlineEdge* edge, SvTextList types);

/// Narrows the groups of each node to those that its edges have at that end, by a current survey.
void sv_narrow_ends(SvOutline* outline);

/// Adds the MATCH clauses and their conditions to the block.
void sv_outline_write(SvOutline* outline);

#endif
