"""Scenes on the screen, drawn by Bokeh. `browser/` holds the half that runs in the page."""
