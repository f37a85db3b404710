// Property paths (section 18.2.2.3).
#include "sparql/parse/state.h"

static SvPath* new_path(SvParser* parser, SvPathKind kind, const SvPath* part) {
  SvPath* path = SV_NEW(parser->grammar.arena, SvPath);
  path->kind   = kind;
  if (part) {
    SV_APPEND(parser->grammar.arena, &path->parts, part);
  }
  sv_charge(parser, sizeof(SvPath));
  return path;
}

static const SvPath* parse_link(SvParser* parser) {
  SvPath* link = new_path(parser, SV_PATH_LINK, NULL);
  link->iri    = sv_parse_predicate(&parser->grammar, SV_FORM_IRI);
  return link;
}

/// What follows `!`. The links with `^` make a negated set of their own, which is inverted.
static const SvPath* parse_negated(SvParser* parser) {
  SvGrammar* grammar  = &parser->grammar;
  SvPath*    forward  = new_path(parser, SV_PATH_NEGATED, NULL);
  SvPath*    backward = new_path(parser, SV_PATH_NEGATED, NULL);
  const bool is_list  = sv_accept(grammar, SV_TOKEN_OPEN_PARENTHESIS);
  if (!is_list || !sv_at(grammar, SV_TOKEN_CLOSE_PARENTHESIS)) {
    do {
      SvPath* set = sv_accept(grammar, SV_TOKEN_CARET) ? backward : forward;
      SV_APPEND(grammar->arena, &set->parts, parse_link(parser));
    } while (is_list && sv_accept(grammar, SV_TOKEN_BAR));
  }
  if (is_list) {
    sv_expect(grammar, SV_TOKEN_CLOSE_PARENTHESIS);
  }
  if (!backward->parts.count) {
    return forward;
  }
  const SvPath* inverse = new_path(parser, SV_PATH_INVERSE, backward);
  if (!forward->parts.count) {
    return inverse;
  }
  SvPath* either = new_path(parser, SV_PATH_ALTERNATIVE, forward);
  SV_APPEND(grammar->arena, &either->parts, inverse);
  return either;
}

static const SvPath* parse_primary(SvParser* parser) {
  SvGrammar* grammar = &parser->grammar;
  if (sv_accept(grammar, SV_TOKEN_BANG)) {
    return parse_negated(parser);
  }
  if (!sv_at(grammar, SV_TOKEN_OPEN_PARENTHESIS)) {
    return parse_link(parser);
  }
  if (++parser->path_depth > SV_MAX_PATH_NESTING) {
    sv_lexer_fail(&grammar->lexer, sv_here(grammar), "a path nests deeper than the limit of %d",
                  SV_MAX_PATH_NESTING);
  }
  sv_enter(grammar, SV_TOKEN_OPEN_PARENTHESIS);
  const SvPath* path = sv_parse_path(parser);
  sv_leave(grammar, SV_TOKEN_CLOSE_PARENTHESIS);
  --parser->path_depth;
  return path;
}

static const SvPath* parse_step(SvParser* parser) {
  SvGrammar*    grammar = &parser->grammar;
  const bool    inverse = sv_accept(grammar, SV_TOKEN_CARET);
  const SvPath* path    = parse_primary(parser);
  if (sv_accept(grammar, SV_TOKEN_QUESTION)) {
    path = new_path(parser, SV_PATH_ZERO_OR_ONE, path);
  } else if (sv_accept(grammar, SV_TOKEN_STAR)) {
    path = new_path(parser, SV_PATH_ZERO_OR_MORE, path);
  } else if (sv_accept(grammar, SV_TOKEN_PLUS)) {
    path = new_path(parser, SV_PATH_ONE_OR_MORE, path);
  } else if (sv_at(grammar, SV_TOKEN_OPEN_BRACE)) {
    sv_unexpected(grammar, "an object", "a path has no {n,m}; for 1 to 3 steps, write :p/:p?/:p?");
  }
  return inverse ? new_path(parser, SV_PATH_INVERSE, path) : path;
}

/// One part, or several with `separator` between them as a path of `kind`.
static const SvPath* parse_list(SvParser* parser, SvPathKind kind, SvTokenKind separator,
                                const SvPath* (*parse_part)(SvParser*)) {
  const SvPath* first = parse_part(parser);
  if (!sv_at(&parser->grammar, separator)) {
    return first;
  }
  SvPath* path = new_path(parser, kind, first);
  while (sv_accept(&parser->grammar, separator)) {
    SV_APPEND(parser->grammar.arena, &path->parts, parse_part(parser));
  }
  return path;
}

static const SvPath* parse_sequence(SvParser* parser) {
  return parse_list(parser, SV_PATH_SEQUENCE, SV_TOKEN_SLASH, parse_step);
}

const SvPath* sv_parse_path(SvParser* parser) {
  return parse_list(parser, SV_PATH_ALTERNATIVE, SV_TOKEN_BAR, parse_sequence);
}
