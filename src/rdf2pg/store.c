#include "rdf2pg/store.h"

#include "rdf2pg/batch.h"
#include "rdf2pg/order.h"
#include "rdf2pg/unite.h"

/// Reads go to a cluster's writer too. They decide what is written, so if a replica that lags
/// answered them, the load would overwrite the values that it has not seen.
static const SvRunOptions on_writer = {.write = true};

bool sv_pg_store_is_used(const SvPgStore* store, SvError* error) {
  const SvStatement any    = {.text = SV_TEXT("MATCH (n:" SV_PG_RESOURCE ") RETURN 1 LIMIT 1")};
  SvResult*         result = sv_neo4j_run(store->client, &any, on_writer, store->watch, NULL);
  bool              found  = false;
  while (sv_result_next(result, error)) {
    found = true;
  }
  sv_result_free(result);
  return found && !sv_failed(error);
}

/// Runs a statement that changes the schema. If the user may not, it is false with nothing in
/// `error`.
static bool change_schema(const SvPgStore* store, SvText text, SvError* error) {
  const SvStatement statement = {.text = text};
  SvResult*         result = sv_neo4j_run(store->client, &statement, on_writer, store->watch, NULL);
  while (sv_result_next(result, error)) {
  }
  const bool is_done = !sv_failed(error);
  if (sv_result_may_have_failed_for(result, SV_CAUSE_FORBIDDEN)) {
    sv_error_clear(error);
  }
  sv_result_free(result);
  return is_done;
}

static bool seeks_in_unique_index(const SvProfile* plan) {
  for (size_t i = 0; i < plan->children.count; ++i) {
    if (seeks_in_unique_index(&plan->children.items[i])) {
      return true;
    }
  }
  return sv_text_starts_with(plan->name, SV_TEXT("NodeUniqueIndexSeek"));
}

/// Listing constraints needs a privilege, so this looks at Neo4j's plan for a lookup instead.
static bool has_constraint(const SvPgStore* store, SvError* error) {
  const SvStatement lookup = {
      .text = SV_TEXT("MATCH (n:" SV_PG_RESOURCE " {" SV_PG_IRI ": ''}) RETURN 1")};
  SvResult* result = sv_neo4j_run(
      store->client, &lookup, (SvRunOptions){.write = true, .profile = true}, store->watch, NULL);
  while (sv_result_next(result, error)) {
  }
  const SvProfile* plan  = sv_result_summary(result)->profile;
  const bool       found = plan && seeks_in_unique_index(plan);
  sv_result_free(result);
  return found;
}

bool sv_pg_store_prepare(const SvPgStore* store, SvError* error) {
  if (has_constraint(store, error) ||
      (!sv_failed(error) && change_schema(store, SV_TEXT(SV_PG_CONSTRAINT), error))) {
    return true;
  }
  if (!sv_failed(error)) {
    sv_error_set(
        error, SV_UNAVAILABLE,
        "load needs a constraint that the database lacks, and this user may not create it");
    sv_error_hint(error, "have an administrator run this once: " SV_PG_CONSTRAINT);
  }
  return false;
}

/// Takes note of an edge that the database has between the ends of `pair`.
static void meet_edge(SvPgBatch* batch, const SvPgElement* pair, SvText type,
                      const SvValue* properties) {
  static const SvValue no_labels = {.type = SV_VALUE_LIST};

  const SvText iri  = sv_value_member_text(properties, SV_PG_IRI);
  SvPgElement* same = sv_pg_find_edge(&batch->elements, pair, type, iri);
  if (same) {
    sv_pg_unite(batch->graph, same, properties, &no_labels, &batch->arena);
  }
  // An edge with nothing of its own says only that the triple holds, which any parallel edge does.
  SvPgElement* bare = sv_pg_find_edge(&batch->elements, pair, type, SV_TEXT(""));
  if (bare && !bare->facts.count) {
    bare->state = SV_PG_STORED;
  }
}

/// Takes note of one item of the answer to SV_PG_READ. False if it is not such an item.
static bool meet(SvPgBatch* batch, const SvValue* found) {
  if (found->type != SV_VALUE_LIST || found->count != 3 ||
      found->items[0].type != SV_VALUE_INTEGER ||
      (uint64_t)found->items[0].integer >= batch->sent.count ||
      found->items[1].type != SV_VALUE_MAP) {
    return false;
  }
  SvPgElement*   element = batch->sent.items[found->items[0].integer];
  const SvValue* names   = &found->items[2];
  if (names->type != (element->type ? SV_VALUE_STRING : SV_VALUE_LIST)) {
    return false;
  }
  if (element->type) {
    meet_edge(batch, element, names->text, &found->items[1]);
  } else {
    sv_pg_unite(batch->graph, element, &found->items[1], names, &batch->arena);
  }
  return true;
}

/// How a statement about a batch went.
typedef enum {
  DONE,
  TURNED_DOWN, ///< See create_batch()
  TOO_LARGE,   ///< For Neo4j's memory. The batch has been halved, and is to be looked for anew
  FAILED,
} Outcome;

