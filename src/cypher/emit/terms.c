#include "cypher/emit/terms.h"

#include "cypher/emit/nodes.h"
#include "cypher/emit/values.h"
#include "cypher/plan/iri_key.h"
#include "lpg2rdf/values.h"
#include "sparql/variables.h"

SvTermList sv_only_term(const SvTerm* term, SvArena* arena) {
  SvTermList terms = {0};
  SV_APPEND(arena, &terms, term);
  return terms;
}

static SvShape literal_shape(SvEmitter* e, const SvTerm* term) {
  static const unsigned types[SV_DATATYPE_OTHER + 1] = {
      [SV_XSD_STRING] = SV_MAY_BE_STRING,   [SV_RDF_LANG_STRING] = SV_MAY_BE_STRING,
      [SV_XSD_BOOLEAN] = SV_MAY_BE_BOOLEAN, [SV_XSD_INTEGER] = SV_MAY_BE_INTEGER,
      [SV_XSD_DOUBLE] = SV_MAY_BE_FLOAT,
  };
  SvShape shape = sv_value_shape(sv_cypher_null, SV_MAY_BE_STRING);
  if (term->kind == SV_TERM_LITERAL && term->datatype == SV_RDF_LANG_STRING) {
    shape.form = (SvValueForm){SV_FORM_LANGUAGE, term->tag};
  }
  const SvValueList values = sv_term_to_values(term, shape.form, e->arena);
  if (values.count != 1 || !types[term->datatype]) {
    sv_decline(e, "a constant is of a type that Cypher would not keep");
    return shape;
  }
  shape.parts[0] = sv_cypher_parameter(e->arena, values.items[0]);
  shape.types    = types[term->datatype];
  shape.never    = sv_has_high_character(term->text) ? 0 : SV_TRAIT_ASTRAL;
  return shape.types == SV_MAY_BE_INTEGER ? sv_integer_shape(e, values.items[0].integer) : shape;
}

static SvShape iri_shape(SvEmitter* e, const SvTerm* term) {
  SvShape shape  = sv_shape_of(sv_set_of_iri(term, e->arena));
  shape.parts[0] = sv_cypher_string(e->arena, sv_iri_to_key(term->text, e->arena));
  return shape;
}

SvShape sv_constant_shape(SvEmitter* e, const SvTerm* term) {
  SvShape shape  = sv_has_iri_key(term) ? iri_shape(e, term) : literal_shape(e, term);
  shape.constant = term;
  return shape;
}

bool sv_may_coincide(SvEmitter* e, const SvShape* a, const SvShape* b) {
  const SvTermSet first  = {a->kind, a->constant, a->heads, a->form, a->types};
  const SvTermSet second = {b->kind, b->constant, b->heads, b->form, b->types};
  return sv_sets_meet(e->config, &first, &second, e->arena);
}

static const SvCypher* key_among(SvEmitter* e, const SvCypher* key, SvTextList heads,
                                 SvTermList terms) {
  SvValueList keys = {0};
  for (size_t i = 0; i < terms.count; ++i) {
    const SvTerm* term = terms.items[i];
    if (sv_has_iri_key(term) && sv_text_list_has(&heads, sv_iri_head(term->text))) {
      SV_APPEND(e->arena, &keys, sv_string_value(sv_iri_to_key(term->text, e->arena)));
    }
  }
  return sv_one_of(e, key, keys);
}

static const SvCypher* edge_among(SvEmitter* e, const SvShape* shape, SvTermList terms) {
  SvArena*        arena   = e->arena;
  const SvCypher* id      = SV_CYPHER(arena, "id(%0)", shape->parts[0]);
  SvValueList     ids     = {0};
  SvValueList     labeled = {0};
  for (size_t i = 0; i < terms.count; ++i) {
    int64_t number = 0;
    SvTerm  label;
    if (shape->kind == SV_SHAPE_EDGE) {
      if (sv_term_to_edge_id(&e->config->nodes, terms.items[i], &number)) {
        SV_APPEND(arena, &ids, sv_integer_value(number));
      }
    } else if (sv_term_to_singleton(terms.items[i], &label, &number) && sv_has_iri_key(&label) &&
               sv_text_list_has(&shape->heads, sv_iri_head(label.text))) {
      const SvText digits = sv_arena_format(arena, "%lld ", (long long)number);
      SV_APPEND(arena, &ids, sv_integer_value(number));
      SV_APPEND(arena, &labeled,
                sv_string_value(sv_arena_concat(arena, digits, sv_iri_to_key(label.text, arena))));
    }
  }
  const SvCypher* test = sv_one_of(e, id, ids);
  if (!labeled.count) {
    return test;
  }
  return sv_cypher_and(arena, test,
                       sv_one_of(e, SV_SUM(arena, "%0 + ' ' + @1", id, shape->parts[1]), labeled));
}

