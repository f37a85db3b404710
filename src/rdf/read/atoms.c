#include "rdf/read/atoms.h"

#include "rdf/iri.h"
#include "rdf/language.h"
#include "util/nearest.h"

/// Prefixes that people take for granted. They are suggested, never assumed.
static const struct {
  const char* name;
  const char* iri;
} customary_prefixes[] = {
    {"rdf", SV_RDF},
    {"rdfs", SV_RDFS},
    {"xsd", SV_XSD},
    {"owl", "http://www.w3.org/2002/07/owl#"},
    {"skos", "http://www.w3.org/2004/02/skos/core#"},
    {"foaf", "http://xmlns.com/foaf/0.1/"},
    {"dcterms", "http://purl.org/dc/terms/"},
    {"geo", "http://www.opengis.net/ont/geosparql#"},
    {"sv", "urn:starview:"},
};

static void fail_undeclared(SvGrammar* grammar) {
  SvError*     error = grammar->lexer.error;
  const SvText name  = grammar->lexer.token.prefix;
  if (!sv_lexer_fail(&grammar->lexer, sv_here(grammar), "the prefix `%.*s:` is not declared",
                     SV_TEXT_ARGS(name))) {
    return;
  }
  if (sv_text_starts_with((SvText){name.data + name.length, 3}, SV_TEXT("://"))) {
    sv_error_hint(error, "write a full IRI between < and >");
  }
  for (size_t i = 0; i < SV_COUNT(customary_prefixes); ++i) {
    if (sv_text_is(name, customary_prefixes[i].name)) {
      sv_error_hint(error, "add PREFIX %s: <%s>", customary_prefixes[i].name,
                    customary_prefixes[i].iri);
    }
  }
  SvNearest nearest = {.word = name};
  for (size_t i = 0; name.length > 1 && i < grammar->prefixes.count; ++i) {
    sv_nearest_consider(&nearest, grammar->prefixes.items[i]->name);
  }
  if (nearest.best.length) {
    sv_error_hint(error, "did you mean `%.*s:`?", SV_TEXT_ARGS(nearest.best));
  }
  sv_error_hint(error, "add PREFIX %.*s: <...> at the top", SV_TEXT_ARGS(name));
}

/// The IRI of the current token, which is one in angle brackets. Valid until the next token.
static SvText resolve(SvGrammar* grammar) {
  const SvText reference = grammar->lexer.token.text;
  if (sv_iri_has_scheme(reference)) {
    return reference;
  }
  if (grammar->dialect->is_simple) {
    sv_reject(grammar, sv_here(grammar), "N-Triples and N-Quads allow no relative IRI",
              "write it in full, or name the file .ttl or .trig");
  } else if (!grammar->base.length) {
    sv_reject(grammar, sv_here(grammar), "this IRI is relative, and there is no base",
              "write it in full, or add BASE <...> at the top");
  }
  grammar->resolved.length = 0;
  sv_iri_add_resolved(&grammar->resolved, sv_buffer_text(&grammar->base), reference);
  return sv_buffer_text(&grammar->resolved);
}

/// Joins two texts for a term.
static SvText make_text(SvGrammar* grammar, SvText first, SvText second) {
  if (grammar->on_term) {
    grammar->on_term(grammar, first.length + second.length);
  }
  return sv_arena_concat(grammar->arena, first, second);
}

/// The IRI of the current token, which stays the current one.
static SvText read_iri(SvGrammar* grammar) {
  const SvToken* token = &grammar->lexer.token;
  if (token->kind == SV_TOKEN_IRI) {
    return make_text(grammar, resolve(grammar), SV_TEXT(""));
  }
  if (token->kind != SV_TOKEN_PREFIXED_NAME || grammar->dialect->is_simple) {
    sv_unexpected(grammar, "an IRI", NULL);
    return SV_TEXT("");
  }
  const SvPrefix* prefix = sv_text_map_get(grammar->prefix_by_name, token->prefix);
  if (!prefix) {
    fail_undeclared(grammar);
    return SV_TEXT("");
  }
  return make_text(grammar, prefix->iri, token->text);
}

const SvTerm* sv_parse_iri(SvGrammar* grammar) {
  const SvTerm* iri = sv_term_new(grammar->arena, sv_iri(read_iri(grammar)));
  sv_lexer_advance(&grammar->lexer);
  return iri;
}

static bool at_boolean(const SvGrammar* grammar, const char* word) {
  return sv_at_word(grammar, word) &&
         (grammar->dialect->is_query || sv_text_is(grammar->lexer.token.text, word));
}

bool sv_at_literal(const SvGrammar* grammar) {
  const SvLexer* lexer = &grammar->lexer;
  if (grammar->dialect->is_simple) {
    return sv_at(grammar, SV_TOKEN_STRING) && lexer->window.bytes.data[lexer->token.start] == '"';
  }
  return sv_at_string(grammar) || sv_at_number(grammar) || at_boolean(grammar, "true") ||
         at_boolean(grammar, "false");
}

