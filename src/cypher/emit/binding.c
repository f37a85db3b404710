#include "cypher/emit/binding.h"

const SvBinding* sv_scope_find(const SvScope* scope, SvVariable variable) {
  for (size_t i = 0; scope && i < scope->count; ++i) {
    if (scope->items[i].variable == variable) {
      return &scope->items[i].binding;
    }
  }
  return NULL;
}

void sv_scope_set(SvScope* scope, SvVariable variable, SvBinding binding, SvArena* arena) {
  for (size_t i = 0; i < scope->count; ++i) {
    if (scope->items[i].variable == variable) {
      scope->items[i].binding = binding;
      return;
    }
  }
  SV_APPEND(arena, scope, (SvBound){variable, binding});
}

SvScope sv_scope_merge(const SvScope* first, const SvScope* second, SvArena* arena) {
  SvScope merged = {0};
  for (size_t i = 0; first && i < first->count; ++i) {
    SV_APPEND(arena, &merged, first->items[i]);
  }
  for (size_t i = 0; second && i < second->count; ++i) {
    if (!sv_scope_find(first, second->items[i].variable)) {
      SV_APPEND(arena, &merged, second->items[i]);
    }
  }
  return merged;
}

bool sv_scope_mentions(const SvScope* scope, const SvCypher* variable) {
  for (size_t i = 0; i < scope->count; ++i) {
    const SvBinding* binding = &scope->items[i].binding;
    for (size_t s = 0; s < binding->shapes.count; ++s) {
      const SvShape* shape = &binding->shapes.items[s];
      for (size_t k = 0; k < sv_part_count(shape->kind); ++k) {
        if (sv_cypher_mentions(shape->parts[k], variable)) {
          return true;
        }
      }
    }
  }
  return false;
}

size_t sv_part_count(SvShapeKind kind) {
  if (kind == SV_SHAPE_TRIPLE) {
    return 3;
  }
  return kind == SV_SHAPE_SINGLETON || kind == SV_SHAPE_AVERAGE ? 2 : 1;
}

SvShape sv_shape_of(SvTermSet set) {
  return (SvShape){.kind     = set.kind,
                   .constant = set.constant,
                   .heads    = set.heads,
                   .form     = set.form,
                   .types    = set.types};
}

bool sv_may_have(const SvShape* shape, SvTrait trait) {
  const unsigned of_floats = SV_TRAIT_NAN | SV_TRAIT_NEGATIVE_ZERO;
  const unsigned of_zoned  = SV_TRAIT_OFFSET | SV_TRAIT_ODD_OFFSET;
  const unsigned type      = trait & of_floats  ? SV_MAY_BE_FLOAT
                             : trait & of_zoned ? SV_MAY_BE_ZONED
                                                : SV_MAY_BE_STRING;
  return shape->types & type && trait & ~shape->never;
}

bool sv_is_below(const SvShape* shape, int bits) {
  return !(shape->types & SV_MAY_BE_NUMBER) || (shape->magnitude && shape->magnitude <= bits);
}

const SvCypher* sv_has_type(SvEmitter* e, const SvShape* shape, unsigned types) {
  static const char* const names[] = {"STRING", "BOOLEAN",        "INTEGER",       "FLOAT",
                                      "DATE",   "LOCAL DATETIME", "ZONED DATETIME"};
  if (!(shape->types & types) || !(shape->types & ~types)) {
    return shape->types & types ? sv_cypher_true : sv_cypher_false;
  }
  SvCypherList listed = {0};
  for (unsigned i = 0; i < SV_COUNT(names); ++i) {
    if (shape->types & types & (1U << i)) {
      SV_APPEND(e->arena, &listed, sv_cypher_word(e->arena, names[i]));
    }
  }
  return SV_TEST(e->arena, "@0 IS :: %1", shape->parts[0], sv_cypher_join(e->arena, " | ", listed));
}

SvShape sv_value_shape(const SvCypher* value, unsigned types) {
  return (SvShape){.kind = SV_SHAPE_VALUE, .parts = {value}, .types = types};
}

SvShape sv_integer_shape(SvEmitter* e, int64_t integer) {
  SvShape shape =
      sv_value_shape(sv_cypher_parameter(e->arena, sv_integer_value(integer)), SV_MAY_BE_INTEGER);
  shape.magnitude  = integer / INT32_MAX ? 64 : integer / (1 << SV_SMALL_BITS) ? 31 : SV_SMALL_BITS;
  shape.is_certain = true;
  return shape;
}

