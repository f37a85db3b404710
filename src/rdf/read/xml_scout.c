#include "rdf/read/xml_scout.h"

#include "rdf/iri.h"
#include "rdf/language.h"
#include "rdf/read/grammar.h"
#include "util/ascii.h"
#include "util/libxml.h"

#include <stdlib.h>

/// Entities may make the text this many times as long as the file, and EXPANSION_ROOM more.
enum { EXPANSION_FACTOR = 10, EXPANSION_ROOM = 1 << 20 };

/// raptor only learns the encoding from its first piece, and parses that with the second.
enum { FIRST_PIECE = 4 };

/// libxml2 gives these for each attribute, in one array.
enum { LOCAL_NAME, PREFIX, NAMESPACE, VALUE, VALUE_END, ATTRIBUTE_FIELDS };

/// A property that was written as an attribute, where a language is in force.
typedef struct {
  SvText property;
  SvText value;
  SvText language; ///< Empty once it was asked for
  size_t end;      ///< The offset in the document at which its tag closes
} Tagged;

struct SvXmlScout {
  xmlParserCtxt* parser;
  SvText         name;
  SvError*       error;
  size_t         read;     ///< Bytes of the document
  size_t         expanded; ///< Bytes of its text and attributes

  size_t   depth;
  size_t   literal_depth; ///< Of the element whose content is an XML literal, or 0
  size_t   language_at[SV_MAX_NESTING + 1]; ///< By depth, where the one in force is in `languages`
  SvBuffer languages;                       ///< Those of the open elements, each ending in NUL

  SvArena         arena;
  SV_LIST(Tagged) tagged;
  size_t          waiting; ///< The first of `tagged` that was not asked for
  size_t          reached; ///< How many of `tagged` raptor has come to
};

static SvXmlScout* scout_of(void* parser) {
  return ((xmlParserCtxt*)parser)->_private;
}

/// Places the failure that was just set, and reads no further.
static void stop(void* parser) {
  const SvXmlScout* scout = scout_of(parser);
  sv_error_place(scout->error, scout->name, (size_t)sv_libxml.xmlSAX2GetLineNumber(scout->parser),
                 0);
  sv_libxml.xmlStopParser(parser); // Within an entity, this is another than the scout's own
  sv_libxml.xmlStopParser(scout->parser);
}

static void refuse(void* parser, const char* cause, const char* remedy) {
  SvError* error = scout_of(parser)->error;
  sv_error_set(error, SV_BAD_INPUT, "%s", cause);
  sv_error_hint(error, "%s", remedy);
  stop(parser);
}

static void on_entity(void* parser, const xmlChar* name, int type, const xmlChar* public_id,
                      const xmlChar* system_id, xmlChar* content) {
  if (public_id || system_id) {
    refuse(parser, "an external entity is never read", "put its text into the file");
  } else {
    sv_libxml.xmlSAX2EntityDecl(parser, name, type, NULL, NULL, content);
  }
}

static void on_text(void* parser, const xmlChar* text, int length) {
  (void)text;
  SvXmlScout* scout = scout_of(parser);
  scout->expanded += (size_t)length;
  if (scout->expanded > EXPANSION_FACTOR * scout->read + EXPANSION_ROOM) {
    refuse(parser, "entities make this file more than ten times as long",
           "if that is meant, expand them with `xmllint --noent`");
  }
}

static SvText field(const xmlChar** attribute, size_t index) {
  return index == VALUE ? (SvText){(const char*)attribute[VALUE],
                                   (size_t)(attribute[VALUE_END] - attribute[VALUE])}
                        : sv_text((const char*)attribute[index]);
}

/// Whether an attribute states a property with a literal (RDF/XML, section 7.2.25).
static bool is_property(const xmlChar** attribute) {
  static const char* const syntax[] = {"about",    "ID",        "nodeID", "resource",
                                       "datatype", "parseType", "type"};

  const bool of_rdf = sv_text_is(field(attribute, NAMESPACE), SV_RDF);
  for (size_t i = 0; of_rdf && i < SV_COUNT(syntax); ++i) {
    if (sv_text_is(field(attribute, LOCAL_NAME), syntax[i])) {
      return false;
    }
  }
  return attribute[NAMESPACE] && !sv_text_is(field(attribute, PREFIX), "xml");
}

