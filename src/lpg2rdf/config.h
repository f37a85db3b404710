// A configuration: how the parts of a property graph are named in RDF.
#ifndef SV_LPG2RDF_CONFIG_H
#define SV_LPG2RDF_CONFIG_H

#include "lpg2rdf/names.h"
#include "lpg2rdf/nodes.h"
#include "lpg2rdf/vocabulary.h"
#include "util/watch.h"

/// Never changed once it is read, so threads may share it.
typedef struct {
  SvNodeMapping nodes;
  SvNameMapping labels;
  const SvTerm* label_predicate;
  SvNameMapping edge_labels;
  SvNameMapping property_names;
  SvPrefixList  prefixes; ///< Those that the file declares
} SvConfig;

/// The configuration that holds when none is given.
const SvConfig* sv_config_default(SvArena* arena);

/// Reads the configuration at `path`: the one with the IRI `iri`, or if that is NULL the only one.
/// On failure, returns NULL and says where and why in `error`.
const SvConfig* sv_config_read(const char* path, const char* iri, SvWatch* watch, SvArena* arena,
                               SvError* error);

#endif
