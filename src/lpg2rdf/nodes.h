// Nodes and edges as terms, and back.
#ifndef SV_LPG2RDF_NODES_H
#define SV_LPG2RDF_NODES_H

#include "neo4j/value.h"
#include "rdf/term.h"

/// Names the nodes that have `label` by their property `key`.
///
/// With a prefix, it applies if the value is a string or an integer, which is appended IRI-safe.
/// Without, it applies if the value is a string that matches SV_IRI_PATTERN, which is the IRI.
typedef struct {
  SvText label;
  SvText key;
  SvText prefix;
} SvKeyRule;

/// The strings that are taken for absolute IRIs, as a regex that Neo4j reads as we do.
#define SV_IRI_PATTERN "[A-Za-z][A-Za-z0-9+.-]*:[^\\x00-\\x20<>\"{}|^\\x60\\x5C]*"

/// Whether all of `text` matches SV_IRI_PATTERN.
bool sv_text_is_iri(SvText text);

typedef struct {
  SV_LIST(SvKeyRule) keyed; ///< Tried in order
  SvText id_prefix;         ///< For the rest: this and the id, or if empty the blank node `n` + id
  SvText edge_prefix; ///< For SV_SLOT_EDGE: this and the id, or if empty the blank node `e` + id
} SvNodeMapping;

/// The term of the node that Neo4j has sent as `reference`: its id, or a string of the number of
/// its key rule, a space and its key. NULL if `reference` is neither.
const SvTerm* sv_reference_to_node(const SvNodeMapping* mapping, const SvValue* reference,
                                   SvArena* arena);

/// Whether `term` is that of a node to which no key rule applies, and of which id.
bool sv_term_to_node_id(const SvNodeMapping* mapping, const SvTerm* term, int64_t* id);

/// The values of the key, at most a string and an integer, that give `term` under `rule`.
SvValueList sv_term_to_node_keys(const SvKeyRule* rule, const SvTerm* term, SvArena* arena);

/// The term of SV_SLOT_EDGE.
const SvTerm* sv_edge_id_to_term(const SvNodeMapping* mapping, int64_t id, SvArena* arena);

/// Whether sv_edge_id_to_term() gives `term` for some id, and for which.
bool sv_term_to_edge_id(const SvNodeMapping* mapping, const SvTerm* term, int64_t* id);

/// The term of SV_SLOT_SINGLETON.
const SvTerm* sv_singleton_to_term(const SvTerm* edge_label, int64_t id, SvArena* arena);

/// Whether sv_singleton_to_term() gives `term` for some label and id, and for which.
bool sv_term_to_singleton(const SvTerm* term, SvTerm* edge_label, int64_t* id);

#endif
