// A mapping, compiled: which source is read when, and what is made of each of its rows.
#ifndef SV_RML_PLAN_PLAN_H
#define SV_RML_PLAN_PLAN_H

#include "rml/source/source.h"

enum {
  SV_RML_MAX_DEPTH = 1000,   ///< Of triples maps that quote each other
  SV_RML_MAX_RULES = 200000, ///< Kinds of triple in a mapping, and terms in one triple
};

typedef struct SvRmlRecipe SvRmlRecipe;
typedef struct SvRmlJoin   SvRmlJoin;

typedef SV_LIST(const SvRmlRecipe*) SvRmlRecipeList;

typedef enum {
  SV_RECIPE_CONSTANT,
  SV_RECIPE_TEXT,      ///< Its pieces, filled in and given the term map's type
  SV_RECIPE_ROW,       ///< A blank node for the row
  SV_RECIPE_QUALIFIED, ///< The texts of the first input, with the second's languages or datatypes
  SV_RECIPE_TRIPLE,    ///< Each combination of its three inputs
  SV_RECIPE_JOINED,    ///< What its join holds for the keys that its inputs give
} SvRmlRecipeKind;

/// Fixed text, or the values of a reference.
typedef struct {
  SvText text;
  size_t reference; ///< Its index in the feed, or SV_NOT_FOUND for fixed text
} SvRmlPiece;

/// Says how to make terms from a row. Recipes share their inputs, so that a subject or a triple
/// that is needed several times is made once.
struct SvRmlRecipe {
  SvRmlRecipeKind     kind;
  size_t              number; ///< From 0, and higher than those of its inputs
  const SvRmlTermMap* map;    ///< NULL for a triple
  SvRmlRecipeList     inputs;
  SvRmlJoin*          join;

  SV_LIST(SvRmlPiece) pieces;
  SvText              base;          ///< What goes before an IRI that is relative; may be empty
  bool                is_always_iri; ///< Its text is an absolute IRI whatever the values are
  bool is_qualified; ///< Its text is to get a language or a datatype from the mapping

  size_t depth; ///< Of the triples in its terms, at most
  size_t size;  ///< The IRIs, blank nodes and literals in one of its terms, at most
};

/// The terms of a parent or quoted triples map, by the keys of their rows.
struct SvRmlJoin {
  size_t          number; ///< From 0
  SvRmlFeed*      feed;
  SvRmlRecipeList keys;
  SvRmlRecipeList terms;
};

typedef SV_LIST(size_t) SvRmlNumberList;

/// One thing to do with each row of a feed: write triples, or fill a join.
typedef struct {
  SvRmlFeed*         feed;
  const SvRmlRecipe* recipe;
  const SvRmlRecipe* graph; ///< For triples to write; NULL for the default graph
  const SvRmlJoin*   fills; ///< NULL for triples to write

  SvRmlNumberList references; ///< All that it reads of a row
  SvRmlRecipeList lookups;    ///< Its SV_RECIPE_JOINED ones, whose joins must be full first
} SvRmlTask;

typedef SV_LIST(SvRmlTask*) SvRmlTaskList;

/// One reading of a feed.
typedef struct {
  const SvRmlFeed* feed;
  SvRmlTaskList    tasks;
  SvRmlRecipeList  lookups; ///< Those of its tasks, each once
} SvRmlPass;

typedef struct {
  SV_LIST(SvRmlPass) passes; ///< In the order in which they are run
  size_t             feed_count;
  size_t             recipe_count;
  size_t             join_count;
  SvRmlPlace         named_graph; ///< Of the first graph map; it has no document if there is none
  SvPrefixList       prefixes;
} SvRmlPlan;

/// Compiles `mapping`, touching no file. `base` may be empty; it goes before relative IRIs where a
/// triples map has no rml:baseIRI, and takes the place of the documents' `@base`. On failure,
/// returns NULL.
SvRmlPlan* sv_rml_compile(const SvRmlMapping* mapping, SvText base, SvArena* arena, SvError* error);

#endif
