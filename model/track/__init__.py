"""The track graph, which alone knows how tracks join, and the geometry of the rail."""
