#include "cypher/emit/names.h"

#include "cypher/emit/expr/regex.h"
#include "cypher/emit/nodes.h"
#include "cypher/plan/iri_key.h"

static const SvCypher* covers(SvEmitter* e, const SvNameRule* rule, const SvCypher* name) {
  SvArena* arena = e->arena;
  if (rule->kind == SV_NAME_FIXED) {
    return SV_TEST(arena, "@0 = %1", name, sv_cypher_string(arena, rule->name));
  }
  const SvCypher* test = sv_cypher_true;
  if (rule->strip.length) {
    test = SV_TEST(arena, "@0 STARTS WITH %1", name, sv_cypher_string(arena, rule->strip));
  }
  if (rule->regex) {
    const SvText pattern = sv_name_regex_pattern(rule->regex);
    if (!sv_regex_is_portable(pattern)) {
      return sv_decline(e, "Neo4j might read a regex of the configuration in another way");
    }
    test = sv_cypher_and(arena, test,
                         SV_TEST(arena, "@0 =~ %1", name, sv_cypher_string(arena, pattern)));
  }
  return test;
}

static const SvCypher* part_by_rule(SvEmitter* e, const SvNameRule* rule, const SvCypher* name) {
  SvArena* arena = e->arena;
  if (rule->kind == SV_NAME_FIXED) {
    const SvTerm* term = rule->term;
    if (term->kind == SV_TERM_LITERAL && term->datatype != SV_XSD_STRING) {
      return sv_decline(e, "a label is mapped to a literal that is no string");
    }
    return sv_cypher_string(arena,
                            sv_gives_literal(rule) ? term->text : sv_iri_to_key(term->text, arena));
  }
  if (rule->strip.length) {
    name = SV_CYPHER(arena, "substring(%0, size(%1))", name, sv_cypher_string(arena, rule->strip));
  }
  return sv_gives_literal(rule)
             ? name
             : SV_SUM(arena, "%0 + @1", sv_cypher_string(arena, sv_iri_to_key(rule->prefix, arena)),
                      name);
}

const SvCypher* sv_name_among(SvEmitter* e, const SvCypher* name, SvTextList names) {
  SvValueList values = {0};
  for (size_t i = 0; i < names.count; ++i) {
    SV_APPEND(e->arena, &values, sv_string_value(names.items[i]));
  }
  return sv_one_of(e, name, values);
}

const SvCypher* sv_owner_is_covered(SvEmitter* e, const SvNameRule* rule, const SvShape* owner) {
  if (!rule->only_on.count) {
    return sv_cypher_true;
  }
  return owner->kind == SV_SHAPE_NODE
             ? sv_has_label(e, owner->parts[0], rule->only_on)
             : sv_name_among(e, SV_CYPHER(e->arena, "type(%0)", owner->parts[0]), rule->only_on);
}

const SvCypher* sv_name_part(SvEmitter* e, SvNameFamily family, const SvCypher* name,
                             const SvShape* owner) {
  SvChoice by_rule = {0};
  for (size_t i = 0; i < family.mapping->count; ++i) {
    const SvNameRule* rule = &family.mapping->items[i];
    SvChoice          part = {0};
    if (sv_family_has(family, rule)) {
      sv_choice_add(e->arena, &part, owner ? sv_owner_is_covered(e, rule, owner) : sv_cypher_true,
                    part_by_rule(e, rule, name));
    }
    sv_choice_add(e->arena, &by_rule, covers(e, rule, name), sv_choice_end(e->arena, part));
  }
  return sv_choice_end(e->arena, by_rule);
}
