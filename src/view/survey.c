#include "view/survey.h"

#include "survey/tally.h"
#include "view/mark.h"
#include "view/survey_scan.h"

typedef struct {
  SvNeo4j*  client;
  SvWatch*  watch;
  SvArena   work;  ///< For what is not a part of the survey
  SvArena*  arena; ///< Of the survey
  SvTally*  tally;
  SvSurvey* survey;              ///< NULL until the tally is finished
  size_t    done;                ///< What the current step has read, for the progress
  bool      has_edge_properties; ///< Known once the edges are counted
} Surveyor;

/// One statement, and what becomes of its rows.
typedef struct {
  const char* statement;
  const char* columns; ///< A letter for each column, as has_shape() reads them
  const char* unit;    ///< Of the progress
  bool (*take)(Surveyor* surveyor, const SvValue* row, SvError* error);
} Step;

static bool is_list_of(const SvValue* list, SvValueType type) {
  bool is_so = list->type == SV_VALUE_LIST;
  for (size_t i = 0; is_so && i < list->count; ++i) {
    is_so = list->items[i].type == type;
  }
  return is_so;
}

/// The letters are `b` for a boolean, `n` for a count, `s` for a string, `S` for a list of strings,
/// and `M` for a list of maps.
static bool has_shape(const SvValue* value, char letter) {
  switch (letter) {
  case 'b':
    return value->type == SV_VALUE_BOOLEAN;
  case 'n':
    return value->type == SV_VALUE_INTEGER && value->integer >= 0;
  case 's':
    return value->type == SV_VALUE_STRING;
  default:
    return is_list_of(value, letter == 'S' ? SV_VALUE_STRING : SV_VALUE_MAP);
  }
}

static bool fail_for_shape(SvError* error) {
  return SV_FAIL(error, SV_UNAVAILABLE, "Neo4j sent a row of an unknown shape");
}

static bool take_nodes(Surveyor* surveyor, const SvValue* row, SvError* error) {
  surveyor->done += row[1].count;
  return sv_tally_nodes(surveyor->tally, &row[0], &row[1], error);
}

static bool take_edges(Surveyor* surveyor, const SvValue* row, SvError* error) {
  const SvEdgeBatch edges = {.type          = row[0].text,
                             .source_labels = &row[1],
                             .target_labels = &row[2],
                             .count         = (uint64_t)row[3].integer,
                             .has_parallels = row[4].boolean,
                             .has_loops     = row[5].boolean};
  surveyor->has_edge_properties |= row[6].boolean;
  surveyor->done += edges.count;
  return sv_tally_edges(surveyor->tally, edges, error);
}

static bool take_edge_properties(Surveyor* surveyor, const SvValue* row, SvError* error) {
  surveyor->done += row[1].count;
  return sv_tally_edge_properties(surveyor->tally, row[0].text, &row[1], error);
}

static bool take_index(Surveyor* surveyor, const SvValue* row, SvError* error) {
  if (row[0].integer > SV_INDEX_POINT || !row[3].count) {
    return fail_for_shape(error);
  }
  SvArena*      arena = surveyor->arena;
  SvIndexSurvey index = {.kind      = (unsigned)row[0].integer,
                         .on_edges  = row[1].boolean,
                         .owner     = sv_arena_copy(arena, row[2].text),
                         .is_unique = row[4].boolean};
  for (size_t i = 0; i < row[3].count; ++i) {
    SV_APPEND(arena, &index.keys, sv_arena_copy(arena, row[3].items[i].text));
  }
  SV_APPEND(arena, &surveyor->survey->indexes, index);
  ++surveyor->done;
  return true;
}

static const Step nodes           = {sv_survey_nodes_statement, "SM", "nodes", take_nodes};
static const Step edges           = {sv_survey_edges_statement, "sSSnbbb", "edges", take_edges};
static const Step edge_properties = {sv_survey_edge_properties_statement, "sM",
                                     "edges with properties", take_edge_properties};
static const Step indexes         = {sv_survey_indexes_statement, "nbsSb", "indexes", take_index};

static SvResult* start(Surveyor* surveyor, const Step* step) {
  const SvStatement statement = {.text = sv_text(step->statement)};
  return sv_neo4j_run(surveyor->client, &statement, (SvRunOptions){0}, surveyor->watch,
                      &surveyor->work);
}

static bool read_rows(Surveyor* surveyor, const Step* step, SvResult* result, SvError* error) {
  surveyor->done = 0;
  for (const SvValue* row = NULL; (row = sv_result_next(result, error));) {
    bool is_sound = sv_result_columns(result)->count == strlen(step->columns);
    for (size_t i = 0; is_sound && step->columns[i]; ++i) {
      is_sound = has_shape(&row[i], step->columns[i]);
    }
    if (!(is_sound ? step->take(surveyor, row, error) : fail_for_shape(error))) {
      return false;
    }
    sv_watch_progress(surveyor->watch, step->unit, surveyor->done);
  }
  return !sv_failed(error);
}

static bool run(Surveyor* surveyor, const Step* step, SvError* error) {
  return read_rows(surveyor, step, start(surveyor, step), error);
}

static bool read_indexes(Surveyor* surveyor, SvError* error) {
  SvResult* result                = start(surveyor, &indexes);
  surveyor->survey->knows_indexes = read_rows(surveyor, &indexes, result, error);
  if (sv_failed(error) && sv_result_may_have_failed_for(result, SV_CAUSE_FORBIDDEN)) {
    sv_error_clear(error);
    surveyor->survey->indexes.count = 0;
  }
  return !sv_failed(error);
}

static bool read_mark(Surveyor* surveyor, SvMark* mark, SvError* error) {
  return sv_mark_read(sv_mark_ask(surveyor->client, surveyor->watch, &surveyor->work), mark, error);
}

static bool read_database(Surveyor* surveyor, SvError* error) {
  SvMark before = {0};
  SvMark after  = {0};
  if (!read_mark(surveyor, &before, error) || !run(surveyor, &nodes, error) ||
      !run(surveyor, &edges, error) ||
      (surveyor->has_edge_properties && !run(surveyor, &edge_properties, error))) {
    return false;
  }
  surveyor->survey = sv_tally_finish(surveyor->tally, before, surveyor->arena);
  if (!read_indexes(surveyor, error) || !read_mark(surveyor, &after, error)) {
    return false;
  }
  if (!sv_marks_agree(before, after)) {
    surveyor->survey->mark.bookmark = SV_TEXT("");
  }
  return true;
}

const SvSurvey* sv_survey_take(SvNeo4j* client, SvWatch* watch, SvArena* arena, SvError* error) {
  Surveyor surveyor   = {.client = client, .watch = watch, .arena = arena};
  surveyor.tally      = sv_tally_new(&surveyor.work);
  const bool is_whole = read_database(&surveyor, error);
  sv_arena_free(&surveyor.work);
  return is_whole ? surveyor.survey : NULL;
}
