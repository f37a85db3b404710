#include "rdf2pg/graph.h"

/// A key in Neo4j's indexes has at most 8,164 bytes.
enum { MAX_IRI_LENGTH = 8000 };

static void release(void* object) {
  SvPg* graph = object;
  sv_table_free(&graph->nodes_by_term);
  for (size_t kind = 0; kind < SV_PG_NAME_KINDS; ++kind) {
    sv_table_free(&graph->names_by_term[kind]);
  }
}

SvPg* sv_pg_new(const SvPgInput* input, SvLosses* losses, SvArena* arena) {
  SvPg* graph = SV_NEW(arena, SvPg);
  *graph      = (SvPg){.input = input, .losses = losses, .arena = arena};
  sv_arena_own(arena, release, graph);
  return graph;
}

SvPgElement* sv_pg_element_at(const SvPg* graph, size_t index) {
  if (index < graph->nodes.count) {
    return graph->nodes.items[index];
  }
  index -= graph->nodes.count;
  return index < graph->edges.count ? graph->edges.items[index] : NULL;
}

static bool is_name_of(const void* name, const void* term) {
  return sv_term_equals(((const SvPgName*)name)->term, term);
}

SvPgName* sv_pg_name(SvPg* graph, SvPgNameKind kind, const SvTerm* term) {
  const uint64_t hash = sv_term_hash(term);
  SvPgName*      name = sv_table_find(&graph->names_by_term[kind], hash, is_name_of, term);
  if (!name) {
    name         = SV_NEW(graph->arena, SvPgName);
    name->term   = sv_term_keep(term, graph->arena);
    name->number = graph->names[kind].count;
    name->merged = name;
    sv_table_add(&graph->names_by_term[kind], hash, name);
    SV_APPEND(graph->arena, &graph->names[kind], name);
  }
  return name;
}

bool sv_pg_can_be_node(const SvTerm* term) {
  return term->text.length <= MAX_IRI_LENGTH;
}

static SvPgElement* new_element(SvPg* graph, const SvTerm* term) {
  SvPgElement* element = SV_NEW(graph->arena, SvPgElement);
  element->term = term = sv_term_keep(term, graph->arena);
  if (term && term->kind == SV_TERM_IRI) {
    element->iri = term->text;
  } else if (term && term->kind == SV_TERM_BLANK) {
    element->iri = sv_pg_blank_iri(graph->input, term, graph->arena);
  }
  return element;
}

static bool is_node_of(const void* node, const void* term) {
  return sv_term_equals(((const SvPgElement*)node)->term, term);
}

SvPgElement* sv_pg_node(SvPg* graph, const SvTerm* term) {
  const uint64_t hash = sv_term_hash(term);
  SvPgElement*   node = sv_table_find(&graph->nodes_by_term, hash, is_node_of, term);
  if (!node) {
    node = new_element(graph, term);
    sv_table_add(&graph->nodes_by_term, hash, node);
    SV_APPEND(graph->arena, &graph->nodes, node);
  }
  return node;
}

SvPgElement* sv_pg_add_edge(SvPg* graph, SvPgName* type, SvPgElement* from, SvPgElement* to,
                            const SvTerm* term) {
  SvPgElement* edge = new_element(graph, term);
  edge->type        = type;
  edge->from        = from;
  edge->to          = to;
  edge->state       = SV_PG_NEW;
  SV_APPEND(graph->arena, &graph->edges, edge);
  ++type->uses;
  return edge;
}

static void add_fact(SvPg* graph, SvPgElement* element, SvPgName* name, const SvTerm* value) {
  SV_APPEND(graph->arena, &element->facts, (SvPgFact){name, sv_term_keep(value, graph->arena)});
  ++name->uses;
}

void sv_pg_add_label(SvPg* graph, SvPgElement* node, const SvTerm* label) {
  add_fact(graph, node, sv_pg_name(graph, SV_PG_LABEL, label), NULL);
}

void sv_pg_add_value(SvPg* graph, SvPgElement* element, const SvTerm* key, const SvTerm* value) {
  if (value->kind == SV_TERM_LITERAL || value->kind == SV_TERM_IRI) {
    add_fact(graph, element, sv_pg_name(graph, SV_PG_KEY, key), value);
  } else {
    sv_losses_add(graph->losses,
                  value->kind == SV_TERM_BLANK ? SV_LOSS_BLANK_VALUE : SV_LOSS_TRIPLE_AS_OBJECT,
                  &(SvTriple){.terms = {element->term, key, value}}, NULL);
  }
}

static SvTerm edge_triple(const SvPgElement* edge) {
  return sv_triple_term(edge->from->term, edge->type->term, edge->to->term);
}

void sv_pg_lose(SvPg* graph, SvLossKind kind, const SvPgElement* element, SvPgFact fact) {
  const SvTerm subject = element->type ? edge_triple(element) : *element->term;
  sv_losses_add(graph->losses, kind, &(SvTriple){.terms = {&subject, fact.name->term, fact.value}},
                NULL);
}

static void drop_mentioned(SvPg* graph, SvPgElementList* elements) {
  size_t kept = 0;
  for (size_t i = 0; i < elements->count; ++i) {
    SvPgElement* element = elements->items[i];
    if (element->type &&
        (element->from->state == SV_PG_MENTIONED || element->to->state == SV_PG_MENTIONED)) {
      const SvTerm edge = edge_triple(element);
      sv_losses_add(graph->losses, SV_CHANGE_LOOSE_EDGE, &edge.triple, NULL);
    } else if (element->state != SV_PG_MENTIONED) {
      elements->items[kept++] = element;
    }
  }
  elements->count = kept;
}

void sv_pg_drop_mentioned(SvPg* graph) {
  drop_mentioned(graph, &graph->nodes);
  drop_mentioned(graph, &graph->edges);
}

SvPgCounts sv_pg_count(const SvPg* graph) {
  SvPgCounts         counts  = {graph->nodes.count, graph->edges.count, 0};
  const SvPgElement* element = NULL;
  for (size_t i = 0; (element = sv_pg_element_at(graph, i)); ++i) {
    counts.unchanged += element->state == SV_PG_STORED;
  }
  return counts;
}
