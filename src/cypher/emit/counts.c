#include "cypher/emit/counts.h"

#include "cypher/emit/nodes.h"
#include "cypher/emit/terms.h"
#include "cypher/plan/iri_key.h"
#include "neo4j/quote.h"
#include "sparql/variables.h"

/// Whether `term` is a variable that the match has once, and that nothing else reads or binds.
static bool is_idle(const SvMatch* m, const SvTerm* term) {
  return sv_is_variable(term) && sv_uses_of(m, term->variable) == 1 &&
         !sv_variables_has(&m->context.needed, term->variable) &&
         !sv_scope_find(m->context.outer, term->variable);
}

// Names

static SvSlot name_slot(const SvAtom* atom) {
  if (sv_is_about_value(atom)) {
    return SV_SLOT_PROPERTY_NAME;
  }
  return sv_is_about_edge(atom) ? SV_SLOT_EDGE_LABEL : SV_SLOT_LABEL;
}

/// Whether the match is about all facts of one kind, and only their names and their number matter.
static bool reads_only_names(const SvMatch* m) {
  const SvAtom* atom = m->atoms.items;
  const SvTerm* name = atom->at[name_slot(atom)];
  bool          only = m->atoms.count == 1 && !atom->both_ways && !sv_is_constant(name) &&
              (!name || sv_uses_of(m, name->variable) == 1);
  for (SvSlot slot = 0; only && slot < (SvSlot)SV_SLOT_COUNT; ++slot) {
    only = slot == name_slot(atom) || !atom->at[slot] || is_idle(m, atom->at[slot]);
  }
  // An ASK is answered by the first fact.
  return only &&
         (m->context.as_set ? m->context.needed.count > 0 : sv_may_weigh(m->block, &m->context));
}

/// The entries for one atom, each a list of a name's part and a count.
typedef struct {
  const SvMatch* m;
  const SvAtom*  atom;
  SvValueList    entries;
  bool           is_exact;
} Census;

static void add_entry(Census* census, SvNameFamily family, SvText name, uint64_t count) {
  SvArena*      arena = census->m->e->arena;
  const SvTerm* term  = sv_name_to_term(family.mapping, name, arena);
  if (!count || !term || !sv_family_has(family, sv_name_rule(family.mapping, name))) {
    return;
  }
  const bool is_literal = term->kind == SV_TERM_LITERAL;
  SvValue*   pair       = SV_NEW_ARRAY(arena, SvValue, 2);
  pair[0] = sv_string_value(is_literal ? term->text : sv_iri_to_key(term->text, arena));
  pair[1] = sv_integer_value((int64_t)count);
  census->is_exact &= !is_literal || term->datatype == SV_XSD_STRING;
  SV_APPEND(arena, &census->entries, sv_list_value(pair, 2));
}

/// `owner` has the labels of the nodes that have `keys`, or the type of the edges.
static void add_keys(Census* census, SvKeySurveyList keys, SvTextList owner) {
  for (size_t i = 0; i < keys.count; ++i) {
    const SvKeySurvey* key        = &keys.items[i];
    const SvNameRule*  rule       = sv_name_rule(census->atom->family.mapping, key->key);
    bool               is_in_view = rule && !rule->only_on.count;
    for (size_t k = 0; rule && k < owner.count; ++k) {
      is_in_view |= sv_text_list_has(&rule->only_on, owner.items[k]);
    }
    if (is_in_view) {
      census->is_exact &= census->m->context.as_set || !(key->traits & SV_TRAIT_REPEATS);
      add_entry(census, census->atom->family, key->key, key->values);
    }
  }
}

static void add_nodes(Census* census, const SvNodeGroup* group) {
  if (sv_is_about_value(census->atom)) {
    add_keys(census, group->keys, group->labels);
    return;
  }
  for (size_t i = 0; i < group->labels.count; ++i) {
    add_entry(census, census->atom->family, group->labels.items[i], group->count);
  }
}

