"""Judges what happens on the railroad from geometry and physics alone.

It knows where the cars are, how the points lie and what the lamps say. It knows nothing of track
circuits, routes or the chart, and it reads the speeds, grades and clearances of the design for
itself, so that it shares no mistake with the analysis. Distances are feet, and speeds are feet a
second unless their name says otherwise.
"""
