"""A site assistant for bonded anchors and post-installed rebar."""

__version__ = "0.1.0"
