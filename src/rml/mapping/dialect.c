#include "rml/mapping/dialect.h"

#include "rdf/xsd/value.h"

static bool read_flag(SvRmlNodes* nodes, SvRmlNode* dialect, const char* key, bool fallback) {
  const SvRmlEdge* edge  = sv_rml_one(nodes, dialect, key);
  bool             value = fallback;
  if (edge && !sv_boolean_parse(sv_rml_string(nodes, edge), &value)) {
    sv_rml_refuse(nodes, edge, "needs true or false");
  }
  return value;
}

static size_t read_count(SvRmlNodes* nodes, SvRmlNode* dialect, const char* key, size_t fallback) {
  const SvRmlEdge* edge  = sv_rml_one(nodes, dialect, key);
  int64_t          value = (int64_t)fallback;
  if (edge && (!sv_text_to_integer(sv_rml_string(nodes, edge), &value) || value < 0)) {
    sv_rml_refuse(nodes, edge, "needs a whole number that is not negative");
  }
  return (size_t)value;
}

static void read_delimiter(SvRmlNodes* nodes, SvRmlNode* node, SvRmlDialect* dialect) {
  const SvRmlEdge* edge = sv_rml_one(nodes, node, "csvw:delimiter");
  const SvText     text = sv_rml_string(nodes, edge);
  dialect->delimiter    = sv_text_is(text, "\\t") ? SV_TEXT("\t") : text;
  if (edge && (!text.length || sv_text_find(text, SV_TEXT("\n")) != SV_NOT_FOUND)) {
    sv_rml_refuse(nodes, edge, "cannot be empty or a line break");
  }
  SV_RML_EACH(end, node, "csvw:lineTerminators") {
    if (sv_text_trim(sv_rml_string(nodes, end)).length) {
      sv_rml_refuse_value(nodes, end);
    }
  }
}

static void read_quoting(SvRmlNodes* nodes, SvRmlNode* node, SvRmlDialect* dialect) {
  const SvRmlEdge* edge      = sv_rml_one(nodes, node, "csvw:quoteChar");
  dialect->quote             = sv_rml_string(nodes, edge);
  dialect->never_quoted      = edge && !dialect->quote.length;
  dialect->backslash_escapes = !read_flag(nodes, node, "csvw:doubleQuote", true);
  if (edge && dialect->quote.length > 1) {
    sv_rml_refuse(nodes, edge, "must be one ASCII character, or empty");
  }
}

static void read_trimming(SvRmlNodes* nodes, SvRmlNode* node, SvRmlDialect* dialect) {
  const SvRmlEdge* edge = sv_rml_one(nodes, node, "csvw:trim");
  const SvText     trim = sv_rml_string(nodes, edge);
  dialect->trims_start  = read_flag(nodes, node, "csvw:skipInitialSpace", false);
  if (sv_text_is(trim, "start") || sv_text_is(trim, "end")) {
    dialect->trims_start = sv_text_is(trim, "start");
    dialect->trims_end   = !dialect->trims_start;
  } else if (edge) {
    dialect->trims_start = dialect->trims_end = read_flag(nodes, node, "csvw:trim", false);
  }
}

static void read_column_names(SvRmlNodes* nodes, SvRmlNode* schema, SvTextList* names) {
  const SvRmlEdge* rest =
      sv_rml_one_of(nodes, schema, (const char*[]){"csvw:column", "csvw:columns", NULL});
  // No list is longer than there are nodes, unless it runs in a circle.
  while (rest && !sv_text_is(rest->value->term->text, SV_RDF "nil")) {
    SvRmlNode*       column = sv_rml_resource(nodes, sv_rml_one(nodes, rest->value, "rdf:first"));
    const SvRmlEdge* name   = sv_rml_one(nodes, column, "csvw:name");
    if (!name || names->count > nodes->subjects.count) {
      sv_rml_refuse(nodes, rest, "needs a list of columns, each with a csvw:name");
      return;
    }
    SV_APPEND(nodes->arena, names, sv_rml_string(nodes, name));
    rest = sv_rml_one(nodes, rest->value, "rdf:rest");
  }
}

void sv_rml_read_dialect(SvRmlNodes* nodes, SvRmlNode* table, SvRmlSource* source) {
  SvRmlDialect* dialect = &source->dialect;
  SvRmlNode*    node    = sv_rml_resource(nodes, sv_rml_one(nodes, table, "csvw:dialect"));
  read_delimiter(nodes, node, dialect);
  read_quoting(nodes, node, dialect);
  read_trimming(nodes, node, dialect);
  read_flag(nodes, node, "csvw:skipBlankRows", true); // They give no triples either way

  const size_t header_rows =
      read_count(nodes, node, "csvw:headerRowCount", read_flag(nodes, node, "csvw:header", true));
  dialect->has_no_header     = header_rows == 0;
  dialect->extra_header_rows = header_rows ? header_rows - 1 : 0;
  dialect->skipped_rows      = read_count(nodes, node, "csvw:skipRows", 0);
  dialect->skipped_columns   = read_count(nodes, node, "csvw:skipColumns", 0);
  dialect->comment_prefix    = sv_rml_string(nodes, sv_rml_one(nodes, node, "csvw:commentPrefix"));

  const SvRmlEdge* encoding = sv_rml_one(nodes, node, "csvw:encoding");
  if (encoding) {
    source->encoding = sv_rml_string(nodes, encoding);
  }
  SvRmlNode* schema = sv_rml_resource(nodes, sv_rml_one(nodes, table, "csvw:tableSchema"));
  read_column_names(nodes, schema, &dialect->column_names);
}

void sv_rml_describe_dialect(const SvRmlDialect* dialect, SvBuffer* out) {
  sv_buffer_format(out, "[%.*s\n%.*s\n%.*s\n%d%d%d%d%d %zu %zu %zu",
                   SV_TEXT_ARGS(dialect->delimiter), SV_TEXT_ARGS(dialect->comment_prefix),
                   SV_TEXT_ARGS(dialect->quote), dialect->never_quoted, dialect->backslash_escapes,
                   dialect->trims_start, dialect->trims_end, dialect->has_no_header,
                   dialect->extra_header_rows, dialect->skipped_rows, dialect->skipped_columns);
  for (size_t i = 0; i < dialect->column_names.count; ++i) {
    sv_buffer_format(out, "\n%.*s", SV_TEXT_ARGS(dialect->column_names.items[i]));
  }
  sv_buffer_add_char(out, ']');
}
