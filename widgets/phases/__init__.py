"""Choosing, showing and managing the phases of a job."""
