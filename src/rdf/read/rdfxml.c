// RDF/XML, through raptor.
#include "rdf/read/document.h"

#include "rdf/iri.h"
#include "rdf/read/xml_scout.h"
#include "util/libxml.h"

#include <raptor2.h>

// clang-format off
#define SYMBOLS(X)                                                                       \
  X(raptor_alloc_memory) X(raptor_free_memory) X(raptor_free_parser) X(raptor_free_uri)  \
  X(raptor_free_world) X(raptor_namespace_get_prefix) X(raptor_namespace_get_uri)        \
  X(raptor_new_parser) X(raptor_new_uri) X(raptor_new_world_internal)                    \
  X(raptor_parser_get_locator) X(raptor_parser_parse_chunk) X(raptor_parser_parse_start) \
  X(raptor_parser_set_namespace_handler) X(raptor_parser_set_option)                     \
  X(raptor_parser_set_statement_handler) X(raptor_uri_as_counted_string)                 \
  X(raptor_world_set_flag) X(raptor_world_set_generate_bnodeid_handler)                  \
  X(raptor_world_set_log_handler)
// clang-format on

SV_PRIVATE_LIBRARY(SYMBOLS, SV_LIBRAPTOR2_FILE, "RDF/XML")

typedef struct {
  SvDocument*    document;
  raptor_parser* parser;
  SvXmlScout*    scout;
  SvArena        labels; ///< Room to make a label
  bool           at_end;
} Reader;

static SvText uri_text(raptor_uri* uri) {
  SvText text = {0};
  text.data   = uri ? (const char*)lib.raptor_uri_as_counted_string(uri, &text.length) : NULL;
  return text;
}

static size_t line_of(const raptor_locator* locator) {
  return locator && locator->line > 0 ? (size_t)locator->line : 0;
}

static SvTerm convert_literal(Reader* reader, const raptor_term_literal_value* literal,
                              SvText property) {
  const SvText text = {(const char*)literal->string, literal->string_len};
  if (literal->datatype) {
    return sv_typed_literal(text, uri_text(literal->datatype));
  }
  SvText language = sv_text((const char*)literal->language); // raptor puts it in lower case
  if (!language.length) {
    language = sv_xml_scout_language(reader->scout, property, text);
  }
  return language.length ? sv_language_literal(text, language) : sv_literal(text, SV_XSD_STRING);
}

static SvTerm convert_resource(const raptor_term* term) {
  return term->type == RAPTOR_TERM_TYPE_BLANK
             ? sv_blank(sv_text((const char*)term->value.blank.string))
             : sv_iri(uri_text(term->value.uri));
}

/// Labels a node. raptor owns both `written`, which may be NULL, and the result.
static unsigned char* on_blank(void* context, unsigned char* written) {
  Reader* reader = context;
  SvText  label  = sv_text((const char*)written);
  // In the other formats, no label ends in a dot.
  if (sv_text_ends_with(label, SV_TEXT(".")) || sv_text_ends_with(label, SV_TEXT("_"))) {
    label = sv_arena_concat(&reader->labels, label, SV_TEXT("_"));
  }
  label = sv_document_blank(reader->document, label, &reader->labels)->text;
  unsigned char* result =
      memcpy(lib.raptor_alloc_memory(label.length + 1), label.data, label.length + 1);
  if (written) {
    lib.raptor_free_memory(written);
  }
  sv_arena_reset(&reader->labels);
  return result;
}

/// raptor takes any text for an IRI. The scout has checked those that are written in one piece, but
/// not those made with a namespace or a base.
static bool check_iris(const raptor_statement* statement, SvError* error) {
  const raptor_term* const terms[] = {statement->subject, statement->predicate, statement->object};
  for (size_t i = 0; i < SV_COUNT(terms); ++i) {
    raptor_uri* iri = terms[i]->type == RAPTOR_TERM_TYPE_URI ? terms[i]->value.uri
                      : terms[i]->type == RAPTOR_TERM_TYPE_LITERAL
                          ? terms[i]->value.literal.datatype
                          : NULL;
    if (iri && !sv_iri_check(uri_text(iri), error)) {
      return false;
    }
  }
  return true;
}

static void on_statement(void* context, raptor_statement* statement) {
  Reader*  reader = context;
  SvError* error  = reader->document->error;
  if (sv_failed(error)) {
    return;
  }
  const size_t line = line_of(lib.raptor_parser_get_locator(reader->parser));
  if (!check_iris(statement, error)) {
    sv_error_hint(error, "declare its namespace or xml:base with a full IRI");
    sv_error_place(error, reader->document->name, line, 0);
    return;
  }
  const SvTerm subject   = convert_resource(statement->subject);
  const SvTerm predicate = convert_resource(statement->predicate);
  const SvTerm object =
      statement->object->type == RAPTOR_TERM_TYPE_LITERAL
          ? convert_literal(reader, &statement->object->value.literal, predicate.text)
          : convert_resource(statement->object);
  sv_document_emit(reader->document,
                   &(SvQuad){.triple.terms = {&subject, &predicate, &object}, .line = line});
}

/// XML may have any text as a namespace, but only an IRI can be a prefix of the output.
static void on_namespace(void* context, raptor_namespace* declared) {
  const Reader* reader = context;
  const SvText  name   = sv_text((const char*)lib.raptor_namespace_get_prefix(declared));
  const SvText  iri    = uri_text(lib.raptor_namespace_get_uri(declared));
  SvError       fault  = {0};
  if (sv_iri_check(iri, &fault)) {
    sv_document_declare_prefix(reader->document, (SvPrefix){name, iri});
  }
  sv_error_clear(&fault);
}

