#include "sparql/eval/walk.h"

#include "sparql/eval/automaton.h"
#include "sparql/rewrite/rewrite.h"
#include "sparql/tree.h"
#include "sparql/tuples.h"
#include "sparql/variables.h"

/// The variables of the walk's own requests.
enum { FROM, TO, PREDICATE, VARIABLE_COUNT };

typedef struct Node Node;

/// A node in a state of the automaton.
typedef struct {
  Node*    node;
  uint32_t state;
} Place;

typedef struct Edge {
  const struct Edge* next;
  Place              to;
} Edge;

typedef enum { UNSEEN, WAITING, FETCHED } Progress;

typedef struct {
  const Edge* edges;
  uint32_t    search; ///< The last that came here
  Progress    progress;
} Visit;

struct Node {
  const SvTerm* term;
  bool          is_in_graph; ///< Known to be the subject or the object of a triple
  Visit         visits[];    ///< By state
};

typedef SV_LIST(Node*) NodeList;
typedef SV_LIST(Place) PlaceList;

/// The nodes whose moves out of one state are still to be fetched, oldest first.
typedef struct {
  NodeList nodes;
  size_t   fetched;
} Frontier;

struct SvWalk {
  SvDemand        demand; ///< For its requests
  SvVariableTable variables;
  const SvTerm*   terms[VARIABLE_COUNT];
  SvArena*        arena;
  SvAutomaton     automaton;
  bool            may_be_empty;
  SvTuples*       nodes; ///< Each has a Node as its value
  Frontier*       frontiers;
  bool            has_all; ///< Every link is fetched

  uint32_t  search;
  PlaceList queue;
  size_t    head;
  NodeList  reached;    ///< Matches that are not yet given, which need not wait in the queue
  PlaceList discovered; ///< Room for discover()
};

SvWalk* sv_walk_new(const SvDemand* demand, const SvPath* path, bool backwards) {
  static const char* const names[VARIABLE_COUNT] = {"from", "to", "link"};

  SvArena* arena = demand->arena;
  SvWalk*  walk  = SV_NEW(arena, SvWalk);
  for (size_t i = 0; i < VARIABLE_COUNT; ++i) {
    walk->terms[i] = sv_variable_new(&walk->variables, names[i], arena);
  }
  SvVariableList from = {0};
  SV_APPEND(arena, &from, FROM);
  walk->arena            = arena;
  walk->automaton        = sv_automaton_of(path, backwards, arena);
  walk->may_be_empty     = sv_path_may_be_empty(path);
  walk->nodes            = sv_tuples_new(from, SV_COPY_TERMS, arena);
  walk->frontiers        = SV_NEW_ARRAY(arena, Frontier, walk->automaton.count);
  walk->demand           = sv_demand_all(demand, (SvVariableList){0});
  walk->demand.variables = &walk->variables;
  walk->demand.as_set    = true;
  walk->demand.arena     = demand->run->explaining ? arena : sv_arena_child(demand->arena);
  return walk;
}

static Node* node_of(SvWalk* walk, const SvTerm* term) {
  SvTuple* tuple = sv_tuples_get(walk->nodes, &term);
  if (!tuple->value) {
    Node* node =
        sv_arena_allocate(walk->arena, 1, sizeof(Node) + walk->automaton.count * sizeof(Visit));
    node->term   = tuple->terms[0];
    tuple->value = node;
  }
  return tuple->value;
}

/// Puts `place`, and what it leads to without a move, on the frontier.
static void discover(SvWalk* walk, Place place) {
  SV_APPEND(walk->arena, &walk->discovered, place);
  while (walk->discovered.count) {
    const uint32_t at    = walk->discovered.items[--walk->discovered.count].state;
    const SvState* state = &walk->automaton.items[at];
    Visit*         visit = &place.node->visits[at];
    if (visit->progress != UNSEEN) {
      continue;
    }
    visit->progress = state->moves.count ? WAITING : FETCHED;
    if (state->moves.count) {
      SV_APPEND(walk->arena, &walk->frontiers[at].nodes, place.node);
    }
    for (size_t i = 0; i < state->skips.count; ++i) {
      SV_APPEND(walk->arena, &walk->discovered, (Place){place.node, state->skips.items[i]});
    }
  }
}

