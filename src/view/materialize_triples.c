#include "view/materialize_triples.h"

#include "lpg2rdf/values.h"
#include "util/table.h"
#include "view/materialize_scan.h"

/// How far apart two facts can be that give the same triple. Each scope lies within the one before.
typedef enum {
  SCOPE_NODE,   ///< A node's labels and properties
  SCOPE_TARGET, ///< Its edges to one target
  SCOPE_EDGE,   ///< One edge that has a term of its own
  SCOPE_COUNT,
} ScopeKind;

enum {
  SLOT_COUNT  = SV_SLOT_SINGLETON + 1,
  FEW_TRIPLES = 16, ///< So many are compared one by one, which is faster than hashing them
};

/// The triples written in a scope.
typedef struct {
  SvTriple first[FEW_TRIPLES];
  size_t   count; ///< Of `first`
  SvTable  more;
  SvArena  arena; ///< Holds them and the terms that change with the scope
} Scope;

/// What a label, type or key is in the view.
typedef struct {
  const SvTerm*     term; ///< NULL if it is left out
  const SvNameRule* rule;
} Name;

/// A mapping, with each name that was met so far, so that its term is made once.
typedef struct {
  const SvNameMapping* mapping;
  SvTextMap*           met;
} Names;

struct SvExporter {
  const SvConfig* config;
  const SvModel*  model;
  SvGraphWriter*  writer;
  SvArena*        arena;
  SvError*        error; ///< Of the current call
  Names           labels, types, keys;
  ScopeKind*      rule_scopes;       ///< For each rule of the model
  bool            uses[SLOT_COUNT];  ///< Whether any rule has the slot
  const SvTerm*   slots[SLOT_COUNT]; ///< The terms of the current fact
  Scope           scopes[SCOPE_COUNT];
  SvArena         scratch; ///< For one item
  size_t          count;
};

// Scopes

static ScopeKind scope_of(SvSlot slot) {
  if (slot == SV_SLOT_EDGE || slot == SV_SLOT_SINGLETON) {
    return SCOPE_EDGE;
  }
  return slot == SV_SLOT_TARGET || slot == SV_SLOT_EDGE_TRIPLE ? SCOPE_TARGET : SCOPE_NODE;
}

static bool same_triple(const void* item, const void* key) {
  const SvTriple* a = item;
  const SvTriple* b = key;
  return sv_term_equals(a->object, b->object) && sv_term_equals(a->predicate, b->predicate) &&
         sv_term_equals(a->subject, b->subject);
}

/// A scope has few subjects, so they are not worth hashing.
static uint64_t hash_triple(const SvTriple* triple) {
  return sv_hash_mix(sv_term_hash(triple->predicate), sv_term_hash(triple->object));
}

static bool scope_has(const Scope* scope, const SvTriple* triple) {
  for (size_t i = 0; i < scope->count; ++i) {
    if (same_triple(&scope->first[i], triple)) {
      return true;
    }
  }
  return scope->more.count && sv_table_find(&scope->more, hash_triple(triple), same_triple, triple);
}

/// Remembers `triple`. Its subject and predicate must last as long as the scope.
static void scope_add(Scope* scope, SvTriple triple) {
  triple.object = sv_term_keep(triple.object, &scope->arena);
  if (scope->count < FEW_TRIPLES) {
    scope->first[scope->count++] = triple;
    return;
  }
  SvTriple* kept = SV_NEW(&scope->arena, SvTriple);
  *kept          = triple;
  sv_table_add(&scope->more, hash_triple(kept), kept);
}

/// Forgets the scope `kind` and those within it. Returns its arena.
static SvArena* begin_scope(SvExporter* exporter, ScopeKind kind) {
  for (Scope* scope = &exporter->scopes[kind]; scope < exporter->scopes + SCOPE_COUNT; ++scope) {
    scope->count = 0;
    sv_table_free(&scope->more);
    sv_arena_reset(&scope->arena);
  }
  return &exporter->scopes[kind].arena;
}

// Rules

static void apply_rule(SvExporter* exporter, const SvRule* rule, ScopeKind kind) {
  SvTriple triple;
  for (size_t i = 0; i < 3; ++i) {
    const SvSlot slot = rule->slots[i];
    triple.terms[i]   = slot == SV_SLOT_CONSTANT ? rule->constants[i] : exporter->slots[slot];
  }
  // An edge may repeat a label or a property of its source, if that is the target's IRI.
  const bool may_repeat_node = kind != SCOPE_NODE && rule->slots[0] == SV_SLOT_NODE;
  if (scope_has(&exporter->scopes[kind], &triple) ||
      (may_repeat_node && scope_has(&exporter->scopes[SCOPE_NODE], &triple))) {
    return;
  }
  scope_add(&exporter->scopes[kind], triple);
  exporter->count += sv_graph_writer_add(exporter->writer, &triple, NULL, exporter->error);
}

