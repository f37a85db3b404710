#include "rdf2pg/unite.h"

#include "lpg2rdf/values.h"
#include "rdf/dictionary.h"
#include "rdf2pg/values.h"

/// How the values of one key compare with the stored ones.
typedef struct {
  SvValue united;
  bool    adds;    ///< The database lacks some
  bool    lacks;   ///< The database has others
  bool    clashes; ///< They cannot share a list
} Union;

/// Values are compared as the view shows them: `1` is not `1.0`, and NaN is NaN.
static const SvTerm* shown(const SvValue* value, SvArena* arena) {
  return sv_value_to_term(value, (SvValueForm){SV_FORM_NATURAL, {0}}, arena);
}

static Union unite_values(const SvValue* ours, const SvValue* stored, SvArena* scratch) {
  if (sv_value_is_scalar(ours) && sv_value_is_scalar(stored) &&
      sv_term_equals(shown(ours, scratch), shown(stored, scratch))) {
    return (Union){.united = *stored};
  }
  const SvValue new_items = sv_as_list(ours);
  const SvValue old_items = sv_as_list(stored);
  SvDictionary* known     = sv_dictionary_new(scratch);
  SvValueList   all       = {0};
  for (size_t i = 0; i < old_items.count; ++i) {
    if (!sv_value_is_scalar(&old_items.items[i])) {
      return (Union){.clashes = true};
    }
    sv_dictionary_add(known, shown(&old_items.items[i], scratch));
    SV_APPEND(scratch, &all, old_items.items[i]);
  }
  for (size_t i = 0; i < new_items.count; ++i) {
    const SvValue* item = &new_items.items[i];
    if (!sv_dictionary_find(known, shown(item, scratch))) {
      if (old_items.count && !sv_pg_can_share_list(item, old_items.items)) {
        return (Union){.clashes = true};
      }
      SV_APPEND(scratch, &all, *item);
    }
  }
  const bool adds = all.count > old_items.count;
  return (Union){.united = adds ? sv_list_value(all.items, all.count) : *stored,
                 .adds   = adds,
                 .lacks  = all.count > new_items.count};
}

static SvValue deep_copy(SvValue value, SvArena* arena) {
  if (value.type == SV_VALUE_LIST || value.type == SV_VALUE_MAP) {
    SvValue* items = SV_NEW_ARRAY(arena, SvValue, value.count);
    for (size_t i = 0; i < value.count; ++i) {
      items[i] = deep_copy(value.items[i], arena);
    }
    value.items = items;
    if (value.type == SV_VALUE_MAP) { // The texts of its keys are the graph's own
      value.keys = memcpy(SV_NEW_ARRAY(arena, SvText, value.count), value.keys,
                          value.count * sizeof(SvText));
    }
  } else if (value.type >= SV_VALUE_STRING) {
    value.text = sv_arena_copy(arena, value.text);
  }
  return value;
}

static const SvValue* find_property(const SvValue* map, SvText key) {
  for (size_t i = 0; i < map->count; ++i) {
    if (sv_text_equals(map->keys[i], key)) {
      return &map->items[i];
    }
  }
  return NULL;
}

static void lose_key(SvPg* graph, const SvPgElement* element, SvText key) {
  for (size_t i = sv_pg_label_count(element); i < element->facts.count; ++i) {
    if (sv_text_equals(element->facts.items[i].name->text, key)) {
      sv_pg_lose(graph, SV_LOSS_CLASHES_WITH_STORED, element, element->facts.items[i]);
    }
  }
}

void sv_pg_unite(SvPg* graph, SvPgElement* element, const SvValue* properties,
                 const SvValue* labels, SvArena* scratch) {
  // An edge stands for all stored ones with its type, ends and IRI, and so may come here more than
  // once.
  bool changes = element->state == SV_PG_CHANGED;
  for (size_t i = sv_pg_label_count(element); i-- > 0;) {
    changes |= !sv_value_has_string(labels, element->facts.items[i].name->text);
  }

  const SvValue ours    = sv_pg_properties(element, scratch);
  SvText*       keys    = SV_NEW_ARRAY(scratch, SvText, ours.count);
  SvValue*      items   = SV_NEW_ARRAY(scratch, SvValue, ours.count);
  SvValue       united  = {.type = SV_VALUE_MAP, .keys = keys, .items = items};
  bool          differs = false;
  for (size_t i = 0; i < ours.count; ++i) {
    const SvValue* stored = find_property(properties, ours.keys[i]);
    const Union    both   = stored ? unite_values(&ours.items[i], stored, scratch)
                                   : (Union){.united = ours.items[i], .adds = true};
    changes |= both.adds;
    differs |= both.lacks || both.clashes;
    if (both.clashes) {
      lose_key(graph, element, ours.keys[i]);
    } else {
      keys[united.count]    = ours.keys[i];
      items[united.count++] = both.united;
    }
  }

  element->state = changes ? SV_PG_CHANGED : SV_PG_STORED;
  if (differs || changes) {
    SvValue* kept   = SV_NEW(graph->arena, SvValue);
    *kept           = deep_copy(united, graph->arena);
    element->united = kept;
  }
}