static void add_edges(Census* census, const SvEdgeGroup* edges) {
  const SvEmitter*   e      = census->m->e;
  const SvNameFamily types  = sv_type_family(e->config);
  const size_t       before = census->entries.count;
  SvText             type   = edges->type;
  if (!sv_is_about_value(census->atom)) {
    add_entry(census, types, type, edges->count);
  } else if (sv_name_to_term(types.mapping, type, e->arena)) {
    add_keys(census, edges->keys, (SvTextList){.items = &type, .count = 1});
  }
  const bool may_merge =
      !sv_edge_term(census->atom) && (edges->has_parallels || sv_names_may_merge(types));
  census->is_exact &= census->m->context.as_set || !may_merge || census->entries.count == before;
}

static Census take_census(const SvMatch* m) {
  const SvSurvey* known  = m->e->known;
  const SvAtom*   atom   = m->atoms.items;
  Census          census = {m, atom, .is_exact = m->context.as_set || !sv_merges_names(atom)};
  for (size_t i = 0; !sv_is_about_edge(atom) && i < known->groups.count; ++i) {
    add_nodes(&census, &known->groups.items[i]);
  }
  for (size_t i = 0; sv_is_about_edge(atom) && i < known->types.count; ++i) {
    add_edges(&census, &known->types.items[i]);
  }
  return census;
}

bool sv_count_by_survey(SvMatch* m) {
  SvEmitter* e = m->e;
  if (!e->known || sv_block_has_rows(m->block) || !reads_only_names(m)) {
    return false;
  }
  const Census census = take_census(m);
  if (!census.is_exact) {
    return false;
  }
  const SvAtom*   atom = census.atom;
  const SvValue   list = sv_list_value(census.entries.items, census.entries.count);
  const SvCypher* entry =
      sv_block_unwind(m->block, sv_cypher_parameter(e->arena, list), SV_TEXT("surveyed"));
  SvShape name  = sv_shape_of(sv_slot_terms(e->planner, atom, name_slot(atom)));
  name.parts[0] = SV_CYPHER(e->arena, "%0[0]", entry);
  sv_block_filter(m->block, sv_unify(m, atom->at[name_slot(atom)], name));
  sv_block_filter(m->block, sv_unify_fixed_terms(m, atom));
  m->block->weight = m->context.as_set ? NULL : SV_CYPHER(e->arena, "%0[1]", entry);
  return true;
}

/// For each key of the detail's owner, that key, and the number of its values if it has a list.
static const SvCypher* sizes_of(SvMatch* m, const SvDetail* detail) {
  SvArena*        arena = m->e->arena;
  const SvCypher* owner = detail->owner.parts[0];
  if (sv_is_known_without(m, detail, SV_TRAIT_LIST)) {
    return SV_CYPHER(arena, "keys(%0)", owner);
  }
  // Reading them all at once saves a third of the time.
  const SvCypher* all   = sv_block_declare(m->block, SV_TEXT("stored"));
  const SvCypher* value = sv_dynamic_property(m->e, all, sv_cypher_word(arena, "key_name")).stored;
  sv_block_add(m->block, SV_CYPHER(arena, "WITH *, properties(%0) AS %1", owner, all));
  return SV_CYPHER(arena,
                   "[key_name IN keys(%0) |\n"
                   "    CASE WHEN %1 >= [] THEN [key_name, size(%2)] ELSE key_name END]",
                   all, value, sv_elements(m->e, value, !m->context.as_set));
}

void sv_merge_lookalikes(SvMatch* m) {
  if (m->distinct || !m->details.count || !reads_only_names(m)) {
    return;
  }
  SvArena*        arena      = m->e->arena;
  const SvDetail* detail     = m->details.items;
  const SvCypher* owner      = detail->owner.parts[0];
  SvProjection    projection = {0};
  const SvCypher* names =
      sv_cypher_form(arena, SV_BINDS_WHOLE, detail->node ? "labels(%0)" : "type(%0)", &owner, 1);
  sv_project(m->block, &projection, names, SV_TEXT("kind"));
  if (sv_is_about_value(detail->atom)) {
    sv_block_filter(m->block,
                    detail->node ? sv_cypher_true : SV_TEST(arena, "keys(%0) <> []", owner));
    sv_project(m->block, &projection, sizes_of(m, detail), SV_TEXT("sizes"));
  }
  if (!m->context.as_set) {
    m->block->weight =
        sv_project(m->block, &projection, sv_cypher_word(arena, "count(*)"), SV_TEXT("times"));
  }
  SV_APPEND(arena, &projection.items, SV_CYPHER(arena, "min(%0) AS %0", owner));
  SV_APPEND(arena, &projection.variables, owner);
  sv_block_with(m->block, &projection, false);
  if (!m->block->parent) {
    m->e->select.anchor = NULL;
  }
  SvScope kept = {0};
  for (size_t i = 0; i < m->scope.count; ++i) {
    if (sv_variables_has(&m->context.needed, m->scope.items[i].variable)) {
      SV_APPEND(arena, &kept, m->scope.items[i]);
    }
  }
  m->scope = kept;
}

