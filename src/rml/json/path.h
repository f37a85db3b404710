// JSONPath (RFC 9535).
//
// Older habits are accepted too: a path without its `$`, a dot before a bracket, and outside
// filters any character but `.`, `[` and `]` in a name after a dot.
#ifndef SV_RML_JSON_PATH_H
#define SV_RML_JSON_PATH_H

#include "rml/json/value.h"

enum {
  SV_JSONPATH_MAX_DEPTH = 64,        ///< Of filters, parentheses and calls within each other
  SV_JSONPATH_MAX_NODES = 100000000, ///< That one segment selects
};

typedef struct SvJsonPath SvJsonPath;

/// Whether `text` starts with the root, `$` or `@`, and not with a name such as `@id`.
bool sv_jsonpath_is_rooted(SvText text);

/// On failure, returns NULL; the message shows `text`, and has no place.
const SvJsonPath* sv_jsonpath_parse(SvText text, SvArena* arena, SvError* error);

/// What a path selects. It starts as `{0}` or `{.flattens = true}`.
typedef struct {
  bool       flattens;  ///< An array stands for its elements, before a name and in the result
  bool       met_array; ///< That has happened
  SvJsonList nodes;
} SvJsonSelection;

/// Fails only past a limit.
bool sv_jsonpath_select(const SvJsonPath* path, const SvJson* root, SvJsonSelection* selection,
                        SvArena* arena, SvError* error);

#endif
