#include "rml/plan/schedule.h"

#include <stdlib.h>

typedef struct {
  SvRmlPlan*        plan;
  SvArena*          arena;
  SvRmlTaskList     waiting;
  const SvRmlTask** visitors; ///< For each recipe, the last task that took its needs from it
  size_t*           unfilled; ///< For each join, how many tasks have yet to fill it
  size_t* last_passes;        ///< For each recipe, the last pass (from 1) that has it as a lookup
} Scheduler;

/// The triple that `task` writes or, if that is about a quoted triple, the innermost such one.
static size_t topic_of(const SvRmlTask* task) {
  const SvRmlRecipe* triple = task->recipe;
  while (triple->inputs.items[0]->kind == SV_RECIPE_TRIPLE) {
    triple = triple->inputs.items[0];
  }
  return triple->number;
}

/// Puts the triples about a triple right after it, where Turtle can write them as an annotation.
static int compare_tasks(const void* first, const void* second) {
  const SvRmlTask* a         = *(SvRmlTask* const*)first;
  const SvRmlTask* b         = *(SvRmlTask* const*)second;
  const size_t     keys[][2] = {
          {topic_of(a), topic_of(b)},
          {a->graph ? a->graph->number + 1 : 0, b->graph ? b->graph->number + 1 : 0},
          {a->recipe->number, b->recipe->number},
  };
  for (size_t i = 0; i < SV_COUNT(keys); ++i) {
    if (keys[i][0] != keys[i][1]) {
      return keys[i][0] < keys[i][1] ? -1 : 1;
    }
  }
  return 0;
}

static void require_join(Scheduler* scheduler, const SvRmlJoin* join) {
  if (scheduler->unfilled[join->number]) {
    return;
  }
  scheduler->unfilled[join->number] = join->terms.count;
  for (size_t i = 0; i < join->terms.count; ++i) {
    SvRmlTask* task = SV_NEW(scheduler->arena, SvRmlTask);
    *task = (SvRmlTask){.feed = join->feed, .recipe = join->terms.items[i], .fills = join};
    SV_APPEND(scheduler->arena, &scheduler->waiting, task);
  }
}

static void gather_needs(Scheduler* scheduler, SvRmlTask* task, const SvRmlRecipe* recipe) {
  if (!recipe || scheduler->visitors[recipe->number] == task) {
    return;
  }
  scheduler->visitors[recipe->number] = task;
  for (size_t i = 0; i < recipe->pieces.count; ++i) {
    if (recipe->pieces.items[i].reference != SV_NOT_FOUND) {
      SV_APPEND(scheduler->arena, &task->references, recipe->pieces.items[i].reference);
    }
  }
  for (size_t i = 0; i < recipe->inputs.count; ++i) {
    gather_needs(scheduler, task, recipe->inputs.items[i]);
  }
  if (recipe->join) {
    SV_APPEND(scheduler->arena, &task->lookups, recipe);
    require_join(scheduler, recipe->join);
  }
}

static bool is_ready(const Scheduler* scheduler, const SvRmlTask* task) {
  for (size_t i = 0; i < task->lookups.count; ++i) {
    if (scheduler->unfilled[task->lookups.items[i]->join->number]) {
      return false;
    }
  }
  return true;
}

/// The feed to read next: one that then need not be read again or, failing that, one that fills a
/// join. Since quoting has no cycles, there always is one.
static const SvRmlFeed* choose_feed(const Scheduler* scheduler) {
  const SvRmlTaskList* waiting = &scheduler->waiting;
  const SvRmlFeed*     filler  = NULL;
  bool*                blocked = sv_allocate(scheduler->plan->feed_count, sizeof(bool));
  for (size_t i = 0; i < waiting->count; ++i) {
    const SvRmlTask* task  = waiting->items[i];
    const bool       ready = is_ready(scheduler, task);
    blocked[task->feed->number] |= !ready;
    filler = !filler && ready && task->fills ? task->feed : filler;
  }
  size_t first = 0;
  while (first < waiting->count && blocked[waiting->items[first]->feed->number]) {
    ++first;
  }
  free(blocked);
  return first < waiting->count ? waiting->items[first]->feed : filler;
}

static void add_lookups(Scheduler* scheduler, SvRmlPass* pass, const SvRmlTask* task) {
  for (size_t i = 0; i < task->lookups.count; ++i) {
    const SvRmlRecipe* lookup = task->lookups.items[i];
    if (scheduler->last_passes[lookup->number] != scheduler->plan->passes.count + 1) {
      scheduler->last_passes[lookup->number] = scheduler->plan->passes.count + 1;
      SV_APPEND(scheduler->arena, &pass->lookups, lookup);
    }
  }
}

static void add_pass(Scheduler* scheduler) {
  SvRmlTaskList* waiting = &scheduler->waiting;
  SvRmlPass      pass    = {.feed = choose_feed(scheduler)};
  size_t         left    = 0;
  for (size_t i = 0; i < waiting->count; ++i) {
    SvRmlTask* task = waiting->items[i];
    if (task->feed == pass.feed && is_ready(scheduler, task)) {
      SV_APPEND(scheduler->arena, &pass.tasks, task);
    } else {
      waiting->items[left++] = task;
    }
  }
  waiting->count = left;
  for (size_t i = 0; i < pass.tasks.count; ++i) {
    if (pass.tasks.items[i]->fills) {
      --scheduler->unfilled[pass.tasks.items[i]->fills->number];
    }
    add_lookups(scheduler, &pass, pass.tasks.items[i]);
  }
  SV_APPEND(scheduler->arena, &scheduler->plan->passes, pass);
}

void sv_rml_schedule(SvRmlPlan* plan, SvRmlTaskList tasks, SvArena* arena) {
  Scheduler scheduler = {
      .plan        = plan,
      .arena       = arena,
      .waiting     = tasks,
      .visitors    = SV_NEW_ARRAY(arena, const SvRmlTask*, plan->recipe_count),
      .unfilled    = SV_NEW_ARRAY(arena, size_t, plan->join_count),
      .last_passes = SV_NEW_ARRAY(arena, size_t, plan->recipe_count),
  };
  if (tasks.count) {
    qsort(tasks.items, tasks.count, sizeof(*tasks.items), compare_tasks);
  }
  // The list grows meanwhile, by the tasks that fill joins.
  for (size_t i = 0; i < scheduler.waiting.count; ++i) {
    SvRmlTask* task = scheduler.waiting.items[i];
    gather_needs(&scheduler, task, task->recipe);
    gather_needs(&scheduler, task, task->graph);
    for (size_t k = 0; task->fills && k < task->fills->keys.count; ++k) {
      gather_needs(&scheduler, task, task->fills->keys.items[k]);
    }
  }
  while (scheduler.waiting.count) {
    add_pass(&scheduler);
  }
}
