// The whole view of a database, as a document.
#ifndef SV_VIEW_MATERIALIZE_H
#define SV_VIEW_MATERIALIZE_H

#include "lpg2rdf/config.h"
#include "lpg2rdf/rules.h"
#include "neo4j/client.h"
#include "rdf/writer.h"
#include "util/output.h"

typedef struct {
  const SvConfig*      config;
  const SvModel*       model;
  const SvGraphFormat* format;
} SvMaterializeOptions;

/// Writes each triple of the view once, in memory that does not grow with the graph. The caller
/// commits `output`.
bool sv_materialize(SvNeo4j* client, SvMaterializeOptions options, SvOutput* output, SvWatch* watch,
                    SvError* error);

#endif
