#include "view/mark.h"

SvResult* sv_mark_ask(SvNeo4j* client, SvWatch* watch, SvArena* arena) {
  static const SvStatement counts = {
      .text = SV_TEXT_INIT("RETURN COUNT { () } AS nodes, COUNT { ()-->() } AS edges")};
  return sv_neo4j_run(client, &counts, (SvRunOptions){.is_aside = true}, watch, arena);
}

bool sv_mark_read(SvResult* result, SvMark* mark, SvError* error) {
  bool has_counts = false;
  for (const SvValue* row = NULL; (row = sv_result_next(result, error));) {
    has_counts = sv_result_columns(result)->count == 2 && row[0].type == SV_VALUE_INTEGER &&
                 row[1].type == SV_VALUE_INTEGER;
    if (has_counts) {
      *mark = (SvMark){.nodes = (uint64_t)row[0].integer, .edges = (uint64_t)row[1].integer};
    }
  }
  mark->bookmark = sv_result_summary(result)->bookmark;
  return !sv_failed(error) &&
         (has_counts || SV_FAIL(error, SV_UNAVAILABLE, "Neo4j did not count its nodes and edges"));
}
