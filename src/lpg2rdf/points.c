#include "lpg2rdf/points.h"

#include "lpg2rdf/vocabulary.h"
#include "rdf/xsd/double.h"

#include <math.h>

/// One of Neo4j's coordinate reference systems, and how its points start.
typedef struct {
  const char* in_neo4j;
  const char* in_rdf;
  size_t      dimensions;
  bool        geographic;
} System;

static const System systems[] = {
    {"SRID=4326;POINT (", "POINT(", 2, true},
    {"SRID=4979;POINT Z (", "<http://www.opengis.net/def/crs/OGC/0/CRS84h> POINT Z(", 3, true},
    {"SRID=7203;POINT (", "<" SV_NAMESPACE "cartesian> POINT(", 2, false},
    {"SRID=9157;POINT Z (", "<" SV_NAMESPACE "cartesian-3d> POINT Z(", 3, false},
};

/// Reads `start`, the coordinates of a point of `system` and a closing bracket.
static bool parse(SvText text, const char* start, const System* system, double coordinates[3]) {
  if (!sv_text_starts_with(text, sv_text(start))) {
    return false;
  }
  text = sv_text_from(text, strlen(start));
  for (size_t i = 0; i < system->dimensions; ++i) {
    const size_t end = sv_text_find(text, sv_text(i + 1 < system->dimensions ? " " : ")"));
    if (end == SV_NOT_FOUND || !sv_double_parse(sv_text_slice(text, 0, end), &coordinates[i]) ||
        !isfinite(coordinates[i])) {
      return false;
    }
    text = sv_text_from(text, end + 1);
  }
  return !text.length &&
         (!system->geographic || (fabs(coordinates[0]) <= 180 && fabs(coordinates[1]) <= 90));
}

/// Replaces `from` at the start of `*text` by `to`, and respells the coordinates.
static bool rewrite(SvText* text, const char* from, const char* to, const System* system,
                    SvArena* arena) {
  double coordinates[3] = {0};
  if (!parse(*text, from, system, coordinates)) {
    return false;
  }
  *text = sv_text(to);
  for (size_t i = 0; i < system->dimensions; ++i) {
    SvXsdSpace space;
    *text = sv_arena_concat(arena, *text, sv_double_format(coordinates[i], &space));
    *text = sv_arena_concat(arena, *text, sv_text(i + 1 < system->dimensions ? " " : ")"));
  }
  return true;
}

SvTerm sv_point_to_literal(const SvValue* point, SvArena* arena) {
  SvText text = point->text;
  for (const System* system = systems; system < systems + SV_COUNT(systems); ++system) {
    if (rewrite(&text, system->in_neo4j, system->in_rdf, system, arena)) {
      return sv_typed_literal(text, SV_TEXT(SV_GEO "wktLiteral"));
    }
  }
  return sv_typed_literal(text, SV_TEXT(SV_NAMESPACE "Point"));
}

bool sv_lexical_to_point(SvText lexical, SvValue* value, SvArena* arena) {
  *value = (SvValue){.type = SV_VALUE_POINT, .text = lexical};
  for (const System* system = systems; system < systems + SV_COUNT(systems); ++system) {
    if (rewrite(&value->text, system->in_rdf, system->in_neo4j, system, arena)) {
      return true;
    }
  }
  return false;
}
