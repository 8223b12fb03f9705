"""The design basis report. Start at `write.py`."""
