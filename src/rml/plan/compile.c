// Turns term maps into recipes. A quoted or parent triples map over the same rows is written out in
// place, with one recipe for each kind of triple that it gives; any other one becomes a join.
#include "rml/plan/plan.h"

#include "rdf/iri.h"
#include "rml/plan/schedule.h"
#include "util/table.h"

/// What is known of a triples map's subjects, or of its triples.
typedef struct {
  enum { UNTOUCHED, UNDER_WAY, DONE } state;
  SvRmlRecipeList recipes;
} Outcome;

typedef struct {
  const SvRmlTriplesMap* map;
  SvRmlFeed*             feed;
  SvText                 base;
  SvRmlRecipeList        graphs; ///< Of the subject map
  Outcome                subjects;
  Outcome                triples;
} Unit;

typedef struct {
  SvRmlPlan*    plan;
  Unit*         units;      ///< One for each triples map
  SvTextMap*    feeds;      ///< By file and settings
  SvTextMap*    references; ///< Their indexes, by feed and text
  SvTextMap*    joins;      ///< By triples map and keys
  SvRmlTaskList tasks;
  size_t        rule_count;
  size_t        depth;
  SvArena*      arena;
  SvError*      error;
} Compiler;

static bool add_recipes(Compiler* compiler, const Unit* unit, const SvRmlTermMap* map,
                        SvRmlRecipeList* recipes);

static SvRmlFeed* feed_for(Compiler* compiler, const SvRmlSource* source) {
  const SvText file = sv_arena_format(compiler->arena, "%zu:%.*s", source->real_path.length,
                                      SV_TEXT_ARGS(source->real_path));
  const SvText key  = sv_arena_concat(compiler->arena, file, source->settings);
  SvRmlFeed*   feed = (SvRmlFeed*)sv_text_map_get(compiler->feeds, key);
  if (!feed) {
    feed  = SV_NEW(compiler->arena, SvRmlFeed);
    *feed = (SvRmlFeed){.number = compiler->plan->feed_count++, .source = source};
    sv_text_map_put(compiler->feeds, key, feed);
  }
  return feed;
}

static size_t reference_for(Compiler* compiler, SvRmlFeed* feed, SvText text, SvRmlPlace place) {
  const SvText  key   = sv_arena_concat(compiler->arena,
                                        sv_arena_format(compiler->arena, "%zu ", feed->number), text);
  const size_t* known = sv_text_map_get(compiler->references, key);
  if (known) {
    return *known;
  }
  size_t* index = SV_NEW(compiler->arena, size_t);
  *index        = feed->references.count;
  SV_APPEND(compiler->arena, &feed->references,
            (SvRmlReference){sv_arena_copy(compiler->arena, text), place});
  sv_text_map_put(compiler->references, key, index);
  return *index;
}

static SvRmlRecipe* new_recipe(Compiler* compiler, SvRmlRecipeKind kind, const SvRmlTermMap* map) {
  SvRmlRecipe* recipe = SV_NEW(compiler->arena, SvRmlRecipe);
  *recipe =
      (SvRmlRecipe){.kind = kind, .number = compiler->plan->recipe_count++, .map = map, .size = 1};
  return recipe;
}

/// Whether a template gives an absolute IRI for all values, which spares checking each. Once made
/// safe, a value may stand wherever a letter that is no hexadecimal digit may, but for the scheme
/// and an IP address in brackets.
static bool is_always_iri(const SvRmlTermMap* map) {
  const SvRmlTemplate* parts = &map->parts;
  if (map->origin != SV_RML_TEMPLATE || (map->type != SV_RML_IRI && map->type != SV_RML_URI) ||
      !parts->count || parts->items[0].is_reference || !sv_iri_has_scheme(parts->items[0].text)) {
    return false;
  }
  SvBuffer sample = {0};
  for (size_t i = 0; i < parts->count; ++i) {
    sv_buffer_add(&sample, parts->items[i].is_reference ? SV_TEXT("z") : parts->items[i].text);
  }
  const SvText text  = sv_buffer_text(&sample);
  const bool   valid = sv_iri_is_valid(text) && sv_text_find(text, SV_TEXT("[")) == SV_NOT_FOUND;
  sv_buffer_free(&sample);
  return valid;
}

