// A graph in memory as a source. It takes basic graph patterns, alone or after a VALUES, and the
// filters on them.
//
// Matching is a depth-first search that at each level goes on with the pattern that has the fewest
// matches under the bindings so far, which the indexes tell exactly. A filter is tested at the
// level that binds the last of its variables.
#include "sparql/dataset.h"
#include "sparql/tree.h"
#include "sparql/variables.h"

enum {
  BATCH_SIZE = 1024,
  LOOKAHEAD  = 32, ///< How many of the remaining patterns compete for the next level
};

typedef struct {
  SvSource       source;
  const SvGraph* graph;
} MemorySource;

/// Where the number of a term is kept: a variable's own number, or one past them for each constant
/// and each quoted pattern.
typedef uint32_t Slot;

/// A triple pattern, asserted or quoted, whose quoted parts are atoms of their own.
typedef struct {
  Slot slots[4]; ///< Subject, predicate, object, and for a quoted pattern the triple itself
  bool is_quoted;

  bool       is_known; ///< `matches` are those of `asked`
  SvIdTriple asked;    ///< Or, if the quoted triple is bound, its parts
  SvMatches  matches;
} Atom;

/// A conjunct of a filter.
typedef struct {
  const SvExpr*  expr;
  SvVariableList variables; ///< Those of the patterns that it reads
} Test;

/// One level of the search.
typedef struct {
  Atom*     atom;
  SvMatches untried;
  Slot      bound[4]; ///< What the match being tried has bound
  size_t    bound_count;
} Level;

typedef struct {
  SvRows              rows;
  const SvGraph*      graph;
  const SvDictionary* dictionary;
  SvOffer             offer;
  size_t              pattern_count;
  SvVariableList      given; ///< The needed variables of the patterns

  SV_LIST(Atom)     atoms;
  SV_LIST(SvTermId) ids;      ///< By slot; 0 if unbound
  bool              is_empty; ///< A constant is not in the graph

  SV_LIST(Test) tests;
  SvArena*      scratch;

  const SvOp* values; ///< May be NULL
  bool*       is_key; ///< For each of its columns, whether the patterns have it
  size_t      seeded; ///< How many of its rows have been used

  Level*         levels; ///< Those from `depth` on hold the atoms that are not yet matched
  size_t         depth;
  const SvTerm** row;
} Matcher;

static Slot new_slot(Matcher* self, SvTermId id) {
  SV_APPEND(self->offer.arena, &self->ids, id);
  return (Slot)(self->ids.count - 1);
}

static Slot add_atom(Matcher* self, const SvTriple* pattern, bool is_quoted) {
  Atom atom = {.is_quoted = is_quoted};
  for (size_t i = 0; i < 3; ++i) {
    const SvTerm* term = pattern->terms[i];
    if (term->kind == SV_TERM_VARIABLE) {
      atom.slots[i] = term->variable;
    } else if (sv_term_is_ground(term)) {
      atom.slots[i]  = new_slot(self, sv_dictionary_find(self->dictionary, term));
      self->is_empty = self->is_empty || !self->ids.items[atom.slots[i]];
    } else {
      atom.slots[i] = add_atom(self, &term->triple, true);
    }
  }
  atom.slots[3] = is_quoted ? new_slot(self, 0) : 0;
  SV_APPEND(self->offer.arena, &self->atoms, atom);
  return atom.slots[3];
}

static SvMatches matches_of(const Matcher* self, Atom* atom) {
  const SvTermId* ids = self->ids.items;
  if (atom->is_quoted && ids[atom->slots[3]]) {
    const SvTerm* term      = sv_dictionary_term(self->dictionary, ids[atom->slots[3]]);
    const bool    is_triple = term->kind == SV_TERM_TRIPLE;
    for (size_t i = 0; is_triple && i < 3; ++i) {
      atom->asked.ids[i] = sv_dictionary_id(term->triple.terms[i]);
    }
    atom->is_known = false;
    return (SvMatches){&atom->asked, is_triple};
  }
  const SvIdTriple pattern = {{ids[atom->slots[0]], ids[atom->slots[1]], ids[atom->slots[2]]}};
  if (!atom->is_known || memcmp(&pattern, &atom->asked, sizeof pattern) != 0) {
    atom->is_known = true;
    atom->asked    = pattern;
    atom->matches  = atom->is_quoted ? sv_graph_match_quoted(self->graph, pattern)
                                     : sv_graph_match(self->graph, pattern);
  }
  return atom->matches;
}

