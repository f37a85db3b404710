#include "server/overview.h"

#include "rdf/writer.h"
#include "util/json.h"

SvOverviewEntry* sv_overview_find(const SvOverviewEntries* entries, const SvTerm* term) {
  for (size_t i = 0; i < entries->count; ++i) {
    if (sv_term_equals(entries->items[i]->term, term)) {
      return entries->items[i];
    }
  }
  return NULL;
}

SvOverviewEntry* sv_overview_enter(SvOverview* overview, SvOverviewEntries* entries,
                                   const SvTerm* term) {
  SvOverviewEntry* entry = sv_overview_find(entries, term);
  if (!entry && entries->count < SV_OVERVIEW_LIMIT) {
    entry  = SV_NEW(overview->arena, SvOverviewEntry);
    *entry = (SvOverviewEntry){sv_term_keep(term, overview->arena), .index = entries->count};
    SV_APPEND(overview->arena, entries, entry);
  }
  overview->is_partial |= !entry;
  return entry;
}

void sv_overview_add_property(SvOverview* overview, SvOverviewEntry* entry,
                              const SvTerm* property) {
  if (!entry || entry->properties.count == SV_OVERVIEW_LIMIT) {
    return;
  }
  for (size_t i = 0; i < entry->properties.count; ++i) {
    if (sv_term_equals(entry->properties.items[i], property)) {
      return;
    }
  }
  SV_APPEND(overview->arena, &entry->properties, sv_term_keep(property, overview->arena));
}

void sv_overview_add_link(SvOverview* overview, SvOverviewEntry* type, SvOverviewLink link) {
  if (!type || type->links.count == SV_OVERVIEW_LIMIT) {
    return;
  }
  for (size_t i = 0; i < type->links.count; ++i) {
    if (type->links.items[i].from == link.from && type->links.items[i].to == link.to) {
      return;
    }
  }
  SV_APPEND(overview->arena, &type->links, link);
}

static void add_term(SvBuffer* out, const char* before, const SvTerm* term) {
  SvBuffer text = {0};
  sv_write_term(&text, term, SV_SYNTAX_STAR);
  sv_buffer_add_string(out, before);
  sv_json_add_string(out, sv_buffer_text(&text));
  sv_buffer_free(&text);
}

static long index_of(const SvOverviewEntry* label) {
  return label ? (long)label->index : -1;
}

static void add_entry(SvBuffer* out, const SvOverviewEntry* entry) {
  add_term(out, "{\"term\":", entry->term);
  sv_buffer_format(out, ",\"count\":%lld,\"properties\":[", (long long)entry->count);
  for (size_t i = 0; i < entry->properties.count; ++i) {
    add_term(out, i ? "," : "", entry->properties.items[i]);
  }
  sv_buffer_add_string(out, "],\"links\":[");
  for (size_t i = 0; i < entry->links.count; ++i) {
    const SvOverviewLink link = entry->links.items[i];
    sv_buffer_format(out, "%s[%ld,%ld]", i ? "," : "", index_of(link.from), index_of(link.to));
  }
  sv_buffer_add_string(out, "]}");
}

static void add_entries(SvBuffer* out, const char* key, const SvOverviewEntries* entries) {
  sv_buffer_format(out, ",\n\"%s\":[", key);
  for (size_t i = 0; i < entries->count; ++i) {
    sv_buffer_add_string(out, i ? ",\n" : "\n");
    add_entry(out, entries->items[i]);
  }
  sv_buffer_add_char(out, ']');
}

void sv_overview_write(const SvOverview* overview, const SvPrefixList* prefixes, SvBuffer* out) {
  sv_buffer_format(out, "{\"model\":\"%s\",\"isPartial\":%s,\"prefixes\":[", overview->model->name,
                   overview->is_partial ? "true" : "false");
  for (size_t i = 0; i < prefixes->count; ++i) {
    sv_buffer_add_string(out, i ? ",[" : "[");
    sv_json_add_string(out, prefixes->items[i].name);
    sv_buffer_add_char(out, ',');
    sv_json_add_string(out, prefixes->items[i].iri);
    sv_buffer_add_char(out, ']');
  }
  add_term(out, "],\"labelPredicate\":", overview->label_predicate);
  add_entries(out, "labels", &overview->labels);
  add_entries(out, "types", &overview->types);
  sv_buffer_add_string(out, "}\n");
}