/// Whether raptor reads on rightly after this warning. After the others it leaves something out.
static bool is_harmless(SvText warning) {
  static const char* const phrases[] = {"Unicode Normal Form C", "Unknown RDF namespace",
                                        "deprecated", "is not absolute"};
  for (size_t i = 0; i < SV_COUNT(phrases); ++i) {
    if (sv_text_find(warning, sv_text(phrases[i])) != SV_NOT_FOUND) {
      return true;
    }
  }
  return false;
}

static void on_message(void* context, raptor_log_message* message) {
  const Reader* reader = context;
  SvError*      error  = reader->document->error;
  const SvText  cause  = {message->text, strcspn(message->text, "\n")};
  if (message->level < RAPTOR_LOG_LEVEL_WARN || is_harmless(cause) || sv_failed(error)) {
    return;
  }
  if (sv_text_find(cause, SV_TEXT("amplification")) != SV_NOT_FOUND) {
    // From 2.11 on, libxml2 has a limit below the scout's, which raptor gives no way to raise.
    sv_error_set(error, SV_BAD_INPUT, "entities make this file more than five times as long");
    sv_error_hint(error, "if that is meant, expand them with `xmllint --noent --max-ampl 100`");
  } else if (reader->at_end) { // libxml2 calls this "extra content"
    sv_error_set(error, SV_BAD_INPUT, "the XML ends before its last element is closed");
  }
  sv_error_set(error, SV_BAD_INPUT, "bad RDF/XML: %.*s", SV_TEXT_ARGS(cause));
  sv_error_place(error, reader->document->name,
                 line_of(reader->parser ? lib.raptor_parser_get_locator(reader->parser) : NULL), 0);
}

static void parse_piece(Reader* reader, SvText piece) {
  SvError* error = reader->document->error;
  if (!sv_failed(error) &&
      lib.raptor_parser_parse_chunk(reader->parser, (const unsigned char*)piece.data, piece.length,
                                    reader->at_end)) {
    sv_error_set(error, SV_BAD_INPUT, "bad RDF/XML");
    sv_error_place(error, reader->document->name, 0, 0);
  }
}

static void parse_part(Reader* reader, SvText part) {
  sv_xml_scout_read(reader->scout, part);
  while (part.length) {
    parse_piece(reader, sv_xml_scout_next_piece(reader->scout, &part));
  }
}

/// The first bytes of the document. If they were transcoded, the declaration is wrong, and left
/// out.
static SvText first_part(const SvDocument* document) {
  const size_t end = sv_text_find(document->start, SV_TEXT("?>"));
  if (document->input && sv_input_is_transcoded(document->input) && end != SV_NOT_FOUND &&
      sv_text_starts_with(document->start, SV_TEXT("<?xml "))) {
    return sv_text_from(document->start, end + strlen("?>"));
  }
  return document->start;
}

static void parse(Reader* reader, raptor_uri* base) {
  SvDocument* document = reader->document;
  lib.raptor_parser_set_option(reader->parser, RAPTOR_OPTION_NO_NET, NULL, 1);
  lib.raptor_parser_set_option(reader->parser, RAPTOR_OPTION_NO_FILE, NULL, 1);
  lib.raptor_parser_set_option(reader->parser, RAPTOR_OPTION_LOAD_EXTERNAL_ENTITIES, NULL, 0);
  lib.raptor_parser_set_statement_handler(reader->parser, reader, on_statement);
  lib.raptor_parser_set_namespace_handler(reader->parser, reader, on_namespace);
  if (lib.raptor_parser_parse_start(reader->parser, base)) {
    sv_error_set(document->error, SV_BAD_INPUT, "RDF/XML cannot be read without a base IRI");
  }
  parse_part(reader, first_part(document));

  SvBuffer part = {0};
  while (document->input && !sv_failed(document->error) &&
         sv_input_read(document->input, &part, document->error)) {
    parse_part(reader, sv_buffer_text(&part));
    part.length = 0;
  }
  sv_buffer_free(&part);
  reader->at_end = true;
  parse_piece(reader, SV_TEXT(""));
}

void sv_read_rdfxml(SvDocument* document) {
  if (!sv_libxml_load("RDF/XML", document->error) || !load_library(document->error)) {
    return;
  }
  Reader        reader = {.document = document};
  raptor_world* world  = lib.raptor_new_world();
  lib.raptor_world_set_flag(world, RAPTOR_WORLD_FLAG_WWW_SKIP_INIT_FINISH, 1);
  lib.raptor_world_set_flag(world, RAPTOR_WORLD_FLAG_URI_INTERNING, 0);
  lib.raptor_world_set_log_handler(world, &reader, on_message);
  lib.raptor_world_set_generate_bnodeid_handler(world, &reader, on_blank);

  const SvText base = sv_arena_copy(&reader.labels, document->options.base);
  raptor_uri*  uri  = lib.raptor_new_uri(world, (const unsigned char*)base.data);
  reader.parser     = lib.raptor_new_parser(world, "rdfxml");
  if (reader.parser) {
    reader.scout = sv_xml_scout_new(document->name, document->error);
    parse(&reader, uri);
    sv_xml_scout_free(reader.scout);
    lib.raptor_free_parser(reader.parser);
  } else {
    sv_error_set(document->error, SV_FAILED, "this system's raptor library cannot read RDF/XML");
  }
  lib.raptor_free_uri(uri);
  lib.raptor_free_world(world);
  sv_arena_free(&reader.labels);
}