static void descend(Matcher* self) {
  Level*       level     = &self->levels[self->depth];
  const size_t remaining = self->atoms.count - self->depth;
  level->untried         = matches_of(self, level->atom);
  for (size_t i = 1; i < remaining && i < LOOKAHEAD && level->untried.count > 1; ++i) {
    Atom*           rival   = level[i].atom;
    const SvMatches matches = matches_of(self, rival);
    if (matches.count < level->untried.count) {
      level[i].atom  = level->atom;
      level->atom    = rival;
      level->untried = matches;
    }
  }
  ++self->depth;
}

static void unbind(Matcher* self, Level* level) {
  while (level->bound_count) {
    self->ids.items[level->bound[--level->bound_count]] = 0;
  }
}

static bool bind(Matcher* self, Level* level, Slot slot, SvTermId id) {
  if (!self->ids.items[slot]) {
    self->ids.items[slot]              = id;
    level->bound[level->bound_count++] = slot;
  }
  return self->ids.items[slot] == id;
}

/// Binds the next untried match of `level`. Fails if a variable would get two values.
static bool try_match(Matcher* self, Level* level) {
  const SvTermId* ids   = level->untried.triples->ids;
  const Slot*     slots = level->atom->slots;
  ++level->untried.triples;
  --level->untried.count;
  return bind(self, level, slots[0], ids[0]) && bind(self, level, slots[1], ids[1]) &&
         bind(self, level, slots[2], ids[2]) &&
         (!level->atom->is_quoted || self->ids.items[slots[3]] ||
          bind(self, level, slots[3], sv_dictionary_find_triple(self->dictionary, ids)));
}

/// Binds the next row of the VALUES. Fails if it has a term that cannot match.
static bool seed(Matcher* self) {
  const size_t number = self->seeded++;
  const size_t width  = self->values ? self->values->variables.count : 0;
  bool         exists = true;
  for (size_t i = 0; i < width; ++i) {
    const SvVariable variable = self->values->variables.items[i];
    const SvTerm*    term     = self->values->cells[number * width + i];
    self->row[variable]       = term;
    if (self->is_key[i]) {
      self->ids.items[variable] = sv_dictionary_find(self->dictionary, term);
      exists                    = exists && (!term || self->ids.items[variable]);
    }
  }
  return exists;
}

static bool binds_any(const Level* level, const SvVariableList* variables) {
  bool binds = false;
  for (size_t i = 0; i < level->bound_count && !binds; ++i) {
    binds = sv_variables_has(variables, level->bound[i]);
  }
  return binds;
}

/// Writes the terms of `variables` to the row, and returns whether all are bound.
static bool fill_row(Matcher* self, const SvVariableList* variables) {
  bool is_whole = true;
  for (size_t i = 0; i < variables->count; ++i) {
    const SvVariable variable = variables->items[i];
    self->row[variable]       = sv_dictionary_term(self->dictionary, self->ids.items[variable]);
    is_whole                  = is_whole && self->row[variable];
  }
  return is_whole;
}

/// Whether the match of the deepest level passes the tests that it is the first to allow.
static bool passes_tests(Matcher* self, const Level* level, SvError* error) {
  bool passes = true;
  for (size_t i = 0; passes && i < self->tests.count; ++i) {
    const Test* test = &self->tests.items[i];
    if ((self->depth == 1 || binds_any(level, &test->variables)) &&
        fill_row(self, &test->variables)) {
      sv_arena_reset(self->scratch);
      passes = sv_expr_holds(self->offer.expressions, test->expr, self->row, self->scratch, error);
    }
  }
  return passes;
}

static SvRow give_solution(Matcher* self) {
  fill_row(self, &self->given);
  // The other matches of the last levels would only repeat this solution.
  while (self->offer.as_set && self->depth &&
         !binds_any(&self->levels[self->depth - 1], &self->given)) {
    unbind(self, &self->levels[--self->depth]);
  }
  return self->row;
}

static SvRow next_match(SvRows* rows, SvError* error) {
  Matcher* self = (Matcher*)rows;
  while (!self->is_empty && !sv_failed(error) && sv_watch_tick(self->offer.watch, error)) {
    if (!self->depth) {
      if (self->seeded == (self->values ? self->values->row_count : 1)) {
        break;
      }
      if (seed(self)) {
        descend(self);
      }
      continue;
    }
    Level* level = &self->levels[self->depth - 1];
    unbind(self, level);
    if (!level->untried.count) {
      --self->depth;
    } else if (try_match(self, level) && passes_tests(self, level, error)) {
      if (self->depth == self->atoms.count) {
        return give_solution(self);
      }
      descend(self);
    }
  }
  return NULL;
}

