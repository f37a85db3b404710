// What a query makes of the shared grammar of triples.
#include "sparql/parse/state.h"

#include "rdf/vocabulary.h"

/// A labelled blank node in a pattern.
typedef struct {
  const SvTerm* variable;
  size_t        block;
} Blank;

static const SvTerm* mention_variable(SvGrammar* grammar, SvText text) {
  return &sv_name_find((SvParser*)grammar, text)->term;
}

static const SvTerm* bind_variable(SvGrammar* grammar, SvText text) {
  SvName* name = sv_name_find((SvParser*)grammar, text);
  sv_scope_bind((SvParser*)grammar, name);
  return &name->term;
}

static const SvTerm* pattern_blank(SvGrammar* grammar, SvText label) {
  SvParser* parser = (SvParser*)grammar;
  if (!label.length) {
    return &sv_name_hidden(parser, "b")->term;
  }
  Blank* blank = (Blank*)sv_text_map_get(parser->blank_by_label, label);
  if (!blank) {
    blank  = SV_NEW(&parser->scratch, Blank);
    *blank = (Blank){&sv_name_hidden(parser, "b")->term, parser->group->block};
    sv_text_map_put(parser->blank_by_label, label, blank);
  } else if (blank->block != parser->group->block) {
    sv_reject(grammar, sv_here(grammar), "this blank node is in another basic graph pattern too",
              "use a variable in its place");
  }
  return blank->variable;
}

static const SvTerm* template_blank(SvGrammar* grammar, SvText label) {
  SvParser*    parser = (SvParser*)grammar;
  const SvText own    = label.length ? sv_arena_concat(grammar->arena, SV_TEXT("b"), label)
                                     : sv_arena_format(grammar->arena, "n%zu", ++parser->hidden_count);
  sv_charge(parser, sizeof(SvTerm) + own.length);
  return sv_term_new(grammar->arena, sv_blank(own));
}

static void parse_path(SvGrammar* grammar, SvVerb* verb) {
  const SvPath* path = sv_parse_path((SvParser*)grammar);
  verb->term         = path->iri;
  verb->path         = path;
}

/// How much a term is when it is written out. `;` and `,` repeat one at no cost in text.
typedef struct {
  size_t triples;
  size_t bytes;
} Weight;

static void add_weight(Weight* weight, const SvTerm* term) {
  weight->bytes += sizeof(SvTerm*);
  if (term->kind != SV_TERM_TRIPLE) {
    weight->bytes += term->text.length + term->tag.length;
    return;
  }
  ++weight->triples;
  for (size_t i = 0; i < 3; ++i) {
    add_weight(weight, term->triple.terms[i]);
  }
}

/// Charges for a triple as if it were written out. Returns how many it holds, with itself.
static size_t charge_triple(SvParser* parser, const SvTerm* subject, const SvTerm* predicate,
                            const SvTerm* object) {
  const SvTerm triple = sv_triple_term(subject, predicate, object);
  Weight       weight = {0};
  add_weight(&weight, &triple);
  sv_charge(parser, weight.bytes);
  return weight.triples;
}

static void count_pattern(SvParser* parser, const SvTerm* subject, const SvTerm* predicate,
                          const SvTerm* object) {
  parser->pattern_count += charge_triple(parser, subject, predicate, object);
  if (parser->pattern_count > SV_MAX_QUERY_PATTERNS) {
    sv_lexer_fail(&parser->grammar.lexer, sv_here(&parser->grammar),
                  "the query has more triple patterns than the limit of %d", SV_MAX_QUERY_PATTERNS);
  }
}

/// Counts each link of a path as the pattern that it may become.
static void count_path(SvParser* parser, const SvTerm* subject, const SvPath* path,
                       const SvTerm* object) {
  if (!path->parts.count) { // A link, or `!()`
    count_pattern(parser, subject, path->iri ? path->iri : &sv_rdf_nil, object);
  }
  for (size_t i = 0; i < path->parts.count && !sv_grammar_failed(&parser->grammar); ++i) {
    count_path(parser, subject, path->parts.items[i], object);
  }
}

static void add_triple(SvParser* parser, const SvTerm* subject, const SvTerm* predicate,
                       const SvTerm* object) {
  count_pattern(parser, subject, predicate, object);
  SV_APPEND(parser->grammar.arena, &parser->group->triples,
            (SvTriple){.terms = {subject, predicate, object}});
}

/// Adds a path to the current group, as triple patterns where it can be (section 18.2.2.4).
static void add_path(SvParser* parser, const SvTerm* subject, const SvPath* path,
                     const SvTerm* object) {
  switch (path->kind) {
  case SV_PATH_LINK:
    add_triple(parser, subject, path->iri, object);
    break;
  case SV_PATH_INVERSE:
    add_path(parser, object, path->parts.items[0], subject);
    break;
  case SV_PATH_SEQUENCE:
    for (size_t i = 0; i < path->parts.count && !sv_grammar_failed(&parser->grammar); ++i) {
      const SvTerm* next =
          i + 1 < path->parts.count ? &sv_name_hidden(parser, "step")->term : object;
      add_path(parser, subject, path->parts.items[i], next);
      subject = next;
    }
    break;
  default:
    count_path(parser, subject, path, object);
    sv_group_join(parser, sv_make_op(parser, &(SvOp){.kind    = SV_OP_PATH,
                                                     .subject = subject,
                                                     .path    = path,
                                                     .object  = object}));
  }
}

static void emit_pattern(SvGrammar* grammar, const SvTerm* subject, const SvVerb* verb,
                         const SvTerm* object) {
  if (verb->term) {
    add_triple((SvParser*)grammar, subject, verb->term, object);
  } else {
    add_path((SvParser*)grammar, subject, verb->path, object);
  }
}

static void emit_template(SvGrammar* grammar, const SvTerm* subject, const SvVerb* verb,
                          const SvTerm* object) {
  SvParser* parser = (SvParser*)grammar;
  charge_triple(parser, subject, verb->term, object);
  SV_APPEND(grammar->arena, &parser->query->construct,
            (SvTriple){.terms = {subject, verb->term, object}});
}

const SvDialect sv_pattern_dialect = {
    .forms      = {SV_FORM_ANY, SV_FORM_ANY},
    .is_query   = true,
    .blank      = pattern_blank,
    .variable   = bind_variable,
    .parse_path = parse_path,
    .emit       = emit_pattern,
};

const SvDialect sv_template_dialect = {
    .forms    = {SV_FORM_ANY, SV_FORM_ANY},
    .is_query = true,
    .blank    = template_blank,
    .variable = mention_variable,
    .emit     = emit_template,
};

const SvTerm* sv_parse_value(SvParser* parser, unsigned forms, const char* role) {
  static const SvTripleForms by_syntax[] = {
      [SV_SYNTAX_STAR]  = {SV_FORM_IRI | SV_FORM_LITERAL | SV_FORM_QUOTED,
                           SV_FORM_IRI | SV_FORM_LITERAL | SV_FORM_QUOTED},
      [SV_SYNTAX_RDF12] = {SV_FORM_IRI, SV_FORM_IRI | SV_FORM_LITERAL | SV_FORM_TRIPLE_TERM},
  };

  SvGrammar*          grammar = &parser->grammar;
  const SvTripleForms common  = by_syntax[grammar->syntax];
  grammar->dialect            = &sv_template_dialect;
  const SvTerm* term =
      sv_parse_term(grammar, (SvTripleForms){common.subject | forms, common.object | forms}, role);
  grammar->dialect = &sv_pattern_dialect;
  return term;
}
