"""Redoes only the part of an analysis that an edit reaches. No other folder knows of reuse.

Each stage of the analysis takes the results that are already known, and works out the rest. This
folder decides what to forget. For any edit that it does not know, it forgets everything.
"""
