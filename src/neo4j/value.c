#include "neo4j/value.h"

const SvValue* sv_value_member(const SvValue* map, const char* key) {
  static const SvValue missing = {.type = SV_VALUE_NULL};
  for (size_t i = 0; map && map->type == SV_VALUE_MAP && i < map->count; ++i) {
    if (sv_text_is(map->keys[i], key)) {
      return &map->items[i];
    }
  }
  return &missing;
}

SvText sv_value_member_text(const SvValue* map, const char* key) {
  const SvValue* member = sv_value_member(map, key);
  return member->type == SV_VALUE_STRING ? member->text : SV_TEXT("");
}

SvValue sv_value_member_list(const SvValue* map, const char* key) {
  const SvValue* member = sv_value_member(map, key);
  return member->type == SV_VALUE_LIST ? *member : sv_list_value(NULL, 0);
}
