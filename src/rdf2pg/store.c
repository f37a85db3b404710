#include "rdf2pg/store.h"

#include "rdf2pg/cypher.h"
#include "rdf2pg/unite.h"
#include "rdf2pg/values.h"

/// A batch ends early once it has about this many bytes, since Neo4j holds all of it in its heap.
enum { BATCH_BYTES = 8 << 20, BYTES_PER_FACT = 64 };

static const SvRunOptions writing = {.write = true};

/// The next elements of a group, as the rows of a statement.
typedef struct {
  const SvPgStore* store;
  const SvPgGroup* group;
  bool             is_for_writing;
  size_t           end; ///< In the group, of this batch
  SvStatement      statement;
  SvArena          arena;
} Batch;

/// A map that is being built, with room for all fields of a row.
typedef struct {
  SvText  keys[4];
  SvValue items[4];
  size_t  count;
} Row;

static void put(Row* row, const char* key, SvValue value) {
  row->keys[row->count]    = sv_text(key);
  row->items[row->count++] = value;
}

static SvValue labels_of(const SvPgElement* node, SvArena* arena) {
  const size_t count  = sv_pg_label_count(node);
  SvValue*     labels = SV_NEW_ARRAY(arena, SvValue, count);
  for (size_t i = 0; i < count; ++i) {
    labels[i] = sv_string_value(node->facts.items[i].name->text);
  }
  return sv_list_value(labels, count);
}

static SvValue make_row(Batch* batch, size_t at) {
  const SvPgElement* element = batch->group->elements.items[at];
  Row*               row     = SV_NEW(&batch->arena, Row);
  if (batch->group->has_iris) {
    put(row, "iri", sv_string_value(element->iri));
  }
  if (element->from) {
    put(row, "from", sv_string_value(element->from->iri));
    put(row, "to", sv_string_value(element->to->iri));
  } else if (batch->is_for_writing) {
    put(row, "labels", labels_of(element, &batch->arena));
  }
  if (batch->is_for_writing) {
    put(row, "properties", sv_pg_properties(element, &batch->arena));
  } else {
    put(row, "at", sv_integer_value((int64_t)at));
  }
  return (SvValue){
      .type = SV_VALUE_MAP, .keys = row->keys, .items = row->items, .count = row->count};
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
  SvArena*         arena = &batch->arena;
  SvValueList      rows  = {0};
  size_t           bytes = 0;
  sv_arena_reset(arena);
  for (; batch->end < group->elements.count && rows.count < batch->store->batch_size &&
         bytes < BATCH_BYTES;
       ++batch->end) {
    if (belongs(batch, group->elements.items[batch->end])) {
      bytes += size_of(group->elements.items[batch->end]);
      SV_APPEND(arena, &rows, make_row(batch, batch->end));
    }
  }
  batch->statement =
      (SvStatement){.text = batch->is_for_writing ? sv_pg_write_statement(group, arena)
                                                  : sv_pg_read_statement(group, arena)};
  SV_APPEND(arena, &batch->statement.parameters,
            (SvParameter){SV_TEXT("rows"), sv_list_value(rows.items, rows.count)});
  return rows.count > 0;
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
         (uint64_t)found->items[0].integer < batch->end && found->items[1].type == SV_VALUE_MAP &&
         found->items[2].type == SV_VALUE_LIST;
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
        sv_pg_unite(graph, batch->group, batch->group->elements.items[found->items[0].integer],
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
