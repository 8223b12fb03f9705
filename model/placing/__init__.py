"""Moves, adds and removes automatic signals so that services meet a headway."""
