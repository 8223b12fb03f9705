"""Running trains in the editor: the clock, its controls, and the Simulate command."""
