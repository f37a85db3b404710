#include "lpg2rdf/config.h"

#include "lpg2rdf/description.h"
#include "lpg2rdf/mappings.h"

const SvConfig* sv_config_default(SvArena* arena) {
  static const SvTerm rdfs_label = SV_IRI_INIT(SV_RDFS "label");

  SvConfig* config        = SV_NEW(arena, SvConfig);
  config->label_predicate = &rdfs_label;
  SV_APPEND(arena, &config->labels, (SvNameRule){.kind = SV_NAME_LITERAL});
  SV_APPEND(arena, &config->edge_labels,
            (SvNameRule){.prefix = SV_TEXT("http://example.org/relationship/")});
  SV_APPEND(arena, &config->property_names,
            (SvNameRule){.prefix = SV_TEXT("http://example.org/property/")});
  return config;
}

static bool is_configuration(const SvResource* resource) {
  const SvConfigClass* wanted = sv_config_class_infer(SV_PART_CONFIGURATION, 0);
  for (size_t i = 0; i < resource->entries.count; ++i) {
    if (resource->entries.items[i].type == wanted) {
      return true;
    }
  }
  return resource->fields & wanted->needs;
}

/// Fails since no one configuration is meant. `names` are the IRIs of those that there are.
static void refuse_choice(const SvDescription* description, const char* iri, size_t count,
                          SvText names, SvError* error) {
  if (!count) {
    sv_error_set(error, SV_BAD_INPUT, "the file describes no lr:LPGtoRDFConfiguration");
    sv_error_hint(error, "lr: stands for <" SV_LPG2RDF ">; `starview init` writes a configuration");
  } else if (iri) {
    sv_error_set(error, SV_BAD_INPUT, "the file has no configuration <%s>", iri);
  } else {
    sv_error_set(error, SV_BAD_INPUT, "the file has %zu configurations", count);
  }
  if (names.length) {
    sv_error_hint(error, "choose with --lpg2rdfconfURI among%.*s", SV_TEXT_ARGS(names));
  }
  sv_error_place(error, description->file, 0, 0);
}

/// The configuration called `iri`, or the only one. Sets `count` to how many the file has.
static SvResource* choose(const SvDescription* description, const char* iri, size_t* count,
                          SvError* error) {
  SvResource* chosen = NULL;
  SvBuffer    names  = {0};
  for (size_t i = 0; i < description->resources.count; ++i) {
    SvResource* resource = description->resources.items[i];
    if (!is_configuration(resource)) {
      continue;
    }
    ++*count;
    const bool has_iri = resource->term->kind == SV_TERM_IRI;
    if (has_iri) {
      sv_buffer_format(&names, " %.*s", SV_TEXT_ARGS(resource->term->text));
    }
    if (!iri || (has_iri && sv_text_is(resource->term->text, iri))) {
      chosen = resource;
    }
  }
  if (!chosen || (!iri && *count > 1)) {
    refuse_choice(description, iri, *count, sv_buffer_text(&names), error);
    chosen = NULL;
  }
  sv_buffer_free(&names);
  return chosen;
}

/// A mapping that nothing refers to is usually one whose name is misspelt.
static void warn_of_unused(const SvDescription* description, SvWatch* watch) {
  const SvFields of_lists = SV_FIELD_BIT(SV_FIELD_FIRST) | SV_FIELD_BIT(SV_FIELD_REST);
  for (size_t i = 0; i < description->resources.count; ++i) {
    const SvResource* resource = description->resources.items[i];
    if (!resource->read_as && (resource->fields & ~of_lists)) {
      sv_watch_notice(watch, "%.*s:%zu: the configuration does not use this mapping",
                      SV_TEXT_ARGS(description->file), resource->entries.items[0].line);
    }
  }
}

const SvConfig* sv_config_read(const char* path, const char* iri, SvWatch* watch, SvArena* arena,
                               SvError* error) {
  size_t               count       = 0;
  const SvDescription* description = sv_description_read(path, arena, error);
  SvResource*          resource    = description ? choose(description, iri, &count, error) : NULL;
  SvConfig*            config      = SV_NEW(arena, SvConfig);
  if (!resource || !sv_mappings_read(description, resource, config, watch, error)) {
    return NULL;
  }
  if (count == 1) {
    warn_of_unused(description, watch);
  }
  config->prefixes = description->prefixes;
  return config;
}
