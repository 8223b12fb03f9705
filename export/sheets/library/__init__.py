"""A firm's library of cells: reading it, and which of our symbols its cells can stand for."""
