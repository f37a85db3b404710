// A parsed JSONPath, which only its parser and its evaluator see.
#ifndef SV_RML_JSON_PATH_TREE_H
#define SV_RML_JSON_PATH_TREE_H

#include "rml/json/path.h"

typedef struct SvJsonExpr SvJsonExpr;

typedef enum {
  SV_SELECT_NAME,
  SV_SELECT_ALL,
  SV_SELECT_INDEX,
  SV_SELECT_SLICE,
  SV_SELECT_FILTER,
} SvJsonSelectorKind;

typedef struct {
  SvJsonSelectorKind kind;
  SvText             name;
  int64_t            start; ///< Or the index
  int64_t            end;
  int64_t            step;
  bool               has_start;
  bool               has_end;
  const SvJsonExpr*  filter;
} SvJsonSelector;

typedef struct {
  bool                    descends; ///< `..`
  SV_LIST(SvJsonSelector) selectors;
} SvJsonSegment;

struct SvJsonPath {
  bool                   from_current; ///< `@`, in a filter
  SV_LIST(SvJsonSegment) segments;
};

typedef enum {
  SV_JSON_LITERAL,
  SV_JSON_QUERY,
  SV_JSON_LENGTH,
  SV_JSON_COUNT,
  SV_JSON_VALUE,
  // The rest are true or false, and are no values.
  SV_JSON_MATCH,
  SV_JSON_SEARCH,
  SV_JSON_OR,
  SV_JSON_AND,
  SV_JSON_NOT,
  SV_JSON_EQUAL,
  SV_JSON_UNEQUAL,
  SV_JSON_LESS,
  SV_JSON_AT_MOST,
  SV_JSON_GREATER,
  SV_JSON_AT_LEAST,
} SvJsonOperator;

/// A part of a filter.
struct SvJsonExpr {
  SvJsonOperator             operation;
  SvJson                     literal;
  SvJsonPath                 query;
  const void*                pattern; ///< Of match() or search(), if it is a literal
  SV_LIST(const SvJsonExpr*) operands;
};

/// Compiles an I-Regexp (RFC 9485), which is released with `arena`. Returns NULL if it is invalid.
const void* sv_json_pattern(SvText text, bool whole, SvArena* arena);

/// Whether `node` passes `filter`. `root` is what `$` stands for. A failure is left in `error`.
bool sv_json_passes(const SvJsonExpr* filter, const SvJson* node, const SvJson* root,
                    SvError* error);

/// sv_jsonpath_select() with `current` for `@`.
bool sv_jsonpath_select_at(const SvJsonPath* path, const SvJson* current, const SvJson* root,
                           SvJsonSelection* selection, SvArena* arena, SvError* error);

#endif
