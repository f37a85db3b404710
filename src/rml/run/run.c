#include "rml/run/run.h"

#include "rml/run/pass.h"

#include <sched.h>
#include <sys/stat.h>

/// Reading and writing are each one thread's at a time, so more threads than this only wait.
enum { MOST_USEFUL_THREADS = 6, MOST_THREADS = 64 };

/// A feed that was opened to be checked, and waits for its first pass.
typedef struct {
  SvRmlReader* reader;
  SvArena      arena;
} Opening;

static size_t thread_count(const SvRmlOptions* options) {
  if (options->threads) {
    return options->threads < MOST_THREADS ? options->threads : MOST_THREADS;
  }
  cpu_set_t cores;
  const int count = sched_getaffinity(0, sizeof(cores), &cores) == 0 ? CPU_COUNT(&cores) : 2;
  return count < MOST_USEFUL_THREADS ? (size_t)count : MOST_USEFUL_THREADS;
}

/// Fails if a pipe would have to be read twice.
static bool check_rereading(const SvRmlPlan* plan, SvArena* arena, SvError* error) {
  SvTextMap* read = sv_text_map_new(arena);
  for (size_t i = 0; i < plan->passes.count; ++i) {
    const SvRmlSource* source = plan->passes.items[i].feed->source;
    struct stat        status;
    if (source->format != SV_RML_SQL && !source->content.data &&
        sv_text_map_get(read, source->real_path) && stat(source->path.data, &status) == 0 &&
        S_ISFIFO(status.st_mode)) {
      return SV_RML_FAIL(error, source->place, "%s is a pipe, but the mapping has to read it twice",
                         source->path.data);
    }
    sv_text_map_put(read, source->real_path, source);
  }
  return true;
}

static bool run_passes(SvRmlRun* run, SvRmlSources* sources, Opening* openings, SvError* error) {
  const SvRmlPlan* plan = run->plan;
  for (size_t i = 0; i < plan->passes.count; ++i) {
    const SvRmlFeed* feed    = plan->passes.items[i].feed;
    Opening*         opening = &openings[feed->number];
    if (!opening->reader &&
        !(opening->reader = sv_rml_open(feed, sources, run->watch, &opening->arena, error))) {
      return false;
    }
  }
  for (size_t i = 0; i < plan->passes.count; ++i) {
    const SvRmlPass* pass    = &plan->passes.items[i];
    Opening*         opening = &openings[pass->feed->number];
    SvWatch          silent  = {0}; // A second reading has nothing new to tell
    SvWatch*         watch   = opening->reader ? run->watch : &silent;
    SvRmlReader*     reader  = opening->reader
                                   ? opening->reader
                                   : sv_rml_open(pass->feed, sources, watch, &opening->arena, error);
    if (!reader || !sv_rml_run_pass(run, pass, reader, error)) {
      return false;
    }
    if (reader->report) {
      reader->report(reader, watch);
    }
    sv_arena_free(&opening->arena);
    opening->reader = NULL;
  }
  return true;
}

bool sv_rml_run(const SvRmlPlan* plan, const SvRmlOptions* options, SvOutput* output,
                SvWatch* watch, SvError* error) {
  if (plan->named_graph.document && !options->format->has_graphs) {
    (void)SV_RML_FAIL(error, plan->named_graph, "the format %s has no named graphs",
                      options->format->called.names[0]);
    sv_error_hint(error, "write N-Quads, with --format nq or -o FILE.nq");
    return false;
  }
  SvArena        arena    = {0};
  const SvSyntax syntax   = sv_rml_model_syntax(options->model);
  Opening*       openings = SV_NEW_ARRAY(&arena, Opening, plan->feed_count);
  SvRmlSources   sources  = {options->database, options->encoding,
                             .keeps_nan = options->nulls.count > 0, .opened = sv_text_map_new(&arena),
                             .arena = &arena};
  SvRmlRun       run      = {
                 .plan          = plan,
                 .options       = options,
                 .threads       = thread_count(options),
                 .sink          = {.output  = output,
                                   .syntax  = syntax,
                                   .indexes = SV_NEW_ARRAY(&arena, SvRmlIndex, plan->join_count)},
                 .was_warned_of = SV_NEW_ARRAY(&arena, bool, plan->recipe_count),
                 .watch         = watch,
  };
  if (options->format->abbreviates) {
    run.sink.writer =
        sv_graph_writer_new(options->format, syntax, &plan->prefixes, &output->buffer, &arena);
  }

  const bool ok =
      check_rereading(plan, &arena, error) && run_passes(&run, &sources, openings, error);
  if (ok && run.sink.writer) {
    sv_graph_writer_finish(run.sink.writer);
  }
  for (size_t i = 0; i < plan->feed_count; ++i) {
    sv_arena_free(&openings[i].arena);
  }
  for (size_t i = 0; i < plan->join_count; ++i) {
    sv_rml_index_free(&run.sink.indexes[i]);
  }
  sv_seen_free(&run.sink.seen);
  sv_arena_free(&arena);
  return ok;
}
