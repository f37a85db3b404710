// From a subtree of the algebra to a Cypher statement with exactly its solutions.
#ifndef SV_CYPHER_TRANSLATE_H
#define SV_CYPHER_TRANSLATE_H

#include "cypher/emit/binding.h"
#include "sparql/source.h"

/// A shape of a variable in the statement's rows.
///
/// Its parts are in the columns from `column` on: a node as sv_node_reference() gives it, an edge
/// as its id. The first is null where the shape does not apply.
typedef struct {
  SvVariable variable;
  SvShape    shape;
  size_t     column; ///< SV_NOT_FOUND for a constant that each row has
} SvOutputShape;

typedef struct {
  SvText                 reason; ///< If not empty, why there is no exact statement
  bool                   empty;  ///< No graph has a solution, so there is nothing to ask
  SvGuessing             guessed;
  SvSelect               select;
  SV_LIST(SvOutputShape) outputs;
  SvRemarks              remarks;
} SvTranslation;

/// Translates the offered subtree, with those of its hints that Cypher can test. The result is in
/// the offer's arena.
SvTranslation sv_translate(const SvConfig* config, const SvModel* model, const SvOffer* offer,
                           SvGuessing may_guess);

#endif
