"""The generated test of the one law.

For every graph, configuration and query, `query` gives what a correct SPARQL engine gives on the
output of `materialize`. A seed makes a world (graphs.py, configs.py, world.py) and queries about it
(patterns.py, expressions.py, queries.py); judge.py compares the answers, and trial.py runs it all.
ids.py sees to it that a seed tries the same on every run.
"""
