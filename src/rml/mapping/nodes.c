#include "rml/mapping/nodes.h"

#include "rdf/iri.h"
#include "rdf/reader.h"

typedef struct {
  SvRmlNodes*    nodes;
  SvRmlDocument* document;
  SvTable        by_term;
  SvTextMap*     statements; ///< Those seen so far, since a graph is a set
} Loader;

static bool node_has_term(const void* node, const void* term) {
  return sv_term_equals(((const SvRmlNode*)node)->term, term);
}

static SvRmlNode* node_for(Loader* loader, const SvTerm* term, SvRmlPlace place) {
  const uint64_t hash = sv_term_hash(term);
  SvRmlNode*     node = sv_table_find(&loader->by_term, hash, node_has_term, term);
  if (!node) {
    node        = SV_NEW(loader->nodes->arena, SvRmlNode);
    node->term  = sv_term_keep(term, loader->nodes->arena);
    node->place = place;
    sv_table_add(&loader->by_term, hash, node);
  }
  return node;
}

static bool is_new(Loader* loader, const SvRmlNode* subject, const SvRmlEdge* edge) {
  const SvText id = sv_arena_format(loader->nodes->arena, "%p %p %.*s", (const void*)subject,
                                    (const void*)edge->value, SV_TEXT_ARGS(edge->key));
  if (sv_text_map_get(loader->statements, id)) {
    return false;
  }
  sv_text_map_put(loader->statements, id, subject);
  return true;
}

static bool add_statement(void* context, const SvQuad* statement, SvError* error) {
  Loader*   loader = context;
  SvArena*  arena  = loader->nodes->arena;
  SvRmlEdge edge   = {
        .property = sv_rml_name(sv_arena_copy(arena, statement->triple.predicate->text)),
        .place    = {loader->document, statement->line, statement->column},
  };
  if (!sv_rml_property_key(edge.property, &edge.key, arena, error)) {
    sv_rml_locate(error, edge.place);
    return false;
  }
  if (!edge.key.length) {
    return true;
  }
  if (statement->triple.object->kind == SV_TERM_TRIPLE) {
    return SV_RML_FAIL(error, edge.place, "a quoted triple cannot be the value of %s%.*s",
                       SV_RML_NAME_ARGS(edge.property));
  }
  SvRmlNode* subject = node_for(loader, statement->triple.subject, edge.place);
  edge.value         = node_for(loader, statement->triple.object, edge.place);
  if (!subject->edges.count) {
    subject->place = edge.place;
    SV_APPEND(arena, &loader->nodes->subjects, subject);
  }
  if (is_new(loader, subject, &edge)) {
    SV_APPEND(arena, &subject->edges, edge);
  }
  return true;
}

static void add_prefix(void* context, SvPrefix prefix) {
  SvRmlNodes*           nodes      = ((Loader*)context)->nodes;
  const SvRmlVocabulary vocabulary = sv_rml_name(prefix.iri).vocabulary;
  if (vocabulary == SV_VOCABULARY_RML || vocabulary == SV_VOCABULARY_D2RQ) {
    return;
  }
  for (size_t i = 0; i < nodes->prefixes.count; ++i) {
    if (sv_text_equals(nodes->prefixes.items[i].name, prefix.name)) {
      return;
    }
  }
  prefix.name = sv_arena_copy(nodes->arena, prefix.name);
  prefix.iri  = sv_arena_copy(nodes->arena, prefix.iri);
  SV_APPEND(nodes->arena, &nodes->prefixes, prefix);
}

static void note_base(void* context, SvText iri) {
  Loader* loader = context;
  if (!loader->document->base.length) {
    loader->document->base = sv_arena_copy(loader->nodes->arena, iri);
  }
}

bool sv_rml_nodes_read(SvRmlNodes* nodes, SvRmlDocument* documents, size_t count) {
  Loader loader = {.nodes = nodes, .statements = sv_text_map_new(nodes->arena)};
  bool   ok     = true;
  for (size_t i = 0; ok && i < count; ++i) {
    loader.document = &documents[i];

    const SvReadOptions options = {
        .format = SV_READ_TURTLE,
        .base = sv_iri_from_path(sv_arena_copy(nodes->arena, documents[i].path).data, nodes->arena),
        .scope        = (unsigned)i,
        .on_statement = add_statement,
        .on_prefix    = add_prefix,
        .on_base      = note_base,
        .context      = &loader,
    };
    ok = sv_rdf_read_text(documents[i].text, documents[i].path, &options, nodes->error);
  }
  sv_table_free(&loader.by_term);
  sv_rml_hide_password(nodes->error);
  return ok;
}

