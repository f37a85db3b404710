#include "rdf2pg/graphml.h"

#include "rdf2pg/values.h"
#include "util/json.h"
#include "util/xml.h"

#include <math.h>

/// The keys of nodes, or those of edges. Their ids are the initial and the key's number.
typedef struct {
  const char*  name;
  const char*  label_key;
  SvValueType* types; ///< By the number of the key; SV_VALUE_NULL if none of them has it
} Domain;

typedef struct {
  const SvPg* graph;
  Domain      domains[2]; ///< Nodes, then edges
  SvOutput*   output;
  SvBuffer    text;    ///< Of one value
  SvArena     scratch; ///< For one element
  size_t      edge_count;
  SvError*    error; ///< After a failure the writing goes on to the end of the element
} Writer;

static bool is_number(SvValueType type) {
  return type == SV_VALUE_INTEGER || type == SV_VALUE_FLOAT;
}

static SvValueType common_type(SvValueType known, SvValueType type) {
  if (known == SV_VALUE_NULL || known == type) {
    return is_number(type) || type == SV_VALUE_BOOLEAN ? type : SV_VALUE_STRING;
  }
  return is_number(known) && is_number(type) ? SV_VALUE_FLOAT : SV_VALUE_STRING;
}

static void survey(Writer* writer, const SvPgElement* element) {
  SvValueType* types = writer->domains[element->type != NULL].types;
  for (size_t i = sv_pg_label_count(element), run = 0; i < element->facts.count; i += run) {
    const SvPgFact* facts = &element->facts.items[i];
    run                   = sv_pg_run_length(element, i);
    types[facts->name->number] =
        common_type(types[facts->name->number], sv_pg_property(facts, run, &writer->scratch).type);
  }
}

static void put(Writer* writer, const char* before, SvText text, const char* after) {
  sv_buffer_add_string(&writer->output->buffer, before);
  sv_xml_add_text(&writer->output->buffer, text, writer->error);
  sv_buffer_add_string(&writer->output->buffer, after);
}

static void declare(Writer* writer, const Domain* domain, const char* id, SvText name,
                    SvValueType type) {
  static const char* const type_names[] = {[SV_VALUE_BOOLEAN] = "boolean",
                                           [SV_VALUE_INTEGER] = "long",
                                           [SV_VALUE_FLOAT]   = "double",
                                           [SV_VALUE_STRING]  = "string"};
  sv_buffer_format(&writer->output->buffer, "<key id=\"%c%s\" for=\"%s\" attr.type=\"%s\"",
                   domain->name[0], id, domain->name, type_names[type]);
  put(writer, " attr.name=\"", name, "\"/>\n");
}

static bool has_key(const Writer* writer, const Domain* domain, SvText text) {
  const SvPgNameList* keys = &writer->graph->names[SV_PG_KEY];
  for (size_t i = 0; i < keys->count; ++i) {
    if (domain->types[i] != SV_VALUE_NULL && sv_text_equals(keys->items[i]->text, text)) {
      return true;
    }
  }
  return false;
}

static void declare_all(Writer* writer, const Domain* domain) {
  const SvPgNameList* keys      = &writer->graph->names[SV_PG_KEY];
  SvText              label_key = sv_text(domain->label_key);
  while (has_key(writer, domain, label_key)) {
    label_key = sv_arena_concat(&writer->scratch, SV_TEXT("_"), label_key);
  }
  declare(writer, domain, "_label", label_key, SV_VALUE_STRING);
  declare(writer, domain, "_iri", SV_TEXT(SV_PG_IRI), SV_VALUE_STRING);
  for (size_t i = 0; i < keys->count; ++i) {
    if (domain->types[i] != SV_VALUE_NULL) {
      declare(writer, domain, sv_arena_format(&writer->scratch, "%zu", i).data,
              keys->items[i]->text, domain->types[i]);
    }
  }
}

static void add_json_item(Writer* writer, const SvValue* item) {
  if (item->type >= SV_VALUE_STRING) {
    sv_json_add_string(&writer->text, item->text);
    return;
  }
  const char* quote = item->type == SV_VALUE_FLOAT && !isfinite(item->real) ? "\"" : "";
  sv_buffer_add_string(&writer->text, quote);
  sv_pg_add_scalar(&writer->text, item);
  sv_buffer_add_string(&writer->text, quote);
}

