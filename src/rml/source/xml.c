// Reads XML with XPath 1.0. Every value is plain text.
#include "rml/source/readers.h"
#include "rml/source/xml_document.h"
#include "util/libxml.h"

typedef struct {
  SvRmlReader        reader;
  const SvRmlFeed*   feed;
  xmlXPathContext*   context;
  xmlXPathCompExpr** references;
  bool*              matched; ///< For each reference, whether it has led anywhere
  const xmlNodeSet*  records; ///< May be NULL
  int                next_record;
} XmlReader;

static void free_context(void* context) {
  sv_libxml.xmlXPathFreeContext(context);
}

static void free_expression(void* expression) {
  sv_libxml.xmlXPathFreeCompExpr(expression);
}

static void free_result(void* result) {
  sv_libxml.xmlXPathFreeObject(result);
}

/// libxml2 would print some faults of an XPath beside reporting them.
static void ignore_message(void* context, const char* format, ...) {
  (void)context;
  (void)format;
}

static bool refuse(SvRmlReference path, SvError* error) {
  const xmlError* fault  = sv_libxml.xmlGetLastError();
  const int       code   = fault ? fault->code : 0;
  const char*     reason = "is not valid XPath 1.0";
  if (code == XML_XPATH_UNDEF_PREFIX_ERROR) {
    reason = "has a prefix that neither the mapping nor the document declares";
  } else if (code == XML_XPATH_UNKNOWN_FUNC_ERROR) {
    reason = "calls a function that XPath 1.0 does not have";
  }
  sv_libxml.xmlResetLastError();
  return SV_RML_FAIL(error, path.place, "\"%.*s\" %s", SV_TEXT_ARGS(path.text), reason);
}

static xmlXPathCompExpr* compile(XmlReader* xml, SvRmlReference path, SvArena* arena,
                                 SvError* error) {
  xmlXPathCompExpr* expression = sv_libxml.xmlXPathCtxtCompile(
      xml->context, (const xmlChar*)sv_arena_copy(arena, path.text).data);
  sv_arena_own(arena, free_expression, expression);
  if (!expression) {
    refuse(path, error);
  }
  return expression;
}

static xmlXPathObject* evaluate(XmlReader* xml, xmlXPathCompExpr* expression, xmlNode* node) {
  xml->context->node              = node;
  xml->context->contextSize       = 1;
  xml->context->proximityPosition = 1;
  return sv_libxml.xmlXPathCompiledEval(expression, xml->context);
}

static SvRmlValue take_value(xmlChar* string, SvArena* arena) {
  const SvRmlValue value = {.text = sv_arena_copy(arena, sv_text((const char*)string))};
  (*sv_libxml.xmlFree)(string);
  return value;
}

static SvRmlValues values_of(xmlXPathObject* result, SvArena* arena) {
  const bool   has_nodes = result->type == XPATH_NODESET;
  const size_t count     = has_nodes ? (size_t)xmlXPathNodeSetGetLength(result->nodesetval) : 1;
  SvRmlValue*  values    = sv_arena_take(arena, count * sizeof(SvRmlValue));
  for (size_t i = 0; i < count; ++i) {
    values[i] =
        take_value(has_nodes ? sv_libxml.xmlXPathCastNodeToString(result->nodesetval->nodeTab[i])
                             : sv_libxml.xmlXPathCastToString(result),
                   arena);
  }
  return (SvRmlValues){values, count};
}

static bool read_xml(SvRmlReader* reader, SvRmlBatch* batch, SvError* error) {
  XmlReader* xml = (XmlReader*)reader;
  sv_libxml.xmlSetGenericErrorFunc(NULL, ignore_message); // It holds for one thread only
  while (xml->next_record < xmlXPathNodeSetGetLength(xml->records) &&
         batch->rows.count < SV_RML_BATCH_ROWS) {
    xmlNode*   node = xml->records->nodeTab[xml->next_record++];
    const long line = sv_libxml.xmlGetLineNo(node->type == XML_NAMESPACE_DECL ? NULL : node);
    SvRmlRow* row = sv_rml_add_row(batch, xml->feed->references.count, line > 0 ? (size_t)line : 0);
    for (size_t i = 0; i < xml->feed->references.count; ++i) {
      xmlXPathObject* result = evaluate(xml, xml->references[i], node);
      if (!result) {
        return refuse(xml->feed->references.items[i], error);
      }
      row->values[i]  = values_of(result, &batch->arena);
      xml->matched[i] = xml->matched[i] || row->values[i].count;
      sv_libxml.xmlXPathFreeObject(result);
    }
  }
  return true;
}

static void report_xml(SvRmlReader* reader, SvWatch* watch) {
  const XmlReader* xml = (XmlReader*)reader;
  sv_rml_warn_of_unmatched(xml->feed, (size_t)xml->next_record, xml->matched, watch);
}

static void declare(xmlXPathContext* context, const SvPrefixList* prefixes) {
  for (size_t i = 0; i < prefixes->count; ++i) {
    sv_libxml.xmlXPathRegisterNs(context, (const xmlChar*)prefixes->items[i].name.data,
                                 (const xmlChar*)prefixes->items[i].iri.data);
  }
}

static bool iterate(XmlReader* xml, SvArena* arena, SvError* error) {
  const SvRmlSource*   source   = xml->feed->source;
  const SvRmlReference iterator = {source->iterator.length ? source->iterator : SV_TEXT("/"),
                                   source->iterator_place};
  xmlXPathCompExpr* compiled = compile(xml, iterator, arena, error);
  xmlXPathObject*   result = compiled ? evaluate(xml, compiled, (xmlNode*)xml->context->doc) : NULL;
  sv_arena_own(arena, free_result, result);
  if (!result) {
    return refuse(iterator, error);
  }
  xml->records = result->nodesetval;
  return result->type == XPATH_NODESET ||
         SV_RML_FAIL(error, iterator.place, "the iterator gives a value, where nodes are needed");
}

SvRmlReader* sv_rml_open_xml(const SvRmlFeed* feed, SvRmlSources* sources, SvWatch* watch,
                             SvArena* arena, SvError* error) {
  (void)watch;
  if (!sv_libxml_load("an XML source", error)) {
    return NULL;
  }
  sv_libxml.xmlSetGenericErrorFunc(NULL, ignore_message);
  const SvRmlXmlDocument* document = sv_rml_xml_document(feed->source, sources, error);
  if (!document) {
    return NULL;
  }
  XmlReader* xml = SV_NEW(arena, XmlReader);
  *xml           = (XmlReader){
                .reader     = {read_xml, report_xml},
                .feed       = feed,
                .context    = sv_libxml.xmlXPathNewContext(document->tree),
                .references = SV_NEW_ARRAY(arena, xmlXPathCompExpr*, feed->references.count),
                .matched    = SV_NEW_ARRAY(arena, bool, feed->references.count),
  };
  sv_arena_own(arena, free_context, xml->context);
  sv_libxml.xmlXPathContextSetCache(xml->context, 1, -1, 0);
  declare(xml->context, &document->prefixes);
  declare(xml->context, &feed->source->namespaces);
  for (size_t i = 0; i < feed->references.count; ++i) {
    if (!(xml->references[i] = compile(xml, feed->references.items[i], arena, error))) {
      return NULL;
    }
  }
  return iterate(xml, arena, error) ? &xml->reader : NULL;
}