SvRmlEdge* sv_rml_next(SvRmlNode* node, const char* key, SvRmlEdge* previous) {
  if (!node) {
    return NULL;
  }
  for (size_t i = previous ? (size_t)(previous - node->edges.items) + 1 : 0; i < node->edges.count;
       ++i) {
    SvRmlEdge* edge = &node->edges.items[i];
    if (sv_text_is(edge->key, key)) {
      edge->was_read = true;
      return edge;
    }
  }
  return NULL;
}

SvRmlEdge* sv_rml_one_of(SvRmlNodes* nodes, SvRmlNode* node, const char* const* keys) {
  SvRmlEdge* found = NULL;
  for (; *keys; ++keys) {
    SV_RML_EACH(edge, node, *keys) {
      if (!found) {
        found = edge;
      } else if (sv_text_equals(found->key, edge->key)) {
        sv_rml_refuse(nodes, edge, "may be given only once");
      } else {
        (void)SV_RML_FAIL(nodes->error, edge->place, "%s%.*s and %s%.*s exclude each other",
                          SV_RML_NAME_ARGS(found->property), SV_RML_NAME_ARGS(edge->property));
      }
    }
  }
  return found;
}

SvRmlEdge* sv_rml_one(SvRmlNodes* nodes, SvRmlNode* node, const char* key) {
  return sv_rml_one_of(nodes, node, (const char*[]){key, NULL});
}

SvText sv_rml_string(SvRmlNodes* nodes, const SvRmlEdge* edge) {
  if (edge && edge->value->term->kind != SV_TERM_LITERAL) {
    sv_rml_refuse(nodes, edge, "needs a string");
  }
  return edge ? edge->value->term->text : SV_TEXT("");
}

SvRmlNode* sv_rml_resource(SvRmlNodes* nodes, const SvRmlEdge* edge) {
  if (edge && edge->value->term->kind == SV_TERM_LITERAL) {
    sv_rml_refuse(nodes, edge, "needs a description in [ ], or the IRI of one");
  }
  return edge ? edge->value : NULL;
}

SvRmlName sv_rml_value_name(const SvRmlEdge* edge) {
  return sv_rml_name(edge->value->term->text);
}

bool sv_rml_has_type(SvRmlNode* node, const char* local) {
  SV_RML_EACH(type, node, "rdf:type") {
    if (sv_rml_name_is(sv_rml_value_name(type), local)) {
      return true;
    }
  }
  return false;
}

bool sv_rml_refuse(SvRmlNodes* nodes, const SvRmlEdge* edge, const char* complaint) {
  return SV_RML_FAIL(nodes->error, edge->place, "%s%.*s %s", SV_RML_NAME_ARGS(edge->property),
                     complaint);
}

bool sv_rml_refuse_value(SvRmlNodes* nodes, const SvRmlEdge* edge) {
  const SvRmlName value = sv_rml_value_name(edge);
  return SV_RML_FAIL(nodes->error, edge->place, "%s%.*s %s%.*s is not supported",
                     SV_RML_NAME_ARGS(edge->property), SV_RML_NAME_ARGS(value));
}

static bool is_in_use(const SvRmlNode* node) {
  for (size_t i = 0; i < node->edges.count; ++i) {
    const SvRmlEdge* edge = &node->edges.items[i];
    if (edge->was_read && edge->property.vocabulary != SV_VOCABULARY_RDF) {
      return true;
    }
  }
  return false;
}

void sv_rml_warn_of_unread(const SvRmlNodes* nodes, SvWatch* watch) {
  for (size_t i = 0; i < nodes->subjects.count; ++i) {
    const SvRmlNode* node  = nodes->subjects.items[i];
    const size_t     count = is_in_use(node) ? node->edges.count : 0;
    for (size_t e = 0; e < count; ++e) {
      const SvRmlEdge*      edge       = &node->edges.items[e];
      const SvRmlVocabulary vocabulary = edge->property.vocabulary;
      if (!edge->was_read &&
          (vocabulary == SV_VOCABULARY_RML || vocabulary == SV_VOCABULARY_CSVW)) {
        sv_watch_notice(watch, "%s: %s%.*s has no effect here",
                        sv_rml_place_text(edge->place, nodes->arena).data,
                        SV_RML_NAME_ARGS(edge->property));
      }
    }
  }
}
