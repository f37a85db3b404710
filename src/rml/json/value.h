// JSON in memory, with numbers as they were written and the line of each value.
#ifndef SV_RML_JSON_VALUE_H
#define SV_RML_JSON_VALUE_H

#include "util/error.h"

enum { SV_JSON_MAX_DEPTH = 512 };

typedef enum {
  SV_JSON_NULL,
  SV_JSON_BOOLEAN,
  SV_JSON_NUMBER,
  SV_JSON_STRING,
  SV_JSON_ARRAY,
  SV_JSON_OBJECT,
} SvJsonKind;

typedef struct SvJson SvJson;

struct SvJson {
  SvJsonKind kind;
  uint32_t   line; ///< Where it starts
  SvText     name; ///< Of a member of an object
  union {
    SvText text; ///< Followed by a NUL; empty for null
    struct {
      const SvJson* items; ///< The elements or the members
      size_t        count;
    };
  };
};

typedef SV_LIST(const SvJson*) SvJsonList;

/// Parses any number of values from UTF-8 `text`, which starts at `first_line` of `file`, and
/// returns them as an array. On failure, returns NULL.
const SvJson* sv_json_parse(SvText text, SvText file, size_t first_line, SvArena* arena,
                            SvError* error);

static inline bool sv_json_is_composite(const SvJson* value) {
  return value->kind == SV_JSON_ARRAY || value->kind == SV_JSON_OBJECT;
}

/// The last member called `name`, or NULL if there is none or `object` is no object.
const SvJson* sv_json_member(const SvJson* object, SvText name);

/// Appends `value` or, if it is an array, all that is no array within it.
void sv_json_flatten(const SvJson* value, SvJsonList* list, SvArena* arena);

#endif
