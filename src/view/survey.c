#include "view/survey.h"

#include "survey/tally.h"
#include "survey/zones.h"
#include "view/mark.h"
#include "view/survey_scan.h"

/// A survey while it is taken.
typedef struct {
  SvNeo4j*        client;
  SvWatch*        watch;
  SvArena         work;  ///< For what is not a part of the survey
  SvArena*        arena; ///< Of the survey
  SvTally*        tally;
  SvSurvey*       survey; ///< NULL until the tally is finished
  SvValueList     hubs;
  SvParameterList parameters; ///< Of the next statement
  size_t          done;       ///< What the current step has read
} Taking;

/// One statement, and what becomes of its rows.
typedef struct {
  const char* statement;
  const char* columns; ///< A letter for each column, as has_shape() reads them
  const char* unit;    ///< Of the progress; NULL for a step that shows none
  bool (*take)(Taking* taking, const SvValue* row, SvError* error);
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

static bool take_nodes(Taking* taking, const SvValue* row, SvError* error) {
  taking->done += row[1].count;
  return sv_tally_nodes(taking->tally, &row[0], &row[1], error);
}

static bool take_hub(Taking* taking, const SvValue* row, SvError* error) {
  (void)error;
  SV_APPEND(&taking->work, &taking->hubs, row[0]);
  return true;
}

static bool take_edges(Taking* taking, const SvValue* row, SvError* error) {
  const SvEdgeBatch edges = {.type          = row[0].text,
                             .source_labels = &row[1],
                             .target_labels = &row[2],
                             .count         = (uint64_t)row[3].integer,
                             .has_parallels = row[4].boolean,
                             .has_loops     = row[5].boolean};
  taking->done += edges.count;
  return sv_tally_edges(taking->tally, edges, error);
}

static bool take_edge_properties(Taking* taking, const SvValue* row, SvError* error) {
  taking->done += row[1].count;
  return sv_tally_edge_properties(taking->tally, row[0].text, &row[1], error);
}

static bool take_node_zone(Taking* taking, const SvValue* row, SvError* error) {
  (void)error;
  sv_note_zone_of_nodes(taking->survey, &row[0], row[1].text);
  return true;
}

static bool take_edge_zone(Taking* taking, const SvValue* row, SvError* error) {
  (void)error;
  sv_note_zone_of_edges(taking->survey, row[0].text, row[1].text);
  return true;
}

static bool take_index(Taking* taking, const SvValue* row, SvError* error) {
  if (row[0].integer > SV_INDEX_POINT || !row[3].count) {
    return fail_for_shape(error);
  }
  SvArena*      arena = taking->arena;
  SvIndexSurvey index = {.kind      = (unsigned)row[0].integer,
                         .on_edges  = row[1].boolean,
                         .owner     = sv_arena_copy(arena, row[2].text),
                         .is_unique = row[4].boolean};
  for (size_t i = 0; i < row[3].count; ++i) {
    SV_APPEND(arena, &index.keys, sv_arena_copy(arena, row[3].items[i].text));
  }
  SV_APPEND(arena, &taking->survey->indexes, index);
  return true;
}

static const Step nodes           = {sv_survey_nodes_statement, "SM", "nodes", take_nodes};
static const Step hubs            = {sv_survey_hubs_statement, "n", NULL, take_hub};
static const Step edges           = {sv_survey_edges_statement, "sSSnbb", "edges", take_edges};
static const Step hub_edges       = {sv_survey_hub_edges_statement, "sSSnbb", "edges of hubs",
                                     take_edges};
static const Step edge_properties = {sv_survey_edge_properties_statement, "sM",
                                     "edges with properties", take_edge_properties};
static const Step node_zones      = {sv_survey_node_zones_statement, "Ss", NULL, take_node_zone};
static const Step edge_zones      = {sv_survey_edge_zones_statement, "ss", NULL, take_edge_zone};
static const Step indexes         = {sv_survey_indexes_statement, "nbsSb", NULL, take_index};

/// Gives the next statement a parameter.
static void pass(Taking* taking, const char* name, SvValueList list) {
  SV_APPEND(&taking->work, &taking->parameters,
            (SvParameter){sv_text(name), sv_list_value(list.items, list.count)});
}

static SvResult* start(Taking* taking, const Step* step) {
  const SvStatement statement = {sv_text(step->statement), taking->parameters};
  taking->parameters          = (SvParameterList){0};
  return sv_neo4j_run(taking->client, &statement, (SvRunOptions){0}, taking->watch, &taking->work);
}

static bool read_rows(Taking* taking, const Step* step, SvResult* result, SvError* error) {
  taking->done = 0;
  for (const SvValue* row = NULL; (row = sv_result_next(result, error));) {
    bool is_sound = sv_result_columns(result)->count == strlen(step->columns);
    for (size_t i = 0; is_sound && step->columns[i]; ++i) {
      is_sound = has_shape(&row[i], step->columns[i]);
    }
    if (!(is_sound ? step->take(taking, row, error) : fail_for_shape(error))) {
      return false;
    }
    if (step->unit) {
      sv_watch_progress(taking->watch, step->unit, taking->done);
    }
  }
  return !sv_failed(error);
}

static bool run(Taking* taking, const Step* step, SvError* error) {
  return read_rows(taking, step, start(taking, step), error);
}

/// Hubs are looked for only if the other edges are not as many as the database has.
static bool count_edges(Taking* taking, uint64_t expected, SvError* error) {
  if (!run(taking, &edges, error) || (taking->done != expected && !run(taking, &hubs, error))) {
    return false;
  }
  if (!taking->hubs.count) {
    return true;
  }
  pass(taking, "hubs", taking->hubs);
  return run(taking, &hub_edges, error);
}

static bool find_zones(Taking* taking, SvError* error) {
  const SvZoneSearch search = sv_zone_search(taking->survey, &taking->work);
  if (search.node_keys.count) {
    pass(taking, "keys", search.node_keys);
    if (!run(taking, &node_zones, error)) {
      return false;
    }
  }
  if (!search.edge_keys.count) {
    return true;
  }
  pass(taking, "keys", search.edge_keys);
  pass(taking, "types", search.types);
  return run(taking, &edge_zones, error);
}

static bool read_indexes(Taking* taking, SvError* error) {
  SvResult* result              = start(taking, &indexes);
  taking->survey->knows_indexes = read_rows(taking, &indexes, result, error);
  if (sv_failed(error) && sv_result_may_have_failed_for(result, SV_CAUSE_FORBIDDEN)) {
    sv_error_clear(error);
    taking->survey->indexes.count = 0;
  }
  return !sv_failed(error);
}

static bool read_mark(Taking* taking, SvMark* mark, SvError* error) {
  return sv_mark_read(sv_mark_ask(taking->client, taking->watch, &taking->work), mark, error);
}

static bool read_database(Taking* taking, SvError* error) {
  SvMark before = {0};
  SvMark after  = {0};
  if (!read_mark(taking, &before, error) || !run(taking, &nodes, error) ||
      !count_edges(taking, before.edges, error) || !run(taking, &edge_properties, error)) {
    return false;
  }
  taking->survey = sv_tally_finish(taking->tally, before, taking->arena);
  if (!find_zones(taking, error) || !read_indexes(taking, error) ||
      !read_mark(taking, &after, error)) {
    return false;
  }
  if (!sv_marks_agree(before, after)) {
    taking->survey->mark.bookmark = SV_TEXT("");
  }
  return true;
}

const SvSurvey* sv_survey_take(SvNeo4j* client, SvWatch* watch, SvArena* arena, SvError* error) {
  Taking taking       = {.client = client, .watch = watch, .arena = arena};
  taking.tally        = sv_tally_new(&taking.work);
  const bool is_whole = read_database(&taking, error);
  sv_arena_free(&taking.work);
  return is_whole ? taking.survey : NULL;
}
