"""The tracks, structures and space at each place along the line."""