bool sv_walk_expect(SvWalk* walk, const SvTerm* term, SvError* error) {
  discover(walk, (Place){node_of(walk, term), SV_STATE_START});
  return sv_watch_tick(walk->demand.run->watch, error);
}

/// The solutions of `pattern` in which FROM is one of `nodes`, or all if that is NULL. They bind
/// FROM, and TO if `needs_target`, and are valid until the next request.
static SvRows* request(SvWalk* walk, const SvOp* pattern, const NodeList* nodes, bool needs_target,
                       SvError* error) {
  SvDemand demand = walk->demand;
  if (!demand.run->explaining) {
    sv_arena_reset(demand.arena);
  }
  sv_variables_add(&demand.needed, FROM, demand.arena);
  if (nodes) {
    SvTermList cells = {0};
    for (size_t i = 0; i < nodes->count; ++i) {
      SV_APPEND(demand.arena, &cells, nodes->items[i]->term);
    }
    SvOp* batch    = sv_values_op(demand.needed, cells, demand.arena);
    batch->pending = demand.run->explaining;
    demand.batch   = batch;
    pattern        = sv_join_op(batch, pattern, demand.arena);
  }
  if (needs_target) {
    sv_variables_add(&demand.needed, TO, demand.arena);
  }
  return sv_plan(&demand, pattern, error);
}

static const SvOp* pattern_of(SvWalk* walk, const SvPath* link, bool backwards) {
  const SvTerm* const* terms = walk->terms;
  return sv_link_op(terms[backwards ? TO : FROM], link, terms[PREDICATE],
                    terms[backwards ? FROM : TO], walk->arena);
}

static bool fetch_move(SvWalk* walk, uint32_t state, const SvMove* move, const NodeList* nodes,
                       SvError* error) {
  SvRows* rows = request(walk, pattern_of(walk, move->link, move->backwards), nodes, true, error);
  SvRow   row  = NULL;
  while (rows && !walk->demand.run->explaining &&
         (row = sv_pull(walk->demand.run->watch, rows, error))) {
    Node* from = node_of(walk, row[FROM]);
    Edge* edge = SV_NEW(walk->arena, Edge);
    *edge      = (Edge){from->visits[state].edges, {node_of(walk, row[TO]), move->to}};

    from->visits[state].edges = edge;
    from->is_in_graph = edge->to.node->is_in_graph = true;
    if (nodes) {
      discover(walk, edge->to);
    }
  }
  return !sv_failed(error);
}

static bool fetch_moves(SvWalk* walk, uint32_t state, const NodeList* nodes, SvError* error) {
  const SvState* from = &walk->automaton.items[state];
  for (size_t i = 0; i < from->moves.count && !sv_failed(error); ++i) {
    fetch_move(walk, state, &from->moves.items[i], nodes, error);
  }
  return !sv_failed(error);
}

/// Up to a batch of `nodes` from `*done` on, which moves past them.
static NodeList next_batch(const SvWalk* walk, const NodeList* nodes, size_t* done) {
  const size_t   left  = nodes->count - *done;
  const size_t   limit = walk->demand.source->batch_size;
  const NodeList batch = {.items = nodes->items + *done, .count = left < limit ? left : limit};
  *done += batch.count;
  return batch;
}

static bool fetch_frontier(SvWalk* walk, uint32_t state, SvError* error) {
  Frontier*      frontier = &walk->frontiers[state];
  const NodeList batch    = next_batch(walk, &frontier->nodes, &frontier->fetched);
  for (size_t i = 0; i < batch.count; ++i) {
    batch.items[i]->visits[state].progress = FETCHED;
  }
  return fetch_moves(walk, state, &batch, error);
}

