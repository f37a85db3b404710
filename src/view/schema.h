// What a database says about itself: its names, constraints and indexes.
#ifndef SV_VIEW_SCHEMA_H
#define SV_VIEW_SCHEMA_H

#include "lpg2rdf/nodes.h"
#include "neo4j/client.h"

/// A client with what each of these questions needs. The answers live in `arena`.
typedef struct {
  SvNeo4j* client;
  SvWatch* watch;
  SvArena* arena;
} SvSchema;

/// The names in a database, each list in order. Keys stay after their last use is deleted.
typedef struct {
  SvTextList labels;
  SvTextList types;
  SvTextList keys;
} SvSchemaNames;

bool sv_schema_names(SvSchema schema, SvSchemaNames* names, SvError* error);

/// A property key, and the labels or the one edge type that it goes with.
typedef struct {
  SvText     key;
  SvTextList owners;
} SvKeyUse;

typedef SV_LIST(SvKeyUse) SvKeyUseList;

/// Each label and key that a constraint makes unique, in order. A user who may not list them gets
/// `notice`, and the result is false with nothing in `error`.
bool sv_schema_unique_keys(SvSchema schema, const char* notice, SvKeyUseList* keys, SvError* error);

/// Each label or edge type and key that has an index of its own. A user who may not list them gets
/// none, and a notice.
bool sv_schema_indexed_keys(SvSchema schema, SvKeyUseList* keys, SvError* error);

/// Each key with each set of labels, and each edge type, that has it, all in order. This reads
/// the whole graph.
bool sv_schema_key_uses(SvSchema schema, SvKeyUseList* uses, SvError* error);

/// Whether the graph is so small that sv_schema_key_uses() takes about a second at most.
bool sv_schema_is_small(SvSchema schema, bool* is_small, SvError* error);

/// Whether one of `uses` is of `key` and has `owner` among its owners.
bool sv_key_is_used_by(const SvKeyUseList* uses, SvText key, SvText owner);

/// The namespaces that neosemantics has recorded, in the order of their prefixes.
bool sv_schema_neosemantics_prefixes(SvSchema schema, SvPrefixList* prefixes, SvError* error);

#endif