static void add_value(Writer* writer, const SvValue* value) {
  if (value->type != SV_VALUE_LIST) {
    sv_pg_add_scalar(&writer->text, value);
    return;
  }
  for (size_t i = 0; i < value->count; ++i) {
    sv_buffer_add_string(&writer->text, i ? ", " : "[");
    add_json_item(writer, &value->items[i]);
  }
  sv_buffer_add_char(&writer->text, ']');
}

/// Writes `text` as the value of the key with this id, and empties it.
static void write_data(Writer* writer, const Domain* domain, SvText id) {
  sv_buffer_add_string(&writer->output->buffer, "<data key=\"");
  sv_buffer_add_char(&writer->output->buffer, domain->name[0]);
  sv_buffer_add(&writer->output->buffer, id);
  put(writer, "\">", sv_buffer_text(&writer->text), "</data>");
  writer->text.length = 0;
}

static void write_element(Writer* writer, const SvPgElement* element) {
  const Domain* domain = &writer->domains[element->type != NULL];
  const size_t  labels = sv_pg_label_count(element);
  if (element->type) {
    sv_buffer_format(&writer->output->buffer, "<edge id=\"e%zu\"", ++writer->edge_count);
    put(writer, " source=\"", element->from->iri, "\"");
    put(writer, " target=\"", element->to->iri, "\">");
    sv_buffer_add(&writer->text, element->type->text);
  } else {
    put(writer, "<node id=\"", element->iri, "\">");
    sv_buffer_add_string(&writer->text, ":" SV_PG_RESOURCE);
  }
  for (size_t i = 0; i < labels; ++i) {
    sv_buffer_add_char(&writer->text, ':');
    sv_buffer_add(&writer->text, element->facts.items[i].name->text);
  }
  write_data(writer, domain, SV_TEXT("_label"));
  if (element->iri.length) {
    sv_buffer_add(&writer->text, element->iri);
    write_data(writer, domain, SV_TEXT("_iri"));
  }

  for (size_t i = labels, run = 0; i < element->facts.count; i += run) {
    const SvPgFact* facts = &element->facts.items[i];
    run                   = sv_pg_run_length(element, i);
    const SvValue value   = sv_pg_property(facts, run, &writer->scratch);
    SvDigits      digits;
    add_value(writer, &value);
    write_data(writer, domain, sv_text_of_integer((int64_t)facts->name->number, &digits));
  }
  sv_buffer_add_string(&writer->output->buffer, element->type ? "</edge>\n" : "</node>\n");
  if (sv_failed(writer->error)) {
    sv_error_hint(writer->error, "it is at %s%.*s", element->type ? "an edge from " : "",
                  SV_TEXT_ARGS(element->type ? element->from->iri : element->iri));
  }
}

static bool visit_all(Writer* writer, void (*visit)(Writer*, const SvPgElement*), SvWatch* watch) {
  const SvPgElement* element = NULL;
  for (size_t i = 0; (element = sv_pg_element_at(writer->graph, i)); ++i) {
    if (sv_failed(writer->error) || !sv_watch_tick(watch, writer->error) ||
        !sv_output_drain(writer->output, writer->error)) {
      return false;
    }
    sv_arena_reset(&writer->scratch);
    visit(writer, element);
  }
  return !sv_failed(writer->error);
}

bool sv_pg_write_graphml(const SvPg* graph, SvOutput* output, SvWatch* watch, SvError* error) {
  const size_t keys   = graph->names[SV_PG_KEY].count;
  Writer       writer = {.graph = graph,
                         .domains = {{"node", "labels", SV_NEW_ARRAY(graph->arena, SvValueType, keys)},
                                     {"edge", "label", SV_NEW_ARRAY(graph->arena, SvValueType, keys)}},
                         .output = output,
                         .error  = error};
  if (visit_all(&writer, survey, watch)) {
    sv_buffer_add_string(&output->buffer,
                         "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                         "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
    declare_all(&writer, &writer.domains[0]);
    declare_all(&writer, &writer.domains[1]);
    sv_buffer_add_string(&output->buffer, "<graph id=\"G\" edgedefault=\"directed\">\n");
    visit_all(&writer, write_element, watch);
    sv_buffer_add_string(&output->buffer, "</graph>\n</graphml>\n");
  }
  sv_buffer_free(&writer.text);
  sv_arena_free(&writer.scratch);
  return !sv_failed(error);
}
