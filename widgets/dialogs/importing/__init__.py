"""The Import dialog and its pages."""
