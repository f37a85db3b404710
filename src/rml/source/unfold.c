#include "rml/source/unfold.h"

#include "rml/json/path.h"

/// A name in a path, which all references that start alike share. The first step is the record.
typedef struct {
  size_t     parent;
  SvText     name;
  SvJsonList options; ///< What the name leads to from the parent's choice
  size_t     chosen;
} Step;

typedef struct {
  size_t     reference;
  size_t     step;
  SvRmlValue value;
} Leaf;

struct SvRmlUnfolding {
  SV_LIST(Step) steps; ///< Each after its parent
  SV_LIST(Leaf) leaves;
  bool          is_fresh; ///< No row of this record was given yet
  SvArena*      arena;
};

bool sv_rml_is_dotted(SvText reference) {
  return reference.length && !sv_jsonpath_is_rooted(reference) && !strpbrk(reference.data, "[*") &&
         reference.data[0] != '.' && sv_text_find(reference, SV_TEXT("..")) == SV_NOT_FOUND;
}

static size_t step_for(SvRmlUnfolding* unfolding, size_t parent, SvText name) {
  for (size_t i = parent + 1; i < unfolding->steps.count; ++i) {
    const Step* step = &unfolding->steps.items[i];
    if (step->parent == parent && sv_text_equals(step->name, name)) {
      return i;
    }
  }
  SV_APPEND(unfolding->arena, &unfolding->steps, (Step){.parent = parent, .name = name});
  return unfolding->steps.count - 1;
}

static void add_leaf(SvRmlUnfolding* unfolding, size_t reference, SvText path) {
  size_t step = 0;
  for (size_t dot = 0; (dot = sv_text_find(path, SV_TEXT("."))) != SV_NOT_FOUND;) {
    step = step_for(unfolding, step, sv_text_slice(path, 0, dot));
    path = sv_text_from(path, dot + 1);
  }
  const Leaf leaf = {.reference = reference, .step = step_for(unfolding, step, path)};
  SV_APPEND(unfolding->arena, &unfolding->leaves, leaf);
}

SvRmlUnfolding* sv_rml_unfolding_new(const SvRmlFeed* feed, const size_t* references, size_t count,
                                     SvArena* arena) {
  SvRmlUnfolding* unfolding = SV_NEW(arena, SvRmlUnfolding);
  unfolding->arena          = arena;
  SV_APPEND(arena, &unfolding->steps, (Step){0});
  for (size_t i = 0; i < count; ++i) {
    const SvText text = feed->references.items[references[i]].text;
    if (sv_rml_is_dotted(text)) {
      add_leaf(unfolding, references[i], text);
    }
  }
  return unfolding;
}

static void offer(SvRmlUnfolding* unfolding, Step* step, const SvJson* value) {
  step->options.count = 0;
  step->chosen        = 0;
  if (value) {
    sv_json_flatten(value, &step->options, unfolding->arena);
  }
}

void sv_rml_unfolding_start(SvRmlUnfolding* unfolding, const SvJson* record) {
  Step* root          = &unfolding->steps.items[0];
  root->options.count = 0;
  root->chosen        = 0;
  unfolding->is_fresh = true;
  if (unfolding->leaves.count) {
    offer(unfolding, root, record);
  } else {
    SV_APPEND(unfolding->arena, &root->options, record); // One row, whatever the record is
  }
}

static const SvJson* choice_of(const Step* step) {
  return step->options.items[step->chosen];
}

/// Moves to the next way of choosing an option at every step, by backtracking.
static bool advance(SvRmlUnfolding* unfolding) {
  Step*        steps = unfolding->steps.items;
  const size_t last  = unfolding->steps.count - 1;
  size_t       at    = unfolding->is_fresh ? 0 : last;
  steps[at].chosen += !unfolding->is_fresh;
  unfolding->is_fresh = false;
  while (at < last || steps[at].chosen >= steps[at].options.count) {
    if (steps[at].chosen < steps[at].options.count) {
      ++at;
      offer(unfolding, &steps[at],
            sv_json_member(choice_of(&steps[steps[at].parent]), steps[at].name));
    } else if (at == 0) {
      return false;
    } else {
      // If the name leads nowhere, only another choice of its parent can help.
      at = steps[at].options.count ? at - 1 : steps[at].parent;
      ++steps[at].chosen;
    }
  }
  return true;
}

bool sv_rml_unfolding_next(SvRmlUnfolding* unfolding, SvRmlValues* values) {
  if (!advance(unfolding)) {
    return false;
  }
  for (size_t i = 0; i < unfolding->leaves.count; ++i) {
    Leaf*         leaf  = &unfolding->leaves.items[i];
    const SvJson* found = choice_of(&unfolding->steps.items[leaf->step]);
    leaf->value = (SvRmlValue){.text = sv_json_is_composite(found) ? SV_TEXT("") : found->text};
    values[leaf->reference] = (SvRmlValues){&leaf->value, 1};
  }
  return true;
}
