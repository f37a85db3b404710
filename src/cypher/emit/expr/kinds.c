// Functions that ask what kind of term they have, or for its parts.
#include "cypher/emit/expr/functions.h"
#include "cypher/emit/nodes.h"
#include "cypher/emit/terms.h"

/// What `test` says of the shape that applies to the argument of `call`; null if none does.
static const SvCypher* by_shape(SvSite site, const SvExpr* call,
                                const SvCypher* (*test)(SvEmitter*, const SvShape*)) {
  const SvBinding binding = sv_expression(site, call->args.items[0]);
  SvChoice        choice  = {0};
  for (size_t i = 0; i < binding.shapes.count; ++i) {
    sv_choice_add(site.e->arena, &choice, sv_applies(site.e, &binding, i),
                  test(site.e, &binding.shapes.items[i]));
  }
  return sv_choice_end(site.e->arena, choice);
}

static const SvCypher* truth(bool value) {
  return value ? sv_cypher_true : sv_cypher_false;
}

static const SvCypher* is_iri(SvEmitter* e, const SvShape* shape) {
  if (shape->kind == SV_SHAPE_NODE) {
    return sv_node_is_iri(e, sv_node_of(shape));
  }
  if (shape->form.kind == SV_FORM_IRI) {
    return SV_CYPHER(e->arena, "coalesce(@0 =~ %1, false)", shape->parts[0],
                     sv_cypher_string(e->arena, SV_TEXT(SV_IRI_PATTERN)));
  }
  return truth(shape->kind == SV_SHAPE_IRI || shape->kind == SV_SHAPE_SINGLETON ||
               (shape->kind == SV_SHAPE_EDGE && e->config->nodes.edge_prefix.length));
}

static const SvCypher* is_blank(SvEmitter* e, const SvShape* shape) {
  const bool entity = shape->kind == SV_SHAPE_NODE || shape->kind == SV_SHAPE_EDGE;
  return entity ? sv_cypher_not(e->arena, is_iri(e, shape)) : sv_cypher_false;
}

static const SvCypher* is_literal(SvEmitter* e, const SvShape* shape) {
  const bool value = shape->kind == SV_SHAPE_VALUE || shape->kind == SV_SHAPE_AVERAGE;
  return value ? sv_cypher_not(e->arena, is_iri(e, shape)) : sv_cypher_false;
}

static const SvCypher* is_numeric(SvEmitter* e, const SvShape* shape) {
  if (shape->form.kind == SV_FORM_DATATYPE) {
    return sv_decline(e, "it asks about values that the configuration gives another type");
  }
  return shape->kind == SV_SHAPE_VALUE ? sv_has_type(e, shape, SV_MAY_BE_NUMBER)
                                       : truth(shape->kind == SV_SHAPE_AVERAGE);
}

static const SvCypher* is_triple(SvEmitter* e, const SvShape* shape) {
  (void)e;
  return truth(shape->kind == SV_SHAPE_TRIPLE);
}

#define KIND_TEST(name)                                                               \
  const SvCypher* sv_cypher_##name(SvSite site, const SvExpr* call, const char* form, \
                                   SvStrictness strictness) {                         \
    (void)form, (void)strictness;                                                     \
    return by_shape(site, call, name);                                                \
  }

KIND_TEST(is_iri)
KIND_TEST(is_blank)
KIND_TEST(is_literal)
KIND_TEST(is_numeric)
KIND_TEST(is_triple)

static const SvCypher* language(SvEmitter* e, const SvShape* shape) {
  SvChoice choice = {0};
  if (shape->form.kind == SV_FORM_LANGUAGE) {
    sv_choice_add(e->arena, &choice, SV_TEST(e->arena, "@0 IS :: STRING", shape->parts[0]),
                  sv_cypher_string(e->arena, shape->form.tag));
  }
  sv_choice_add(e->arena, &choice, is_literal(e, shape), sv_cypher_word(e->arena, "''"));
  return sv_choice_end(e->arena, choice);
}

SvBinding sv_cypher_lang(SvSite site, const SvExpr* call, const char* form) {
  (void)form;
  return sv_computed(site.e, by_shape(site, call, language), SV_MAY_BE_STRING);
}

SvBinding sv_cypher_datatype(SvSite site, const SvExpr* call, const char* form) {
  (void)form;
  static const SvTerm lang_string = SV_IRI_INIT(SV_RDF "langString");
  static const struct {
    unsigned type;
    SvTerm   iri;
  } datatypes[] = {
      {SV_MAY_BE_STRING, SV_IRI_INIT(SV_XSD "string")},
      {SV_MAY_BE_INTEGER, SV_IRI_INIT(SV_XSD "integer")},
      {SV_MAY_BE_FLOAT, SV_IRI_INIT(SV_XSD "double")},
      {SV_MAY_BE_BOOLEAN, SV_IRI_INIT(SV_XSD "boolean")},
      {SV_MAY_BE_DATE, SV_IRI_INIT(SV_XSD "date")},
  };
  SvEmitter*    e      = site.e;
  const SvShape value  = sv_literal_argument(site, call, 0);
  SvBinding     result = {.optional = true};
  SvChoice      key    = {0};
  sv_choice_add(e->arena, &key, SV_TEST(e->arena, "@0 IS NULL", value.parts[0]), sv_cypher_null);
  for (size_t i = 0; i < SV_COUNT(datatypes); ++i) {
    const bool      tagged = i == 0 && value.form.kind == SV_FORM_LANGUAGE;
    const SvShape   iri    = sv_constant_shape(e, tagged ? &lang_string : &datatypes[i].iri);
    const SvBinding option = sv_binding(iri, false, e->arena);
    sv_binding_widen(&result, &option, e->arena);
    sv_choice_add(e->arena, &key, sv_has_type(e, &value, datatypes[i].type), iri.parts[0]);
  }
  key.otherwise                   = key.otherwise ? key.otherwise : sv_give_up(e, SV_DOUBT_RARE);
  result.shapes.items[0].parts[0] = sv_choice_end(e->arena, key);
  return result;
}

static SvBinding triple_part(SvSite site, const SvExpr* call, size_t part) {
  const SvBinding binding = sv_expression(site, call->args.items[0]);
  const SvShape*  triple  = sv_shape_like(&binding, &(SvShape){.kind = SV_SHAPE_TRIPLE});
  if (!triple) {
    return (SvBinding){0};
  }
  const SvShape shape = {.kind  = part == 1 ? SV_SHAPE_IRI : SV_SHAPE_NODE,
                         .parts = {triple->parts[part]},
                         .heads = part == 1 ? triple->heads : (SvTextList){0}};
  return sv_binding(shape, binding.optional || binding.shapes.count > 1, site.e->arena);
}

#define TRIPLE_PART(name, part)                                                   \
  SvBinding sv_cypher_##name(SvSite site, const SvExpr* call, const char* form) { \
    (void)form;                                                                   \
    return triple_part(site, call, part);                                         \
  }

TRIPLE_PART(subject, 0)
TRIPLE_PART(predicate, 1)
TRIPLE_PART(object, 2)
