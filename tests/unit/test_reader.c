#include "rdf/reader.h"
#include "rdf/writer.h"
#include "tests/unit/reading.h"

#define XML_START "<r:RDF xmlns:r='" SV_RDF "' xmlns='e:'>"

static bool write_quad(void* out, const SvQuad* quad, SvError* error) {
  (void)error;
  sv_write_statement(out, &quad->triple, quad->graph, SV_SYNTAX_STAR);
  return true;
}

/// The statements of a file with this content, as N-Quads.
static SvText read_file(SvText content, const char* extension, SvArena* arena, SvError* error) {
  SvBuffer            out     = {0};
  const SvReadOptions options = {
      .base = SV_TEXT("b:/"), .on_statement = write_quad, .context = &out};
  const bool read = sv_rdf_read_file(scratch_file(content, extension, arena), &options, error);
  assert_int_equal(read, !sv_failed(error));
  return sv_buffer_finish(&out, arena);
}

static void assert_reads(const char* content, const char* extension, const char* expected) {
  SvArena      arena = {0};
  SvError      error = {0};
  const SvText quads = read_file(sv_text(content), extension, &arena, &error);
  assert_text(error.message, "");
  assert_text(quads, expected);
  sv_arena_free(&arena);
}

static void assert_refuses(const char* content, const char* extension, const char* expected) {
  SvArena arena = {0};
  SvError error = {0};
  read_file(sv_text(content), extension, &arena, &error);
  assert_refusal(&error, expected);
  sv_arena_free(&arena);
}

TEST(names_and_numbers_leave_the_final_dot_to_the_statement) {
  assert_reads(
      "@prefix é.x: <e:>. é.x:a.b a é.x:c\\.. _:x.y é.x:%41:\\~ é.x:. <s> <p> 1.<s><p>true.",
      ".ttl",
      "<e:a.b> <" SV_RDF "type> <e:c.> .\n_:x.y <e:%41:~> <e:> .\n"
      "<b:/s> <b:/p> \"1\"^^<" SV_XSD "integer> .\n"
      "<b:/s> <b:/p> \"true\"^^<" SV_XSD "boolean> .\n");
}

TEST(literals_keep_their_lexical_form) {
  assert_reads("<s> <p> +01, -.50, 1.E0, '''a'\n\"''', '\\t\\u00E9\\U0001F600'@EN-gb, ''^^<t> .",
               ".ttl",
               "<b:/s> <b:/p> \"+01\"^^<" SV_XSD "integer> .\n"
               "<b:/s> <b:/p> \"-.50\"^^<" SV_XSD "decimal> .\n"
               "<b:/s> <b:/p> \"1.E0\"^^<" SV_XSD "double> .\n"
               "<b:/s> <b:/p> \"a'\\n\\\"\" .\n<b:/s> <b:/p> \"\\té😀\"@en-gb .\n"
               "<b:/s> <b:/p> \"\"^^<b:/t> .\n");
}

TEST(made_up_labels_differ_from_written_ones) {
  assert_reads("[ <p> _:_0b1 ;; ] . <s> <p> (<a>), () .", ".ttl",
               "_:_0b1 <b:/p> _:_0__0b1 .\n_:_0b2 <" SV_RDF "first> <b:/a> .\n"
               "_:_0b2 <" SV_RDF "rest> <" SV_RDF "nil> .\n<b:/s> <b:/p> _:_0b2 .\n"
               "<b:/s> <b:/p> <" SV_RDF "nil> .\n");
}

TEST(a_scope_keeps_documents_apart) {
  SvBuffer            out     = {0};
  SvError             error   = {0};
  const SvReadOptions options = {.scope = 2, .on_statement = write_quad, .context = &out};
  assert_true(sv_rdf_read_text(SV_TEXT("_:x <e:p> [] ."), SV_TEXT("text"), &options, &error));
  assert_text(sv_buffer_text(&out), "_:_2_x <e:p> _:_2b1 .\n");
  sv_buffer_free(&out);
}