// Edges

void sv_start_at_sources(SvMatch* m) {
  if (m->distinct && !sv_block_has_rows(m->block) && !sv_is_about_value(m->atoms.items) &&
      sv_is_about_edge(m->atoms.items) && reads_only_names(m)) {
    m->context.origin = sv_block_declare(m->block, SV_TEXT("n"));
    m->block->repeats = true;
    sv_block_add(m->block, SV_CYPHER(m->e->arena, "MATCH (%0)", m->context.origin));
  }
}

const SvAtom* sv_edge_to_count(const SvMatch* m, SvSlot* near) {
  // The first atom is where the search starts.
  for (size_t i = m->atoms.count; sv_may_weigh(m->block, &m->context) && i-- > 1;) {
    const SvAtom* atom = &m->atoms.items[i];
    if (!sv_is_plain_edge(atom) || atom->names.count != 1 ||
        !sv_cypher_is_name(atom->names.items[0]) || !(atom->is_single || atom->both_ways)) {
      continue;
    }
    const bool    from_source = is_idle(m, atom->at[SV_SLOT_TARGET]);
    const SvTerm* node        = atom->at[from_source ? SV_SLOT_NODE : SV_SLOT_TARGET];
    for (size_t k = 0;
         k < i && sv_is_variable(node) && (from_source || is_idle(m, atom->at[SV_SLOT_NODE]));
         ++k) {
      if (sv_term_equals(m->atoms.items[k].at[SV_SLOT_NODE], node) ||
          sv_term_equals(m->atoms.items[k].at[SV_SLOT_TARGET], node)) {
        *near = from_source ? SV_SLOT_NODE : SV_SLOT_TARGET;
        return atom;
      }
    }
  }
  return NULL;
}

static const SvCypher* degree(SvEmitter* e, SvBlock* block, const SvAtom* atom, const char* form,
                              const SvCypher* node) {
  SvArena*        arena   = e->arena;
  const SvCypher* nothing = sv_cypher_word(arena, "");
  const SvCypher* other   = atom->is_single ? nothing : sv_block_name(block, SV_TEXT("other"));
  const SvCypher* parts[] = {node, sv_with_names(arena, nothing, atom->names, "|"), other};
  const SvCypher* pattern = sv_cypher_form(arena, SV_BINDS_WHOLE, form, parts, SV_COUNT(parts));
  return atom->is_single
             ? SV_CYPHER(arena, "COUNT { %0 }", pattern)
             : SV_CYPHER(arena, "COUNT { MATCH %0 RETURN DISTINCT %1 }", pattern, other);
}

void sv_count_edges(SvEmitter* e, SvBlock* block, const SvAtom* atom, SvSlot near,
                    const SvCypher* node) {
  static const char out[] = "(%0)-[%1]->(%2)";
  static const char in[]  = "(%0)<-[%1]-(%2)";
  SvArena*          arena = e->arena;
  const SvCypher*   count = atom->both_ways
                                ? SV_SUM(arena, "%0 + %1", degree(e, block, atom, out, node),
                                         degree(e, block, atom, in, node))
                                : degree(e, block, atom, near == SV_SLOT_NODE ? out : in, node);
  SvCypherList      items = {0};
  block->weight           = sv_block_declare(block, SV_TEXT("times"));
  SV_APPEND(arena, &items, sv_cypher_as(arena, count, block->weight));
  sv_block_extend(block, items);
  sv_block_filter(block, SV_TEST(arena, "%0 > 0", block->weight));
}
