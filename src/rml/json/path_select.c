// What the segments and selectors of a JSONPath select (RFC 9535, sections 2.3 and 2.5).
#include "rml/json/path_tree.h"

typedef struct {
  const SvJson*    root;
  SvJsonSelection* selection;
  SvArena*         arena;
  SvError*         error;
} Walk;

static void add(Walk* walk, const SvJson* node) {
  if (walk->selection->nodes.count == SV_JSONPATH_MAX_NODES) {
    sv_error_set(walk->error, SV_BAD_INPUT, "a JSONPath selects more than %d values",
                 SV_JSONPATH_MAX_NODES);
  } else if (node) {
    SV_APPEND(walk->arena, &walk->selection->nodes, node);
  }
}

/// An index that may count from the end, brought into the range from `low` to `high`.
static int64_t bound(int64_t index, int64_t length, int64_t low, int64_t high) {
  index += index < 0 ? length : 0;
  return index < low ? low : index > high ? high : index;
}

static void select_slice(Walk* walk, const SvJsonSelector* slice, const SvJson* array) {
  const int64_t length  = (int64_t)array->count;
  const bool    forward = slice->step > 0;
  const int64_t low     = forward ? 0 : -1;
  const int64_t high    = length + low;
  const int64_t start   = slice->has_start ? bound(slice->start, length, low, high)
                          : forward        ? low
                                           : high;
  const int64_t end = slice->has_end ? bound(slice->end, length, low, high) : forward ? high : low;
  for (int64_t i = start; slice->step && (forward ? i < end : i > end); i += slice->step) {
    add(walk, &array->items[i]);
  }
}

static void select_name(Walk* walk, SvText name, const SvJson* node, bool flattens) {
  if (!flattens || node->kind != SV_JSON_ARRAY) {
    add(walk, sv_json_member(node, name));
    return;
  }
  walk->selection->met_array = true;
  for (size_t i = 0; i < node->count; ++i) {
    select_name(walk, name, &node->items[i], true);
  }
}

static void select_children(Walk* walk, const SvJsonSelector* selector, const SvJson* node) {
  if (selector->kind == SV_SELECT_ALL || selector->kind == SV_SELECT_FILTER) {
    for (size_t i = 0; i < node->count; ++i) {
      if (!selector->filter ||
          sv_json_passes(selector->filter, &node->items[i], walk->root, walk->error)) {
        add(walk, &node->items[i]);
      }
    }
  } else if (node->kind == SV_JSON_ARRAY && selector->kind == SV_SELECT_SLICE) {
    select_slice(walk, selector, node);
  } else if (node->kind == SV_JSON_ARRAY) {
    const int64_t index = selector->start + (selector->start < 0 ? (int64_t)node->count : 0);
    add(walk, index >= 0 && (size_t)index < node->count ? &node->items[index] : NULL);
  }
}

static void apply(Walk* walk, const SvJsonSegment* segment, const SvJson* node) {
  if (!sv_json_is_composite(node) || sv_failed(walk->error)) {
    return;
  }
  for (size_t i = 0; i < segment->selectors.count; ++i) {
    const SvJsonSelector* selector = &segment->selectors.items[i];
    if (selector->kind == SV_SELECT_NAME) {
      select_name(walk, selector->name, node, walk->selection->flattens && !segment->descends);
    } else {
      select_children(walk, selector, node);
    }
  }
  for (size_t i = 0; segment->descends && i < node->count; ++i) {
    apply(walk, segment, &node->items[i]);
  }
}

static void flatten(SvJsonSelection* selection, SvArena* arena) {
  const SvJsonList nodes     = selection->nodes;
  bool             has_array = false;
  for (size_t i = 0; i < nodes.count; ++i) {
    has_array = has_array || nodes.items[i]->kind == SV_JSON_ARRAY;
  }
  if (has_array) {
    selection->met_array = true;
    selection->nodes     = (SvJsonList){0};
    for (size_t i = 0; i < nodes.count; ++i) {
      sv_json_flatten(nodes.items[i], &selection->nodes, arena);
    }
  }
}

bool sv_jsonpath_select_at(const SvJsonPath* path, const SvJson* current, const SvJson* root,
                           SvJsonSelection* selection, SvArena* arena, SvError* error) {
  Walk          walk   = {root, selection, arena, error};
  const SvJson* start  = path->from_current ? current : root;
  SvJsonList    inputs = {&start, 1, 1};
  if (!path->segments.count) {
    add(&walk, start);
  }
  for (size_t i = 0; i < path->segments.count; ++i) {
    selection->nodes = (SvJsonList){0};
    for (size_t n = 0; n < inputs.count; ++n) {
      apply(&walk, &path->segments.items[i], inputs.items[n]);
    }
    inputs = selection->nodes;
  }
  if (selection->flattens) {
    flatten(selection, arena);
  }
  return !sv_failed(error);
}

bool sv_jsonpath_select(const SvJsonPath* path, const SvJson* root, SvJsonSelection* selection,
                        SvArena* arena, SvError* error) {
  return sv_jsonpath_select_at(path, root, root, selection, arena, error);
}