TEST(graphs_are_named_in_each_way_of_trig) {
  assert_reads("BASE <x/> { <s> <p> <o> } GRAPH <g> { <s> <p> <o> . } [] { <s> <p> <o> } <g> {}",
               ".trig",
               "<b:/x/s> <b:/x/p> <b:/x/o> .\n<b:/x/s> <b:/x/p> <b:/x/o> <b:/x/g> .\n"
               "<b:/x/s> <b:/x/p> <b:/x/o> _:_0b1 .\n");
}

TEST(the_content_decides_the_format_if_the_name_does_not) {
  const char* quads = "<e:s> <e:p> <e:o> .\n<e:s> <e:p> <e:o> <e:g> .\n";
  assert_reads(quads, ".txt", quads);
  assert_reads("<e:s> <e:p> <e:o> .\n<e:g> { <e:s> <e:p> <e:o> }", "", quads);
  assert_reads(XML_START "<r:Description r:about='s'><p>v</p></r:Description></r:RDF>", "",
               "<b:/s> <e:p> \"v\" .\n");
  assert_reads("<http://e/xmlns=> <e:p> <o> .", "", "<http://e/xmlns=> <e:p> <b:/o> .\n");
  assert_refuses("<e:s> <e:p> <e:o> <e:g> .\n<e:s> <e:p> .\n", "", ":2:13: expected an object");
}

TEST(a_mistake_gets_its_place_and_remedy) {
  static const char* const cases[][3] = {
      {"<s> <p> <o>\n<s> <p> <o> .", ".ttl", ":2:1: expected `.`, `;` or `,`, but found `<s>`"},
      {"<s> <p> <o>\n\n", ".ttl", ":1:12: expected `.`, `;` or `,`, but the text ends here"},
      {"<é> <p> <a b> .", ".ttl", ":1:11: an IRI cannot hold a space"},
      {"<s> <p> <a\n", ".ttl", ":1:9: this IRI has no closing `>`"},
      {"<s> <p> <a\\u0020> .", ".ttl", "write it as %20"},
      {"<s> <p> 'a\nb' .", ".ttl", ":1:9: this string is not closed"},
      {"<s> <p> 'C:\\data' .", ".ttl", ":1:12: this backslash starts no escape"},
      {"<s> <p> “a” .", ".ttl", "straight quotes"},
      {"<s>\xC2\xA0<p> <o> .", ".ttl", "plain space"},
      {"<s> <p> 'caf\xE9' .", ".ttl", ":1:13: the byte 0xE9 is not UTF-8"},
      {"<s> <p> TRUE .", ".ttl", "expected an object"},
      {"<s> rdfs:label 1 .", ".ttl", "add PREFIX rdfs: <" SV_RDFS ">"},
      {"PREFIX film: <e:> <s> flim:p 1 .", ".ttl", "did you mean `film:`?"},
      {"PREFIX : <e:> . <s> :p 1 .", ".ttl", "only a directive that starts with @"},
      {"PREFIX : <e:> <s> :p :a/b .", ".ttl", "write \\/"},
      {"<s> <p> http://a/b .", ".ttl", "between < and >"},
      {"<g> { <s> <p> <o> }", ".ttl", "name the file .trig"},
      {"<e:s> <e:p> <e:o> <e:g> .", ".nt", "name the file .nq"},
      {"<e:s> a <e:o> .", ".nt", "name the file .ttl"},
      {"<s> <p> <<( <s> <p> <o> )>> .", ".ttl", "add --model rdf12"},
      {"<s> <p> <o> ~ <r> .", ".ttl", "add --model rdf12"},
      {"<s> <p> 'a'@ar--rtl .", ".ttl", "add --model rdf12"},
      {"{ \"@context\": {} }", ".jsonld", "JSON-LD is not read"},
      {XML_START "<T><p>a", ".rdf", "ends before its last element is closed"},
      {"VERSION '1.2'", ".ttl", "add --model rdf12"},
      {XML_START "\n<T></U>", ".rdf", ":2: bad RDF/XML"},
      {XML_START "<T lost='1'/></r:RDF>", ".rdf", "without a namespace"},
      {"<!DOCTYPE r [<!ENTITY x SYSTEM 'x.txt'>]>" XML_START "</r:RDF>", ".rdf", "external entity"},
  };
  for (size_t i = 0; i < SV_COUNT(cases); ++i) {
    assert_refuses(cases[i][0], cases[i][1], cases[i][2]);
  }
}

