// Only the reply tells a byte array from a list of integers, so values are sent whole and
// classified here. Edges are counted in Neo4j, which is several times cheaper than sending them.
//
// As in an export, things are taken in runs of neighbouring ids, found by one pass, so that Neo4j
// holds one run at a time. Its cost is for each row, so a row has the properties of many things.
// But it also gathers 1,000 rows before it sends any, so a row must stay small.
#include "view/survey_scan.h"

/// Cuts `items` into slices of about 400 values, going by every 53rd item. Long texts and lists,
/// such as embeddings, make the slices short.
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
  "WITH owner, [x IN items[start..start + step] | properties(x)] AS maps\n"

const char sv_survey_nodes_statement[] = "MATCH (n)\n"
                                         "WITH DISTINCT id(n) / 1024 * 1024 AS first\n"
                                         "CALL (first) {\n"
                                         "  UNWIND range(first, first + 1023) AS i\n"
                                         "  MATCH (n) WHERE id(n) = i\n"
                                         "  RETURN labels(n) AS owner, collect(n) AS items\n"
                                         "}\n" SLICES "RETURN owner, maps";

#define IS_HUB "COUNT { (a)-->() } > 20000"

// To find parallel edges, a node's edges are counted for each target. That takes memory for each
// target, so hubs are left out.
const char sv_survey_edges_statement[] =
    "MATCH (n)\n"
    "WITH DISTINCT id(n) / 4096 * 4096 AS first\n"
    "CALL (first) {\n"
    "  UNWIND range(first, first + 4095) AS i\n"
    "  MATCH (a) WHERE id(a) = i AND NOT " IS_HUB "\n"
    "  WITH a, labels(a) AS source\n"
    "  CALL (a) { MATCH (a)-[r]->(b) RETURN type(r) AS type, b, count(*) AS edges }\n"
    "  RETURN type, source, labels(b) AS target, sum(edges) AS count, max(edges) AS most,\n"
    "    max(a = b) AS hasLoops\n"
    "}\n"
    "RETURN type, source, target, count, most > 1, hasLoops";

const char sv_survey_hubs_statement[] = "MATCH (a) WHERE " IS_HUB " RETURN id(a)";

// This looks from the other end, where a node needs only a counter for each hub that points to it.
// The `+ 0` keeps Neo4j from starting at each hub again for every node.
const char sv_survey_hub_edges_statement[] =
    "MATCH (b)\n"
    "CALL (b) {\n"
    "  MATCH (a)-[r]->(b) WHERE id(a) + 0 IN $hubs\n"
    "  RETURN type(r) AS type, a, count(*) AS edges\n"
    "}\n"
    "RETURN type, labels(a), labels(b), sum(edges), max(edges) > 1, max(a = b)";

const char sv_survey_edge_properties_statement[] =
    "MATCH ()-[r]->() WHERE keys(r) <> []\n"
    "WITH DISTINCT id(r) / 1024 * 1024 AS first\n"
    "CALL (first) {\n"
    "  UNWIND range(first, first + 1023) AS i\n"
    "  MATCH ()-[r]->() WHERE id(r) = i\n"
    "  RETURN type(r) AS owner, collect(r) AS items\n"
    "}\n" SLICES "RETURN owner, [map IN maps WHERE NOT isEmpty(map)]";

/// Gives each `key` under which `x` has a datetime that is not in plain `Z`. Trying a few keys is
/// cheaper than listing those that `x` has.
#define KEYS_WITH_ZONES                                                                           \
  "UNWIND CASE WHEN size($keys) < 8 THEN $keys ELSE [k IN keys(x) WHERE k IN $keys] END AS key\n" \
  "WITH x, key WHERE any(value IN [] + x[key] WHERE\n"                                            \
  "  CASE WHEN value IS :: ZONED DATETIME NOT NULL THEN value.timezone <> 'Z' END)\n"

const char sv_survey_node_zones_statement[] =
    "MATCH (x)\n" KEYS_WITH_ZONES "RETURN DISTINCT labels(x), key";

const char sv_survey_edge_zones_statement[] =
    "MATCH ()-[x]->() WHERE type(x) IN $types\n" KEYS_WITH_ZONES "RETURN DISTINCT type(x), key";

const char sv_survey_indexes_statement[] =
    "SHOW INDEXES YIELD type, entityType, labelsOrTypes, properties, state, owningConstraint\n"
    "WHERE state = 'ONLINE' AND type IN ['RANGE', 'TEXT', 'POINT']\n"
    "RETURN CASE type WHEN 'RANGE' THEN 0 WHEN 'TEXT' THEN 1 ELSE 2 END AS kind,\n"
    "  entityType <> 'NODE' AS onEdges, labelsOrTypes[0] AS owner, properties,\n"
    "  owningConstraint IS NOT NULL AS isUnique\n"
    "ORDER BY onEdges, owner, properties, kind";
