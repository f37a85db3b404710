#include "rdf/graph.h"

#include <stdlib.h>

/// A set of triples in three orders. Order `n` sorts by position `n` and then by the next two in a
/// circle (SPO, POS, OSP), so the triples that match any pattern are a range in one of them.
typedef struct {
  SvBudget*   budget;
  SvIdTriple* orders[3];
  size_t      capacities[3];
  size_t      count; ///< Of triples that are sorted
  size_t      added; ///< Of triples in the first order, where new ones wait
} Index;

/// What the graphs of a dataset share.
typedef struct {
  SvArena*      arena;
  SvDictionary* dictionary;
  Index         quoted;
  size_t        terms_seen; ///< Up to this number, the dictionary's triples are in `quoted`
} Shared;

struct SvGraph {
  Shared* shared;
  Index   asserted;
};

static void resize(Index* index, size_t order, size_t capacity) {
  sv_budget_update(index->budget, index->capacities[order] * sizeof(SvIdTriple),
                   capacity * sizeof(SvIdTriple));
  index->orders[order]     = sv_reallocate(index->orders[order], capacity, sizeof(SvIdTriple));
  index->capacities[order] = capacity;
}

static void release_index(void* object) {
  Index* index = object;
  for (size_t order = 0; order < 3; ++order) {
    sv_budget_update(index->budget, index->capacities[order] * sizeof(SvIdTriple), 0);
    free(index->orders[order]);
  }
}

static void start_index(Index* index, SvArena* arena) {
  index->budget = arena->budget;
  sv_arena_own(arena, release_index, index);
}

static void add_to_index(Index* index, SvIdTriple triple) {
  if (index->added == index->capacities[0]) {
    resize(index, 0, 2 * index->added + 4);
  }
  index->orders[0][index->added++] = triple;
}

/// A stable radix sort by one position. `spare` has room for `count` triples.
static void sort_by(size_t position, SvIdTriple* triples, SvIdTriple* spare, size_t count) {
  SvIdTriple* from = triples;
  SvIdTriple* to   = spare;
  for (unsigned shift = 0; shift < 32; shift += 8) {
    size_t starts[257] = {0};
    for (size_t i = 0; i < count; ++i) {
      ++starts[((from[i].ids[position] >> shift) & 0xFFU) + 1];
    }
    if (starts[1] == count) {
      continue;
    }
    for (size_t digit = 1; digit < 256; ++digit) {
      starts[digit] += starts[digit - 1];
    }
    for (size_t i = 0; i < count; ++i) {
      to[starts[(from[i].ids[position] >> shift) & 0xFFU]++] = from[i];
    }
    SvIdTriple* sorted = to;
    to                 = from;
    from               = sorted;
  }
  if (from != triples) {
    memcpy(triples, from, count * sizeof(SvIdTriple));
  }
}

static size_t drop_repeats(SvIdTriple* triples, size_t count) {
  size_t kept = 1;
  for (size_t i = 1; i < count; ++i) {
    if (memcmp(&triples[i], &triples[kept - 1], sizeof(SvIdTriple)) != 0) {
      triples[kept++] = triples[i];
    }
  }
  return kept;
}

static void sort_index(Index* index) {
  if (index->count == index->added) {
    return;
  }
  SvIdTriple* spare = sv_reallocate(NULL, index->added, sizeof(SvIdTriple));
  for (size_t position = 3; position-- > 0;) {
    sort_by(position, index->orders[0], spare, index->added);
  }
  index->count = index->added = drop_repeats(index->orders[0], index->added);
  resize(index, 0, index->count);

  // The sort is stable, so SPO sorted by object is OSP, and that sorted by predicate is POS.
  for (size_t order = 2; order > 0; --order) {
    resize(index, order, index->count);
    memcpy(index->orders[order], index->orders[(order + 1) % 3], index->count * sizeof *spare);
    sort_by(order, index->orders[order], spare, index->count);
  }
  free(spare);
}

