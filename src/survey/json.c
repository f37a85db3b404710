// Each struct is an array of its fields, since every query reads the survey, and jansson reads
// arrays several times as fast as objects:
//
//   survey  [bookmark, nodes, edges, [group...], [type...], [index...], knows_indexes]
//   group   [[label...], count, [key...]]
//   type    [name, count, [[source, target, count]...], [key...], has_parallels, has_loops]
//   key     [name, owners, distinct, types, traits, magnitude, values]
//   index   [kind, on_edges, owner, [key...], is_unique]
#include "survey/json.h"

#include "survey/order.h"

#include <float.h>
#include <jansson.h>

// Writing. jansson gives NULL for a string that is not UTF-8, and so for whatever is to hold it.

static json_t* write_text(SvText text) {
  return json_stringn(text.length ? text.data : "", text.length);
}

/// An array of what `write` makes of each item.
static json_t* write_array(const void* items, size_t count, size_t size,
                           json_t* (*write)(const void* item)) {
  json_t* array = json_array();
  for (size_t i = 0; i < count; ++i) {
    if (json_array_append_new(array, write((const char*)items + i * size)) != 0) {
      json_decref(array);
      return NULL;
    }
  }
  return array;
}

#define WRITE_LIST(list, write) \
  write_array((list).items, (list).count, sizeof(*(list).items), write)

static json_t* write_name(const void* item) {
  return write_text(*(const SvText*)item);
}

static json_t* write_key(const void* item) {
  const SvKeySurvey* key = item;
  return json_pack("[oIIiiiI]", write_text(key->key), (json_int_t)key->owners,
                   (json_int_t)key->distinct, (int)key->types, (int)key->traits, key->magnitude,
                   (json_int_t)key->values);
}

static json_t* write_group(const void* item) {
  const SvNodeGroup* group = item;
  return json_pack("[oIo]", WRITE_LIST(group->labels, write_name), (json_int_t)group->count,
                   WRITE_LIST(group->keys, write_key));
}

static json_t* write_ends(const void* item) {
  const SvEdgeEnds* ends = item;
  return json_pack("[III]", (json_int_t)ends->source, (json_int_t)ends->target,
                   (json_int_t)ends->count);
}

static json_t* write_type(const void* item) {
  const SvEdgeGroup* type = item;
  return json_pack("[oIoobb]", write_text(type->type), (json_int_t)type->count,
                   WRITE_LIST(type->ends, write_ends), WRITE_LIST(type->keys, write_key),
                   type->has_parallels, type->has_loops);
}

static json_t* write_index(const void* item) {
  const SvIndexSurvey* index = item;
  return json_pack("[iboob]", (int)index->kind, index->on_edges, write_text(index->owner),
                   WRITE_LIST(index->keys, write_name), index->is_unique);
}

static int add_piece(const char* data, size_t length, void* out) {
  sv_buffer_add(out, (SvText){data, length});
  return 0;
}

bool sv_survey_to_json(const SvSurvey* survey, SvBuffer* out) {
  json_t* json =
      json_pack("[oIIooob]", write_text(survey->mark.bookmark), (json_int_t)survey->mark.nodes,
                (json_int_t)survey->mark.edges, WRITE_LIST(survey->groups, write_group),
                WRITE_LIST(survey->types, write_type), WRITE_LIST(survey->indexes, write_index),
                survey->knows_indexes);
  const bool is_written = json && json_dump_callback(json, add_piece, out, JSON_COMPACT) == 0;
  json_decref(json);
  return is_written;
}

// Reading. A value of the wrong kind reads as an empty one, and spoils the whole.

typedef struct {
  SvArena* arena;
  bool     is_sound;
} Reader;

static void require(Reader* reader, bool condition) {
  reader->is_sound = reader->is_sound && condition;
}

static const json_t* read_array(Reader* reader, const json_t* row, size_t field) {
  const json_t* array = json_array_get(row, field);
  require(reader, json_is_array(array));
  return array;
}

static SvText read_text(Reader* reader, const json_t* row, size_t field) {
  const json_t* string = json_array_get(row, field);
  require(reader, json_is_string(string));
  return sv_arena_copy(reader->arena,
                       (SvText){json_string_value(string), json_string_length(string)});
}

static bool read_flag(Reader* reader, const json_t* row, size_t field) {
  const json_t* flag = json_array_get(row, field);
  require(reader, json_is_boolean(flag));
  return json_is_true(flag);
}

/// A number from `least` to `most`.
static uint64_t read_number(Reader* reader, const json_t* row, size_t field, uint64_t least,
                            uint64_t most) {
  const json_t*    number = json_array_get(row, field);
  const json_int_t value  = json_integer_value(number);
  const bool       fits   = value >= 0 && (uint64_t)value >= least && (uint64_t)value <= most;
  require(reader, json_is_integer(number) && fits);
  return fits ? (uint64_t)value : 0;
}

/// A count that is a part of `*left`, and is taken off it.
static uint64_t read_part(Reader* reader, const json_t* row, size_t field, uint64_t* left) {
  const uint64_t count = read_number(reader, row, field, 1, *left);
  *left -= count;
  return count;
}

