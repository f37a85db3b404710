// A match is estimated as Neo4j runs it: from one start, and then an atom at a time, always the one
// that leaves the fewest rows. Values and edges are taken to be spread evenly and independently.
#include "cypher/estimate/leaves.h"

#include "sparql/variables.h"

#include <math.h>
#include <stdlib.h>

// The usual graph, which stands in for a survey.
#define USUAL_NODES 1e6
#define USUAL_DEGREE 5.0      ///< Edges of one type for each node
#define USUAL_NAMES 4.0       ///< Keys of a node or an edge, or types of a node's edges
#define USUAL_LABEL 0.1       ///< The part of all nodes that have a given label
#define USUAL_VALUES 1e5      ///< Different values of a key
#define USUAL_VOCABULARY 20.0 ///< Labels, or edge types, or keys

/// No estimate is lower, since an outdated survey cannot say that there is nothing.
#define FEWEST 1e-3

/// Of a longer match, only so many atoms are tried as the start.
enum { MOST_STARTS = 12 };

/// The counts that concern one atom.
typedef struct {
  double sources;  ///< The nodes that its node, or the source of its edge, may be
  double targets;  ///< Likewise
  double owners;   ///< The nodes or edges that it is about
  double facts;    ///< Labels or values for each of those; 1 for a plain edge
  double distinct; ///< Different values
  bool   has_index;
  double unindexed; ///< The nodes that a seek must read all the same, since their labels lack that
                    ///< index
  double scanned;   ///< If not 0, the nodes that a start here reads, for lack of a label
} Size;

static double at_least(double least, double number) {
  return number > least ? number : least;
}

/// Whether the query or the configuration gives the node of `atom` a label, as an index needs.
static bool has_label(const SvPlanner* planner, const SvAtom* atom, SvAtomList atoms) {
  for (size_t i = 0; i < atoms.count; ++i) {
    if (atoms.items[i].rule->fact == SV_FACT_LABEL && atoms.items[i].names.count &&
        sv_term_equals(atoms.items[i].at[SV_SLOT_NODE], atom->at[SV_SLOT_NODE])) {
      return true;
    }
  }
  return sv_only_on(planner, atom).count > 0;
}

static Size usual_size(const SvPlanner* planner, const SvAtom* atom, SvAtomList atoms) {
  Size size = {USUAL_NODES, USUAL_NODES, USUAL_NODES, 1, USUAL_VALUES, .has_index = false};
  if (sv_is_about_edge(atom)) {
    size.owners *= USUAL_DEGREE * (atom->names.count ? 1 : USUAL_NAMES) * (atom->both_ways ? 2 : 1);
  } else if (atom->names.count) {
    size.owners *= USUAL_LABEL;
  } else {
    size.has_index = atom->key.length && has_label(planner, atom, atoms);
  }
  size.facts = sv_is_about_value(atom) && !atom->key.length ? USUAL_NAMES : 1;
  return size;
}

static bool edges_have_index(const SvSurvey* survey, const SvAtom* atom) {
  bool all = atom->key.length > 0;
  for (size_t i = 0; all && i < atom->found.types.count; ++i) {
    all = sv_has_index(survey, true, atom->found.types.items[i], atom->key);
  }
  return all;
}

/// How many of the nodes that `atom` is about no index finds by its key.
static double nodes_without_index(const SvSurvey* survey, const SvAtom* atom) {
  double count = 0;
  for (size_t i = 0; i < survey->groups.count; ++i) {
    const SvNodeGroup* group     = &survey->groups.items[i];
    bool               is_spared = !sv_groups_has(atom->found.sources, i);
    for (size_t k = 0; !is_spared && k < group->labels.count; ++k) {
      is_spared = sv_has_index(survey, false, group->labels.items[k], atom->key);
    }
    count += is_spared ? 0 : (double)group->count;
  }
  return count;
}

