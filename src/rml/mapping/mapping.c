#include "rml/mapping/mapping.h"

#include "rdf/iri.h"
#include "rdf/writer.h"
#include "rml/mapping/logical_source.h"
#include "rml/mapping/term_map.h"
#include "util/input.h"

enum { LARGEST_DOCUMENT = 64 << 20 };

bool sv_rml_is_default_graph(const SvTerm* term) {
  return term->kind == SV_TERM_IRI && sv_text_ends_with(term->text, SV_TEXT("defaultGraph")) &&
         sv_rml_name_is(sv_rml_name(term->text), "defaultGraph");
}

static bool is_triples_map(SvRmlNode* node) {
  return sv_rml_next(node, "logicalSource", NULL) || sv_rml_next(node, "subjectMap", NULL) ||
         sv_rml_next(node, "predicateObjectMap", NULL) || sv_rml_has_type(node, "TriplesMap") ||
         sv_rml_has_type(node, "AssertedTriplesMap") ||
         sv_rml_has_type(node, "NonAssertedTriplesMap");
}

static SvText name_of(const SvRmlNodes* nodes, const SvRmlNode* node) {
  if (node->term->kind != SV_TERM_IRI) {
    return sv_arena_concat(nodes->arena, SV_TEXT("the triples map at "),
                           sv_rml_place_text(node->place, nodes->arena));
  }
  SvBuffer name = {0};
  sv_write_short_term(&name, node->term, SV_SYNTAX_STAR, &nodes->prefixes);
  return sv_buffer_finish(&name, nodes->arena);
}

static void read_classes(SvRmlNodes* nodes, SvRmlNode* subject_map, SvRmlTriplesMap* map) {
  SvRmlPredicateObjectMap classes = {0};
  SV_RML_EACH(edge, subject_map, "class") {
    if (edge->value->term->kind != SV_TERM_IRI) {
      sv_rml_refuse(nodes, edge, "needs an IRI");
    }
    SV_APPEND(nodes->arena, &classes.objects,
              sv_rml_constant_map(*edge->value->term, edge->place, nodes->arena));
  }
  if (classes.objects.count) {
    SV_APPEND(nodes->arena, &classes.predicates,
              sv_rml_constant_map(sv_iri(SV_TEXT(SV_RDF "type")), map->place, nodes->arena));
    SV_APPEND(nodes->arena, &map->predicate_objects, classes);
  }
}

static void read_predicate_objects(SvRmlNodes* nodes, const SvRmlEdge* edge, SvRmlTriplesMap* map) {
  SvRmlNode*              node      = sv_rml_resource(nodes, edge);
  SvRmlPredicateObjectMap pair      = {0};
  const SvRmlEdge*        misplaced = sv_rml_next(node, "quotedTriplesMap", NULL);
  if (misplaced) {
    sv_rml_refuse(nodes, misplaced, "belongs in a subject map or an object map");
  }
  sv_rml_read_term_maps(nodes, node, SV_ROLE_PREDICATE, &pair.predicates);
  sv_rml_read_term_maps(nodes, node, SV_ROLE_OBJECT, &pair.objects);
  sv_rml_read_term_maps(nodes, node, SV_ROLE_GRAPH, &pair.graphs);
  if (!pair.predicates.count || !pair.objects.count) {
    sv_rml_refuse(nodes, edge, pair.predicates.count ? "needs an object" : "needs a predicate");
  }
  SV_APPEND(nodes->arena, &map->predicate_objects, pair);
}

