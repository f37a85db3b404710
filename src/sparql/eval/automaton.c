#include "sparql/eval/automaton.h"

typedef struct {
  SvAutomaton states;
  SvArena*    arena;
} Builder;

static uint32_t new_state(Builder* builder) {
  SV_APPEND(builder->arena, &builder->states, (SvState){0});
  return (uint32_t)(builder->states.count - 1);
}

static void add_skip(Builder* builder, uint32_t from, uint32_t to) {
  SV_APPEND(builder->arena, &builder->states.items[from].skips, to);
}

/// Adds the ways from `from` to `to`. None of them leads into `from` or out of `to`.
static void build(Builder* builder, const SvPath* path, bool backwards, uint32_t from,
                  uint32_t to) {
  const size_t count = path->parts.count;
  switch (path->kind) {
  case SV_PATH_LINK:
  case SV_PATH_NEGATED:
    SV_APPEND(builder->arena, &builder->states.items[from].moves, (SvMove){path, backwards, to});
    break;
  case SV_PATH_SEQUENCE:
    for (size_t i = 0; i < count; ++i) {
      const uint32_t next = i + 1 == count ? to : new_state(builder);
      build(builder, path->parts.items[backwards ? count - 1 - i : i], backwards, from, next);
      from = next;
    }
    break;
  case SV_PATH_ZERO_OR_MORE:
  case SV_PATH_ONE_OR_MORE: {
    const uint32_t before = new_state(builder);
    const uint32_t after  = new_state(builder);
    build(builder, path->parts.items[0], backwards, before, after);
    add_skip(builder, from, before);
    add_skip(builder, after, before);
    add_skip(builder, after, to);
    break;
  }
  default:
    for (size_t i = 0; i < count; ++i) {
      build(builder, path->parts.items[i], backwards != (path->kind == SV_PATH_INVERSE), from, to);
    }
  }
  if (path->kind == SV_PATH_ZERO_OR_ONE || path->kind == SV_PATH_ZERO_OR_MORE) {
    add_skip(builder, from, to);
  }
}

SvAutomaton sv_automaton_of(const SvPath* path, bool backwards, SvArena* arena) {
  Builder        builder = {.arena = arena};
  const uint32_t start   = new_state(&builder);
  const uint32_t accept  = new_state(&builder);
  build(&builder, path, backwards, start, accept);
  return builder.states;
}

bool sv_path_may_be_empty(const SvPath* path) {
  if (path->kind == SV_PATH_LINK || path->kind == SV_PATH_NEGATED) {
    return false;
  }
  if (path->kind == SV_PATH_ZERO_OR_ONE || path->kind == SV_PATH_ZERO_OR_MORE) {
    return true;
  }
  size_t empty_parts = 0;
  for (size_t i = 0; i < path->parts.count; ++i) {
    empty_parts += sv_path_may_be_empty(path->parts.items[i]);
  }
  return path->kind == SV_PATH_ALTERNATIVE ? empty_parts > 0 : empty_parts == path->parts.count;
}
