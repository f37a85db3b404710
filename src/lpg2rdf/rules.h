// The rules that turn the facts of a property graph into triples. A model is a list of them, which
// both the planner and the exporter read.
#ifndef SV_LPG2RDF_RULES_H
#define SV_LPG2RDF_RULES_H

#include "rdf/term.h"

/// What a rule gives one triple for.
typedef enum {
  SV_FACT_LABEL,      ///< Each label of each node
  SV_FACT_NODE_VALUE, ///< Each value of each property of each node
  SV_FACT_EDGE,       ///< Each edge
  SV_FACT_EDGE_VALUE, ///< Each value of each property of each edge
} SvFact;

/// Which of a fact's terms stands at a position of the triple.
typedef enum {
  SV_SLOT_CONSTANT,        ///< The rule's own IRI for this position
  SV_SLOT_NODE,            ///< The node, or the source of the edge
  SV_SLOT_TARGET,          ///< The target of the edge
  SV_SLOT_LABEL_PREDICATE, ///< The configuration's label predicate
  SV_SLOT_LABEL,           ///< The node's label
  SV_SLOT_EDGE_LABEL,      ///< The edge's type
  SV_SLOT_PROPERTY_NAME,   ///< The property's key
  SV_SLOT_VALUE,           ///< The property's value, or an element of it
  SV_SLOT_EDGE_TRIPLE,     ///< The triple term of source, edge label and target
  SV_SLOT_EDGE,            ///< A blank node, or the configured prefix and the edge's id
  SV_SLOT_SINGLETON,       ///< The edge label, `#` (`-` if it has a fragment) and the edge's id
} SvSlot;

typedef struct {
  SvFact        fact;
  SvSlot        slots[3];     ///< Subject, predicate, object
  const SvTerm* constants[3]; ///< For the positions that are SV_SLOT_CONSTANT
} SvRule;

typedef struct {
  const char*          name; ///< As given to `--model`
  SvSyntax             syntax;
  const SvRule* const* rules;
  size_t               rule_count;
} SvModel;

/// The model at `index`, or NULL past the last. The first is the default.
const SvModel* sv_model_at(size_t index);

/// The model called `name`, or NULL.
const SvModel* sv_model_find(SvText name);

#endif
