#include "lpg2rdf/write.h"

#include "rdf/iri.h"
#include "rdf/writer.h"
#include "util/ascii.h"

typedef struct {
  SvBuffer*           out;
  const SvPrefixList* prefixes;
  bool                is_first; ///< The mapping that is being written has no field yet
} Writer;

/// Escapes control characters, so that no name in `lines` can end the comment.
static void write_comment(Writer* writer, const char* indent, SvText lines) {
  while (lines.length) {
    const size_t found = sv_text_find(lines, SV_TEXT("\n"));
    const size_t end   = found == SV_NOT_FOUND ? lines.length : found;
    sv_buffer_format(writer->out, "%s#%s", indent, end ? " " : "");
    sv_add_printable(writer->out, sv_text_slice(lines, 0, end));
    sv_buffer_add_char(writer->out, '\n');
    lines = sv_text_from(lines, end + (found != SV_NOT_FOUND));
  }
}

static void write_term(Writer* writer, SvTerm term) {
  sv_write_short_term(writer->out, &term, SV_SYNTAX_STAR, writer->prefixes);
}

static void write_field(Writer* writer, SvField field, SvTerm value) {
  sv_buffer_format(writer->out, "%s%s ", writer->is_first ? "[ " : " ; ", sv_field_name(field));
  writer->is_first = false;
  write_term(writer, value);
}

static void write_string_field(Writer* writer, SvField field, SvText text) {
  write_field(writer, field, sv_literal(text, SV_XSD_STRING));
}

/// Ends a mapping. One without fields gets `type`, to say what it is.
static void end_mapping(Writer* writer, const char* type) {
  if (writer->is_first) {
    sv_buffer_format(writer->out, "[ a %s", type);
  }
  sv_buffer_add_string(writer->out, " ]");
  writer->is_first = true;
}

static void write_node_rule(Writer* writer, const SvKeyRule* rule) {
  if (rule->label.length) {
    sv_buffer_add_string(writer->out, "[ a sv:KeyBasedNodeMapping");
    writer->is_first = false;
    write_string_field(writer, SV_FIELD_LABEL, rule->label);
    write_string_field(writer, SV_FIELD_PROPERTY_NAME, rule->key);
  }
  if (rule->prefix.length) {
    write_field(writer, SV_FIELD_PREFIX, sv_iri(rule->prefix));
  }
  end_mapping(writer, "lr:BNodeBasedNodeMapping");
}

static void write_property_fields(Writer* writer, const SvNameRule* rule) {
  for (size_t i = 0; i < rule->only_on.count; ++i) {
    sv_buffer_add_string(writer->out, i ? ", " : " ; sv:onlyOn ");
    write_term(writer, sv_literal(rule->only_on.items[i], SV_XSD_STRING));
  }
  if (rule->form.kind == SV_FORM_LANGUAGE) {
    write_string_field(writer, SV_FIELD_LANGUAGE, rule->form.tag);
  } else if (rule->form.kind == SV_FORM_DATATYPE) {
    write_field(writer, SV_FIELD_DATATYPE, sv_iri(rule->form.tag));
  } else if (rule->form.kind == SV_FORM_IRI) {
    write_field(writer, SV_FIELD_VALUE_IS_IRI, sv_literal(SV_TEXT("true"), SV_XSD_BOOLEAN));
  }
}

static void write_name_rule(Writer* writer, const SvNameRule* rule, SvField name_field) {
  if (rule->kind == SV_NAME_FIXED) {
    write_string_field(writer, name_field, rule->name);
    write_field(writer, rule->term->kind == SV_TERM_IRI ? SV_FIELD_IRI : SV_FIELD_LITERAL,
                *rule->term);
  }
  if (rule->regex) {
    write_string_field(writer, SV_FIELD_REGEX, sv_name_regex_pattern(rule->regex));
  }
  if (rule->strip.length) {
    write_string_field(writer, SV_FIELD_STRIP, rule->strip);
  }
  if (rule->kind == SV_NAME_PREFIXED) {
    write_field(writer, SV_FIELD_PREFIX, sv_iri(rule->prefix));
  }
  write_property_fields(writer, rule);
  end_mapping(writer, "lr:LiteralBasedNodeLabelMapping");
}

// Every part is written as a composite, so that a mapping can be added to it as one more line.

