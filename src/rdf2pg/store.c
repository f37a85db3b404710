#include "rdf2pg/store.h"

#include "rdf2pg/cypher.h"
#include "rdf2pg/unite.h"
#include "rdf2pg/values.h"

/// A batch ends early once it has about this many bytes, since Neo4j holds all of it in its heap.
enum { BATCH_BYTES = 8 << 20, BYTES_PER_FACT = 64 };

static const SvRunOptions writing = {.write = true};

/// The next elements of a group, and the statement for them.
typedef struct {
  const SvPgStore*      store;
  const SvPgGroup*      group;
  bool                  is_for_writing;
  size_t                end; ///< In the group, of this batch
  SV_LIST(SvPgElement*) elements;
  SvStatement           statement;
  SvArena               arena;
} Batch;

static SvValue iri_of(const SvPgElement* element, SvArena* arena) {
  (void)arena;
  return sv_string_value(element->iri);
}

static SvValue source_of(const SvPgElement* edge, SvArena* arena) {
  return iri_of(edge->from, arena);
}

static SvValue target_of(const SvPgElement* edge, SvArena* arena) {
  return iri_of(edge->to, arena);
}

static SvValue labels_of(const SvPgElement* node, SvArena* arena) {
  const size_t count  = sv_pg_label_count(node);
  SvValue*     labels = SV_NEW_ARRAY(arena, SvValue, count);
  for (size_t i = 0; i < count; ++i) {
    labels[i] = sv_string_value(node->facts.items[i].name->text);
  }
  return sv_list_value(labels, count);
}

static void add_column(Batch* batch, const char* name,
                       SvValue (*value_of)(const SvPgElement*, SvArena*)) {
  SvValue* items = SV_NEW_ARRAY(&batch->arena, SvValue, batch->elements.count);
  for (size_t i = 0; i < batch->elements.count; ++i) {
    items[i] = value_of(batch->elements.items[i], &batch->arena);
  }
  SV_APPEND(&batch->arena, &batch->statement.parameters,
            (SvParameter){sv_text(name), sv_list_value(items, batch->elements.count)});
}

static void make_statement(Batch* batch) {
  const SvPgGroup* group = batch->group;
  batch->statement =
      (SvStatement){.text = batch->is_for_writing ? sv_pg_write_statement(group, &batch->arena)
                                                  : sv_pg_read_statement(group, &batch->arena)};
  if (group->has_iris) {
    add_column(batch, "iri", iri_of);
  }
  if (group->type) {
    add_column(batch, "from", source_of);
    add_column(batch, "to", target_of);
  } else if (batch->is_for_writing) {
    add_column(batch, "labels", labels_of);
  }
  if (batch->is_for_writing) {
    add_column(batch, "properties", sv_pg_properties);
  }
}

static bool belongs(const Batch* batch, const SvPgElement* element) {
  if (batch->is_for_writing) {
    return element->state != SV_PG_STORED;
  }
  return !element->from ||
         (element->from->state >= SV_PG_STORED && element->to->state >= SV_PG_STORED);
}

static size_t size_of(const SvPgElement* element) {
  size_t size = 0;
  for (size_t i = 0; i < element->facts.count; ++i) {
    const SvTerm* value = element->facts.items[i].value;
    size += BYTES_PER_FACT + (value ? value->text.length : 0);
  }
  return size;
}

/// Moves on to the next batch. At the end of the group, returns false.
static bool advance(Batch* batch) {
  const SvPgGroup* group = batch->group;
  sv_arena_reset(&batch->arena);
  memset(&batch->elements, 0, sizeof(batch->elements));
  for (size_t bytes = 0; batch->end < group->elements.count && bytes < BATCH_BYTES &&
                         batch->elements.count < batch->store->batch_size;) {
    SvPgElement* element = group->elements.items[batch->end++];
    if (belongs(batch, element)) {
      bytes += size_of(element);
      SV_APPEND(&batch->arena, &batch->elements, element);
    }
  }
  make_statement(batch);
  return batch->elements.count > 0;
}

