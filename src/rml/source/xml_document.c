#include "rml/source/xml_document.h"

#include "util/input.h"
#include "util/libxml.h"

#include <limits.h>

/// What the parser's callbacks reach through its `_private` field.
typedef struct {
  SvText   path;
  SvError* error;
} Parse;

static void on_error(void* parser, SvXmlFault* fault) {
  const Parse* parse   = ((xmlParserCtxt*)parser)->_private;
  const char*  message = fault->message ? fault->message : "";
  // An entity that only an external DTD declares is a mere warning, but its text would be missing.
  if (fault->level >= XML_ERR_ERROR || fault->code == XML_WAR_UNDECLARED_ENTITY) {
    sv_error_set(parse->error, SV_BAD_INPUT, "invalid XML: %.*s", (int)strcspn(message, "\n"),
                 message);
    sv_error_place(parse->error, parse->path, (size_t)fault->line,
                   fault->line ? (size_t)fault->int2 : 0);
  }
}

static void on_entity(void* parser, const xmlChar* name, int type, const xmlChar* public_id,
                      const xmlChar* system_id, xmlChar* content) {
  if (type == XML_INTERNAL_GENERAL_ENTITY || type == XML_INTERNAL_PARAMETER_ENTITY) {
    sv_libxml.xmlSAX2EntityDecl(parser, name, type, public_id, system_id, content);
    return;
  }
  const Parse* parse = ((xmlParserCtxt*)parser)->_private;
  sv_error_set(parse->error, SV_BAD_INPUT, "external entities (here \"%s\") are not read", name);
  sv_error_place(parse->error, parse->path, (size_t)sv_libxml.xmlSAX2GetLineNumber(parser), 0);
  sv_libxml.xmlStopParser(parser);
}

static void free_tree(void* tree) {
  sv_libxml.xmlFreeDoc(tree);
}

static xmlDoc* parse_text(SvText text, const char* encoding, Parse* parse, SvArena* arena) {
  xmlParserCtxt* parser =
      text.length && text.length <= INT_MAX ? sv_libxml.xmlNewParserCtxt() : NULL;
  xmlDoc* tree = NULL;
  if (parser) {
    parser->_private        = parse;
    parser->sax->serror     = on_error;
    parser->sax->entityDecl = on_entity;
    const int options       = XML_PARSE_NOENT | XML_PARSE_NONET | XML_PARSE_NOCDATA |
                        XML_PARSE_BIG_LINES | XML_PARSE_COMPACT |
                        (encoding ? XML_PARSE_IGNORE_ENC : 0);
    tree =
        sv_libxml.xmlCtxtReadMemory(parser, text.data, (int)text.length, NULL, encoding, options);
    sv_libxml.xmlFreeParserCtxt(parser);
  }
  sv_arena_own(arena, free_tree, tree);
  if (!tree) {
    sv_error_set(parse->error, SV_BAD_INPUT, "the file is %s",
                 !text.length            ? "empty, where XML is expected"
                 : text.length > INT_MAX ? "longer than the limit of 2 GiB for XML"
                                         : "not XML");
    sv_error_place(parse->error, parse->path, 0, 0);
  }
  return sv_failed(parse->error) ? NULL : tree;
}

static xmlDoc* parse_file(const SvRmlSource* source, SvArena* arena, SvError* error) {
  Parse parse = {source->path, error};
  if (source->content.data) {
    return parse_text(source->content, NULL, &parse, arena);
  }
  SvInput* input = sv_input_open(source->path.data, error);
  SvBuffer text  = {0};
  while (input && text.length <= INT_MAX && sv_input_read(input, &text, error)) {
  }
  xmlDoc* tree = NULL;
  if (!sv_failed(error)) {
    const char* declared = source->encoding.length ? source->encoding.data : NULL;
    tree = parse_text(sv_buffer_text(&text), sv_input_is_transcoded(input) ? "UTF-8" : declared,
                      &parse, arena);
  }
  sv_buffer_free(&text);
  sv_input_close(input);
  return tree;
}

static bool has_prefix_for(const SvRmlSource* source, const xmlChar* iri) {
  for (size_t i = 0; i < source->namespaces.count; ++i) {
    const SvPrefix* prefix = &source->namespaces.items[i];
    if (prefix->name.length && sv_text_is(prefix->iri, (const char*)iri)) {
      return true;
    }
  }
  return false;
}

/// Notes the prefixes of `element` and below, and takes those out of their default namespace.
/// libxml2 limits the depth to 256.
static void adapt_namespaces(xmlNode* element, const SvRmlSource* source, SvTextMap* seen,
                             SvRmlXmlDocument* document, SvArena* arena) {
  for (const xmlNs* declared = element->nsDef; declared; declared = declared->next) {
    const SvPrefix prefix = {sv_text((const char*)declared->prefix),
                             sv_text((const char*)declared->href)};
    if (prefix.name.length && !sv_text_map_get(seen, prefix.name)) {
      sv_text_map_put(seen, prefix.name, declared);
      SV_APPEND(arena, &document->prefixes, prefix);
    }
  }
  if (element->ns && !element->ns->prefix && !has_prefix_for(source, element->ns->href)) {
    element->ns = NULL;
  }
  for (xmlNode* child = sv_libxml.xmlFirstElementChild(element); child;
       child          = sv_libxml.xmlNextElementSibling(child)) {
    adapt_namespaces(child, source, seen, document, arena);
  }
}

const SvRmlXmlDocument* sv_rml_xml_document(const SvRmlSource* source, SvRmlSources* sources,
                                            SvError* error) {
  SvArena* arena = sources->arena;
  SvText   key =
      sv_arena_format(arena, "xml %.*s %s", SV_TEXT_ARGS(source->encoding), source->real_path.data);
  for (size_t i = 0; i < source->namespaces.count; ++i) {
    key = sv_arena_format(arena, "%s\n%s", key.data, source->namespaces.items[i].iri.data);
  }
  const SvRmlXmlDocument* known = sv_text_map_get(sources->opened, key);
  xmlDoc*                 tree  = known ? NULL : parse_file(source, arena, error);
  if (!tree) {
    return known;
  }
  SvRmlXmlDocument* document = SV_NEW(arena, SvRmlXmlDocument);
  document->tree             = tree;
  adapt_namespaces(sv_libxml.xmlDocGetRootElement(tree), source, sv_text_map_new(arena), document,
                   arena);
  sv_libxml.xmlXPathOrderDocElems(tree);
  sv_text_map_put(sources->opened, key, document);
  return document;
}
