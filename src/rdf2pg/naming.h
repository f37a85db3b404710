// Short names for the IRIs of labels, edge types and keys.
#ifndef SV_RDF2PG_NAMING_H
#define SV_RDF2PG_NAMING_H

#include "lpg2rdf/config.h"
#include "rdf2pg/graph.h"

/// In characters. Far below Neo4j's limit, and far above what anyone would type.
enum { SV_PG_MAX_NAME_LENGTH = 200 };

/// The part of `config` that maps this kind of name; an empty one if `config` is NULL.
const SvNameMapping* sv_pg_mapping(const SvConfig* config, SvPgNameKind kind);

/// Gives each name its text: the one that `earlier` (which may be NULL) has for its IRI, or else
/// the IRI's last fragment. Of several IRIs with one fragment the most used gets it, and the others
/// get `prefix_fragment` if the input declares a prefix, or else `fragment_2`, `fragment_3`, ...
/// A literal is its own text, whatever else is called so.
void sv_pg_name_all(SvPg* graph, const SvConfig* earlier);

#endif