static bool refuse_literals(void* context, const SvQuad* quad, SvError* error) {
  (void)context;
  return quad->triple.object->kind != SV_TERM_LITERAL || SV_FAIL(error, SV_BAD_INPUT, "a literal");
}

TEST(the_callers_refusal_gets_the_place_of_the_predicate) {
  SvError             error   = {0};
  const SvReadOptions options = {.on_statement = refuse_literals};
  assert_false(sv_rdf_read_text(SV_TEXT("<e:s> <e:p> <e:o> .\n<e:é> <e:q> 1, 2 ."),
                                SV_TEXT("a.ttl"), &options, &error));
  assert_refusal(&error, "a.ttl:2:7: a literal");
}

TEST(tokens_and_places_survive_the_ends_of_the_window) {
  const char* statement = "<s> <p> '''é \\' \n''' ; # é . \n <q> 'a b'@en . ";
  const char* quads     = "<b:/s> <b:/p> \"é ' \\n\" .\n<b:/s> <b:/q> \"a b\"@en .\n";
  SvArena     arena     = {0};
  assert_reads(repeated("", statement, 70000, "", &arena).data, ".ttl",
               repeated("", quads, 70000, "", &arena).data);
  assert_reads(repeated("<s> <p> '", "a ", 200000, "' .", &arena).data, ".ttl",
               repeated("<b:/s> <b:/p> \"", "a ", 200000, "\" .\n", &arena).data);
  assert_reads(repeated("#", "a ", 200000, "\n", &arena).data, ".ttl", "");
  assert_refuses(repeated("", statement, 5000, "?", &arena).data, ".ttl", ":10001:17:");
  assert_refuses(repeated("", "<é> <p> 1 . ", 20000, "?", &arena).data, ".ttl", ":1:240001:");
  assert_refuses(repeated("\n<s> <p> '''", "a\n", 200000, "", &arena).data, ".ttl",
                 ":2:9: this string is not closed");
  sv_arena_free(&arena);
}

TEST(rdfxml_gives_a_language_to_just_the_attributes_in_its_scope) {
  assert_reads(
      "<r:RDF xmlns:r='" SV_RDF "' xmlns:e='e:'><r:Description r:about='a' e:p='v'/>"
      "<r:Description r:nodeID='b.' xml:lang='EN' e:p='v' r:value='w'><e:q xml:lang=''>v</e:q>"
      "<e:r r:resource='c' xml:lang='fr' e:p='v'/><e:s r:datatype='t'>v</e:s>"
      "<e:x r:parseType='Literal'><b e:p='v'/></e:x></r:Description>"
      "<r:Description e:p='v'/></r:RDF>",
      ".xml",
      "<b:/a> <e:p> \"v\" .\n_:b._ <e:p> \"v\"@en .\n_:b._ <" SV_RDF "value> \"w\"@en .\n"
      "_:b._ <e:q> \"v\" .\n<b:/c> <e:p> \"v\"@fr .\n_:b._ <e:r> <b:/c> .\n"
      "_:b._ <e:s> \"v\"^^<b:/t> .\n"
      "_:b._ <e:x> \"<b xmlns:e=\\\"e:\\\" e:p=\\\"v\\\"></b>\"^^<" SV_RDF "XMLLiteral> .\n"
      "_:_0b1 <e:p> \"v\" .\n");
}

TEST(rdfxml_gives_only_languages_that_can_be_written) {
  assert_reads(XML_START "<r:Description r:about='a' xml:lang='en_US' r:value='v'><p>w</p>"
                         "</r:Description></r:RDF>",
               ".rdf", "<b:/a> <" SV_RDF "value> \"v\"@en-us .\n<b:/a> <e:p> \"w\"@en-us .\n");
  assert_refuses(XML_START "<r:Description><p xml:lang='a b'>w</p></r:Description></r:RDF>", ".rdf",
                 "xml:lang is not a language tag");
}