static Size size_of(const SvPlanner* planner, const SvAtom* atom, SvAtomList atoms) {
  const SvSurvey* survey = planner->facts.survey;
  if (!survey) {
    return usual_size(planner, atom, atoms);
  }
  if (atom->is_unlikely) {
    return (Size){1, 1, 1, 1, 1, .has_index = false};
  }
  const SvEdges* found = &atom->found;
  Size           size  = {.sources = (double)sv_groups_size(survey, found->sources),
                          .targets = (double)sv_groups_size(survey, found->targets),
                          .owners  = (double)found->count,
                          .facts   = 1};
  size.unindexed       = sv_is_about_edge(atom) ? 0 : nodes_without_index(survey, atom);
  size.has_index =
      sv_is_about_edge(atom) ? edges_have_index(survey, atom) : size.unindexed < size.sources;
  if (sv_is_about_value(atom)) {
    const bool        on_edges = sv_is_about_edge(atom);
    const SvKeySurvey values   = on_edges ? sv_edge_values(survey, found->types, atom->key)
                                          : sv_node_values(survey, found->sources, atom->key);
    const double      all = on_edges ? (double)sv_edge_count(survey, found->types) : size.sources;
    size.facts            = (double)values.owners / all * (values.traits & SV_TRAIT_LIST ? 2 : 1);
    size.distinct         = at_least(1, (double)values.distinct);
  }
  if (atom->rule->fact == SV_FACT_NODE_VALUE && !sv_known(&planner->facts) &&
      !has_label(planner, atom, atoms)) {
    size.has_index = false;
    size.scanned   = (double)sv_groups_size(survey, NULL);
  }
  return size;
}

static bool is_at(const SvAtom* atom, SvSlot slot, SvVariable variable) {
  return sv_is_variable(atom->at[slot]) && atom->at[slot]->variable == variable;
}

double sv_estimate_terms(const SvPlanner* planner, const SvAtom* atom, SvVariable variable) {
  if (is_at(atom, SV_SLOT_VALUE, variable)) {
    return size_of(planner, atom, (SvAtomList){0}).distinct;
  }
  const SvTerm* predicate = atom->pattern->predicate;
  const bool    is_name =
      is_at(atom, SV_SLOT_LABEL, variable) ||
      (sv_is_variable(predicate) && predicate->variable == variable && !sv_edge_term(atom));
  return is_name ? USUAL_VOCABULARY : INFINITY;
}

/// A walk through the atoms of a match.
typedef struct {
  const SvGiven* given;
  SvAtomList     atoms;
  const Size*    sizes;
  size_t*        order;  ///< The first `count` of these are taken
  bool*          starts; ///< For each of those, whether nothing leads to it
  size_t         count;
  SvEstimate     total;
} Walk;

static bool is_bound(const SvGiven* given, const SvTerm* term) {
  return sv_is_variable(term) && sv_variables_has(&given->bound, term->variable);
}

/// Whether the rows so far have `term`.
static bool is_reached(const Walk* walk, const SvTerm* term) {
  for (size_t i = 0; term && i < walk->count; ++i) {
    const SvAtom* atom = &walk->atoms.items[walk->order[i]];
    for (size_t slot = 0; slot < SV_SLOT_COUNT; ++slot) {
      if (atom->at[slot] && sv_term_equals(atom->at[slot], term)) {
        return true;
      }
    }
  }
  return is_bound(walk->given, term);
}

/// How many terms `term` is looked up by: 1 for a constant, and 0 if it may be any.
static double given_terms(const SvGiven* given, const SvTerm* term) {
  return sv_is_constant(term) ? 1 : sv_limit_on(given, term).terms;
}

/// The same, counting a term that the rows so far have as one.
static double lookups(const Walk* walk, const SvTerm* term) {
  return is_reached(walk, term) ? 1 : given_terms(walk->given, term);
}

/// Whether the rows so far have the very edge of `atom`, as they do for an annotation.
static bool has_edge(const Walk* walk, const SvAtom* atom) {
  for (size_t i = 0; atom->at[SV_SLOT_NODE] && i < walk->count; ++i) {
    const SvAtom* other = &walk->atoms.items[walk->order[i]];
    if (sv_term_equals(other->at[SV_SLOT_NODE], atom->at[SV_SLOT_NODE]) &&
        sv_term_equals(other->at[SV_SLOT_TARGET], atom->at[SV_SLOT_TARGET]) &&
        sv_term_equals(other->at[SV_SLOT_EDGE_LABEL], atom->at[SV_SLOT_EDGE_LABEL]) &&
        sv_is_about_edge(other)) {
      return true;
    }
  }
  return lookups(walk, sv_edge_term(atom)) > 0 || is_reached(walk, atom->at[SV_SLOT_EDGE_TRIPLE]);
}

