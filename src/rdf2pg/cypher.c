#include "rdf2pg/cypher.h"

#include "neo4j/quote.h"
#include "rdf2pg/order.h"
#include "rdf2pg/values.h"

// clang-format off
#define NODE(variable, iri) "(" variable ":" SV_PG_RESOURCE " {" SV_PG_IRI ": " iri "})"

#define EACH_NODE "UNWIND range(0, size($iri) - 1) AS i\n"

#define EACH_EDGE                                     \
  "UNWIND range(0, size($from) - 1) AS k\n"           \
  "MATCH " NODE("a", "$from[k]") "\n"                 \
  "UNWIND range($first[k], $first[k + 1] - 1) AS i\n" \
  "MATCH " NODE("b", "$to[i]") "\n"

#define IS_EDGE(i) \
  "type(r) = $types[$type[" i "]] AND coalesce(r." SV_PG_IRI ", '') = coalesce($iri[" i "], '')"

static const char READ_NODES[] =
    EACH_NODE
    "MATCH " NODE("n", "$iri[i]") "\n"
    "RETURN collect([i, properties(n), labels(n)])";

static const char WRITE_NODES[] =
    EACH_NODE
    "MERGE " NODE("n", "$iri[i]") "\n"
    "SET n:$($labels[i]), n += $properties[i]";

/// The text before and after the pattern `(a)-[r:TYPES]->(b)`. In a subquery, the pattern is matched
/// once both ends are found, from the one with fewer edges, so that a hub's edges are not walked.
/// Without the types, a plan made while the database had few edges would scan all edges.
static const char* const EDGE_STATEMENTS[][2] = {
    [SV_PG_READ] = {
        EACH_EDGE
        "CALL (a, b) { MATCH ", " RETURN r }\n"
        "RETURN collect([i, properties(r), type(r)])"},

    // A transaction is all or nothing, so its first edge tells whether it was run before. The SET
    // takes a lock, which makes it wait for an earlier attempt that is still running.
    [SV_PG_CREATE] = {
        "MATCH " NODE("a", "$from[0]") "\n"
        "MATCH " NODE("b", "$to[0]") "\n"
        "SET a." SV_PG_IRI " = a." SV_PG_IRI "\n"
        "WITH a, b WHERE NOT EXISTS { ", " WHERE " IS_EDGE("0") " }\n"
        "WITH true AS isNew\n"
        EACH_EDGE
        "WITH $type[i] AS type, collect([a, b, i]) AS edges\n"},

    [SV_PG_UPDATE] = {
        EACH_EDGE
        "CALL (a, b, i) { MATCH ", " WHERE " IS_EDGE("i") " RETURN r }\n"
        "SET r += $properties[i]"},
};
// clang-format on

/// Appends a clause for each type, which creates the `edges` of that type. One clause with a
/// dynamic type would be wrong on Neo4j 5.26.2 and its neighbours: there a plan keeps the first
/// type that it meets, even for later statements.
static void add_creation(SvBuffer* text, SvPgNameList types) {
  for (size_t i = 0; i < types.count; ++i) {
    sv_buffer_format(text,
                     "FOREACH (e IN CASE type WHEN %zu THEN edges END | "
                     "FOREACH (a IN [e[0]] | FOREACH (b IN [e[1]] |\n  CREATE (a)-[r:",
                     i);
    sv_cypher_add_name(text, types.items[i]->text);
    sv_buffer_add_string(text,
                         " {" SV_PG_IRI ": $iri[e[2]]}]->(b) SET r += $properties[e[2]])))\n");
  }
  sv_buffer_add_string(text, "WITH sum(size(edges)) AS created WHERE created < size($to)\n"
                             "RETURN created");
}

SvText sv_pg_statement(const SvPg* graph, const SvPgElement* sample, SvPgAction action,
                       SvArena* arena) {
  if (!sample->type) {
    return sv_text(action == SV_PG_READ ? READ_NODES : WRITE_NODES);
  }
  SvBuffer text = {0};
  sv_buffer_format(&text, "%s(a)-[r", EDGE_STATEMENTS[action][0]);
  const SvPgNameList types = sv_pg_family(graph, sample->type);
  for (size_t i = 0; i < types.count; ++i) {
    sv_buffer_add_char(&text, i ? '|' : ':');
    sv_cypher_add_name(&text, types.items[i]->text);
  }
  sv_buffer_format(&text, "]->(b)%s", EDGE_STATEMENTS[action][1]);
  if (action == SV_PG_CREATE) {
    add_creation(&text, types);
  }
  return sv_buffer_finish(&text, arena);
}

