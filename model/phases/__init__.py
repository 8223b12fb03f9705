"""A job in phases.

A design always holds the railroad as it stands in one phase, and carries the rest of the job in
`staging`. So edits, checks and sheets know nothing of phases, and a save writes the whole job.
"""

from model.design.phases import EXISTING, FUTURE, WHOLE_JOB, Phase
from model.phases.views import (
    at_phase,
    at_phase_of,
    baseline_name,
    in_every_phase,
    phase_names,
    phase_title,
    phases_of,
    same_job,
    shown_phase,
    whole_job,
)

__all__ = [
    "EXISTING",
    "FUTURE",
    "WHOLE_JOB",
    "Phase",
    "at_phase",
    "at_phase_of",
    "baseline_name",
    "in_every_phase",
    "phase_names",
    "phase_title",
    "phases_of",
    "same_job",
    "shown_phase",
    "whole_job",
]