/// The nodes or edges that are read for `atom`. Apart means that nothing leads to them.
static SvEstimate find_owners(const Walk* walk, const SvAtom* atom, const Size* size) {
  const double sources = lookups(walk, atom->at[SV_SLOT_NODE]);
  const double targets = lookups(walk, atom->at[SV_SLOT_TARGET]);
  if (sv_is_about_edge(atom) && has_edge(walk, atom)) {
    return (SvEstimate){1, 1, false};
  }
  const double from = sources > 0 ? fmin(sources / size->sources, 1) : 1;
  const double to   = targets > 0 ? fmin(targets / size->targets, 1) : 1;
  return (SvEstimate){size->owners * from * to, size->owners * fmin(from, to),
                      !(sources > 0 || targets > 0)};
}

/// What taking the atom at `index` next does for each row.
static SvEstimate step(const Walk* walk, size_t index) {
  const SvAtom* atom     = &walk->atoms.items[index];
  const Size*   size     = &walk->sizes[index];
  const SvTerm* value    = atom->at[SV_SLOT_VALUE];
  SvEstimate    estimate = find_owners(walk, atom, size);
  estimate.rows *= size->facts;
  estimate.cost = estimate.is_apart ? at_least(size->scanned, estimate.cost) : estimate.cost;
  if (value) {
    const SvLimit limit = sv_limit_on(walk->given, value);
    const double  terms = lookups(walk, value);
    estimate.rows *= terms > 0 ? fmin(terms / size->distinct, 1) : limit.share;
    if (estimate.is_apart && size->has_index && (limit.can_seek || sv_is_constant(value))) {
      estimate.cost = estimate.rows + size->unindexed;
    }
  }
  return (SvEstimate){at_least(FEWEST, estimate.rows), 1 + estimate.cost, estimate.is_apart};
}

static void take(Walk* walk, size_t place) {
  const size_t     index    = walk->order[place];
  const SvEstimate estimate = step(walk, index);
  const SvAtom*    atom     = &walk->atoms.items[index];
  // Neo4j joins two parts of one match on a value by hashing.
  const bool is_hashed =
      estimate.is_apart && walk->count && is_reached(walk, atom->at[SV_SLOT_VALUE]);
  walk->total.cost +=
      is_hashed ? walk->total.rows + estimate.cost : walk->total.rows * estimate.cost;
  walk->total.rows = at_least(FEWEST, walk->total.rows * estimate.rows);
  memmove(&walk->order[walk->count + 1], &walk->order[walk->count],
          (place - walk->count) * sizeof(size_t));
  walk->starts[walk->count]  = estimate.is_apart;
  walk->order[walk->count++] = index;
}

static bool is_better_step(SvEstimate a, SvEstimate b) {
  return a.is_apart == b.is_apart ? a.rows < b.rows : b.is_apart;
}

/// Walks through all atoms, from the one at `start`.
static void walk_from(Walk* walk, size_t start) {
  const SvAtom* first = &walk->atoms.items[start];
  bool          apart = true;
  for (size_t slot = 0; slot < SV_SLOT_COUNT; ++slot) {
    apart &= slot == SV_SLOT_VALUE || slot == SV_SLOT_LABEL || slot == SV_SLOT_EDGE_LABEL ||
             slot == SV_SLOT_PROPERTY_NAME || !is_bound(walk->given, first->at[slot]);
  }
  for (size_t i = 0; i < walk->atoms.count; ++i) {
    walk->order[i] = i;
  }
  walk->count = 0;
  walk->total = (SvEstimate){.rows = 1, .is_apart = apart};
  for (take(walk, start); walk->count < walk->atoms.count;) {
    size_t     best  = walk->count;
    SvEstimate least = step(walk, walk->order[best]);
    for (size_t place = best + 1; place < walk->atoms.count; ++place) {
      const SvEstimate other = step(walk, walk->order[place]);
      if (is_better_step(other, least)) {
        best  = place;
        least = other;
      }
    }
    take(walk, best);
  }
}