/// Puts the value of an `xml:lang` in force, which raptor takes without a check.
static void enter_language(SvXmlScout* scout, SvText written) {
  SvBuffer*    languages = &scout->languages;
  const size_t start     = languages->length;
  for (size_t i = 0; i < written.length; ++i) { // As raptor does, which reads `en_US` as `en-us`
    sv_buffer_add_char(languages, (char)(written.data[i] == '_' ? '-' : sv_lower(written.data[i])));
  }
  if (written.length && !sv_language_tag(sv_text_from(sv_buffer_text(languages), start),
                                         SV_TAG_WRITABLE, &scout->arena)
                             .length) {
    refuse(scout->parser, "the value of xml:lang is not a language tag",
           "write a tag such as \"en\" or \"pt-BR\"");
  }
  sv_buffer_add_char(languages, '\0');
  scout->language_at[scout->depth] = start;
}

/// Takes in an attribute that says how to read its element.
static void apply_attribute(SvXmlScout* scout, const xmlChar** attribute) {
  const SvText name  = field(attribute, LOCAL_NAME);
  const SvText value = field(attribute, VALUE);
  if (sv_text_is(field(attribute, PREFIX), "xml") && sv_text_is(name, "lang")) {
    enter_language(scout, value);
  } else if (sv_text_is(field(attribute, NAMESPACE), SV_RDF) && sv_text_is(name, "parseType") &&
             !sv_text_is(value, "Resource") && !sv_text_is(value, "Collection")) {
    scout->literal_depth = scout->depth;
  }
}

/// Checks the IRIs among a tag's attributes. raptor would give the line of a later statement.
static bool check_iris(const xmlChar** attributes, size_t count, SvError* error) {
  static const char* const names[] = {"about", "resource", "datatype", "type"};
  for (size_t i = 0; i < count; ++i) {
    const xmlChar** attribute = attributes + i * ATTRIBUTE_FIELDS;
    const bool      of_rdf    = sv_text_is(field(attribute, NAMESPACE), SV_RDF);
    for (size_t j = 0; of_rdf && j < SV_COUNT(names); ++j) {
      // raptor drops the spaces around a value.
      if (sv_text_is(field(attribute, LOCAL_NAME), names[j]) &&
          !sv_iri_check_characters(sv_text_trim(field(attribute, VALUE)), error)) {
        return false;
      }
    }
  }
  return true;
}

static void note_attributes(SvXmlScout* scout, const xmlChar** attributes, size_t count) {
  SvArena* arena = &scout->arena;
  for (size_t i = 0; i < count; ++i) {
    apply_attribute(scout, attributes + i * ATTRIBUTE_FIELDS);
  }
  const SvText language = sv_text(scout->languages.data + scout->language_at[scout->depth]);
  for (size_t i = 0; language.length && i < count; ++i) {
    const xmlChar** attribute = attributes + i * ATTRIBUTE_FIELDS;
    if (is_property(attribute)) {
      SV_APPEND(arena, &scout->tagged,
                (Tagged){sv_arena_concat(arena, field(attribute, NAMESPACE),
                                         field(attribute, LOCAL_NAME)),
                         sv_arena_copy(arena, field(attribute, VALUE)),
                         sv_arena_copy(arena, language),
                         (size_t)sv_libxml.xmlByteConsumed(scout->parser)});
    }
  }
}

static void on_start(void* parser, const xmlChar* name, const xmlChar* prefix, const xmlChar* iri,
                     int namespace_count, const xmlChar** namespaces, int count, int defaulted,
                     const xmlChar** attributes) {
  (void)name, (void)prefix, (void)iri, (void)namespace_count, (void)namespaces, (void)defaulted;
  SvXmlScout* scout = scout_of(parser);
  if (scout->depth == SV_MAX_NESTING) {
    refuse(parser, "elements nest deeper than the limit of 1000", "refer to nodes by rdf:nodeID");
    return;
  }
  if (!scout->literal_depth && !check_iris(attributes, (size_t)count, scout->error)) {
    stop(parser);
    return;
  }
  ++scout->depth;
  scout->language_at[scout->depth] = scout->language_at[scout->depth - 1];
  if (!scout->literal_depth) {
    note_attributes(scout, attributes, (size_t)count);
  }
  for (size_t i = 0; i < (size_t)count && !sv_failed(scout->error); ++i) {
    on_text(parser, NULL, (int)field(attributes + i * ATTRIBUTE_FIELDS, VALUE).length);
  }
}

