#include "rdf2pg/cypher.h"

#include "neo4j/quote.h"
#include "rdf2pg/values.h"

#define EACH(column) "UNWIND range(0, size($" column ") - 1) AS i\n"
#define NODE(variable, column) "(" variable ":" SV_PG_RESOURCE " {" SV_PG_IRI ": $" column "[i]})"
#define MATCH_ENDS EACH("from") "MATCH " NODE("a", "from") "\nMATCH " NODE("b", "to") "\n"

static SvText edge_statement(const char* before, const SvPgGroup* group, const char* after,
                             SvArena* arena) {
  SvBuffer text = {0};
  sv_buffer_format(&text, MATCH_ENDS "%s(a)-[r:", before);
  sv_cypher_add_name(&text, group->type->text);
  sv_buffer_format(&text, "%s]->(b)%s", group->has_iris ? " {" SV_PG_IRI ": $iri[i]}" : "", after);
  return sv_buffer_finish(&text, arena);
}

SvText sv_pg_write_statement(const SvPgGroup* group, SvArena* arena) {
  if (group->type) {
    return edge_statement("MERGE ", group, "\nSET r += $properties[i]", arena);
  }
  return SV_TEXT(
      EACH("iri") "MERGE " NODE("n", "iri") "\nSET n:$($labels[i]), n += $properties[i]");
}

SvText sv_pg_read_statement(const SvPgGroup* group, SvArena* arena) {
  if (group->type) { // The subquery makes Neo4j find both ends first, and not walk a hub's edges
    return edge_statement("CALL (a, b, i) { MATCH ", group,
                          " RETURN r }\nRETURN collect([i, properties(r), []])", arena);
  }
  return SV_TEXT(
      EACH("iri") "MATCH " NODE("n", "iri") "\nRETURN collect([i, properties(n), labels(n)])");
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

static void write_count(size_t count, const char* what, SvText name, SvBuffer* out) {
  sv_buffer_format(out, "//   %zu %s ", count, what);
  sv_cypher_add_name(out, name);
  sv_buffer_add_char(out, '\n');
}

static void write_label_counts(const SvPg* graph, SvArena* arena, SvBuffer* out) {
  const SvPgNameList* labels = &graph->names[SV_PG_LABEL];
  const SvPgGroup*    nodes  = graph->groups.items[0];
  size_t*             counts = SV_NEW_ARRAY(arena, size_t, labels->count);
  for (size_t i = 0; i < nodes->elements.count; ++i) {
    const SvPgElement* node = nodes->elements.items[i];
    for (size_t k = sv_pg_label_count(node); k-- > 0;) {
      ++counts[node->facts.items[k].name->number];
    }
  }
  for (size_t i = 0; i < labels->count; ++i) {
    if (counts[i]) {
      write_count(counts[i], "with the label", labels->items[i]->text, out);
    }
  }
}

void sv_pg_write_plan(const SvPg* graph, SvBuffer* out) {
  SvArena          arena  = {0};
  const SvPgCounts counts = sv_pg_count(graph);
  sv_buffer_format(out, "// %zu nodes\n", counts.nodes);
  write_label_counts(graph, &arena, out);
  sv_buffer_format(out, "// %zu edges\n", counts.edges);
  for (size_t g = 1; g < graph->groups.count; ++g) {
    const SvPgGroup* group = graph->groups.items[g];
    write_count(group->elements.count, "of the type", group->type->text, out);
  }

  sv_buffer_add_string(out, "\n" SV_PG_CONSTRAINT ";\n");
  for (size_t g = 0; g < graph->groups.count; ++g) {
    const SvText statement = sv_pg_write_statement(graph->groups.items[g], &arena);
    sv_buffer_format(out, "\n%.*s;\n", SV_TEXT_ARGS(statement));
  }
  sv_buffer_add_string(out, graph->indexes.count ? "\n" : "");
  sv_pg_write_indexes(graph, out);
  sv_arena_free(&arena);
}