static bool read_triples_map(SvRmlNodes* nodes, SvRmlNode* node) {
  SvRmlTriplesMap* map    = node->map;
  const SvRmlEdge* source = sv_rml_one(nodes, node, "logicalSource");
  const SvRmlEdge* base   = sv_rml_one(nodes, node, "baseIRI");
  map->subject            = sv_rml_read_term_map(nodes, node, SV_ROLE_SUBJECT);
  map->is_asserted        = !sv_rml_has_type(node, "NonAssertedTriplesMap");
  if (!source || !map->subject) {
    return SV_RML_FAIL(nodes->error, map->place, "%s has no %s", map->name.data,
                       source ? "subject map" : "logical source");
  }
  if (!map->is_asserted && sv_rml_has_type(node, "AssertedTriplesMap")) {
    return SV_RML_FAIL(nodes->error, map->place, "%s is both asserted and non-asserted",
                       map->name.data);
  }
  if (base) {
    map->base = base->value->term->text;
    if (!sv_iri_is_valid(map->base)) {
      return sv_rml_refuse(nodes, base, "needs an absolute IRI");
    }
  }
  sv_rml_read_source(nodes, source, &map->source);

  SvRmlNode* subject_map = sv_rml_resource(nodes, sv_rml_next(node, "subjectMap", NULL));
  sv_rml_read_term_maps(nodes, subject_map, SV_ROLE_GRAPH, &map->graphs);
  read_classes(nodes, subject_map, map);
  SV_RML_EACH(edge, node, "predicateObjectMap") {
    read_predicate_objects(nodes, edge, map);
  }
  return !sv_failed(nodes->error);
}

SvRmlMapping* sv_rml_read(SvRmlDocument* documents, size_t count, SvWatch* watch, SvArena* arena,
                          SvError* error) {
  SvRmlNodes nodes = {.arena = arena, .error = error};
  if (!sv_rml_nodes_read(&nodes, documents, count)) {
    return NULL;
  }
  SvRmlMapping* mapping = SV_NEW(arena, SvRmlMapping);
  mapping->prefixes     = nodes.prefixes;

  // All triples maps exist before the first is read, since they refer to each other.
  for (size_t i = 0; i < nodes.subjects.count; ++i) {
    SvRmlNode* node = nodes.subjects.items[i];
    if (is_triples_map(node)) {
      node->map  = SV_NEW(arena, SvRmlTriplesMap);
      *node->map = (SvRmlTriplesMap){
          .number = mapping->maps.count, .name = name_of(&nodes, node), .place = node->place};
      SV_APPEND(arena, &mapping->maps, node->map);
    }
  }
  if (!mapping->maps.count) {
    sv_error_set(error, SV_BAD_INPUT, "the mapping has no triples map");
    sv_error_place(error, count == 1 ? documents[0].path : SV_TEXT(""), 0, 0);
    sv_error_hint(
        error,
        "RML's namespace is http://w3id.org/rml/, and R2RML's is http://www.w3.org/ns/r2rml#");
    return NULL;
  }
  for (size_t i = 0; i < nodes.subjects.count; ++i) {
    if (nodes.subjects.items[i]->map && !read_triples_map(&nodes, nodes.subjects.items[i])) {
      return NULL;
    }
  }
  sv_rml_warn_of_unread(&nodes, watch);
  return mapping;
}

/// Fails on the other files that users of Morph-KGC give it.
static bool check_kind(SvText path, SvError* error) {
  if (sv_rml_has_extension(path, "yml") || sv_rml_has_extension(path, "yaml") ||
      sv_rml_has_extension(path, "yarrrml")) {
    sv_error_set(error, SV_BAD_INPUT, "YARRRML is not supported");
    sv_error_hint(error, "translate the mapping to RML first, with yatter for example");
  } else if (sv_rml_has_extension(path, "ini")) {
    sv_error_set(error, SV_BAD_INPUT, "Morph-KGC's configuration files are not supported");
    sv_error_hint(error, "give the files of its `mappings` as arguments, and its `db_url` as --db");
  } else {
    return true;
  }
  sv_error_place(error, path, 0, 0);
  return false;
}

SvRmlMapping* sv_rml_read_files(const SvTextList* paths, SvWatch* watch, SvArena* arena,
                                SvError* error) {
  SvRmlDocument* documents = SV_NEW_ARRAY(arena, SvRmlDocument, paths->count);
  for (size_t i = 0; i < paths->count; ++i) {
    documents[i].path = sv_arena_copy(arena, paths->items[i]);
    if (!check_kind(documents[i].path, error) ||
        !sv_read_text_file(documents[i].path.data, LARGEST_DOCUMENT, arena, &documents[i].text,
                           error)) {
      return NULL;
    }
  }
  return sv_rml_read(documents, paths->count, watch, arena, error);
}
