#include "rdf2pg/batch.h"

#include "rdf2pg/order.h"
#include "rdf2pg/values.h"

/// A batch ends early once it has about this many bytes, since Neo4j holds all of it in its heap.
enum { BATCH_BYTES = 8 << 20, BYTES_PER_FACT = 64 };

static size_t size_of(const SvPgElement* element) {
  size_t size = element->iri.length;
  if (element->type) {
    size += element->from->iri.length + element->to->iri.length;
  }
  for (size_t i = 0; i < element->facts.count; ++i) {
    const SvTerm* value = element->facts.items[i].value;
    size += BYTES_PER_FACT + (value ? value->text.length : 0);
  }
  return size;
}

bool sv_pg_batch_advance(SvPgBatch* batch, SvPgFilter wants) {
  SvPgElementList* elements = &batch->elements;
  sv_arena_reset(&batch->arena);
  *elements    = (SvPgElementList){0};
  batch->start = batch->end;
  for (size_t bytes = 0; bytes < BATCH_BYTES && elements->count < batch->most; ++batch->end) {
    SvPgElement* element = sv_pg_element_at(batch->graph, batch->end);
    if (!element || (elements->count && !sv_pg_are_akin(elements->items[0], element))) {
      break;
    }
    if (wants(element)) {
      bytes += size_of(element);
      SV_APPEND(&batch->arena, elements, element);
    }
  }
  return elements->count > 0;
}

bool sv_pg_batch_halve(SvPgBatch* batch) {
  if (batch->elements.count < 2) {
    return false;
  }
  batch->most = batch->elements.count / 2;
  batch->end  = batch->start;
  return true;
}

bool sv_pg_batch_narrow(SvPgBatch* batch, SvPgFilter wants) {
  const size_t count    = batch->elements.count;
  batch->elements.count = 0;
  for (size_t i = 0; i < count; ++i) {
    if (wants(batch->elements.items[i])) {
      batch->elements.items[batch->elements.count++] = batch->elements.items[i];
    }
  }
  return batch->elements.count < count;
}

static SvValue iri_of(const SvPgElement* element, SvArena* arena) {
  (void)arena;
  return element->iri.length ? sv_string_value(element->iri) : (SvValue){.type = SV_VALUE_NULL};
}

static SvValue target_of(const SvPgElement* edge, SvArena* arena) {
  return iri_of(edge->to, arena);
}

static SvValue type_of(const SvPgElement* edge, SvArena* arena) {
  (void)arena;
  return sv_integer_value((int64_t)sv_pg_place_in_family(edge->type));
}

static SvValue labels_of(const SvPgElement* node, SvArena* arena) {
  const size_t count  = sv_pg_label_count(node);
  SvValue*     labels = SV_NEW_ARRAY(arena, SvValue, count);
  for (size_t i = 0; i < count; ++i) {
    labels[i] = sv_string_value(node->facts.items[i].name->text);
  }
  return sv_list_value(labels, count);
}

static void add_list(SvPgBatch* batch, SvStatement* statement, const char* name, SvValueList list) {
  SV_APPEND(&batch->arena, &statement->parameters,
            (SvParameter){sv_text(name), sv_list_value(list.items, list.count)});
}

static void add_column(SvPgBatch* batch, SvStatement* statement, const char* name,
                       SvValue (*value_of)(const SvPgElement*, SvArena*)) {
  SvValueList column = {.items = SV_NEW_ARRAY(&batch->arena, SvValue, batch->sent.count)};
  for (; column.count < batch->sent.count; ++column.count) {
    column.items[column.count] = value_of(batch->sent.items[column.count], &batch->arena);
  }
  add_list(batch, statement, name, column);
}

static void add_ends(SvPgBatch* batch, SvStatement* statement) {
  const SvPgElementList* edges = &batch->sent;
  SvValueList            from  = {0};
  SvValueList            first = {0};
  for (size_t i = 0; i < edges->count; ++i) {
    if (i == 0 || edges->items[i]->from != edges->items[i - 1]->from) {
      SV_APPEND(&batch->arena, &from, sv_string_value(edges->items[i]->from->iri));
      SV_APPEND(&batch->arena, &first, sv_integer_value((int64_t)i));
    }
  }
  SV_APPEND(&batch->arena, &first, sv_integer_value((int64_t)edges->count));
  add_list(batch, statement, "from", from);
  add_list(batch, statement, "first", first);
  add_column(batch, statement, "to", target_of);
}

static void add_family(SvPgBatch* batch, SvStatement* statement) {
  const SvPgNameList family = sv_pg_family(batch->graph, batch->sent.items[0]->type);
  SvValueList        names  = {0};
  for (size_t i = 0; i < family.count; ++i) {
    SV_APPEND(&batch->arena, &names, sv_string_value(family.items[i]->text));
  }
  add_list(batch, statement, "types", names);
}

/// One edge for each pair of ends.
static SvPgElementList pairs_of(const SvPgElementList* edges, SvArena* arena) {
  SvPgElementList pairs = {0};
  for (size_t i = 0; i < edges->count; ++i) {
    SvPgElement* edge = edges->items[i];
    if (i == 0 || edge->from != edges->items[i - 1]->from || edge->to != edges->items[i - 1]->to) {
      SV_APPEND(arena, &pairs, edge);
    }
  }
  return pairs;
}

SvStatement sv_pg_batch_statement(SvPgBatch* batch, SvPgAction action) {
  const SvPgElement* sample    = batch->elements.items[0];
  const bool         has_edges = sample->type != NULL;
  SvStatement statement = {.text = sv_pg_statement(batch->graph, sample, action, &batch->arena)};

  batch->sent = has_edges && action == SV_PG_READ ? pairs_of(&batch->elements, &batch->arena)
                                                  : batch->elements;
  if (has_edges) {
    add_ends(batch, &statement);
  }
  if (has_edges && action != SV_PG_READ) {
    add_family(batch, &statement);
  }
  if (!has_edges || action != SV_PG_READ) {
    add_column(batch, &statement, "iri", iri_of);
  }
  if (action != SV_PG_READ) {
    add_column(batch, &statement, has_edges ? "type" : "labels", has_edges ? type_of : labels_of);
    add_column(batch, &statement, "properties", sv_pg_properties);
  }
  return statement;
}
