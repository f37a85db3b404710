#include "rml/mapping/logical_source.h"

#include "rml/mapping/dialect.h"
#include "util/url.h"

/// The names of reference formulations which, in lower case, are also extensions of files.
static const struct {
  const char* name;
  SvRmlFormat format;
} formats[] = {
    {"CSV", SV_RML_CSV},          {"TSV", SV_RML_CSV},      {"tab", SV_RML_CSV},
    {"JSONPath", SV_RML_JSON},    {"json", SV_RML_JSON},    {"jsonl", SV_RML_JSON},
    {"ndjson", SV_RML_JSON},      {"geojson", SV_RML_JSON}, {"XPath", SV_RML_XML},
    {"xml", SV_RML_XML},          {"SQL2008", SV_RML_SQL},  {"SQL2008Table", SV_RML_SQL},
    {"SQL2008Query", SV_RML_SQL},
};

/// Files that Morph-KGC reads and we do not.
static const char* const foreign_extensions[] = {"xlsx",    "xls", "ods", "parquet", "geoparquet",
                                                 "feather", "orc", "dta", "sav",     "sas7bdat",
                                                 "xpt",     "shp", "zip", "xz"};

/// The identifiers that R2RML and the W3C's list beside it define.
static const char* const sql_versions[] = {
    "SQL2008",  "Oracle",   "MySQL",  "MSSQLServer", "HSQLDB",    "PostgreSQL",
    "DB2",      "Informix", "Ingres", "Progress",    "SybaseASE", "SybaseSQLAnywhere",
    "Virtuoso", "Firebird", "SQLite"};

bool sv_rml_has_extension(SvText path, const char* extension) {
  const size_t length = strlen(extension);
  if (sv_text_ends_with(path, SV_TEXT(".gz"))) {
    path.length -= strlen(".gz");
  }
  return path.length > length && path.data[path.length - length - 1] == '.' &&
         sv_text_equals_caseless(sv_text_from(path, path.length - length), sv_text(extension));
}

static void check_sql_version(SvRmlNodes* nodes, const SvRmlEdge* edge) {
  const SvRmlName version = sv_rml_value_name(edge);
  bool            known   = version.vocabulary != SV_VOCABULARY_RML;
  for (size_t i = 0; i < SV_COUNT(sql_versions); ++i) {
    known = known || sv_text_is(version.local, sql_versions[i]);
  }
  if (!known) {
    sv_rml_refuse_value(nodes, edge);
  }
}

static void read_namespaces(SvRmlNodes* nodes, SvRmlNode* formulation, SvRmlSource* source) {
  SV_RML_EACH(edge, formulation, "namespace") {
    SvRmlNode*       node   = sv_rml_resource(nodes, edge);
    const SvText     prefix = sv_rml_string(nodes, sv_rml_one(nodes, node, "namespacePrefix"));
    const SvRmlEdge* url    = sv_rml_one(nodes, node, "namespaceURL");
    if (!url) {
      sv_rml_refuse(nodes, edge, "needs an rml:namespacePrefix and an rml:namespaceURL");
      return;
    }
    SV_APPEND(nodes->arena, &source->namespaces, (SvPrefix){prefix, url->value->term->text});
  }
}

/// Sets the format that a reference formulation stands for.
static void read_formulation(SvRmlNodes* nodes, const SvRmlEdge* edge, SvRmlSource* source) {
  read_namespaces(nodes, edge->value, source);
  if (source->namespaces.count || sv_rml_has_type(edge->value, "XPathReferenceFormulation")) {
    source->format = SV_RML_XML;
    return;
  }
  const SvRmlName name = sv_rml_value_name(edge);
  for (size_t i = 0; i < SV_COUNT(formats); ++i) {
    if (name.vocabulary == SV_VOCABULARY_RML &&
        sv_text_equals_caseless(name.local, sv_text(formats[i].name))) {
      source->format = formats[i].format;
      return;
    }
  }
  sv_rml_refuse_value(nodes, edge);
}

/// Sets the format that the file's extension stands for, if it is one that we know.
static bool infer_format(SvRmlSource* source) {
  for (size_t i = 0; i < SV_COUNT(formats); ++i) {
    if (sv_rml_has_extension(source->path, formats[i].name)) {
      source->format = formats[i].format;
      return true;
    }
  }
  return false;
}

