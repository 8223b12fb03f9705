"""Reads LandXML alignments as tracks, equations, curves and grades."""