static void begin_part(Writer* writer, SvField field, SvText comment) {
  sv_buffer_add_string(writer->out, " ;\n\n");
  write_comment(writer, "  ", comment);
  sv_buffer_format(writer->out, "  %s [ lr:componentMappings (", sv_field_name(field));
}

static void begin_component(Writer* writer) {
  sv_buffer_add_string(writer->out, "\n    ");
}

static void end_part(Writer* writer) {
  sv_buffer_add_string(writer->out, "\n  ) ]");
}

static void write_nodes(Writer* writer, const SvNodeMapping* nodes, SvText comment) {
  begin_part(writer, SV_FIELD_NODE_MAPPING, comment);
  for (size_t i = 0; i < nodes->keyed.count; ++i) {
    begin_component(writer);
    write_node_rule(writer, &nodes->keyed.items[i]);
  }
  begin_component(writer);
  write_node_rule(writer, &(SvKeyRule){.prefix = nodes->id_prefix});
  end_part(writer);
}

static void write_names(Writer* writer, SvField field, const SvNameMapping* names, SvText comment) {
  begin_part(writer, field, comment);
  for (size_t i = 0; i < names->count; ++i) {
    begin_component(writer);
    write_name_rule(writer, &names->items[i],
                    field == SV_FIELD_PROPERTY_NAME_MAPPING ? SV_FIELD_PROPERTY_NAME
                                                            : SV_FIELD_LABEL);
  }
  end_part(writer);
}

void sv_config_write(SvBuffer* out, const SvConfig* config, const SvConfigComments* comments) {
  Writer writer = {out, &config->prefixes, true};
  write_comment(&writer, "", comments->file);
  sv_buffer_format(out, "%sPREFIX lr: <" SV_LPG2RDF ">\nPREFIX sv: <" SV_NAMESPACE ">\n",
                   comments->file.length ? "\n" : "");
  for (size_t i = 0; i < config->prefixes.count; ++i) {
    sv_buffer_format(out, "PREFIX %.*s: <", SV_TEXT_ARGS(config->prefixes.items[i].name));
    sv_write_iri_body(out, config->prefixes.items[i].iri);
    sv_buffer_add_string(out, ">\n");
  }
  sv_buffer_add_string(out, "\n[] a lr:LPGtoRDFConfiguration");
  writer.is_first = false;
  write_field(&writer, SV_FIELD_LABEL_PREDICATE, *config->label_predicate);
  if (config->nodes.edge_prefix.length) {
    write_field(&writer, SV_FIELD_EDGE_PREFIX, sv_iri(config->nodes.edge_prefix));
  }
  writer.is_first = true;
  write_nodes(&writer, &config->nodes, comments->parts[SV_PART_NODES]);
  write_names(&writer, SV_FIELD_NODE_LABEL_MAPPING, &config->labels,
              comments->parts[SV_PART_LABELS]);
  write_names(&writer, SV_FIELD_EDGE_LABEL_MAPPING, &config->edge_labels,
              comments->parts[SV_PART_EDGE_LABELS]);
  write_names(&writer, SV_FIELD_PROPERTY_NAME_MAPPING, &config->property_names,
              comments->parts[SV_PART_PROPERTY_NAMES]);
  sv_buffer_add_string(out, " .\n");
}

/// Whether `name` is a PN_PREFIX in ASCII, and not one of those of the vocabulary.
static bool is_free_prefix_name(SvText name) {
  for (size_t i = 0; i < name.length; ++i) {
    const unsigned char c = (unsigned char)name.data[i];
    if (!sv_is_letter(c) && !(i && (sv_is_digit(c) || c == '_' || c == '-'))) {
      return false;
    }
  }
  return !sv_text_is(name, "lr") && !sv_text_is(name, "sv");
}

void sv_offer_prefix(SvPrefixList* prefixes, SvPrefix prefix, SvArena* arena) {
  for (size_t i = 0; i < prefixes->count; ++i) {
    if (sv_text_equals(prefixes->items[i].name, prefix.name) ||
        sv_text_equals(prefixes->items[i].iri, prefix.iri)) {
      return;
    }
  }
  if (is_free_prefix_name(prefix.name) && sv_iri_is_valid(prefix.iri)) {
    SV_APPEND(arena, prefixes, prefix);
  }
}
