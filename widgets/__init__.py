"""Any lab as a live panel: ipywidgets controls beside Bokeh figures."""

from radiolab.widgets._explore import explore, show
from radiolab.widgets._panel import Panel

__all__ = ["Panel", "explore", "show"]