static SvText index_statement(const SvPgIndex* index, SvText owner, SvArena* arena) {
  SvBuffer text = {0};
  sv_buffer_format(&text, "CREATE INDEX IF NOT EXISTS FOR %sx:", index->on_edges ? "()-[" : "(");
  sv_cypher_add_name(&text, owner);
  sv_buffer_format(&text, "%s ON (x.", index->on_edges ? "]-()" : ")");
  sv_cypher_add_name(&text, index->key->text);
  sv_buffer_add_char(&text, ')');
  return sv_buffer_finish(&text, arena);
}

SvTextList sv_pg_index_statements(const SvPg* graph, SvArena* arena) {
  SvTextList statements = {0};
  for (size_t i = 0; i < graph->indexes.count; ++i) {
    const SvPgIndex*    index  = &graph->indexes.items[i];
    const SvPgNameList* owners = &graph->names[index->on_edges ? SV_PG_TYPE : SV_PG_LABEL];
    if (!index->key) {
      SV_APPEND(arena, &statements,
                sv_text(index->on_edges
                            ? "CREATE LOOKUP INDEX IF NOT EXISTS FOR ()-[x]-() ON EACH type(x)"
                            : "CREATE LOOKUP INDEX IF NOT EXISTS FOR (x) ON EACH labels(x)"));
      continue;
    }
    if (index->owner) {
      SV_APPEND(arena, &statements, index_statement(index, index->owner->text, arena));
      continue;
    }
    if (!index->on_edges) {
      SV_APPEND(arena, &statements, index_statement(index, SV_TEXT(SV_PG_RESOURCE), arena));
    }
    for (size_t k = 0; k < owners->count; ++k) {
      if (owners->items[k]->uses) {
        SV_APPEND(arena, &statements, index_statement(index, owners->items[k]->text, arena));
      }
    }
  }
  return statements;
}

void sv_pg_write_indexes(const SvPg* graph, SvBuffer* out) {
  SvArena          arena      = {0};
  const SvTextList statements = sv_pg_index_statements(graph, &arena);
  for (size_t i = 0; i < statements.count; ++i) {
    sv_buffer_format(out, "%.*s;\n", SV_TEXT_ARGS(statements.items[i]));
  }
  sv_arena_free(&arena);
}

/// Writes a line for each name that has a count.
static void write_counts(const SvPgNameList* names, const size_t* counts, const char* what,
                         SvBuffer* out) {
  for (size_t i = 0; i < names->count; ++i) {
    if (counts[i]) {
      sv_buffer_format(out, "//   %zu %s ", counts[i], what);
      sv_cypher_add_name(out, names->items[i]->text);
      sv_buffer_add_char(out, '\n');
    }
  }
}

static void write_all_counts(const SvPg* graph, SvArena* arena, SvBuffer* out) {
  size_t*            labels  = SV_NEW_ARRAY(arena, size_t, graph->names[SV_PG_LABEL].count);
  size_t*            types   = SV_NEW_ARRAY(arena, size_t, graph->names[SV_PG_TYPE].count);
  const SvPgElement* element = NULL;
  for (size_t i = 0; (element = sv_pg_element_at(graph, i)); ++i) {
    for (size_t k = sv_pg_label_count(element); k-- > 0;) {
      ++labels[element->facts.items[k].name->number];
    }
    if (element->type) {
      ++types[element->type->number];
    }
  }
  sv_buffer_format(out, "// %zu nodes\n", graph->nodes.count);
  write_counts(&graph->names[SV_PG_LABEL], labels, "with the label", out);
  sv_buffer_format(out, "// %zu edges\n", graph->edges.count);
  write_counts(&graph->names[SV_PG_TYPE], types, "of the type", out);
}

void sv_pg_write_plan(const SvPg* graph, SvBuffer* out) {
  SvArena arena = {0};
  write_all_counts(graph, &arena, out);
  sv_buffer_format(out, "\n" SV_PG_CONSTRAINT ";\n\n%s;\n", WRITE_NODES);
  for (size_t i = 0; i < graph->edges.count; ++i) {
    const SvPgElement* edge = graph->edges.items[i];
    if (i == 0 || !sv_pg_are_akin(graph->edges.items[i - 1], edge)) {
      const SvText statement = sv_pg_statement(graph, edge, SV_PG_CREATE, &arena);
      sv_buffer_format(out, "\n%.*s;\n", SV_TEXT_ARGS(statement));
    }
  }
  sv_buffer_add_string(out, graph->indexes.count ? "\n" : "");
  sv_pg_write_indexes(graph, out);
  sv_arena_free(&arena);
}
