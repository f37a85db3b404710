#include "rml/run/maker.h"

#include "rml/run/text_terms.h"

/// `count` times `factor`, or 0 and a failure if that is past the limit.
static size_t multiply(SvRmlMaker* maker, size_t count, size_t factor) {
  if (factor <= SV_RML_MAX_TERMS && count * factor <= SV_RML_MAX_TERMS) {
    return count * factor;
  }
  if (count) {
    sv_error_set(maker->error, SV_BAD_INPUT, "this row gives more than %d terms for one term map",
                 SV_RML_MAX_TERMS);
    sv_rml_locate_row(maker->error, maker->source, maker->row);
  }
  return 0;
}

/// Makes all of `inputs`, up to one that gives nothing. Returns the number of their combinations.
static size_t make_inputs(SvRmlMaker* maker, const SvRmlRecipeList* inputs) {
  size_t count = 1;
  for (size_t i = 0; count && i < inputs->count; ++i) {
    count = multiply(maker, count, sv_rml_make(maker, inputs->items[i]).count);
  }
  return count;
}

/// The term that a combination takes from `input`, which is made. See sv_rml_pick().
static const SvTerm* pick(const SvRmlMaker* maker, const SvRmlRecipe* input, size_t* combination) {
  const SvRmlTerms* terms = &maker->made[input->number].terms;
  return &terms->items[sv_rml_pick(combination, terms->count)];
}

static SvTerm* room_for(SvRmlMaker* maker, size_t count) {
  return sv_arena_take(&maker->terms, count * sizeof(SvTerm));
}

static SvRmlTerms make_texts(SvRmlMaker* maker, const SvRmlRecipe* recipe) {
  size_t total = 1;
  for (size_t i = 0; i < recipe->pieces.count; ++i) {
    const size_t reference = recipe->pieces.items[i].reference;
    total =
        reference == SV_NOT_FOUND ? total : multiply(maker, total, maker->values[reference].count);
  }
  SvTerm* terms = room_for(maker, total);
  size_t  count = 0;
  for (size_t i = 0; i < total; ++i) {
    count += sv_rml_text_term(maker, recipe, i, &terms[count]);
  }
  return (SvRmlTerms){terms, count};
}

static SvRmlTerms make_row_node(SvRmlMaker* maker, const SvRmlRecipe* recipe) {
  const SvText label =
      sv_arena_format(&maker->terms, "_r%zu_%zu", recipe->number, maker->row.number);
  return (SvRmlTerms){sv_term_new(&maker->terms, sv_blank(label)), 1};
}

static SvRmlTerms make_qualified(SvRmlMaker* maker, const SvRmlRecipe* recipe) {
  const size_t total = make_inputs(maker, &recipe->inputs);
  SvTerm*      terms = room_for(maker, total);
  size_t       count = 0;
  for (size_t i = 0; i < total; ++i) {
    size_t       rest      = i;
    const SvText qualifier = pick(maker, recipe->inputs.items[1], &rest)->text;
    const SvText text      = pick(maker, recipe->inputs.items[0], &rest)->text;
    count += sv_rml_qualified_term(maker, recipe, text, qualifier, &terms[count]);
  }
  return (SvRmlTerms){terms, count};
}

static SvRmlTerms make_triples(SvRmlMaker* maker, const SvRmlRecipe* recipe) {
  const size_t count = make_inputs(maker, &recipe->inputs);
  SvTerm*      terms = room_for(maker, count);
  for (size_t i = 0; i < count; ++i) {
    size_t rest = i;
    terms[i]    = (SvTerm){.kind = SV_TERM_TRIPLE};
    for (size_t position = 3; position-- > 0;) {
      terms[i].triple.terms[position] = pick(maker, recipe->inputs.items[position], &rest);
    }
  }
  return (SvRmlTerms){terms, count};
}

SvRmlKeys sv_rml_make_keys(SvRmlMaker* maker, const SvRmlRecipeList* parts) {
  const size_t count = make_inputs(maker, parts);
  SvDigest*    keys  = sv_arena_take(&maker->terms, count * sizeof(SvDigest));
  for (size_t i = 0; i < count; ++i) {
    size_t rest        = i;
    maker->text.length = 0;
    for (size_t p = 0; p < parts->count; ++p) {
      sv_buffer_add(&maker->text, pick(maker, parts->items[p], &rest)->text);
      sv_buffer_add_char(&maker->text, '\xFF'); // No UTF-8 text holds it
    }
    keys[i] = sv_digest(sv_buffer_text(&maker->text));
  }
  return (SvRmlKeys){keys, count};
}

static SvRmlTerms make_joined(SvRmlMaker* maker, const SvRmlRecipe* recipe) {
  const SvRmlIndex* index = &maker->indexes[recipe->join->number];
  const SvRmlKeys   keys  = sv_rml_make_keys(maker, &recipe->inputs);
  if (keys.count == 1) {
    return sv_rml_index_find(index, keys.items[0], &maker->terms);
  }
  SV_LIST(SvTerm) all = {0};
  for (size_t k = 0; k < keys.count && multiply(maker, 1, all.count + 1); ++k) {
    const SvRmlTerms found = sv_rml_index_find(index, keys.items[k], &maker->terms);
    for (size_t i = 0; i < found.count; ++i) {
      SV_APPEND(&maker->terms, &all, found.items[i]);
    }
  }
  return (SvRmlTerms){all.items, all.count};
}

static SvRmlTerms make_constant(SvRmlMaker* maker, const SvRmlRecipe* recipe) {
  (void)maker;
  return (SvRmlTerms){recipe->map->constant, 1};
}

SvRmlTerms sv_rml_make(SvRmlMaker* maker, const SvRmlRecipe* recipe) {
  static SvRmlTerms (*const makes[])(SvRmlMaker*, const SvRmlRecipe*) = {
      [SV_RECIPE_CONSTANT] = make_constant, [SV_RECIPE_TEXT] = make_texts,
      [SV_RECIPE_ROW] = make_row_node,      [SV_RECIPE_QUALIFIED] = make_qualified,
      [SV_RECIPE_TRIPLE] = make_triples,    [SV_RECIPE_JOINED] = make_joined,
  };
  SvRmlMade* made = &maker->made[recipe->number];
  if (made->turn != maker->turn) {
    const SvRmlTerms terms = makes[recipe->kind](maker, recipe);
    *made = (SvRmlMade){maker->turn, sv_failed(maker->error) ? (SvRmlTerms){0} : terms};
  }
  return made->terms;
}

void sv_rml_maker_free(SvRmlMaker* maker) {
  sv_arena_free(&maker->terms);
  sv_arena_free(&maker->kept);
  sv_buffer_free(&maker->text);
}