static SvTerm parse_language(SvGrammar* grammar, SvText text) {
  const SvText written = grammar->lexer.token.text;
  const size_t dashes  = sv_text_find(written, SV_TEXT("--"));
  const SvText tag     = dashes == SV_NOT_FOUND ? written : sv_text_slice(written, 0, dashes);
  SvTerm       literal = sv_language_literal(
            text, sv_language_tag(tag, sv_tag_rule_of(grammar->syntax), grammar->arena));
  if (!literal.tag.length) { // The lexer has checked all but this
    sv_reject(grammar, sv_here(grammar), "a part of a language tag has at most 8 letters", NULL);
  }
  if (dashes != SV_NOT_FOUND) {
    sv_require_rdf12(grammar, "a base direction");
    literal.direction = (uint8_t)sv_direction_named(sv_text_from(written, dashes + 2));
    if (!literal.direction) {
      sv_reject(grammar, sv_here(grammar), "a base direction is `ltr` or `rtl`", NULL);
    }
  }
  sv_lexer_advance(&grammar->lexer);
  return literal;
}

static SvTerm parse_datatype(SvGrammar* grammar, SvText lexical) {
  const SvText datatype = read_iri(grammar);
  if (grammar->syntax == SV_SYNTAX_RDF12 && sv_datatype_needs_language(datatype)) {
    sv_reject(grammar, sv_here(grammar), "a literal of this datatype needs a language",
              "write it as \"text\"@en");
  }
  sv_lexer_advance(&grammar->lexer);
  return sv_typed_literal(lexical, datatype);
}

const SvTerm* sv_parse_literal(SvGrammar* grammar) {
  static const SvDatatype datatypes[] = {
      [SV_TOKEN_STRING] = SV_XSD_STRING,   [SV_TOKEN_LONG_STRING] = SV_XSD_STRING,
      [SV_TOKEN_INTEGER] = SV_XSD_INTEGER, [SV_TOKEN_DECIMAL] = SV_XSD_DECIMAL,
      [SV_TOKEN_DOUBLE] = SV_XSD_DOUBLE,   [SV_TOKEN_WORD] = SV_XSD_BOOLEAN,
  };

  const SvDatatype datatype = datatypes[grammar->lexer.token.kind];
  SvText           lexical  = grammar->lexer.token.text;
  if (datatype == SV_XSD_BOOLEAN) {
    lexical = sv_text(sv_at_word(grammar, "true") ? "true" : "false");
  }
  SvTerm literal = sv_literal(make_text(grammar, lexical, SV_TEXT("")), datatype);
  sv_lexer_advance(&grammar->lexer);
  if (datatype == SV_XSD_STRING && sv_at(grammar, SV_TOKEN_AT_WORD)) {
    literal = parse_language(grammar, literal.text);
  } else if (datatype == SV_XSD_STRING && sv_accept(grammar, SV_TOKEN_DATATYPE)) {
    literal = parse_datatype(grammar, literal.text);
  }
  return sv_term_new(grammar->arena, literal);
}

const SvPrefix* sv_declare_prefix(SvGrammar* grammar, SvPrefix prefix) {
  SvArena*  arena = &grammar->declarations;
  SvPrefix* own   = (SvPrefix*)sv_text_map_get(grammar->prefix_by_name, prefix.name);
  if (!own) {
    own       = SV_NEW(arena, SvPrefix);
    own->name = sv_arena_copy(arena, prefix.name);
    sv_text_map_put(grammar->prefix_by_name, own->name, own);
    SV_APPEND(arena, &grammar->prefixes, own);
  }
  if (!sv_text_equals(own->iri, prefix.iri)) {
    own->iri = sv_arena_copy(arena, prefix.iri);
  }
  return own;
}

static SvText parse_full_iri(SvGrammar* grammar) {
  if (!sv_at(grammar, SV_TOKEN_IRI)) {
    sv_unexpected(grammar, "an IRI between < and >", NULL);
  }
  return sv_parse_iri(grammar)->text;
}

const SvPrefix* sv_parse_prefix(SvGrammar* grammar) {
  const SvToken* token = &grammar->lexer.token;
  if (token->kind != SV_TOKEN_PREFIXED_NAME || token->text.length) {
    sv_unexpected(grammar, "a prefix that ends in a colon", "write PREFIX name: <...>");
    return NULL;
  }
  const SvText name = sv_arena_copy(grammar->arena, token->prefix);
  sv_lexer_advance(&grammar->lexer);
  const SvText iri = parse_full_iri(grammar);
  return sv_grammar_failed(grammar) ? NULL : sv_declare_prefix(grammar, (SvPrefix){name, iri});
}

void sv_parse_base(SvGrammar* grammar) {
  const SvText base    = parse_full_iri(grammar);
  grammar->base.length = 0;
  sv_buffer_add(&grammar->base, base);
}

void sv_parse_version(SvGrammar* grammar) {
  sv_require_rdf12(grammar, "VERSION");
  sv_lexer_advance(&grammar->lexer);
  if (!sv_accept(grammar, SV_TOKEN_STRING)) {
    sv_unexpected(grammar, "a version such as \"1.2\"", NULL);
  }
}