/// Marks those of `nodes`, or of all terms, that are subjects in the graph, or objects.
static bool find_in_graph(SvWalk* walk, const NodeList* nodes, bool as_objects, SvError* error) {
  static const SvPath any_link = {.kind = SV_PATH_NEGATED};

  SvRows* rows = request(walk, pattern_of(walk, &any_link, as_objects), nodes, false, error);
  SvRow   row  = NULL;
  while (rows && (row = sv_pull(walk->demand.run->watch, rows, error))) {
    node_of(walk, row[FROM])->is_in_graph = true;
  }
  return !sv_failed(error);
}

bool sv_walk_keep_nodes(SvWalk* walk, SvTermList* starts, SvError* error) {
  // The first moves are needed anyway, and they settle it for most nodes.
  for (uint32_t state = 0; state < walk->automaton.count && !sv_failed(error); ++state) {
    if (walk->frontiers[state].nodes.count) {
      fetch_frontier(walk, state, error);
    }
  }
  for (int as_objects = 0; as_objects < 2 && !sv_failed(error); ++as_objects) {
    NodeList doubtful = {0};
    for (size_t i = 0; i < starts->count; ++i) {
      Node* node = node_of(walk, starts->items[i]);
      if (!node->is_in_graph) {
        SV_APPEND(walk->arena, &doubtful, node);
      }
    }
    if (doubtful.count) {
      find_in_graph(walk, &doubtful, as_objects, error);
    }
  }
  size_t kept = 0;
  for (size_t i = 0; i < starts->count; ++i) {
    starts->items[kept] = starts->items[i];
    kept += node_of(walk, starts->items[i])->is_in_graph;
  }
  starts->count = kept;
  return !sv_failed(error);
}

static bool fetch_every_move(SvWalk* walk, const NodeList* nodes, SvError* error) {
  for (uint32_t state = 0; state < walk->automaton.count && !sv_failed(error); ++state) {
    fetch_moves(walk, state, nodes, error);
  }
  return !sv_failed(error);
}

bool sv_walk_fetch_all(SvWalk* walk, SvTermList* starts, SvError* error) {
  walk->has_all = true;
  if (fetch_every_move(walk, NULL, error) && walk->may_be_empty &&
      find_in_graph(walk, NULL, false, error)) {
    find_in_graph(walk, NULL, true, error);
  }
  for (const SvTuple* node = sv_tuples_first(walk->nodes); node; node = node->next) {
    SV_APPEND(walk->arena, starts, node->terms[0]);
  }
  return !sv_failed(error);
}

bool sv_walk_explain(SvWalk* walk, bool by_frontier, SvError* error) {
  return fetch_every_move(walk, by_frontier ? &(NodeList){0} : NULL, error);
}

static void enqueue(SvWalk* walk, Place place) {
  Visit* visit = &place.node->visits[place.state];
  if (visit->search == walk->search) {
    return;
  }
  visit->search = walk->search;
  if (place.state == SV_STATE_ACCEPT) {
    SV_APPEND(walk->arena, &walk->reached, place.node);
  } else {
    SV_APPEND(walk->arena, &walk->queue, place);
  }
}

void sv_walk_start(SvWalk* walk, const SvTerm* term) {
  ++walk->search;
  walk->queue.count   = 0;
  walk->head          = 0;
  walk->reached.count = 0;
  enqueue(walk, (Place){node_of(walk, term), SV_STATE_START});
}

const SvTerm* sv_walk_next(SvWalk* walk, SvError* error) {
  while (!walk->reached.count && walk->head < walk->queue.count &&
         sv_watch_tick(walk->demand.run->watch, error)) {
    const Place    place = walk->queue.items[walk->head++];
    const SvState* state = &walk->automaton.items[place.state];
    const Visit*   visit = &place.node->visits[place.state];
    while (!walk->has_all && visit->progress == WAITING) {
      if (!fetch_frontier(walk, place.state, error)) {
        return NULL;
      }
    }
    for (size_t i = 0; i < state->skips.count; ++i) {
      enqueue(walk, (Place){place.node, state->skips.items[i]});
    }
    for (const Edge* edge = visit->edges; edge; edge = edge->next) {
      enqueue(walk, edge->to);
    }
  }
  return walk->reached.count ? walk->reached.items[--walk->reached.count]->term : NULL;
}
