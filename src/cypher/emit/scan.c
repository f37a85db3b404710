#include "cypher/emit/scan.h"

#include "cypher/emit/names.h"
#include "cypher/emit/nodes.h"
#include "cypher/emit/properties.h"
#include "cypher/emit/terms.h"
#include "cypher/emit/values.h"
#include "cypher/text/block.h"

static const char* const column_names[SV_FACTS_COLUMNS] = {
    "atom", "subject", "subject_labels", "object", "edge", "edge_type", "name", "content"};

typedef struct {
  SvEmitter*      e;
  const SvAtom*   atom;
  const SvOp*     values;
  SvBlock         block;
  const SvCypher* columns[SV_FACTS_COLUMNS];
} Branch;

/// Puts the terms that may stand at `slot` into `terms`. Fails if any may.
static bool given_at(const Branch* b, SvSlot slot, SvTermList* terms) {
  const SvTerm* term   = b->atom->at[slot];
  const SvOp*   values = b->values && !b->values->pending ? b->values : NULL;
  *terms               = sv_is_constant(term) ? sv_only_term(term, b->e->arena) : (SvTermList){0};
  for (size_t i = 0; values && sv_is_variable(term) && i < values->variables.count; ++i) {
    if (values->variables.items[i] == term->variable) {
      for (size_t row = 0; row < values->row_count; ++row) {
        SV_APPEND(b->e->arena, terms, values->cells[row * values->variables.count + i]);
      }
      return true;
    }
  }
  return terms->count > 0;
}

/// Lets the node at `slot` be only one that is given, be it by itself or in a quoted triple.
static void restrict_node(Branch* b, SvSlot slot, const SvCypher* node) {
  SvTermList terms  = {0};
  SvTermList quoted = {0};
  bool       given  = given_at(b, slot, &terms);
  if (!given && given_at(b, SV_SLOT_EDGE_TRIPLE, &quoted)) {
    given = true;
    for (size_t i = 0; i < quoted.count; ++i) {
      if (quoted.items[i]->kind == SV_TERM_TRIPLE) {
        SV_APPEND(b->e->arena, &terms, quoted.items[i]->triple.terms[slot == SV_SLOT_NODE ? 0 : 2]);
      }
    }
  }
  sv_block_filter(&b->block, given ? sv_node_among(b->e, sv_node(node), terms) : sv_cypher_true);
}

static void restrict_edge(Branch* b, SvSlot slot, const SvCypher* edge) {
  SvTermList  terms = {0};
  SvValueList ids   = {0};
  if (!given_at(b, slot, &terms)) {
    return;
  }
  for (size_t i = 0; i < terms.count; ++i) {
    int64_t id = 0;
    SvTerm  label;
    if (slot == SV_SLOT_EDGE ? sv_term_to_edge_id(&b->e->config->nodes, terms.items[i], &id)
                             : sv_term_to_singleton(terms.items[i], &label, &id)) {
      SV_APPEND(b->e->arena, &ids, sv_integer_value(id));
    }
  }
  sv_block_filter(&b->block, sv_one_of(b->e, SV_CYPHER(b->e->arena, "id(%0)", edge), ids));
}

static const SvCypher* match_edge(Branch* b, const SvCypher* node) {
  SvArena*        arena  = b->e->arena;
  const SvCypher* edge   = sv_block_declare(&b->block, SV_TEXT("r"));
  const SvCypher* target = sv_block_declare(&b->block, SV_TEXT("target"));
  const SvCypher* typed  = sv_with_names(arena, edge, b->atom->names, "|");
  sv_block_add_filterable(&b->block,
                          SV_CYPHER(arena, "MATCH (%0)-[%1]->(%2)", node, typed, target));
  restrict_node(b, SV_SLOT_TARGET, target);
  restrict_edge(b, SV_SLOT_EDGE, edge);
  restrict_edge(b, SV_SLOT_SINGLETON, edge);
  b->columns[SV_FACTS_TARGET] = sv_node_reference(b->e, sv_node(target));
  b->columns[SV_FACTS_EDGE]   = SV_CYPHER(arena, "id(%0)", edge);
  b->columns[SV_FACTS_TYPE]   = SV_CYPHER(arena, "type(%0)", edge);
  return edge;
}

static bool asks_for_labels(const SvNameMapping* properties) {
  for (size_t i = 0; i < properties->count; ++i) {
    if (properties->items[i].only_on.count) {
      return true;
    }
  }
  return false;
}

