"""Derives routes, track circuits, the aspect chart, braking and lamp-out from a design."""
