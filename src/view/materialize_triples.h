// Applies a model's rules to nodes and edges, and writes each triple once.
#ifndef SV_VIEW_MATERIALIZE_TRIPLES_H
#define SV_VIEW_MATERIALIZE_TRIPLES_H

#include "lpg2rdf/config.h"
#include "lpg2rdf/rules.h"
#include "rdf/writer.h"

typedef struct SvExporter SvExporter;

/// An exporter that writes to `writer`. It is released with `arena`.
SvExporter* sv_exporter_new(const SvConfig* config, const SvModel* model, SvGraphWriter* writer,
                            SvArena* arena);

/// Whether the model has terms that are made from the ids of edges.
bool sv_exporter_needs_ids(const SvExporter* exporter);

/// Writes the triples of item `index` of a row of sv_scan_statement(). Items must come in the
/// scan's order. Fails if the item is not of the shape that the scan gives.
bool sv_exporter_add(SvExporter* exporter, const SvValue* row, size_t index, SvError* error);

/// How many triples were written.
size_t sv_exporter_count(const SvExporter* exporter);

#endif
