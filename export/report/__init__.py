"""The design basis report. `write.py` lists its sections."""
