"""`python -m radiolab` is the `radiolab` command."""

import runpy

runpy.run_module("radiolab.classroom", run_name="__main__")