static const SvCypher* triple_is(SvEmitter* e, const SvShape* shape, const SvTriple* triple) {
  SvArena*        arena = e->arena;
  const SvCypher* test =
      sv_node_among(e, sv_node(shape->parts[0]), sv_only_term(triple->subject, arena));
  test = sv_cypher_and(
      arena, test,
      key_among(e, shape->parts[1], shape->heads, sv_only_term(triple->predicate, arena)));
  return sv_cypher_and(
      arena, test, sv_node_among(e, sv_node(shape->parts[2]), sv_only_term(triple->object, arena)));
}

static const SvCypher* triple_among(SvEmitter* e, const SvShape* shape, SvTermList terms) {
  const SvCypher* any = sv_cypher_false;
  for (size_t i = 0; i < terms.count && !sv_declined(e); ++i) {
    if (terms.items[i]->kind == SV_TERM_TRIPLE) {
      any = sv_cypher_or(e->arena, any, triple_is(e, shape, &terms.items[i]->triple));
    }
    if (i > 8 && any != sv_cypher_false) {
      return sv_decline(e, "it would test for too many quoted triples");
    }
  }
  return any;
}

const SvCypher* sv_shape_among(SvEmitter* e, const SvShape* shape, SvTermList terms) {
  if (shape->constant) {
    for (size_t i = 0; i < terms.count; ++i) {
      if (sv_term_equals(shape->constant, terms.items[i])) {
        return sv_cypher_true;
      }
    }
    return sv_cypher_false;
  }
  switch (shape->kind) {
  case SV_SHAPE_NODE:
    return sv_node_among(e, sv_node_of(shape), terms);
  case SV_SHAPE_EDGE:
  case SV_SHAPE_SINGLETON:
    return edge_among(e, shape, terms);
  case SV_SHAPE_IRI:
    return key_among(e, shape->parts[0], shape->heads, terms);
  case SV_SHAPE_VALUE:
    return sv_value_among(e, shape, sv_values_of(e, terms, shape->form));
  case SV_SHAPE_TRIPLE:
    return triple_among(e, shape, terms);
  default:
    return sv_decline(e, "Cypher has no exact average of integers");
  }
}

const SvCypher* sv_binding_among(SvEmitter* e, const SvBinding* binding, SvTermList terms) {
  const SvCypher* any = sv_cypher_false;
  for (size_t i = 0; i < binding->shapes.count; ++i) {
    const SvCypher* test = sv_shape_among(e, &binding->shapes.items[i], terms);
    any = sv_cypher_or(e->arena, any, sv_cypher_and(e->arena, sv_applies(e, binding, i), test));
  }
  return any;
}

const SvCypher* sv_same_term(SvEmitter* e, const SvShape* a, const SvShape* b) {
  SvArena* arena = e->arena;
  if (a->constant || b->constant) {
    return sv_shape_among(e, a->constant ? b : a,
                          sv_only_term(a->constant ? a->constant : b->constant, arena));
  }
  if (!sv_may_coincide(e, a, b)) {
    return sv_cypher_false;
  }
  const SvBinding first = sv_binding(*a, false, arena);
  if (!sv_shape_like(&first, b) || a->kind == SV_SHAPE_AVERAGE) {
    return sv_decline(e, "the configuration lets two mappings give one term");
  }
  if (a->kind == SV_SHAPE_VALUE) {
    return sv_same_value(e, a, b);
  }
  const SvCypher* all = sv_cypher_true;
  for (size_t i = 0; i < (a->kind == SV_SHAPE_TRIPLE ? 3 : 1); ++i) {
    if (a->parts[i] != b->parts[i]) {
      all = sv_cypher_and(arena, all, SV_TEST(arena, "@0 = @1", a->parts[i], b->parts[i]));
    }
  }
  return all;
}