/// The recipe for a term map that refers to no other triples map.
static const SvRmlRecipe* plain_recipe(Compiler* compiler, const Unit* unit,
                                       const SvRmlTermMap* map) {
  const SvRmlTermMap*   qualifier = map->language ? map->language : map->datatype;
  const SvRmlRecipeKind kind      = map->origin == SV_RML_CONSTANT ? SV_RECIPE_CONSTANT
                                    : map->origin == SV_RML_ROW    ? SV_RECIPE_ROW
                                                                   : SV_RECIPE_TEXT;
  SvRmlRecipe*          recipe    = new_recipe(compiler, kind, map);
  recipe->base                    = unit->base;
  recipe->is_always_iri           = is_always_iri(map);
  recipe->is_qualified            = qualifier != NULL;
  for (size_t i = 0; i < map->parts.count; ++i) {
    const SvRmlPart part  = map->parts.items[i];
    const size_t    index = part.is_reference
                                ? reference_for(compiler, unit->feed, part.text, map->place)
                                : SV_NOT_FOUND;
    SV_APPEND(compiler->arena, &recipe->pieces, (SvRmlPiece){part.text, index});
  }
  if (!qualifier) {
    return recipe;
  }
  const SvRmlRecipe* qualifiers = plain_recipe(compiler, unit, qualifier);
  SvRmlRecipe*       qualified  = new_recipe(compiler, SV_RECIPE_QUALIFIED, map);
  SV_APPEND(compiler->arena, &qualified->inputs, recipe);
  SV_APPEND(compiler->arena, &qualified->inputs, qualifiers);
  return qualified;
}

static SvRmlRecipeList plain_recipes(Compiler* compiler, const Unit* unit,
                                     const SvRmlTermMapList* maps) {
  SvRmlRecipeList recipes = {0};
  for (size_t i = 0; i < maps->count; ++i) {
    SV_APPEND(compiler->arena, &recipes, plain_recipe(compiler, unit, maps->items[i]));
  }
  return recipes;
}

static void add_all(Compiler* compiler, SvRmlRecipeList* list, const SvRmlRecipeList* more) {
  for (size_t i = 0; i < more->count; ++i) {
    SV_APPEND(compiler->arena, list, more->items[i]);
  }
}

static size_t larger(size_t a, size_t b) {
  return a > b ? a : b;
}

static bool refuse_depth(Compiler* compiler, SvRmlPlace place) {
  return SV_RML_FAIL(compiler->error, place, "triples maps are nested more than %d deep",
                     SV_RML_MAX_DEPTH);
}

static bool check_rule_count(Compiler* compiler, const Unit* unit, size_t count) {
  return count <= SV_RML_MAX_RULES ||
         SV_RML_FAIL(compiler->error, unit->map->place,
                     "with %s, the mapping describes more than %d kinds of triple",
                     unit->map->name.data, SV_RML_MAX_RULES);
}

static bool add_tasks(Compiler* compiler, const Unit* unit, const SvRmlRecipe* triple,
                      const SvRmlRecipeList* graphs) {
  for (size_t i = 0; i < larger(graphs->count, 1); ++i) {
    const SvRmlRecipe* graph = graphs->count ? graphs->items[i] : NULL;
    if (graph && graph->kind == SV_RECIPE_CONSTANT &&
        sv_rml_is_default_graph(graph->map->constant)) {
      graph = NULL;
    }
    if (graph && !compiler->plan->named_graph.document) {
      compiler->plan->named_graph = graph->map->place;
    }
    if (i > 0 && !check_rule_count(compiler, unit, ++compiler->rule_count)) {
      return false;
    }
    SvRmlTask* task = SV_NEW(compiler->arena, SvRmlTask);
    *task           = (SvRmlTask){.feed = unit->feed, .recipe = triple, .graph = graph};
    SV_APPEND(compiler->arena, &compiler->tasks, task);
  }
  return true;
}