TEST(rdfxml_refuses_the_iris_that_turtle_refuses) {
  static const char* const cases[][2] = {
      {"\n<T r:about='e:a b'>\n<p>v</p></T>", ":2: the IRI <e:a b> cannot hold a space"},
      {"<T>\n<p r:resource='a|b'/></T>", ":2: the IRI <a|b> cannot hold '|'"},
      {"<T><p r:datatype='e:{t}'>v</p></T>", "write it as %7B"},
      {"<T r:type='e:a&#10;b'/>", "cannot hold a control character"},
      {"<T about='e:a b'/>", "<e:a b> cannot hold a space"},
      {"\n<T xml:base='e://h/a b/' r:about='c'/>", ":2: the IRI <e://h/a b/c> cannot hold"},
      {"<T><p xml:base='e://h/a b' r:datatype='#t'>v</p></T>", "<e://h/a b#t> cannot hold"},
      {"<T><p xmlns='near/'>v</p></T>", "the IRI <near/p> is relative"},
  };
  SvArena arena = {0};
  for (size_t i = 0; i < SV_COUNT(cases); ++i) {
    assert_refuses(repeated(XML_START, cases[i][0], 1, "</r:RDF>", &arena).data, ".rdf",
                   cases[i][1]);
  }
  assert_refuses(repeated(XML_START "<T r:about='e:", "é", 500, " b'/></r:RDF>", &arena).data,
                 ".rdf", "éé...> cannot hold a space");
  sv_arena_free(&arena);
}

TEST(rdfxml_checks_only_what_becomes_an_iri) {
  assert_reads(XML_START "<r:Description xml:base='e://a b' xmlns:n='near' r:about=' e:é[50%] '>"
                         "<p r:parseType='Literal'><r:b r:about='a b'/></p>"
                         "</r:Description></r:RDF>",
               ".rdf",
               "<e:é[50%]> <e:p> \"<r:b xmlns:r=\\\"" SV_RDF "\\\" r:about=\\\"a b\\\"></r:b>\""
               "^^<" SV_RDF "XMLLiteral> .\n");
}

TEST(a_long_rdfxml_file_is_read_whole) {
  SvArena arena = {0};
  assert_reads(
      repeated("<!DOCTYPE r [<!ENTITY n 'e:'>]>" XML_START,
               "<r:Description r:about='&n;a' r:value='é' xml:lang='en'><p "
               "xml:lang=''>é</p></r:Description>",
               5000, "</r:RDF>", &arena)
          .data,
      ".owl",
      repeated("", "<e:a> <" SV_RDF "value> \"é\"@en .\n<e:a> <e:p> \"é\" .\n", 5000, "", &arena)
          .data);
  sv_arena_free(&arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(names_and_numbers_leave_the_final_dot_to_the_statement),
      cmocka_unit_test(literals_keep_their_lexical_form),
      cmocka_unit_test(made_up_labels_differ_from_written_ones),
      cmocka_unit_test(a_scope_keeps_documents_apart),
      cmocka_unit_test(graphs_are_named_in_each_way_of_trig),
      cmocka_unit_test(the_content_decides_the_format_if_the_name_does_not),
      cmocka_unit_test(a_mistake_gets_its_place_and_remedy),
      cmocka_unit_test(the_callers_refusal_gets_the_place_of_the_predicate),
      cmocka_unit_test(tokens_and_places_survive_the_ends_of_the_window),
      cmocka_unit_test(rdfxml_gives_a_language_to_just_the_attributes_in_its_scope),
      cmocka_unit_test(rdfxml_gives_only_languages_that_can_be_written),
      cmocka_unit_test(rdfxml_refuses_the_iris_that_turtle_refuses),
      cmocka_unit_test(rdfxml_checks_only_what_becomes_an_iri),
      cmocka_unit_test(a_long_rdfxml_file_is_read_whole),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
