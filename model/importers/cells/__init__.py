"""Parses the text of one cell into a value, and formats it again."""