/// Compares `triple` with `pattern`, in `order`, as far as the pattern is bound.
static int compare(const SvIdTriple* triple, const SvIdTriple* pattern, size_t order) {
  for (size_t i = 0, at = order; i < 3 && pattern->ids[at]; ++i, at = (at + 1) % 3) {
    if (triple->ids[at] != pattern->ids[at]) {
      return triple->ids[at] < pattern->ids[at] ? -1 : 1;
    }
  }
  return 0;
}

/// How many of the sorted `triples` compare with `pattern` as less than `bound`.
static size_t count_below(SvMatches triples, const SvIdTriple* pattern, size_t order, int bound) {
  size_t low  = 0;
  size_t high = triples.count;
  while (low < high) {
    const size_t middle = low + (high - low) / 2;
    if (compare(&triples.triples[middle], pattern, order) < bound) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

static SvMatches match(const Index* index, SvIdTriple pattern) {
  if (!index->count) {
    return (SvMatches){0};
  }
  size_t order = 2; // The one that starts with a bound position that follows a free one
  while (order > 0 && !(pattern.ids[order] && !pattern.ids[order - 1])) {
    --order;
  }
  const SvMatches all   = {index->orders[order], index->count};
  const size_t    start = count_below(all, &pattern, order, 0);

  // Most ranges are short, so the end is looked for nearby first.
  SvMatches range = {all.triples + start, all.count - start};
  size_t    reach = 1;
  while (reach < range.count && compare(&range.triples[reach], &pattern, order) == 0) {
    reach *= 4;
  }
  range.count = reach < range.count ? reach : range.count;
  range.count = count_below(range, &pattern, order, 1);
  return range;
}

static SvGraph* new_graph(Shared* shared) {
  SvGraph* graph = SV_NEW(shared->arena, SvGraph);
  graph->shared  = shared;
  start_index(&graph->asserted, shared->arena);
  return graph;
}

SvGraph* sv_graph_new(SvArena* arena) {
  Shared* shared     = SV_NEW(arena, Shared);
  shared->arena      = arena;
  shared->dictionary = sv_dictionary_new(arena);
  start_index(&shared->quoted, arena);
  return new_graph(shared);
}

SvGraph* sv_graph_new_beside(SvGraph* other) {
  return new_graph(other->shared);
}

void sv_graph_add(SvGraph* graph, const SvTriple* triple) {
  SvIdTriple ids;
  for (size_t i = 0; i < 3; ++i) {
    ids.ids[i] = sv_dictionary_add(graph->shared->dictionary, triple->terms[i]);
  }
  add_to_index(&graph->asserted, ids);
}

void sv_graph_index(SvGraph* graph) {
  Shared* shared = graph->shared;
  while (shared->terms_seen < sv_dictionary_count(shared->dictionary)) {
    const SvTerm* term = sv_dictionary_term(shared->dictionary, (SvTermId)++shared->terms_seen);
    if (term->kind == SV_TERM_TRIPLE) {
      add_to_index(&shared->quoted, (SvIdTriple){{sv_dictionary_id(term->triple.subject),
                                                  sv_dictionary_id(term->triple.predicate),
                                                  sv_dictionary_id(term->triple.object)}});
    }
  }
  sort_index(&shared->quoted);
  sort_index(&graph->asserted);
}

const SvDictionary* sv_graph_dictionary(const SvGraph* graph) {
  return graph->shared->dictionary;
}

SvMatches sv_graph_match(const SvGraph* graph, SvIdTriple pattern) {
  return match(&graph->asserted, pattern);
}

SvMatches sv_graph_match_quoted(const SvGraph* graph, SvIdTriple pattern) {
  return match(&graph->shared->quoted, pattern);
}

SvTriple sv_graph_terms(const SvGraph* graph, SvIdTriple triple) {
  SvTriple terms;
  for (size_t i = 0; i < 3; ++i) {
    terms.terms[i] = sv_dictionary_term(graph->shared->dictionary, triple.ids[i]);
  }
  return terms;
}