static SvResult* start(const SvPgStore* store, SvPgBatch* batch, SvPgAction action) {
  const SvStatement statement = sv_pg_batch_statement(batch, action);
  return sv_neo4j_run(store->client, &statement, on_writer, store->watch, NULL);
}

/// Frees a result that has ended or failed.
static Outcome finish(const SvPgStore* store, SvPgBatch* batch, SvResult* result, SvError* error) {
  const bool lacks_memory = sv_result_may_have_failed_for(result, SV_CAUSE_MEMORY);
  sv_result_free(result);
  if (lacks_memory && sv_pg_batch_halve(batch)) {
    sv_error_clear(error);
    sv_watch_notice(store->watch,
                    "note: Neo4j lacks the memory for a batch, so batches now hold %zu",
                    batch->most);
    return TOO_LARGE;
  }
  return sv_failed(error) ? FAILED : DONE;
}

static Outcome compare_batch(const SvPgStore* store, SvPgBatch* batch, SvError* error) {
  SvResult*      result = start(store, batch, SV_PG_READ);
  const SvValue* row    = NULL;
  while (!sv_failed(error) && (row = sv_result_next(result, error))) {
    const SvValue all = sv_result_columns(result)->count ? sv_as_list(row) : sv_list_value(NULL, 0);
    for (size_t i = 0; i < all.count && !sv_failed(error); ++i) {
      if (!meet(batch, &all.items[i])) {
        sv_error_set(error, SV_UNAVAILABLE, "Neo4j's reply is not what was asked for");
      }
    }
  }
  return finish(store, batch, result, error);
}

static bool may_be_stored(const SvPgElement* element) {
  return !element->type ||
         (element->from->state >= SV_PG_STORED && element->to->state >= SV_PG_STORED);
}

bool sv_pg_store_compare(const SvPgStore* store, SvPg* graph, SvError* error) {
  SvPgBatch batch = {.graph = graph, .most = store->batch_size};
  while (sv_pg_batch_advance(&batch, may_be_stored) &&
         compare_batch(store, &batch, error) != FAILED) {
    sv_watch_progress(store->watch, "nodes and edges compared", batch.end);
  }
  sv_arena_free(&batch.arena);
  return !sv_failed(error);
}

static bool is_new(const SvPgElement* element) {
  return element->state == SV_PG_NEW;
}

static bool is_changed(const SvPgElement* element) {
  return element->state == SV_PG_CHANGED;
}

static Outcome write_batch(const SvPgStore* store, SvPgBatch* batch, SvPgAction action,
                           SvError* error) {
  SvResult* result   = start(store, batch, action);
  bool      is_whole = true;
  while (sv_result_next(result, error)) {
    is_whole = false;
  }
  const Outcome outcome = finish(store, batch, result, error);
  return outcome == DONE && !is_whole ? TURNED_DOWN : outcome;
}

/// A batch of edges is turned down if the database has its first edge after all: from an attempt
/// whose reply was lost, or from the last transaction of a killed load. It is then compared anew.
static bool create_batch(const SvPgStore* store, SvPgBatch* batch, SvError* error) {
  while (batch->elements.count && write_batch(store, batch, SV_PG_CREATE, error) == TURNED_DOWN &&
         compare_batch(store, batch, error) == DONE) {
    if (!sv_pg_batch_narrow(batch, is_new)) {
      return SV_FAIL(error, SV_FAILED, "a node was removed from the database during the load");
    }
  }
  return !sv_failed(error);
}

static bool write_elements(const SvPgStore* store, SvPg* graph, SvError* error) {
  SvPgBatch batch = {.graph = graph, .most = store->batch_size};
  while (sv_pg_batch_advance(&batch, is_new) && create_batch(store, &batch, error)) {
    sv_watch_progress(store->watch, "nodes and edges written", batch.end);
  }
  batch.end = 0;
  while (!sv_failed(error) && sv_pg_batch_advance(&batch, is_changed)) {
    write_batch(store, &batch, SV_PG_UPDATE, error);
    sv_watch_progress(store->watch, "nodes and edges updated", batch.end);
  }
  sv_arena_free(&batch.arena);
  return !sv_failed(error);
}

bool sv_pg_store_write(const SvPgStore* store, SvPg* graph, SvError* error) {
  if (write_elements(store, graph, error)) { // Another writer's values may have clashed meanwhile
    sv_losses_report(graph->losses, true, store->watch, error);
  }

  SvArena          arena   = {0};
  const SvTextList indexes = sv_pg_index_statements(graph, &arena);
  for (size_t i = 0; i < indexes.count && !sv_failed(error); ++i) {
    if (!change_schema(store, indexes.items[i], error) && !sv_failed(error)) {
      sv_watch_notice(store->watch,
                      "note: this user may not create indexes, so an administrator should run: %s",
                      indexes.items[i].data);
    }
  }
  sv_arena_free(&arena);
  if (sv_failed(error)) {
    sv_error_hint(error, "a part may have been written; repeating the load completes it");
  }
  return !sv_failed(error);
}
