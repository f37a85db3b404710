"""The test of the two promises: what worked with a release, or was stored with it, keeps working.

Each release has a folder, which stays as it was recorded:

    calls.toml   The commands and requests to try. calls.py and routes.py explain its keys
    inputs/      The files that they read
    made/        What that release wrote: outputs, configurations, and dumps of graphs
    facts.json   Its flags and variables, and the status of each call and request

__main__.py records the last two, and test_released.py repeats it all with today's program.
"""

import pytest

pytest.register_assert_rewrite("released.graphs", "released.outputs")
