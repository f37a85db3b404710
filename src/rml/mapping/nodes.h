// The statements of a mapping's documents, by subject and with their places.
#ifndef SV_RML_MAPPING_NODES_H
#define SV_RML_MAPPING_NODES_H

#include "rml/mapping/mapping.h"
#include "rml/mapping/vocabulary.h"
#include "util/table.h"

typedef struct SvRmlNode SvRmlNode;

/// A statement, seen from its subject.
typedef struct {
  SvText     key;      ///< See sv_rml_property_key()
  SvRmlName  property; ///< As it was written
  SvRmlNode* value;
  SvRmlPlace place;
  bool       was_read;
} SvRmlEdge;

/// A term of the documents.
struct SvRmlNode {
  const SvTerm*      term;
  SvRmlPlace         place; ///< Of its first statement, or else of its first mention
  SV_LIST(SvRmlEdge) edges;
  SvRmlTriplesMap*   map; ///< The triples map that it describes, or NULL
};

/// All the nodes, and what the functions that read them share.
///
/// Those functions go on after a failure, with NULL or empty values, since only the first failure
/// is kept. So a NULL node has no statements.
typedef struct {
  SV_LIST(SvRmlNode*) subjects; ///< In the order of their first statements
  SvPrefixList        prefixes;
  SvArena*            arena;
  SvError*            error;
} SvRmlNodes;

/// Fills `nodes`, of which `arena` and `error` are set, and notes each document's base.
bool sv_rml_nodes_read(SvRmlNodes* nodes, SvRmlDocument* documents, size_t count);

/// The next statement with `key` after `previous`, which is NULL at first. It counts as read.
SvRmlEdge* sv_rml_next(SvRmlNode* node, const char* key, SvRmlEdge* previous);

/// A loop over the statements of `node` with `key`.
#define SV_RML_EACH(edge, node, key) \
  for (SvRmlEdge* edge = NULL; (edge = sv_rml_next(node, key, edge));)

/// The statement with `key`, or NULL. A second one is a failure.
SvRmlEdge* sv_rml_one(SvRmlNodes* nodes, SvRmlNode* node, const char* key);

/// The one statement that has any of `keys`, which end in NULL, or NULL. A second one is a failure.
SvRmlEdge* sv_rml_one_of(SvRmlNodes* nodes, SvRmlNode* node, const char* const* keys);

/// The value of a statement, which must be a literal. It is empty if `edge` is NULL.
SvText sv_rml_string(SvRmlNodes* nodes, const SvRmlEdge* edge);

/// The value of a statement, which must not be a literal. It is NULL if `edge` is.
SvRmlNode* sv_rml_resource(SvRmlNodes* nodes, const SvRmlEdge* edge);

/// The value of a statement as a name.
SvRmlName sv_rml_value_name(const SvRmlEdge* edge);

/// Whether `node` has the class that RML calls `local`.
bool sv_rml_has_type(SvRmlNode* node, const char* local);

/// Fails with "PROPERTY `complaint`" at the statement.
bool sv_rml_refuse(SvRmlNodes* nodes, const SvRmlEdge* edge, const char* complaint);

/// Fails with "PROPERTY VALUE is not supported" at the statement.
bool sv_rml_refuse_value(SvRmlNodes* nodes, const SvRmlEdge* edge);

/// Warns of each statement in RML's terms that was passed over while others of its subject were
/// read.
void sv_rml_warn_of_unread(const SvRmlNodes* nodes, SvWatch* watch);

#endif