static void on_end(void* parser, const xmlChar* name, const xmlChar* prefix, const xmlChar* iri) {
  (void)name, (void)prefix, (void)iri;
  SvXmlScout* scout = scout_of(parser);
  if (sv_failed(scout->error)) {
    return;
  }
  if (scout->literal_depth == scout->depth) {
    scout->literal_depth = 0;
  }
  const size_t language = scout->language_at[scout->depth--];
  if (language != scout->language_at[scout->depth]) {
    scout->languages.length = language;
  }
}

/// raptor will meet the same error, and report it.
static void on_error(void* parser, SvXmlFault* error) {
  (void)parser, (void)error;
}

SvXmlScout* sv_xml_scout_new(SvText name, SvError* error) {
  xmlSAXHandler handler = {.initialized        = XML_SAX2_MAGIC,
                           .startDocument      = sv_libxml.xmlSAX2StartDocument,
                           .internalSubset     = sv_libxml.xmlSAX2InternalSubset,
                           .entityDecl         = on_entity,
                           .getEntity          = sv_libxml.xmlSAX2GetEntity,
                           .getParameterEntity = sv_libxml.xmlSAX2GetParameterEntity,
                           .startElementNs     = on_start,
                           .endElementNs       = on_end,
                           .characters         = on_text,
                           .serror             = on_error};

  SvXmlScout* scout = sv_allocate(1, sizeof(SvXmlScout));
  scout->name       = name;
  scout->error      = error;
  scout->parser     = sv_libxml.xmlCreatePushParserCtxt(&handler, NULL, NULL, 0, NULL);
  if (!scout->parser) {
    abort(); // Out of memory, as in sv_allocate()
  }
  scout->parser->_private = scout;
  sv_libxml.xmlCtxtUseOptions(scout->parser, XML_PARSE_NOENT | XML_PARSE_NONET);
  sv_buffer_add_char(&scout->languages, '\0');
  return scout;
}

void sv_xml_scout_read(SvXmlScout* scout, SvText part) {
  if (scout->waiting == scout->tagged.count) {
    sv_arena_reset(&scout->arena);
    memset(&scout->tagged, 0, sizeof(scout->tagged));
    scout->waiting = scout->reached = 0;
  }
  scout->read += part.length;
  sv_libxml.xmlParseChunk(scout->parser, part.data, (int)part.length, 0);
}

SvText sv_xml_scout_next_piece(SvXmlScout* scout, SvText* part) {
  const size_t start = scout->read - part->length;
  while (scout->reached < scout->tagged.count && scout->tagged.items[scout->reached].end <= start) {
    ++scout->reached;
  }
  const size_t tag =
      scout->reached < scout->tagged.count ? scout->tagged.items[scout->reached].end : SIZE_MAX;
  const size_t end   = start ? tag : FIRST_PIECE;
  const SvText piece = sv_text_slice(*part, 0, end < scout->read ? end - start : part->length);
  *part              = sv_text_from(*part, piece.length);
  return piece;
}

SvText sv_xml_scout_language(SvXmlScout* scout, SvText property, SvText value) {
  SvText language = {0};
  for (size_t i = scout->waiting; !language.length && i < scout->reached; ++i) {
    Tagged* tagged = &scout->tagged.items[i];
    if (sv_text_equals(tagged->value, value) && sv_text_equals(tagged->property, property)) {
      language         = tagged->language;
      tagged->language = SV_TEXT("");
    }
  }
  while (scout->waiting < scout->reached && !scout->tagged.items[scout->waiting].language.length) {
    ++scout->waiting;
  }
  return language;
}

void sv_xml_scout_free(SvXmlScout* scout) {
  sv_libxml.xmlFreeDoc(scout->parser->myDoc);
  sv_libxml.xmlFreeParserCtxt(scout->parser);
  sv_buffer_free(&scout->languages);
  sv_arena_free(&scout->arena);
  free(scout);
}
