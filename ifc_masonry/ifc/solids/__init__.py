"""Solids from IFC shapes: the common ones directly, the rest through the default kernel."""
