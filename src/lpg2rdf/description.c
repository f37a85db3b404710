#include "lpg2rdf/description.h"

#include "rdf/iri.h"
#include "rdf/reader.h"
#include "rdf/vocabulary.h"
#include "util/input.h"
#include "util/unicode.h"

enum { LARGEST_FILE = 16 << 20 };

static bool describes(const void* resource, const void* term) {
  return sv_term_equals(((const SvResource*)resource)->term, term);
}

SvResource* sv_description_find(const SvDescription* description, const SvTerm* term) {
  return sv_table_find(&description->by_term, sv_term_hash(term), describes, term);
}

const SvEntry* sv_resource_entry(const SvResource* resource, SvField field) {
  for (size_t i = 0; i < resource->entries.count; ++i) {
    if (resource->entries.items[i].field == field) {
      return &resource->entries.items[i];
    }
  }
  return NULL;
}

static SvResource* find_or_add(SvDescription* description, const SvTerm* term) {
  SvResource* resource = sv_description_find(description, term);
  if (!resource) {
    resource       = SV_NEW(description->arena, SvResource);
    resource->term = sv_term_keep(term, description->arena);
    sv_table_add(&description->by_term, sv_term_hash(term), resource);
    SV_APPEND(description->arena, &description->resources, resource);
  }
  return resource;
}

static bool add_entry(SvDescription* description, const SvTerm* subject, SvEntry entry,
                      SvError* error) {
  SvResource*    resource = find_or_add(description, subject);
  const bool     repeats  = entry.field == SV_FIELD_TYPE || entry.field == SV_FIELD_ONLY_ON;
  const SvEntry* earlier  = repeats ? NULL : sv_resource_entry(resource, entry.field);
  if (earlier) {
    return sv_term_equals(earlier->value, entry.value) ||
           sv_description_fail(description, &entry, error,
                               "%s takes one value, and has another on line %zu",
                               sv_field_name(entry.field), earlier->line);
  }
  entry.value = sv_term_keep(entry.value, description->arena);
  SV_APPEND(description->arena, &resource->entries, entry);
  resource->fields |= entry.field == SV_FIELD_TYPE ? 0 : SV_FIELD_BIT(entry.field);
  return true;
}

bool sv_description_locate(const SvDescription* description, const SvEntry* entry, SvError* error) {
  SvText rest = description->source;
  for (size_t line = 1; line < entry->line && rest.length; ++line) {
    const size_t end = sv_text_find(rest, SV_TEXT("\n"));
    rest             = sv_text_from(rest, end == SV_NOT_FOUND ? rest.length : end + 1);
  }
  const size_t offset = sv_utf8_offset(rest, entry->column ? entry->column - 1 : 0);
  sv_error_locate(error, description->file, rest, entry->line ? entry->line : 1, offset);
  return false;
}

static bool on_statement(void* context, const SvQuad* statement, SvError* error) {
  SvDescription*  description = context;
  const SvTriple* triple      = &statement->triple;
  SvEntry entry = {.value = triple->object, .line = statement->line, .column = statement->column};
  if (!sv_field_find(triple->predicate->text, &entry.field, error) ||
      (entry.field == SV_FIELD_TYPE && entry.value->kind == SV_TERM_IRI &&
       !sv_config_class_find(entry.value->text, &entry.type, error))) {
    return sv_description_locate(description, &entry, error);
  }
  const bool is_foreign =
      entry.field == SV_FIELD_NONE || (entry.field == SV_FIELD_TYPE && !entry.type);
  return is_foreign || add_entry(description, triple->subject, entry, error);
}

static void on_prefix(void* context, SvPrefix prefix) {
  SvDescription* description = context;
  SV_APPEND(description->arena, &description->prefixes,
            (SvPrefix){sv_arena_copy(description->arena, prefix.name),
                       sv_arena_copy(description->arena, prefix.iri)});
}

SvDescription* sv_description_read(const char* path, SvArena* arena, SvError* error) {
  SvDescription* description = SV_NEW(arena, SvDescription);
  description->file          = sv_text(path);
  description->arena         = arena;
  sv_table_free_with(&description->by_term, arena);

  const SvReadOptions options = {.base         = sv_iri_from_path(path, arena),
                                 .on_statement = on_statement,
                                 .on_prefix    = on_prefix,
                                 .context      = description};
  const bool is_read = sv_read_text_file(path, LARGEST_FILE, arena, &description->source, error) &&
                       sv_rdf_read_text(description->source, description->file, &options, error);
  return is_read ? description : NULL;
}

bool sv_description_fail(const SvDescription* description, const SvEntry* entry, SvError* error,
                         const char* format, ...) {
  va_list args;
  va_start(args, format);
  const SvText message = sv_arena_vformat(description->arena, format, args);
  va_end(args);
  sv_error_set(error, SV_BAD_INPUT, "%.*s", SV_TEXT_ARGS(message));
  return sv_description_locate(description, entry, error);
}

bool sv_description_is_list(const SvDescription* description, const SvTerm* term) {
  const SvResource* cell = sv_description_find(description, term);
  return sv_term_equals(term, &sv_rdf_nil) || (cell && sv_resource_entry(cell, SV_FIELD_FIRST));
}

bool sv_description_list(const SvDescription* description, const SvEntry* entry, SvEntryList* items,
                         SvError* error) {
  const char* name   = sv_field_name(entry->field);
  size_t      length = 0;
  for (const SvEntry* link = entry; !sv_term_equals(link->value, &sv_rdf_nil); ++length) {
    if (!sv_description_is_list(description, link->value)) {
      return sv_description_fail(description, link, error, "%s needs a list, written ( ... )",
                                 name);
    }
    if (length == description->resources.count) {
      return sv_description_fail(description, entry, error, "the list of %s is cyclic", name);
    }
    const SvResource* cell  = sv_description_find(description, link->value);
    const SvEntry*    first = sv_resource_entry(cell, SV_FIELD_FIRST);
    SV_APPEND(description->arena, items, first);
    link = sv_resource_entry(cell, SV_FIELD_REST);
    if (!link) {
      return sv_description_fail(description, first, error, "the list of %s lacks an rdf:rest",
                                 name);
    }
  }
  return true;
}