bool sv_pg_store_is_used(const SvPgStore* store, SvError* error) {
  const SvStatement any = {.text = SV_TEXT("MATCH (n:" SV_PG_RESOURCE ") RETURN 1 LIMIT 1")};
  SvResult* result      = sv_neo4j_run(store->client, &any, (SvRunOptions){0}, store->watch, NULL);
  bool      found       = false;
  while (sv_result_next(result, error)) {
    found = true;
  }
  sv_result_free(result);
  return found && !sv_failed(error);
}

static bool change_schema(const SvPgStore* store, SvText statement, SvError* error) {
  return sv_neo4j_execute(store->client, &(SvStatement){.text = statement}, writing, store->watch,
                          error);
}

bool sv_pg_store_prepare(const SvPgStore* store, SvError* error) {
  return change_schema(store, SV_TEXT(SV_PG_CONSTRAINT), error);
}

static bool is_stored_element(const Batch* batch, const SvValue* found) {
  return found->type == SV_VALUE_LIST && found->count == 3 &&
         found->items[0].type == SV_VALUE_INTEGER &&
         (uint64_t)found->items[0].integer < batch->elements.count &&
         found->items[1].type == SV_VALUE_MAP && found->items[2].type == SV_VALUE_LIST;
}

static bool compare_batch(Batch* batch, SvPg* graph, SvError* error) {
  const SvPgStore* store = batch->store;
  SvResult*        result =
      sv_neo4j_run(store->client, &batch->statement, (SvRunOptions){0}, store->watch, NULL);
  const SvValue* row = NULL;
  while (!sv_failed(error) && (row = sv_result_next(result, error))) {
    const SvValue all = sv_result_columns(result)->count ? sv_as_list(row) : sv_list_value(NULL, 0);
    for (size_t i = 0; i < all.count && !sv_failed(error); ++i) {
      const SvValue* found = &all.items[i];
      if (is_stored_element(batch, found)) {
        sv_pg_unite(graph, batch->group, batch->elements.items[found->items[0].integer],
                    &found->items[1], &found->items[2], &batch->arena);
      } else {
        sv_error_set(error, SV_UNAVAILABLE, "Neo4j's reply is not what was asked for");
      }
    }
  }
  sv_result_free(result);
  return !sv_failed(error);
}

bool sv_pg_store_compare(const SvPgStore* store, SvPg* graph, SvError* error) {
  size_t done = 0;
  for (size_t g = 0; g < graph->groups.count && !sv_failed(error); ++g) {
    Batch batch = {.store = store, .group = graph->groups.items[g]};
    while (advance(&batch) && compare_batch(&batch, graph, error)) {
      sv_watch_progress(store->watch, "nodes and edges compared", done + batch.end);
    }
    done += batch.end;
    sv_arena_free(&batch.arena);
  }
  return !sv_failed(error);
}

bool sv_pg_store_write(const SvPgStore* store, const SvPg* graph, SvError* error) {
  size_t done = 0;
  for (size_t g = 0; g < graph->groups.count && !sv_failed(error); ++g) {
    Batch batch = {.store = store, .group = graph->groups.items[g], .is_for_writing = true};
    while (advance(&batch) &&
           sv_neo4j_execute(store->client, &batch.statement, writing, store->watch, error)) {
      sv_watch_progress(store->watch, "nodes and edges written", done + batch.end);
    }
    done += batch.end;
    sv_arena_free(&batch.arena);
  }

  SvArena          arena   = {0};
  const SvTextList indexes = sv_pg_index_statements(graph, &arena);
  for (size_t i = 0; i < indexes.count && !sv_failed(error); ++i) {
    change_schema(store, indexes.items[i], error);
  }
  sv_arena_free(&arena);
  if (sv_failed(error)) {
    sv_error_hint(error, "a part may have been written; repeating the load completes it");
  }
  return !sv_failed(error);
}