static void apply_rules(SvExporter* exporter, SvFact fact) {
  for (size_t i = 0; i < exporter->model->rule_count; ++i) {
    if (exporter->model->rules[i]->fact == fact) {
      apply_rule(exporter, exporter->model->rules[i], exporter->rule_scopes[i]);
    }
  }
}

// Facts. Each function here returns false if a value is not of the shape that the scan gives.

static const Name* look_up(SvExporter* exporter, const Names* names, SvText text) {
  const Name* known = sv_text_map_get(names->met, text);
  if (known) {
    return known;
  }
  Name*             name = SV_NEW(exporter->arena, Name);
  const SvNameRule* rule = sv_name_rule(names->mapping, text);
  if (rule) {
    SvTerm term  = *sv_name_rule_term(rule, text, exporter->arena);
    term.lasting = true;
    *name        = (Name){sv_term_new(exporter->arena, term), rule};
  }
  sv_text_map_put(names->met, text, name);
  return name;
}

static bool add_values(SvExporter* exporter, SvFact fact, const Name* name, const SvValue* value) {
  const SvValue values                   = sv_as_list(value);
  exporter->slots[SV_SLOT_PROPERTY_NAME] = name->term;
  for (size_t i = 0; i < values.count; ++i) {
    const SvValue* item = &values.items[i];
    if (item->type == SV_VALUE_LIST || item->type == SV_VALUE_MAP) {
      return false;
    }
    if (item->type != SV_VALUE_NULL) { // As it is if another transaction has just removed it
      exporter->slots[SV_SLOT_VALUE] = sv_value_to_term(item, name->rule->form, &exporter->scratch);
      apply_rules(exporter, fact);
    }
  }
  return true;
}

static bool is_pair(const SvValue* value) {
  return value->type == SV_VALUE_LIST && value->count == 2 &&
         value->items[0].type == SV_VALUE_STRING;
}

static bool is_in_view(const Name* key, SvValue owners) {
  bool is_covered = key->rule && !key->rule->only_on.count;
  for (size_t i = 0; key->rule && !is_covered && i < owners.count; ++i) {
    is_covered = sv_text_list_has(&key->rule->only_on, owners.items[i].text);
  }
  return is_covered;
}

/// `owners` lists the labels of the node, or the type of the edge.
static bool add_properties(SvExporter* exporter, SvFact fact, SvValue owners,
                           const SvValue* properties) {
  const bool is_map   = properties->type == SV_VALUE_MAP;
  bool       is_sound = is_map || properties->type == SV_VALUE_LIST;
  for (size_t i = 0; is_sound && i < properties->count; ++i) {
    const SvValue* item = &properties->items[i];
    if (!is_map && !is_pair(item)) {
      return false;
    }
    const Name* key =
        look_up(exporter, &exporter->keys, is_map ? properties->keys[i] : item->items[0].text);
    is_sound = !is_in_view(key, owners) ||
               add_values(exporter, fact, key, is_map ? item : &item->items[1]);
  }
  return is_sound;
}

static bool add_node(SvExporter* exporter, const SvValue* head, const SvValue* properties) {
  const SvTerm* node =
      head->count ? sv_reference_to_node(&exporter->config->nodes, head->items, &exporter->scratch)
                  : NULL;
  if (!node) {
    return false;
  }
  const SvValue labels            = sv_list_value(head->items + 1, head->count - 1);
  exporter->slots[SV_SLOT_NODE]   = sv_term_keep(node, begin_scope(exporter, SCOPE_NODE));
  exporter->slots[SV_SLOT_TARGET] = NULL;
  for (const SvValue* label = labels.items; label < labels.items + labels.count; ++label) {
    if (label->type != SV_VALUE_STRING) {
      return false;
    }
    exporter->slots[SV_SLOT_LABEL] = look_up(exporter, &exporter->labels, label->text)->term;
    if (exporter->slots[SV_SLOT_LABEL]) {
      apply_rules(exporter, SV_FACT_LABEL);
    }
  }
  return add_properties(exporter, SV_FACT_NODE_VALUE, labels, properties);
}