static bool add_triple(Compiler* compiler, Unit* unit, const SvRmlRecipe* const terms[3],
                       const SvRmlRecipeList* graphs) {
  SvRmlRecipe* triple = new_recipe(compiler, SV_RECIPE_TRIPLE, NULL);
  for (size_t i = 0; i < 3; ++i) {
    SV_APPEND(compiler->arena, &triple->inputs, terms[i]);
  }
  triple->depth = 1 + larger(terms[0]->depth, terms[2]->depth);
  triple->size  = terms[0]->size + 1 + terms[2]->size;
  if (triple->depth > SV_RML_MAX_DEPTH) {
    return refuse_depth(compiler, unit->map->place);
  }
  if (triple->size > SV_RML_MAX_RULES) {
    return SV_RML_FAIL(compiler->error, unit->map->place,
                       "one triple of %s would hold more than %d terms", unit->map->name.data,
                       SV_RML_MAX_RULES);
  }
  SV_APPEND(compiler->arena, &unit->triples.recipes, triple);
  return check_rule_count(compiler, unit, ++compiler->rule_count) &&
         (!unit->map->is_asserted || add_tasks(compiler, unit, triple, graphs));
}

static bool add_triples(Compiler* compiler, Unit* unit, const SvRmlPredicateObjectMap* pair) {
  const SvRmlRecipeList* subjects   = &unit->subjects.recipes;
  const SvRmlRecipeList  predicates = plain_recipes(compiler, unit, &pair->predicates);
  SvRmlRecipeList        graphs     = plain_recipes(compiler, unit, &pair->graphs);
  SvRmlRecipeList        objects    = {0};
  add_all(compiler, &graphs, &unit->graphs);
  for (size_t i = 0; i < pair->objects.count; ++i) {
    if (!add_recipes(compiler, unit, pair->objects.items[i], &objects)) {
      return false;
    }
  }
  for (size_t s = 0; s < subjects->count; ++s) {
    for (size_t i = 0; i < predicates.count * objects.count; ++i) {
      const SvRmlRecipe* const terms[] = {subjects->items[s], predicates.items[i / objects.count],
                                          objects.items[i % objects.count]};
      if (!add_triple(compiler, unit, terms, &graphs)) {
        return false;
      }
    }
  }
  return true;
}

/// Compiles the subjects or the triples of `unit`, unless that is done. `place` asks for them.
static bool compile(Compiler* compiler, Unit* unit, Outcome* outcome, SvRmlPlace place) {
  if (outcome->state == DONE) {
    return true;
  }
  if (outcome->state == UNDER_WAY) {
    return SV_RML_FAIL(compiler->error, place, "quoted triples maps form a cycle through %s",
                       unit->map->name.data);
  }
  // One level of quoting can pass through a map's triples and then its subjects.
  if (++compiler->depth > 2 * (size_t)SV_RML_MAX_DEPTH) {
    return refuse_depth(compiler, place);
  }
  outcome->state = UNDER_WAY;

  const SvRmlTriplesMap* map = unit->map;
  bool                   ok  = true;
  if (outcome == &unit->subjects) {
    ok = add_recipes(compiler, unit, map->subject, &outcome->recipes);
  } else {
    ok           = compile(compiler, unit, &unit->subjects, place);
    unit->graphs = plain_recipes(compiler, unit, &map->graphs);
    for (size_t i = 0; ok && i < map->predicate_objects.count; ++i) {
      ok = add_triples(compiler, unit, &map->predicate_objects.items[i]);
    }
  }
  outcome->state = DONE;
  --compiler->depth;
  return ok;
}