/// The atom from which the walk costs least.
static size_t best_start(Walk* walk) {
  const bool tries_all = walk->atoms.count <= MOST_STARTS;
  size_t     best      = 0;
  double     least     = INFINITY;
  for (size_t i = 0; i < walk->atoms.count; ++i) {
    walk->count            = 0;
    const SvEstimate first = step(walk, i);
    if (tries_all && first.cost < least) {
      walk_from(walk, i);
    }
    const double cost =
        tries_all && first.cost < least ? walk->total.cost : first.cost + first.rows;
    if (cost < least) {
      best  = i;
      least = cost;
    }
  }
  return best;
}

SvEstimate sv_estimate_match(SvEstimator* estimator, SvAtomList atoms, const SvGiven* given,
                             SvAtom* arranged) {
  SvArena scratch = {0};
  Size*   sizes   = SV_NEW_ARRAY(&scratch, Size, atoms.count);
  Walk    walk    = {given, atoms, sizes, .order = SV_NEW_ARRAY(&scratch, size_t, atoms.count),
                     .starts = SV_NEW_ARRAY(&scratch, bool, atoms.count)};
  for (size_t i = 0; i < atoms.count; ++i) {
    sizes[i] = size_of(estimator->planner, &atoms.items[i], atoms);
  }
  estimator->steps += atoms.count * atoms.count;
  walk_from(&walk, best_start(&walk));
  if (arranged) {
    SvAtom* copy = SV_NEW_ARRAY(&scratch, SvAtom, atoms.count);
    for (size_t i = 0; i < atoms.count; ++i) {
      copy[i]           = atoms.items[walk.order[i]];
      copy[i].is_start  = walk.starts[i];
      copy[i].has_index = sizes[walk.order[i]].has_index;
    }
    memcpy(arranged, copy, atoms.count * sizeof(SvAtom));
  }
  sv_arena_free(&scratch);
  return walk.total;
}

// Paths

/// How many nodes a closure reaches from one, if each has `degree` edges and `most` can be reached.
static double reach(const SvClosure* closure, double degree, double most) {
  if (closure->length == SV_PATH_ZERO_OR_ONE) {
    return 1 + degree;
  }
  // With one edge or so from each node they form chains or trees, and with more a giant component.
  return fmin(1 + most, 1 + degree + pow(degree, 2) + pow(degree, 6));
}

static SvEstimate search_from(const SvEstimator* estimator, const SvClosure* closure,
                              const SvGiven* given, size_t end) {
  const SvSurvey* survey  = estimator->planner->facts.survey;
  const SvEdges*  found   = &closure->found;
  double          ends[2] = {USUAL_NODES, USUAL_NODES};
  double          edges   = USUAL_NODES * USUAL_DEGREE;
  if (survey) {
    ends[0] = at_least(1, (double)sv_groups_size(survey, found->sources));
    ends[1] = at_least(1, (double)sv_groups_size(survey, found->targets));
    edges   = (double)found->count;
  }
  const SvTerm* from   = closure->ends[end];
  const SvTerm* to     = closure->ends[1 - end];
  const double  terms  = is_bound(given, from) ? 1 : given_terms(given, from);
  const double  wanted = is_bound(given, to) ? 1 : given_terms(given, to);
  const double  visited =
      (terms > 0 ? terms : ends[end]) * reach(closure, edges / ends[end], ends[1 - end]);
  // The emitter starts at a node of the rows if there is one. A path that may have no steps needs a
  // start that is known to be a node, or is a constant.
  const bool is_possible = is_bound(given, from) ||
                           (!is_bound(given, to) && (closure->is_nodal || sv_is_constant(from)));
  return (SvEstimate){
      at_least(FEWEST, visited * (wanted > 0 ? fmin(wanted / ends[1 - end], 1) : 1)),
      is_possible ? 1 + visited : SV_IMPOSSIBLE_COST, !is_bound(given, from)};
}

SvEstimate sv_estimate_closure(const SvEstimator* estimator, const SvClosure* closure,
                               const SvGiven* given, bool* backwards) {
  const SvEstimate from_subject = search_from(estimator, closure, given, 0);
  const SvEstimate from_object  = search_from(estimator, closure, given, 1);
  *backwards                    = from_object.cost < from_subject.cost;
  return *backwards ? from_object : from_subject;
}
