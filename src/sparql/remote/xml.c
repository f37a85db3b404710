// Reads the SPARQL Query Results XML Format, with the triples of RDF-star and RDF 1.2.
#include "sparql/remote/inbox.h"

#include "util/libxml.h"

/// What an open element is. A HOLDER is a binding, or a triple's subject, predicate or object.
typedef enum { OUTSIDE, DOCUMENT, RESULTS, SOLUTION, HOLDER, TERM, IGNORED } Role;

typedef struct {
  Role          role;
  SvText        name; ///< Of a HOLDER's variable or part
  const SvTerm* term; ///< In a HOLDER
  SvTermDraft   draft;
} Frame;

/// A triple takes two levels, and the frames above the terms take a few.
enum { MAX_FRAMES = 2 * SV_MAX_REPLY_NESTING + TERM + 1 };

/// libxml2 gives each attribute as these five pointers.
enum { LOCAL_NAME, PREFIX, NAMESPACE, VALUE_START, VALUE_END, ATTRIBUTE_SIZE };

typedef struct {
  SvReplyReader    reader;
  SvInbox*         inbox;
  xmlParserCtxtPtr parser;
  SvError*         error;
  SvBuffer         text; ///< Of the term being read
  size_t           depth;
  Frame            frames[MAX_FRAMES];
} XmlReader;

static void refuse(XmlReader* self, const char* problem) {
  sv_error_set(self->error, SV_UNAVAILABLE, "its reply %s", problem);
  sv_libxml.xmlStopParser(self->parser);
}

static Role role_within(Role parent, SvText element) {
  static const char* const children[] = {
      [OUTSIDE] = "sparql", [DOCUMENT] = "results", [RESULTS] = "result", [SOLUTION] = "binding"};
  switch (parent) {
  case HOLDER:
    return TERM;
  case TERM:
    return HOLDER;
  case IGNORED:
    return IGNORED;
  default:
    return sv_text_is(element, children[parent]) ? parent + 1 : IGNORED;
  }
}

static void read_attribute(XmlReader* self, Frame* frame, const xmlChar** attribute) {
  const struct {
    const char* name;
    SvText*     field;
  } fields[]         = {{"name", &frame->name},
                        {"datatype", &frame->draft.datatype},
                        {"lang", &frame->draft.language},
                        {"dir", &frame->draft.direction}};
  const SvText value = {(const char*)attribute[VALUE_START],
                        (size_t)(attribute[VALUE_END] - attribute[VALUE_START])};
  for (size_t i = 0; i < SV_COUNT(fields); ++i) {
    if (strcmp((const char*)attribute[LOCAL_NAME], fields[i].name) == 0) {
      *fields[i].field = sv_arena_copy(self->inbox->draft_arena, value);
    }
  }
}

static void open_element(void* context, const xmlChar* name, const xmlChar* prefix,
                         const xmlChar* uri, int namespace_count, const xmlChar** namespaces,
                         int attribute_count, int defaulted_count, const xmlChar** attributes) {
  (void)prefix, (void)uri, (void)namespace_count, (void)namespaces, (void)defaulted_count;
  XmlReader* self = context;
  if (self->depth + 1 == MAX_FRAMES) {
    sv_fail_reply_nesting(self->error);
    sv_libxml.xmlStopParser(self->parser);
    return;
  }
  const SvText element = sv_text((const char*)name); // Lives as long as the parser
  const Role   parent  = self->frames[self->depth].role;
  Frame*       frame   = &self->frames[++self->depth];
  *frame = (Frame){.role = role_within(parent, element), .name = element, .draft.type = element};
  if (frame->role == IGNORED && (parent == RESULTS || parent == SOLUTION)) {
    refuse(self, "has a malformed solution");
    return;
  }
  for (size_t i = 0; i < (size_t)attribute_count; ++i) {
    read_attribute(self, frame, attributes + i * ATTRIBUTE_SIZE);
  }
  self->text.length = 0;
  self->inbox->has_solutions |= frame->role == RESULTS;
}

static void close_element(void* context, const xmlChar* name, const xmlChar* prefix,
                          const xmlChar* uri) {
  (void)name, (void)prefix, (void)uri;
  XmlReader*   self   = context;
  Frame*       frame  = &self->frames[self->depth--];
  Frame*       parent = &self->frames[self->depth];
  const SvText text   = sv_buffer_text(&self->text);
  if (frame->role == SOLUTION) {
    sv_inbox_end_solution(self->inbox);
  } else if (frame->role == TERM) {
    const bool is_literal = sv_text_is(frame->draft.type, "literal");
    frame->draft.value =
        sv_arena_copy(self->inbox->draft_arena, is_literal ? text : sv_text_trim(text));
    parent->term = sv_inbox_term(self->inbox, &frame->draft, self->error);
  } else if (frame->role == HOLDER && parent->role == SOLUTION) {
    sv_inbox_bind(self->inbox, frame->name, frame->term);
  } else if (frame->role == HOLDER && sv_triple_part_named(frame->name) != SV_NOT_FOUND) {
    parent->draft.parts.terms[sv_triple_part_named(frame->name)] = frame->term;
  }
}

static void read_text(void* context, const xmlChar* text, int length) {
  XmlReader* self = context;
  if (self->frames[self->depth].role == TERM) {
    sv_buffer_add(&self->text, (SvText){(const char*)text, (size_t)length});
  }
}

/// Without a document type there is no entity that could read a file or swell.
static void refuse_doctype(void* context, const xmlChar* name, const xmlChar* public_id,
                           const xmlChar* system_id) {
  (void)name, (void)public_id, (void)system_id;
  refuse(context, "has a DOCTYPE");
}

static bool feed(SvReplyReader* reader, SvText piece, SvError* error) {
  XmlReader* self = (XmlReader*)reader;
  self->error     = error;
  sv_libxml.xmlParseChunk(self->parser, piece.data, (int)piece.length, piece.length == 0);
  if (!self->parser->wellFormed) {
    sv_error_set(error, SV_UNAVAILABLE, "its reply is %s", piece.length ? "not XML" : "cut short");
  }
  return !sv_failed(error);
}

static void release(void* object) {
  XmlReader* self = object;
  sv_libxml.xmlFreeParserCtxt(self->parser);
  sv_buffer_free(&self->text);
}

SvReplyReader* sv_xml_reply_reader(SvInbox* inbox, SvArena* arena, SvError* error) {
  if (!sv_libxml_load("a reply in XML", error)) {
    return NULL;
  }
  xmlSAXHandler handler = {.initialized         = XML_SAX2_MAGIC,
                           .internalSubset      = refuse_doctype,
                           .startElementNs      = open_element,
                           .endElementNs        = close_element,
                           .characters          = read_text,
                           .ignorableWhitespace = read_text,
                           .cdataBlock          = read_text};
  XmlReader*    self    = SV_NEW(arena, XmlReader);
  self->reader.feed     = feed;
  self->inbox           = inbox;
  self->parser          = sv_libxml.xmlCreatePushParserCtxt(&handler, self, NULL, 0, NULL);
  sv_libxml.xmlCtxtUseOptions(self->parser, XML_PARSE_NOENT | XML_PARSE_NONET | XML_PARSE_HUGE |
                                                XML_PARSE_NOERROR | XML_PARSE_NOWARNING);
  sv_arena_own(arena, release, self);
  return &self->reader;
}
