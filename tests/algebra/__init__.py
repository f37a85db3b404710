"""Random queries, each with its meaning by the definitions of SPARQL 1.1, section 18.

Oxigraph departs from those in corners, such as EXISTS and paths of length zero, which the generated
test of the one law has to avoid. Here the oracle is the definitions themselves, as slow Python.

A term is its text, or a tuple for a quoted triple. A solution is a dictionary.
"""