bool sv_is_only(const SvShape* shape, unsigned types) {
  return shape->kind == SV_SHAPE_VALUE && (shape->types & ~types) == 0;
}

SvBinding sv_binding(SvShape shape, bool optional, SvArena* arena) {
  SvBinding binding = {.optional = optional};
  SV_APPEND(arena, &binding.shapes, shape);
  return binding;
}

bool sv_may_be_unbound(const SvBinding* binding) {
  return binding->optional || !binding->shapes.count;
}

bool sv_is_one_node(const SvBinding* binding) {
  return !binding->optional && binding->shapes.count == 1 &&
         binding->shapes.items->kind == SV_SHAPE_NODE;
}

const SvCypher* sv_applies(SvEmitter* e, const SvBinding* binding, size_t index) {
  if (!binding->optional && binding->shapes.count == 1) {
    return sv_cypher_true;
  }
  return SV_TEST(e->arena, "@0 IS NOT NULL", binding->shapes.items[index].parts[0]);
}

const SvCypher* sv_is_bound(SvEmitter* e, const SvBinding* binding) {
  const SvCypher* bound = sv_may_be_unbound(binding) ? sv_cypher_false : sv_cypher_true;
  for (size_t i = 0; i < binding->shapes.count; ++i) {
    bound = sv_cypher_or(e->arena, bound, sv_applies(e, binding, i));
  }
  return bound;
}

const SvShape* sv_shape_like(const SvBinding* binding, const SvShape* shape) {
  for (size_t i = 0; i < binding->shapes.count; ++i) {
    const SvShape* other = &binding->shapes.items[i];
    if (other->kind == shape->kind && other->form.kind == shape->form.kind &&
        sv_text_equals(other->form.tag, shape->form.tag) &&
        (other->spread == SV_SPREAD_OPTIONAL) == (shape->spread == SV_SPREAD_OPTIONAL)) {
      return other;
    }
  }
  return NULL;
}

static void widen_shape(SvShape* merged, const SvShape* shape, SvArena* arena) {
  for (size_t i = 0; i < shape->heads.count; ++i) {
    if (!sv_text_list_has(&merged->heads, shape->heads.items[i])) {
      SV_APPEND(arena, &merged->heads, shape->heads.items[i]);
    }
  }
  merged->constant = sv_term_equals(merged->constant, shape->constant) ? shape->constant : NULL;
  merged->spread   = shape->spread ? shape->spread : merged->spread;
  merged->types |= shape->types;
  merged->groups = sv_groups_or(merged->groups, shape->groups, arena);
  merged->labels = (SvTextList){0};
  merged->never &= shape->never;
  if (!shape->magnitude || (merged->magnitude && merged->magnitude < shape->magnitude)) {
    merged->magnitude = shape->magnitude;
  }
  merged->by_code_point &= shape->by_code_point;
  merged->plain &= shape->plain;
  merged->sorted = merged->is_certain = merged->is_unique = false;
}

void sv_binding_widen(SvBinding* merged, const SvBinding* binding, SvArena* arena) {
  merged->optional |= sv_may_be_unbound(binding);
  for (size_t i = 0; i < binding->shapes.count; ++i) {
    const SvShape* shape = &binding->shapes.items[i];
    const SvShape* like  = sv_shape_like(merged, shape);
    const size_t   index = like ? (size_t)(like - merged->shapes.items) : merged->shapes.count;
    if (!like) {
      SV_APPEND(arena, &merged->shapes, *shape);
      merged->shapes.items[index].heads = (SvTextList){0};
    }
    widen_shape(&merged->shapes.items[index], shape, arena);
  }
}

SvBinding sv_binding_choice(SvEmitter* e, const SvCypher* const* conditions,
                            const SvBinding* options, size_t count) {
  SvBinding merged = {.optional = !count || conditions[count - 1] != sv_cypher_true};
  for (size_t i = 0; i < count; ++i) {
    sv_binding_widen(&merged, &options[i], e->arena);
  }
  for (size_t s = 0; s < merged.shapes.count; ++s) {
    SvShape* shape = &merged.shapes.items[s];
    for (size_t part = 0; part < sv_part_count(shape->kind); ++part) {
      SvChoice choice = {0};
      for (size_t i = 0; i < count; ++i) {
        const SvShape* like = sv_shape_like(&options[i], shape);
        sv_choice_add(e->arena, &choice, conditions[i], like ? like->parts[part] : sv_cypher_null);
      }
      shape->parts[part] = sv_within_size(e, sv_choice_end(e->arena, choice));
    }
  }
  return merged;
}
