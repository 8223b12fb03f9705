"""The field test sheets."""
