#include "rdf2pg/naming.h"

#include "neo4j/quote.h"
#include "rdf/iri.h"
#include "util/ascii.h"
#include "util/unicode.h"

#include <stdlib.h>

/// The naming of one kind of names.
typedef struct {
  const SvNameMapping* earlier;
  const SvPrefixList*  prefixes;
  SvTextMap*           owners; ///< For each text that is taken, its name or one of the two below
  SvTextMap*           last_tried; ///< For each fragment, the last number that was put after it
  SvArena*             arena;
} Namer;

static const SvPgName ours     = {0}; ///< Owns what all nodes have
static const SvPgName recorded = {0}; ///< Owns what only the earlier configuration has

const SvNameMapping* sv_pg_mapping(const SvConfig* config, SvPgNameKind kind) {
  static const SvNameMapping none = {0};
  if (!config) {
    return &none;
  }
  const SvNameMapping* mappings[] = {[SV_PG_LABEL] = &config->labels,
                                     [SV_PG_TYPE]  = &config->edge_labels,
                                     [SV_PG_KEY]   = &config->property_names};
  return mappings[kind];
}

/// The offset of what follows the last `#` or `/`, or the last `:` if there is neither.
static size_t fragment_start(SvText iri) {
  const bool has_path = memchr(iri.data, '/', iri.length) || memchr(iri.data, '#', iri.length);
  size_t     start    = iri.length;
  while (start && !sv_is_among(iri.data[start - 1], has_path ? "#/" : ":")) {
    --start;
  }
  return start;
}

/// The text that a name gets if no other has it.
static SvText preferred(const SvTerm* term, SvArena* arena) {
  SvText text = term->text;
  if (term->kind == SV_TERM_IRI) {
    while (text.length && sv_is_among(text.data[text.length - 1], "#/:")) {
      --text.length;
    }
    text = sv_text_from(text, fragment_start(text));

    // The view writes the key `first name` as `first%20name`, and this takes it back.
    SvBuffer     decoded    = {0};
    const bool   is_escaped = sv_iri_add_unescaped(&decoded, text);
    const SvText plain      = sv_buffer_finish(&decoded, arena);
    text                    = is_escaped && sv_cypher_is_name(plain) ? plain : text;
  }
  return sv_text_slice(text, 0, sv_utf8_offset(text, SV_PG_MAX_NAME_LENGTH));
}

static void keep_form(const Namer* namer, SvPgName* name) {
  name->form          = sv_name_rule(namer->earlier, name->text)->form;
  name->form_is_given = true;
}

/// A literal is a name as it stands, so it means whatever an earlier load has called so.
static bool claim(Namer* namer, SvPgName* name, SvText text) {
  const SvPgName* owner = sv_text_map_get(namer->owners, text);
  if (owner && (owner != &recorded || name->term->kind != SV_TERM_LITERAL)) {
    return false;
  }
  name->text = text;
  sv_text_map_put(namer->owners, text, name);
  if (owner) {
    keep_form(namer, name);
  }
  return true;
}

static void claim_earlier(Namer* namer, SvPgName* name) {
  const SvTextList texts = sv_term_to_names(namer->earlier, name->term, namer->arena);
  if (texts.count && claim(namer, name, texts.items[0])) {
    keep_form(namer, name);
  }
}

/// A literal also means whatever this load calls so.
static void claim_preferred(Namer* namer, SvPgName* name) {
  const SvText text = preferred(name->term, namer->arena);
  if (!claim(namer, name, text) && name->term->kind == SV_TERM_LITERAL) {
    const SvPgName* owner = sv_text_map_get(namer->owners, text);
    if (owner != &ours) {
      name->text   = text;
      name->merged = owner->merged;
    }
  }
}

static void claim_qualified(Namer* namer, SvPgName* name) {
  const SvText iri      = name->term->text;
  const SvText fragment = preferred(name->term, namer->arena);
  const SvText space    = sv_text_slice(iri, 0, fragment_start(iri));
  for (size_t i = 0; i < namer->prefixes->count; ++i) {
    const SvPrefix* prefix = &namer->prefixes->items[i];
    if (prefix->name.length && sv_text_equals(prefix->iri, space) &&
        claim(
            namer, name,
            sv_arena_format(namer->arena, "%s_%.*s", prefix->name.data, SV_TEXT_ARGS(fragment)))) {
      return;
    }
  }
  const size_t* last   = sv_text_map_get(namer->last_tried, fragment);
  size_t*       number = SV_NEW(namer->arena, size_t);
  *number              = last ? *last + 1 : 2;
  while (!claim(namer, name,
                sv_arena_format(namer->arena, "%.*s_%zu", SV_TEXT_ARGS(fragment), *number))) {
    ++*number;
  }
  sv_text_map_put(namer->last_tried, fragment, number);
}

/// An order that does not depend on the order of the input.
static int compare_claims(const void* first, const void* second) {
  const SvPgName* a = *(SvPgName* const*)first;
  const SvPgName* b = *(SvPgName* const*)second;
  if (a->term->kind != b->term->kind) {
    return a->term->kind - b->term->kind;
  }
  if (a->uses != b->uses) {
    return a->uses > b->uses ? -1 : 1;
  }
  return sv_text_compare(a->term->text, b->term->text);
}

static void name_kind(SvPg* graph, SvPgNameKind kind, const SvNameMapping* earlier) {
  static const char* const our_own[] = {[SV_PG_LABEL] = SV_PG_RESOURCE, [SV_PG_KEY] = SV_PG_IRI};

  SvPgNameList* names = &graph->names[kind];
  Namer         namer = {earlier, &graph->input->prefixes, sv_text_map_new(graph->arena),
                         sv_text_map_new(graph->arena), graph->arena};
  sv_text_map_put(namer.owners, sv_text(our_own[kind]), &ours);
  if (names->count) {
    qsort(names->items, names->count, sizeof(SvPgName*), compare_claims);
  }

  for (size_t i = 0; i < names->count; ++i) {
    names->items[i]->number = i;
    claim_earlier(&namer, names->items[i]);
  }
  for (size_t i = 0; i < earlier->count; ++i) {
    if (earlier->items[i].kind == SV_NAME_FIXED &&
        !sv_text_map_get(namer.owners, earlier->items[i].name)) {
      sv_text_map_put(namer.owners, earlier->items[i].name, &recorded);
    }
  }
  // All fragments are given out first, so that no made-up name takes one.
  void (*const rounds[])(Namer*, SvPgName*) = {claim_preferred, claim_qualified};
  for (size_t round = 0; round < SV_COUNT(rounds); ++round) {
    for (size_t i = 0; i < names->count; ++i) {
      if (!names->items[i]->text.length) {
        rounds[round](&namer, names->items[i]);
      }
    }
  }
}

void sv_pg_name_all(SvPg* graph, const SvConfig* earlier) {
  for (SvPgNameKind kind = 0; kind < SV_PG_NAME_KINDS; ++kind) {
    name_kind(graph, kind, sv_pg_mapping(earlier, kind));
  }
}
