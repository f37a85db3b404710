// A mapping written as SPARQL SELECT queries, in the convention of rdf2pg.
#ifndef SV_RDF2PG_RULES_H
#define SV_RDF2PG_RULES_H

#include "sparql/algebra.h"
#include "util/watch.h"

/// What a query gives, in the order in which they run. The variables that it selects tell which.
typedef enum {
  SV_ROLE_NODES,      ///< `?iri`
  SV_ROLE_EDGES,      ///< `?iri ?type ?fromIri ?toIri`
  SV_ROLE_LABELS,     ///< `?iri ?label`
  SV_ROLE_PROPERTIES, ///< `?iri ?name ?value`
  SV_ROLE_INDEXES,    ///< `?isRelation ?label ?propertyName`
  SV_ROLE_COUNT,
} SvPgRole;

enum { SV_ROLE_MAX_COLUMNS = 4 };

/// In place of a variable that a query need not select and does not.
#define SV_NOT_SELECTED UINT32_MAX

typedef struct {
  SvText         path;
  SvPgRole       role;
  const SvQuery* query;
  SvVariable     columns[SV_ROLE_MAX_COLUMNS]; ///< As listed above; only the first may be missing
  bool           on_nodes;                     ///< Is evaluated for each node of its set
  bool           on_edges;
} SvPgRule;

typedef SV_LIST(SvPgRule) SvPgRuleSet;

/// The name of the variable in this column of a role's queries, or NULL past the last.
const char* sv_pg_role_variable(SvPgRole role, size_t column);

/// Reads the files `*.sparql` and `*.rq` in `folder`, in the order of their names.
bool sv_pg_rules_read(const char* folder, SvSyntax syntax, SvPgRuleSet* set, SvWatch* watch,
                      SvArena* arena, SvError* error);

#endif