static SvTextList read_names(Reader* reader, const json_t* array) {
  SvTextList names = {0};
  for (size_t i = 0; i < json_array_size(array); ++i) {
    SV_APPEND(reader->arena, &names, read_text(reader, array, i));
  }
  return names;
}

static SvKeySurveyList read_keys(Reader* reader, const json_t* array, uint64_t owners) {
  SvKeySurveyList keys = {0};
  for (size_t i = 0; i < json_array_size(array); ++i) {
    const json_t*     row = json_array_get(array, i);
    const SvKeySurvey key = {
        .key       = read_text(reader, row, 0),
        .owners    = read_number(reader, row, 1, 1, owners),
        .distinct  = read_number(reader, row, 2, 1, INT64_MAX),
        .types     = (unsigned)read_number(reader, row, 3, 0, (2U << SV_VALUE_OTHER) - 1),
        .traits    = (unsigned)read_number(reader, row, 4, 0, INT32_MAX),
        .magnitude = (int)read_number(reader, row, 5, 0, DBL_MAX_EXP + 1),
        .values    = read_number(reader, row, 6, 0, INT64_MAX)};
    require(reader, !i || sv_text_compare(keys.items[i - 1].key, key.key) < 0);
    SV_APPEND(reader->arena, &keys, key);
  }
  return keys;
}

static void read_groups(Reader* reader, const json_t* array, SvSurvey* survey) {
  uint64_t left = survey->mark.nodes;
  for (size_t i = 0; i < json_array_size(array); ++i) {
    const json_t* row   = json_array_get(array, i);
    SvNodeGroup   group = {.labels = read_names(reader, read_array(reader, row, 0)),
                           .count  = read_part(reader, row, 1, &left)};
    group.keys          = read_keys(reader, read_array(reader, row, 2), group.count);
    for (size_t k = 1; k < group.labels.count; ++k) {
      require(reader, sv_text_compare(group.labels.items[k - 1], group.labels.items[k]) < 0);
    }
    require(reader, !i || sv_names_compare(&survey->groups.items[i - 1].labels, &group.labels) < 0);
    SV_APPEND(reader->arena, &survey->groups, group);
  }
  require(reader, !left);
}

static void read_ends(Reader* reader, const json_t* array, size_t groups, SvEdgeGroup* type) {
  uint64_t left = type->count;
  for (size_t i = 0; i < json_array_size(array); ++i) {
    const json_t*    row  = json_array_get(array, i);
    const SvEdgeEnds ends = {read_number(reader, row, 0, 0, groups - 1),
                             read_number(reader, row, 1, 0, groups - 1),
                             read_part(reader, row, 2, &left)};
    SV_APPEND(reader->arena, &type->ends, ends);
  }
  require(reader, groups && !left);
}

static void read_types(Reader* reader, const json_t* array, SvSurvey* survey) {
  uint64_t left = survey->mark.edges;
  for (size_t i = 0; i < json_array_size(array); ++i) {
    const json_t* row  = json_array_get(array, i);
    SvEdgeGroup   type = {.type          = read_text(reader, row, 0),
                          .count         = read_part(reader, row, 1, &left),
                          .has_parallels = read_flag(reader, row, 4),
                          .has_loops     = read_flag(reader, row, 5)};
    read_ends(reader, read_array(reader, row, 2), survey->groups.count, &type);
    type.keys = read_keys(reader, read_array(reader, row, 3), type.count);
    require(reader, !i || sv_text_compare(survey->types.items[i - 1].type, type.type) < 0);
    SV_APPEND(reader->arena, &survey->types, type);
  }
  require(reader, !left);
}

static void read_indexes(Reader* reader, const json_t* array, SvSurvey* survey) {
  for (size_t i = 0; i < json_array_size(array); ++i) {
    const json_t*       row   = json_array_get(array, i);
    const SvIndexSurvey index = {.kind = (unsigned)read_number(reader, row, 0, 0, SV_INDEX_POINT),
                                 .on_edges  = read_flag(reader, row, 1),
                                 .owner     = read_text(reader, row, 2),
                                 .keys      = read_names(reader, read_array(reader, row, 3)),
                                 .is_unique = read_flag(reader, row, 4)};
    require(reader, index.keys.count > 0);
    SV_APPEND(reader->arena, &survey->indexes, index);
  }
}

SvSurvey* sv_survey_from_json(SvText json, SvArena* arena) {
  json_t*   root   = json_loadb(json.data, json.length, JSON_ALLOW_NUL, NULL);
  Reader    reader = {arena, true};
  SvSurvey* survey = SV_NEW(arena, SvSurvey);
  survey->mark     = (SvMark){.bookmark = read_text(&reader, root, 0),
                              .nodes    = read_number(&reader, root, 1, 0, INT64_MAX),
                              .edges    = read_number(&reader, root, 2, 0, INT64_MAX)};
  read_groups(&reader, read_array(&reader, root, 3), survey);
  read_types(&reader, read_array(&reader, root, 4), survey);
  read_indexes(&reader, read_array(&reader, root, 5), survey);
  survey->knows_indexes = read_flag(&reader, root, 6);
  json_decref(root);
  return reader.is_sound ? survey : NULL;
}
