#include "sparql/dataset.h"

#include "rdf/reader.h"
#include "sparql/tuples.h"

/// Progress is reported once for so many triples.
enum { PROGRESS_STEP = 1 << 16 };

typedef struct {
  SvWatch*  watch;
  SvGraph*  default_graph;
  SvTuples* named;  ///< Names, each with its SvGraph as value
  SvGraph*  target; ///< For the triples of the file being read
  size_t    count;
} Loader;

/// The graph called `name`, which is made if it is new.
static SvGraph* graph_named(Loader* loader, const SvTerm* name) {
  SvTuple* graph = sv_tuples_get(loader->named, &name);
  if (!graph->value) {
    graph->value = sv_graph_new_beside(loader->default_graph);
  }
  return graph->value;
}

static bool add_quad(void* context, const SvQuad* quad, SvError* error) {
  Loader* loader = context;
  sv_graph_add(quad->graph ? graph_named(loader, quad->graph) : loader->target, &quad->triple);
  if (++loader->count % PROGRESS_STEP == 0) {
    sv_watch_progress(loader->watch, "triples", loader->count);
  }
  return sv_watch_tick(loader->watch, error);
}

static SvSource* source_of(SvGraph* graph, SvArena* arena) {
  sv_graph_index(graph);
  return sv_memory_source_new(graph, arena);
}

const SvDataset* sv_dataset_load(const SvDataFileList* files, SvSyntax syntax, SvWatch* watch,
                                 SvArena* arena, SvError* error) {
  SvVariableList name = {0};
  SV_APPEND(arena, &name, 0);
  Loader loader = {watch, sv_graph_new(arena), sv_tuples_new(name, SV_COPY_TERMS, arena), NULL, 0};
  for (size_t i = 0; i < files->count; ++i) {
    const SvTerm        graph   = sv_iri(files->items[i].graph);
    const SvReadOptions options = {
        .syntax = syntax, .scope = (unsigned)i, .on_statement = add_quad, .context = &loader};
    loader.target = graph.text.length ? graph_named(&loader, &graph) : loader.default_graph;
    if (!sv_rdf_read_file(files->items[i].path, &options, error)) {
      return NULL;
    }
  }
  SvDataset* dataset     = SV_NEW(arena, SvDataset);
  dataset->default_graph = source_of(loader.default_graph, arena);
  for (const SvTuple* graph = sv_tuples_first(loader.named); graph; graph = graph->next) {
    SV_APPEND(arena, &dataset->named,
              (SvNamedGraph){graph->terms[0], source_of(graph->value, arena)});
  }
  return sv_watch_check(watch, error) ? dataset : NULL;
}
