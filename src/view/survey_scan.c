#include "view/survey_scan.h"

#define SLICES                                                                     \
  "CALL (items) {\n"                                                               \
  "  UNWIND range(0, size(items) - 1, 53) AS i\n"                                  \
  "  WITH items[i] AS x\n"                                                         \
  "  RETURN max(reduce(sum = 1, value IN [key IN keys(x) | x[key]] | sum + CASE\n" \
  "    WHEN value IS :: STRING NOT NULL THEN 1 + size(value) / 64\n"               \
  "    WHEN value IS :: LIST<ANY> NOT NULL THEN 1 + size(value)\n"                 \
  "    ELSE 1 END)) AS weight\n"                                                   \
  "}\n"                                                                            \
  "WITH owner, items, 1 + 400 / weight AS step\n"                                  \
  "UNWIND range(0, size(items) - 1, step) AS start\n"                              \
  "RETURN owner, [x IN items[start..start + step] | properties(x)] AS properties"

const char sv_survey_nodes_statement[] = "MATCH (n)\n"
                                         "WITH DISTINCT id(n) / 1024 * 1024 AS first\n"
                                         "CALL (first) {\n"
                                         "  UNWIND range(first, first + 1023) AS i\n"
                                         "  MATCH (n) WHERE id(n) = i\n"
                                         "  RETURN labels(n) AS owner, collect(n) AS items\n"
                                         "}\n" SLICES;

const char sv_survey_edges_statement[] =
    "MATCH (a)\n"
    "CALL (a) {\n"
    "  MATCH (a)-[r]->(b)\n"
    "  RETURN type(r) AS type, labels(b) AS target, count(*) AS edges,\n"
    "    count(DISTINCT b) AS targets, max(a = b) AS loops, max(keys(r) <> []) AS keys\n"
    "}\n"
    "RETURN type, labels(a) AS source, target, sum(edges), max(edges > targets), max(loops),\n"
    "  max(keys)";

const char sv_survey_edge_properties_statement[] =
    "MATCH ()-[r]->() WHERE keys(r) <> []\n"
    "WITH DISTINCT id(r) / 1024 * 1024 AS first\n"
    "CALL (first) {\n"
    "  UNWIND range(first, first + 1023) AS i\n"
    "  MATCH ()-[r]->() WHERE id(r) = i AND keys(r) <> []\n"
    "  RETURN type(r) AS owner, collect(r) AS items\n"
    "}\n" SLICES;

const char sv_survey_indexes_statement[] =
    "SHOW INDEXES YIELD type, entityType, labelsOrTypes, properties, state, owningConstraint\n"
    "WHERE state = 'ONLINE' AND type IN ['RANGE', 'TEXT', 'POINT']\n"
    "RETURN CASE type WHEN 'RANGE' THEN 0 WHEN 'TEXT' THEN 1 ELSE 2 END AS kind,\n"
    "  entityType <> 'NODE' AS onEdges, labelsOrTypes[0] AS owner, properties,\n"
    "  owningConstraint IS NOT NULL AS isUnique\n"
    "ORDER BY onEdges, owner, properties, kind";