/// The path in a `file:` IRI, with its percent-encoding undone.
static SvText path_of_iri(SvText iri, SvArena* arena) {
  const SvText rest = sv_text_from(iri, strlen("file:"));
  return sv_url_decode(sv_text_from(rest, sv_text_starts_with(rest, SV_TEXT("//")) ? 2 : 0), false,
                       arena);
}

static void read_path(SvRmlNodes* nodes, const SvRmlEdge* edge, SvRmlSource* source) {
  const SvText text = edge->value->term->text;
  source->place     = edge->place;
  source->path =
      sv_text_starts_with(text, SV_TEXT("file:")) ? path_of_iri(text, nodes->arena) : text;
  if (!source->path.length || memchr(source->path.data, '\0', source->path.length)) {
    sv_rml_refuse(nodes, edge, "needs the path of a file");
  } else if (sv_text_find(source->path, SV_TEXT("://")) != SV_NOT_FOUND) {
    sv_rml_refuse(nodes, edge, "is a URL, and remote sources are not supported");
    sv_error_hint(nodes->error, "download the file, and give its path");
  }
  for (size_t i = 0; i < SV_COUNT(foreign_extensions); ++i) {
    if (sv_rml_has_extension(source->path, foreign_extensions[i])) {
      (void)SV_RML_FAIL(nodes->error, edge->place, ".%s files are not supported",
                        foreign_extensions[i]);
      sv_error_hint(nodes->error, "save the data as CSV, JSON or XML, which may be gzipped");
    }
  }
}

static void read_root(SvRmlNodes* nodes, const SvRmlEdge* root, SvRmlSource* source) {
  const SvRmlName name = sv_rml_value_name(root);
  if (root->value->term->kind == SV_TERM_LITERAL) {
    if (name.local.length && !sv_text_starts_with(source->path, SV_TEXT("/"))) {
      source->path = sv_arena_format(nodes->arena, "%s/%s", name.local.data, source->path.data);
    }
  } else if (sv_rml_name_is(name, "CurrentWorkingDirectory")) {
    source->from_working_folder = true;
  } else if (!sv_rml_name_is(name, "MappingDirectory")) {
    sv_rml_refuse_value(nodes, root);
  }
}

/// Reads the description of a file: RML's own, a CSVW table or a DCAT distribution.
static void read_file(SvRmlNodes* nodes, const SvRmlEdge* edge, SvRmlSource* source) {
  SvRmlNode*       node = edge->value;
  const SvRmlEdge* path =
      sv_rml_one_of(nodes, node, (const char*[]){"path", "csvw:url", "dcat:downloadURL", NULL});
  if (!path && node->term->kind == SV_TERM_BLANK) {
    sv_rml_refuse(nodes, edge, "names no file, and other kinds of source are not supported");
    return;
  }
  read_path(nodes, path ? path : edge, source);

  const SvRmlEdge* root        = sv_rml_one(nodes, node, "root");
  const SvRmlEdge* encoding    = sv_rml_one(nodes, node, "encoding");
  const SvRmlEdge* compression = sv_rml_one(nodes, node, "compression");
  if (root) {
    read_root(nodes, root, source);
  }
  if (encoding) {
    source->encoding = sv_rml_value_name(encoding).local;
  }
  if (compression && !sv_rml_name_is(sv_rml_value_name(compression), "gzip") &&
      !sv_rml_name_is(sv_rml_value_name(compression), "none")) {
    sv_rml_refuse_value(nodes, compression);
  }
  sv_rml_read_dialect(nodes, node, source);
}

static void read_database(SvRmlNodes* nodes, SvRmlNode* node, SvRmlSource* source) {
  source->login = (SvRmlLogin){
      .address  = sv_rml_string(nodes, sv_rml_one(nodes, node, "d2rq:jdbcDSN")),
      .user     = sv_rml_string(nodes, sv_rml_one(nodes, node, "d2rq:username")),
      .password = sv_rml_string(nodes, sv_rml_one(nodes, node, "d2rq:password")),
  };
}