SvCypherList sv_identity(SvEmitter* e, const SvShape* shape) {
  if (shape->kind == SV_SHAPE_VALUE) {
    return sv_value_identity(e, shape);
  }
  if (shape->kind == SV_SHAPE_AVERAGE) {
    sv_decline(e, "Cypher has no exact average of integers");
  }
  SvCypherList parts = {0};
  for (size_t i = 0; i < sv_part_count(shape->kind); ++i) {
    SV_APPEND(e->arena, &parts, shape->parts[i]);
  }
  return parts;
}

void sv_require_disjoint(SvEmitter* e, const SvBinding* binding, SvText name) {
  for (size_t i = 0; i < binding->shapes.count; ++i) {
    for (size_t k = 0; k < i; ++k) {
      if (sv_may_coincide(e, &binding->shapes.items[i], &binding->shapes.items[k])) {
        sv_decline(e, "two mappings may give ?%.*s the same term", SV_TEXT_ARGS(name));
      }
    }
  }
}

SvBinding sv_project_binding(SvEmitter* e, SvBlock* block, SvProjection* projection, SvBound bound,
                             bool identify) {
  const SvText name      = sv_variable_name(e, bound.variable);
  SvBinding    projected = {.optional = bound.binding.optional};
  if (identify) {
    sv_require_disjoint(e, &bound.binding, name);
  }
  for (size_t i = 0; i < bound.binding.shapes.count; ++i) {
    SvShape            shape    = bound.binding.shapes.items[i];
    const SvCypherList identity = identify ? sv_identity(e, &shape) : (SvCypherList){0};
    for (size_t k = 0; k < sv_part_count(shape.kind); ++k) {
      const SvCypher* part = k < identity.count ? identity.items[k] : shape.parts[k];
      shape.parts[k]       = sv_project(block, projection, part, name);
    }
    for (size_t k = sv_part_count(shape.kind); k < identity.count; ++k) {
      sv_project(block, projection, identity.items[k],
                 sv_arena_concat(e->arena, name, SV_TEXT("_sign")));
    }
    SV_APPEND(e->arena, &projected.shapes, shape);
  }
  return projected;
}

bool sv_outlives(const SvBlock* block, const SvBinding* binding, const SvProjection* projection) {
  SvBound       bound = {.binding = *binding};
  const SvScope scope = {&bound, 1, 1};
  for (size_t i = 0; i < block->visible.count; ++i) {
    const SvCypher* variable = block->visible.items[i];
    if (!sv_cypher_list_has(&projection->values, variable) && sv_scope_mentions(&scope, variable)) {
      return false;
    }
  }
  return true;
}

/// The variable of `block` for the node that has a term of `binding` to itself, or NULL.
static const SvCypher* deciding_node(const SvBlock* block, const SvBinding* binding) {
  if (binding->optional || binding->shapes.count != 1) {
    return NULL;
  }
  const SvShape*  shape = binding->shapes.items;
  const SvCypher* node  = shape->kind == SV_SHAPE_NODE ? shape->parts[0]
                          : shape->is_unique ? sv_cypher_part(shape->parts[0], SV_CYPHER_LOOKUP, 0)
                                             : NULL;
  return node && sv_cypher_list_has(&block->visible, node) ? node : NULL;
}

SvScope sv_project_keys(SvEmitter* e, SvBlock* block, SvProjection* projection,
                        const SvScope* scope, const SvVariableList* keys) {
  SvScope after = {0};
  for (size_t i = 0; i < scope->count; ++i) {
    const SvCypher* node = deciding_node(block, &scope->items[i].binding);
    if (sv_variables_has(keys, scope->items[i].variable)) {
      SV_APPEND(e->arena, &after, scope->items[i]);
      if (node) {
        sv_project(block, projection, node, SV_TEXT(""));
      }
    }
  }
  const SvProjection nodes = *projection;
  for (size_t i = 0; i < after.count; ++i) {
    if (!nodes.items.count || !sv_outlives(block, &after.items[i].binding, &nodes)) {
      after.items[i].binding = sv_project_binding(e, block, projection, after.items[i], true);
    }
  }
  return after;
}