/// Sets the slots of an edge of the current node.
static void begin_edge(SvExporter* exporter, const SvTerm* label, const SvTerm* target,
                       int64_t id) {
  const SvTerm** slots = exporter->slots;
  if (!sv_term_equals(target, slots[SV_SLOT_TARGET])) {
    slots[SV_SLOT_TARGET]     = sv_term_keep(target, begin_scope(exporter, SCOPE_TARGET));
    slots[SV_SLOT_EDGE_LABEL] = NULL;
  }
  if (label != slots[SV_SLOT_EDGE_LABEL]) {
    slots[SV_SLOT_EDGE_LABEL] = label;
    slots[SV_SLOT_EDGE_TRIPLE] =
        sv_term_new(&exporter->scopes[SCOPE_TARGET].arena,
                    sv_triple_term(slots[SV_SLOT_NODE], label, slots[SV_SLOT_TARGET]));
  }
  if (exporter->uses[SV_SLOT_EDGE]) {
    slots[SV_SLOT_EDGE] =
        sv_edge_id_to_term(&exporter->config->nodes, id, begin_scope(exporter, SCOPE_EDGE));
  } else if (exporter->uses[SV_SLOT_SINGLETON]) {
    slots[SV_SLOT_SINGLETON] = sv_singleton_to_term(label, id, begin_scope(exporter, SCOPE_EDGE));
  }
}

static bool add_edge(SvExporter* exporter, SvText head, const SvValue* properties, int64_t id) {
  const char* nul = head.length ? memchr(head.data, '\0', head.length) : NULL;
  if (!nul || !exporter->slots[SV_SLOT_NODE]) {
    return false;
  }
  const SvValue type      = sv_string_value(sv_text_slice(head, 0, (size_t)(nul - head.data)));
  SvValue       reference = sv_string_value(sv_text_from(head, type.text.length + 1));
  int64_t       target_id = 0;
  if (sv_text_to_integer(reference.text, &target_id)) {
    reference = sv_integer_value(target_id);
  }
  const SvTerm* target =
      sv_reference_to_node(&exporter->config->nodes, &reference, &exporter->scratch);
  const SvTerm* label = look_up(exporter, &exporter->types, type.text)->term;
  if (!target || !label) {
    return target != NULL;
  }
  begin_edge(exporter, label, target, id);
  apply_rules(exporter, SV_FACT_EDGE);
  return add_properties(exporter, SV_FACT_EDGE_VALUE, sv_as_list(&type), properties);
}

static bool add_item(SvExporter* exporter, const SvValue* row, size_t index) {
  const SvValue* head       = &row[SV_SCAN_HEAD].items[index];
  const SvValue* properties = &row[SV_SCAN_PROPERTIES].items[index];
  if (head->type == SV_VALUE_LIST) {
    return add_node(exporter, head, properties);
  }
  const SvValue id =
      sv_exporter_needs_ids(exporter) ? row[SV_SCAN_ID].items[index] : sv_integer_value(0);
  return head->type == SV_VALUE_STRING && id.type == SV_VALUE_INTEGER &&
         add_edge(exporter, head->text, properties, id.integer);
}

bool sv_exporter_add(SvExporter* exporter, const SvValue* row, size_t index, SvError* error) {
  exporter->error = error;
  sv_arena_reset(&exporter->scratch);
  return add_item(exporter, row, index)
             ? !sv_failed(error)
             : SV_FAIL(error, SV_UNAVAILABLE, "Neo4j sent a node or an edge of an unknown shape");
}

static void release(void* object) {
  SvExporter* exporter = object;
  for (size_t i = 0; i < SCOPE_COUNT; ++i) {
    sv_table_free(&exporter->scopes[i].more);
    sv_arena_free(&exporter->scopes[i].arena);
  }
  sv_arena_free(&exporter->scratch);
}

SvExporter* sv_exporter_new(const SvConfig* config, const SvModel* model, SvGraphWriter* writer,
                            SvArena* arena) {
  SvExporter* exporter = SV_NEW(arena, SvExporter);
  *exporter            = (SvExporter){.config      = config,
                                      .model       = model,
                                      .writer      = writer,
                                      .arena       = arena,
                                      .labels      = {&config->labels, sv_text_map_new(arena)},
                                      .types       = {&config->edge_labels, sv_text_map_new(arena)},
                                      .keys        = {&config->property_names, sv_text_map_new(arena)},
                                      .rule_scopes = SV_NEW_ARRAY(arena, ScopeKind, model->rule_count),
                                      .slots       = {[SV_SLOT_LABEL_PREDICATE] = config->label_predicate}};
  for (size_t i = 0; i < model->rule_count; ++i) {
    for (size_t position = 0; position < 3; ++position) {
      const SvSlot slot    = model->rules[i]->slots[position];
      exporter->uses[slot] = true;
      if (scope_of(slot) > exporter->rule_scopes[i]) {
        exporter->rule_scopes[i] = scope_of(slot);
      }
    }
  }
  sv_arena_own(arena, release, exporter);
  return exporter;
}

bool sv_exporter_needs_ids(const SvExporter* exporter) {
  return exporter->uses[SV_SLOT_EDGE] || exporter->uses[SV_SLOT_SINGLETON];
}

size_t sv_exporter_count(const SvExporter* exporter) {
  return exporter->count;
}
