#include "rdf2pg/order.h"

#include <stdlib.h>

enum { FAMILY_SIZE = 64 };

static size_t family_of(const SvPgName* type) {
  return type->number / FAMILY_SIZE;
}

SvPgNameList sv_pg_family(const SvPg* graph, const SvPgName* type) {
  const SvPgNameList* all   = &graph->names[SV_PG_TYPE];
  const size_t        start = family_of(type) * FAMILY_SIZE;
  const size_t        left  = all->count - start;
  return (SvPgNameList){.items = all->items + start,
                        .count = left < FAMILY_SIZE ? left : FAMILY_SIZE};
}

size_t sv_pg_place_in_family(const SvPgName* type) {
  return type->number % FAMILY_SIZE;
}

bool sv_pg_are_akin(const SvPgElement* a, const SvPgElement* b) {
  return a->type && b->type ? family_of(a->type) == family_of(b->type) : a->type == b->type;
}

static int compare_nodes(const void* first, const void* second) {
  return sv_text_compare((*(SvPgElement* const*)first)->iri, (*(SvPgElement* const*)second)->iri);
}

static int compare_edges(const void* first, const void* second) {
  const SvPgElement* a = *(SvPgElement* const*)first;
  const SvPgElement* b = *(SvPgElement* const*)second;
  if (!sv_pg_are_akin(a, b)) {
    return a->type->number < b->type->number ? -1 : 1;
  }
  if (a->from != b->from) {
    return a->from->number < b->from->number ? -1 : 1;
  }
  if (a->to != b->to) {
    return a->to->number < b->to->number ? -1 : 1;
  }
  const int by_type = sv_text_compare(a->type->text, b->type->text);
  return by_type ? by_type : sv_text_compare(a->iri, b->iri);
}

static void sort(SvPgElementList* elements, int (*compare)(const void*, const void*)) {
  if (elements->count) {
    qsort(elements->items, elements->count, sizeof(SvPgElement*), compare);
  }
}

static void fold_equal_edges(SvPg* graph) {
  SvPgElement** edges = graph->edges.items;
  size_t        kept  = 0;
  for (size_t i = 0; i < graph->edges.count; ++i) {
    if (!kept || compare_edges(&edges[kept - 1], &edges[i]) != 0) {
      edges[kept++] = edges[i];
      continue;
    }
    for (size_t k = 0; k < edges[i]->facts.count; ++k) {
      SV_APPEND(graph->arena, &edges[kept - 1]->facts, edges[i]->facts.items[k]);
    }
  }
  graph->edges.count = kept;
}

void sv_pg_sort(SvPg* graph) {
  sort(&graph->nodes, compare_nodes);
  for (size_t i = 0; i < graph->nodes.count; ++i) {
    graph->nodes.items[i]->number = (uint32_t)i;
  }
  for (size_t i = 0; i < graph->edges.count; ++i) {
    graph->edges.items[i]->type = graph->edges.items[i]->type->merged;
  }
  sort(&graph->edges, compare_edges);
  fold_equal_edges(graph);
}

SvPgElement* sv_pg_find_edge(const SvPgElementList* edges, const SvPgElement* pair, SvText type,
                             SvText iri) {
  const SvPgName     name   = {.text = type, .number = pair->type->number};
  const SvPgElement  wanted = {.iri = iri, .type = &name, .from = pair->from, .to = pair->to};
  const SvPgElement* key    = &wanted;
  SvPgElement**      found =
      bsearch(&key, edges->items, edges->count, sizeof(SvPgElement*), compare_edges);
  return found ? *found : NULL;
}