static void read_nulls(SvRmlNodes* nodes, SvRmlNode* node, const char* key, SvRmlSource* source) {
  SV_RML_EACH(edge, node, key) {
    SV_APPEND(nodes->arena, &source->nulls, sv_rml_string(nodes, edge));
  }
}

/// Reads the table or query of a logical source. Returns whether it has one.
static bool read_sql(SvRmlNodes* nodes, SvRmlNode* node, const SvRmlEdge* formulation,
                     SvRmlSource* source) {
  const SvRmlEdge* given = sv_rml_one_of(nodes, node, (const char*[]){"tableName", "query", NULL});
  bool             is_table = given && sv_text_is(given->key, "tableName");
  if (!given && formulation && source->format == SV_RML_SQL) {
    given    = sv_rml_one(nodes, node, "iterator");
    is_table = sv_rml_name_is(sv_rml_value_name(formulation), "SQL2008Table");
    if (!given) {
      sv_rml_refuse(nodes, formulation, "asks for SQL, but there is no table or query");
    }
  }
  if (!given) {
    return false;
  }
  const SvText text = sv_text_trim(sv_rml_string(nodes, given));
  if (!text.length || memchr(text.data, '\0', text.length)) {
    sv_rml_refuse(nodes, given, "needs SQL text");
  }
  *(is_table ? &source->table : &source->query) = sv_arena_copy(nodes->arena, text);
  source->format                                = SV_RML_SQL;
  source->place                                 = given->place;
  SV_RML_EACH(version, node, "sqlVersion") {
    check_sql_version(nodes, version);
  }
  return true;
}

static void add_setting(SvBuffer* out, SvText value) {
  sv_buffer_format(out, "%zu:", value.length);
  sv_buffer_add(out, value);
}

static SvText describe_settings(const SvRmlSource* source, SvArena* arena) {
  const SvText texts[] = {source->iterator, source->table,         source->query,
                          source->encoding, source->login.address, source->login.user};
  SvBuffer     out     = {0};
  sv_buffer_format(&out, "%d %d ", source->format, source->nan_is_null);
  for (size_t i = 0; i < SV_COUNT(texts); ++i) {
    add_setting(&out, texts[i]);
  }
  for (size_t i = 0; i < source->namespaces.count; ++i) {
    add_setting(&out, source->namespaces.items[i].name);
    add_setting(&out, source->namespaces.items[i].iri);
  }
  sv_rml_describe_dialect(&source->dialect, &out);
  for (size_t i = 0; i < source->nulls.count; ++i) {
    add_setting(&out, source->nulls.items[i]);
  }
  return sv_buffer_finish(&out, arena);
}

void sv_rml_read_source(SvRmlNodes* nodes, const SvRmlEdge* edge, SvRmlSource* source) {
  SvRmlNode*       node        = sv_rml_resource(nodes, edge);
  const SvRmlEdge* access      = sv_rml_one(nodes, node, "source");
  const SvRmlEdge* formulation = sv_rml_one(nodes, node, "referenceFormulation");
  SvRmlNode*       described   = access ? access->value : NULL;
  if (formulation) {
    read_formulation(nodes, formulation, source);
  }
  read_nulls(nodes, node, "null", source);
  read_nulls(nodes, described, "null", source);
  read_nulls(nodes, described, "csvw:null", source);

  if (read_sql(nodes, node, formulation, source)) {
    read_database(nodes, described, source);
  } else if (!access) {
    sv_rml_refuse(nodes, edge, "needs a source, a table name or a query");
  } else {
    read_file(nodes, access, source);
    if (!formulation && !infer_format(source) && !sv_rml_next(described, "csvw:url", NULL)) {
      sv_rml_refuse(nodes, edge, "needs an rml:referenceFormulation");
    }
    const SvRmlEdge* iterator = sv_rml_one(nodes, node, "iterator");
    if (iterator && source->format != SV_RML_CSV) {
      source->iterator       = sv_text_trim(sv_rml_string(nodes, iterator));
      source->iterator_place = iterator->place;
    }
    source->nan_is_null = source->format == SV_RML_CSV &&
                          access->value->term->kind == SV_TERM_LITERAL && !source->nulls.count;
  }
  source->real_path = source->path;
  source->settings  = describe_settings(source, nodes->arena);
}