/// The join for `map`. Term maps that ask one triples map by the same keys share it.
static SvRmlJoin* join_for(Compiler* compiler, const SvRmlTermMap* map,
                           const SvRmlRecipeList* terms) {
  const Unit* other = &compiler->units[map->other->number];
  SvBuffer    id    = {0};
  sv_buffer_format(&id, "%zu %d", map->other->number, map->origin);
  for (size_t i = 0; i < map->parent_keys.count; ++i) {
    const SvRmlTermMap* key = map->parent_keys.items[i];
    if (key->origin == SV_RML_REFERENCE) {
      sv_buffer_format(&id, " %zu",
                       reference_for(compiler, other->feed, key->parts.items[0].text, key->place));
    } else {
      sv_buffer_format(&id, " %p", (const void*)key);
    }
  }
  SvRmlJoin* join = (SvRmlJoin*)sv_text_map_get(compiler->joins, sv_buffer_text(&id));
  if (!join) {
    join  = SV_NEW(compiler->arena, SvRmlJoin);
    *join = (SvRmlJoin){compiler->plan->join_count++, other->feed,
                        plain_recipes(compiler, other, &map->parent_keys), *terms};
    compiler->rule_count += terms->count;
    sv_text_map_put(compiler->joins, sv_buffer_text(&id), join);
  }
  sv_buffer_free(&id);
  return join;
}

static const SvRmlRecipe* joined_recipe(Compiler* compiler, const Unit* unit,
                                        const SvRmlTermMap* map, const SvRmlRecipeList* terms) {
  const SvRmlRecipeList keys   = plain_recipes(compiler, unit, &map->child_keys);
  SvRmlRecipe*          recipe = new_recipe(compiler, SV_RECIPE_JOINED, map);
  recipe->inputs               = keys;
  recipe->join                 = join_for(compiler, map, terms);
  for (size_t i = 0; i < terms->count; ++i) {
    recipe->depth = larger(recipe->depth, terms->items[i]->depth);
    recipe->size  = larger(recipe->size, terms->items[i]->size);
  }
  return recipe;
}

/// Appends the recipes that together give the terms of `map`.
static bool add_recipes(Compiler* compiler, const Unit* unit, const SvRmlTermMap* map,
                        SvRmlRecipeList* recipes) {
  if (!map->other) {
    SV_APPEND(compiler->arena, recipes, plain_recipe(compiler, unit, map));
    return true;
  }
  Unit*    other   = &compiler->units[map->other->number];
  Outcome* outcome = map->origin == SV_RML_QUOTED ? &other->triples : &other->subjects;
  if (!compile(compiler, other, outcome, map->place)) {
    return false;
  }
  if (map->child_keys.count) {
    SV_APPEND(compiler->arena, recipes, joined_recipe(compiler, unit, map, &outcome->recipes));
    return check_rule_count(compiler, unit, compiler->rule_count);
  }
  if (other->feed != unit->feed) {
    return SV_RML_FAIL(compiler->error, map->place,
                       "%s has another logical source than %s, so a join condition is needed",
                       other->map->name.data, unit->map->name.data);
  }
  add_all(compiler, recipes, &outcome->recipes);
  return check_rule_count(compiler, unit, recipes->count);
}

SvRmlPlan* sv_rml_compile(const SvRmlMapping* mapping, SvText base, SvArena* arena,
                          SvError* error) {
  Compiler compiler = {
      .plan       = SV_NEW(arena, SvRmlPlan),
      .units      = SV_NEW_ARRAY(arena, Unit, mapping->maps.count),
      .feeds      = sv_text_map_new(arena),
      .references = sv_text_map_new(arena),
      .joins      = sv_text_map_new(arena),
      .arena      = arena,
      .error      = error,
  };
  for (size_t i = 0; i < mapping->maps.count; ++i) {
    const SvRmlTriplesMap* map      = mapping->maps.items[i];
    const SvText           fallback = base.length ? base : map->place.document->base;
    compiler.units[i]               = (Unit){.map  = map,
                                             .feed = feed_for(&compiler, &map->source),
                                             .base = map->base.length ? map->base : fallback};
  }
  for (size_t i = 0; i < mapping->maps.count; ++i) {
    Unit* unit = &compiler.units[i];
    if (!compile(&compiler, unit, &unit->triples, unit->map->place)) {
      return NULL;
    }
  }
  compiler.plan->prefixes = mapping->prefixes;
  sv_rml_schedule(compiler.plan, compiler.tasks, arena);
  return compiler.plan;
}