static void match_value(Branch* b, const SvShape* owner) {
  SvEmitter*      e        = b->e;
  const SvAtom*   atom     = b->atom;
  const SvCypher* key      = sv_cypher_string(e->arena, atom->key);
  SvProperty      property = sv_property(e, owner->parts[0], atom->key);
  SvTermList      terms    = {0};
  if (atom->key.length) {
    const SvNameRule* rule = sv_name_rule(&e->config->property_names, atom->key);
    sv_block_filter(&b->block, sv_owner_is_covered(e, rule, owner));
  } else {
    key =
        sv_block_unwind(&b->block, SV_CYPHER(e->arena, "keys(%0)", owner->parts[0]), SV_TEXT("k"));
    property = sv_dynamic_property(e, owner->parts[0], key);
  }
  sv_block_filter(
      &b->block,
      given_at(b, SV_SLOT_VALUE, &terms)
          ? sv_property_seek(e, property, sv_values_of(e, terms, atom->family.example->form))
          : SV_TEST(e->arena, "%0 IS NOT NULL", property.indexed));
  b->columns[SV_FACTS_KEY]   = key;
  b->columns[SV_FACTS_VALUE] = property.stored;
}

static void write_branch(Branch* b) {
  SvEmitter*      e     = b->e;
  const SvAtom*   atom  = b->atom;
  const SvCypher* node  = sv_block_declare(&b->block, SV_TEXT("n"));
  SvShape         owner = {.kind = SV_SHAPE_NODE, .parts = {node}};
  if (sv_is_about_edge(atom)) {
    owner = (SvShape){.kind = SV_SHAPE_EDGE, .parts = {match_edge(b, node)}};
  } else {
    sv_block_add_filterable(&b->block, SV_CYPHER(e->arena, "MATCH (%0)", node));
    sv_block_filter(&b->block,
                    atom->names.count ? sv_has_label(e, node, atom->names) : sv_cypher_true);
    if (atom->rule->fact == SV_FACT_LABEL || asks_for_labels(&e->config->property_names)) {
      b->columns[SV_FACTS_LABELS] = SV_CYPHER(e->arena, "labels(%0)", node);
    }
  }
  restrict_node(b, SV_SLOT_NODE, node);
  if (sv_is_about_value(atom)) {
    match_value(b, &owner);
  }
  b->columns[SV_FACTS_NODE] = sv_node_reference(e, sv_node(node));
}

static SvFactScan scan_atoms(SvEmitter* e, SvAtomList atoms, const SvOp* values) {
  SvArena*     arena   = e->arena;
  SvFactScan   scan    = {.select = {.most_rows = UINT64_MAX, .likely_rows = SV_COLLECTED_ROWS}};
  SvCypherList clauses = {0};
  for (size_t i = 0; i < SV_FACTS_COLUMNS; ++i) {
    const SvCypher* name = sv_cypher_variable(arena, sv_text(column_names[i]));
    SV_APPEND(arena, &scan.select.columns, (SvColumn){name, name});
  }
  for (size_t i = 0; i < atoms.count; ++i) {
    Branch branch = {
        e, &atoms.items[i], values, {.arena = arena}, {sv_cypher_count(arena, scan.atoms.count)}};
    write_branch(&branch);
    if (branch.block.empty) {
      continue;
    }
    SvCypherList items = {0};
    for (size_t k = 0; k < SV_FACTS_COLUMNS; ++k) {
      const SvCypher* value = branch.columns[k] ? branch.columns[k] : sv_cypher_null;
      SV_APPEND(arena, &items, sv_cypher_as(arena, value, scan.select.columns.items[k].name));
    }
    sv_block_add(&branch.block, SV_CYPHER(arena, "RETURN %0", sv_cypher_join(arena, ", ", items)));
    if (scan.atoms.count) {
      SV_APPEND(arena, &clauses, sv_cypher_word(arena, "UNION ALL"));
    }
    SV_APPEND(arena, &clauses, sv_cypher_join(arena, "\n", branch.block.clauses));
    SV_APPEND(arena, &scan.atoms, atoms.items[i]);
  }
  SV_APPEND(arena, &scan.select.clauses,
            SV_CYPHER(arena, "CALL () %0", sv_cypher_braces(arena, clauses)));
  return scan;
}

SvFactScan sv_scan_facts(SvPlanner* planner, const SvTriple* pattern, const SvOp* values) {
  const SvAtomList atoms   = sv_atoms_of(planner, pattern);
  SvEmitter        emitter = sv_emitter(planner);
  const SvFactScan first   = scan_atoms(&emitter, atoms, values);
  return emitter.uncached.count ? scan_atoms(&emitter, atoms, values) : first;
}
