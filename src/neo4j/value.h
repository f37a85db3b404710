// The values of Cypher, as results and as parameters.
#ifndef SV_NEO4J_VALUE_H
#define SV_NEO4J_VALUE_H

#include "util/arena.h"

typedef enum {
  SV_VALUE_NULL,
  SV_VALUE_BOOLEAN,
  SV_VALUE_INTEGER,
  SV_VALUE_FLOAT,
  SV_VALUE_STRING,
  SV_VALUE_BYTES, ///< Its text is Base64
  SV_VALUE_DATE,
  SV_VALUE_TIME,
  SV_VALUE_LOCAL_TIME,
  SV_VALUE_DATE_TIME, ///< With an offset, which may be followed by `[Zone/Name]`
  SV_VALUE_LOCAL_DATE_TIME,
  SV_VALUE_DURATION,
  SV_VALUE_POINT,
  SV_VALUE_LIST,
  SV_VALUE_MAP,
  SV_VALUE_OTHER, ///< A type that only newer servers have, such as a vector
} SvValueType;

typedef struct SvValue SvValue;

/// A value. It borrows its text and its items.
struct SvValue {
  SvValueType type;
  union {
    bool    boolean;
    int64_t integer;
    double  real;
    struct {
      SvText text;      ///< Of all other scalars, as the Query API writes them
      SvText type_name; ///< Of SV_VALUE_OTHER, the Query API's name for it
    };
    struct {
      const SvValue* items; ///< Of a list or a map
      const SvText*  keys;  ///< Of a map, one for each item
      size_t         count;
    };
  };
};

typedef SV_LIST(SvValue) SvValueList;

/// A value that a statement refers to as `$name`.
typedef struct {
  SvText  name;
  SvValue value;
} SvParameter;

typedef SV_LIST(SvParameter) SvParameterList;

/// Cypher text with its parameters.
typedef struct {
  SvText          text;
  SvParameterList parameters;
} SvStatement;

static inline SvValue sv_boolean_value(bool boolean) {
  return (SvValue){.type = SV_VALUE_BOOLEAN, .boolean = boolean};
}

static inline SvValue sv_integer_value(int64_t integer) {
  return (SvValue){.type = SV_VALUE_INTEGER, .integer = integer};
}

static inline SvValue sv_float_value(double real) {
  return (SvValue){.type = SV_VALUE_FLOAT, .real = real};
}

static inline SvValue sv_string_value(SvText text) {
  return (SvValue){.type = SV_VALUE_STRING, .text = text};
}

static inline SvValue sv_list_value(const SvValue* items, size_t count) {
  return (SvValue){.type = SV_VALUE_LIST, .items = items, .count = count};
}

/// The items of a list, or else the value itself as the only one.
static inline SvValue sv_as_list(const SvValue* value) {
  return value->type == SV_VALUE_LIST ? *value : sv_list_value(value, 1);
}

/// Whether `value` is one that has a term: not null, a list or a map.
static inline bool sv_value_is_scalar(const SvValue* value) {
  return value->type != SV_VALUE_NULL && value->type != SV_VALUE_LIST &&
         value->type != SV_VALUE_MAP;
}

/// Whether `list` is a list that holds the string `text`.
static inline bool sv_value_has_string(const SvValue* list, SvText text) {
  for (size_t i = 0; list->type == SV_VALUE_LIST && i < list->count; ++i) {
    if (list->items[i].type == SV_VALUE_STRING && sv_text_equals(list->items[i].text, text)) {
      return true;
    }
  }
  return false;
}

/// A member of a map. A null value if there is none, or if `map` is no map.
const SvValue* sv_value_member(const SvValue* map, const char* key);

/// The text of a member that is a string; else empty.
SvText sv_value_member_text(const SvValue* map, const char* key);

/// A member that is a list; else an empty list.
SvValue sv_value_member_list(const SvValue* map, const char* key);

#endif