static void explain(const SvRows* rows, SvBuffer* out) {
  const Matcher* self = (const Matcher*)rows;
  sv_buffer_format(out, "match %zu pattern%s%s%s\n", self->pattern_count,
                   self->pattern_count == 1 ? "" : "s", self->tests.count ? " with a filter" : "",
                   self->values ? " for each of a batch of bindings" : "");
}

static void compile(Matcher* self, const SvOp* bgp, SvExprList conjuncts) {
  SvArena*             arena     = self->offer.arena;
  const size_t         width     = self->offer.variables->count;
  const SvVariableList variables = sv_op_possible(bgp, arena);

  self->given     = sv_variables_intersection(&variables, &self->offer.needed, arena);
  self->row       = SV_NEW_ARRAY(arena, const SvTerm*, width);
  self->ids.items = SV_NEW_ARRAY(arena, SvTermId, width);
  self->ids.count = width;
  for (size_t i = 0; i < bgp->triples.count; ++i) {
    add_atom(self, &bgp->triples.items[i], false);
  }
  self->levels = SV_NEW_ARRAY(arena, Level, self->atoms.count);
  for (size_t i = 0; i < self->atoms.count; ++i) {
    self->levels[i].atom = &self->atoms.items[i];
  }
  for (size_t i = 0; i < conjuncts.count; ++i) {
    const SvVariableList used = sv_expr_variables(conjuncts.items[i], arena);
    SV_APPEND(arena, &self->tests,
              (Test){conjuncts.items[i], sv_variables_intersection(&used, &variables, arena)});
  }
  const size_t columns = self->values ? self->values->variables.count : 0;
  self->is_key         = SV_NEW_ARRAY(arena, bool, columns);
  for (size_t i = 0; i < columns; ++i) {
    self->is_key[i] = sv_variables_has(&variables, self->values->variables.items[i]);
  }
}

/// The input of `op` if that is a FILTER which a search can test early, and else `op` itself.
static const SvOp* unfiltered(const SvOp* op, SvExprList* conjuncts, SvArena* arena) {
  if (op->kind != SV_OP_FILTER || sv_expr_has_exists(op->expr) ||
      !sv_expr_is_repeatable(op->expr)) {
    return op;
  }
  sv_add_conjuncts(conjuncts, op->expr, arena);
  return op->input;
}

/// Whether `op` is a FILTER of variables that its input lacks, which a VALUES beside it must not
/// bind.
static bool reads_unbound(const SvOp* op, SvArena* arena) {
  const SvVariableList used  = sv_expr_variables(op->expr, arena);
  const SvVariableList bound = sv_op_possible(op, arena);
  return !sv_variables_within(&used, &bound);
}

static SvRows* take(SvSource* source, const SvOffer* offer, SvText* reason, SvError* error) {
  (void)reason;
  (void)error;
  SvExprList  conjuncts  = {0};
  const SvOp* op         = unfiltered(offer->op, &conjuncts, offer->arena);
  const bool  has_values = op->kind == SV_OP_JOIN && op->input->kind == SV_OP_VALUES;
  const SvOp* bgp        = has_values ? unfiltered(op->right, &conjuncts, offer->arena) : op;
  if (!bgp->triples.count || (has_values && reads_unbound(op->right, offer->arena))) {
    return NULL;
  }
  Matcher* self       = SV_NEW(offer->arena, Matcher);
  self->rows          = (SvRows){next_match, explain};
  self->graph         = ((const MemorySource*)source)->graph;
  self->dictionary    = sv_graph_dictionary(self->graph);
  self->offer         = *offer;
  self->pattern_count = bgp->triples.count;
  self->values        = has_values ? op->input : NULL;
  self->scratch       = sv_arena_child(offer->arena);
  compile(self, bgp, conjuncts);
  return &self->rows;
}

SvSource* sv_memory_source_new(const SvGraph* graph, SvArena* arena) {
  MemorySource* self = SV_NEW(arena, MemorySource);
  self->source =
      (SvSource){.take = take, .name = "Memory", .batch_size = BATCH_SIZE, .is_local = true};
  self->graph = graph;
  return &self->source;
}
