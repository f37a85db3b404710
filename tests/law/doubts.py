"""Why Oxigraph cannot judge a query. The sections are those of SPARQL 1.1 Query."""

from enum import Enum


class Doubt(Enum):
    # Oxigraph stores numbers, times and durations by value, so that "1" and "01" are one term and
    # STR gives its own spelling. They are different terms (RDF 1.1 Concepts, 3.3).
    SPELLING = "the spelling of a value"
    # Literals that their datatype does not allow: each engine draws the line in another place.
    ILL_TYPED = "ill-typed literals"
    # 15.1 orders only what `<` can compare, and 16.4 leaves DESCRIBE to the engine.
    LEFT_OPEN = "left open by the standard"
    # It removes duplicates from `|` and `!`, which 18.4 defines by Union and by triples.
    PATH_DUPLICATES = "duplicates in a path"
    # Its optimiser assumes that no path starts at a literal, and turns `=` into sameTerm. Under
    # 18.4 a path of length zero, or an inverse one, starts at any term.
    PATH_FROM_LITERAL = "a path from a literal"
    # It makes `?x NOT IN ()` an error. 17.4.1.10 says true.
    EMPTY_LIST = "an empty list"
    # It drops an aggregation of a pattern that it can tell is empty. 18.5 gives one solution.
    EMPTY_GROUP = "an aggregate of nothing"
    # COUNT(DISTINCT *) sees its hidden variables for blank nodes. No solution has them (18.3.1).
    HIDDEN_VARIABLES = "hidden variables"
    # It makes `NaN < 1` an error. XPath's op:numeric-less-than says false.
    NAN = "NaN"
    # Its products and quotients of decimals fail on zero, and lose digits; and a sum of integers
    # fails if any partial sum is past 64 bits.
    ARITHMETIC = "inexact arithmetic"
    # It gives a string with a language no effective boolean value, and takes a stored string of 16
    # bytes or more for false. By 17.2.2 both are true.
    TRUTH_OF_TEXT = "the truth of a long string or one with a language"
    # It makes `false < true` an error. The table of 17.3 maps it to op:boolean-less-than.
    BOOLEAN_ORDER = "the order of booleans"
    # It finds no path of length zero from a term that the graph lacks. 18.4 starts at any term.
    PATH_FROM_STRANGER = "a path from a term that is not in the graph"
    # It rounds the double -1.5 to -2. 17.4.4.2 rounds a half towards positive infinity.
    HALF = "rounding a negative half"
    # It fails where a solution puts a literal first in a quoted triple pattern, and EXISTS takes
    # that failure for a match. No triple fits such a pattern, so by 18.6 EXISTS is false.
    ERROR_IN_EXISTS = "an invalid quoted triple in EXISTS"
