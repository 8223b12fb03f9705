"""How many weakened cells the referee finds, and whether it finds anything in a sound design.

`python -m tests.benchmarks.bench_weakening` also lists each weakening that was not found.
"""

from collections import Counter

from model.analyze import analyze
from model.examples import example_names, load_example
from model.simulation.simulate import simulate
from model.standards.library import built_in_keys
from tests.benchmarks.harness import Result
from tests.model.checks.layouts import signaled_crossover
from tests.model.simulation.weakening import KINDS, study
from tests.random_railroads import random_railroad

_PLANTS_EACH = 6
_WEAKENINGS_EACH = 12


def _has_no_error(analysis):
    return all(finding.severity != "error" for finding in analysis.findings)


def _sound_designs(say):
    designs = {name: load_example(name) for name in example_names()}
    for number, key in enumerate(built_in_keys()):
        for seed in range(number * _PLANTS_EACH, (number + 1) * _PLANTS_EACH):
            designs[f"{key} {seed}"] = random_railroad(
                seed, key, limited_heads=seed % 3 == 0
            ).design
    tried = hazards = 0
    for name, design in designs.items():
        if _has_no_error(analysis := analyze(design)):
            incidents = simulate(analysis).incidents
            tried, hazards = tried + 1, hazards + len(incidents)
            for incident in incidents:
                say(f"{name}: {incident.hazard.message}")
    work = f"Hazards in {tried} examples and random plants with no error"
    return Result(work, hazards, "", "designs", tried, "none", not hazards)


def run(say=lambda words: None):
    yield _sound_designs(say)
    designs = {name: load_example(name) for name in example_names() if name != "peninsula"}
    designs["crossover"] = signaled_crossover().design
    designs["random"] = random_railroad(3).design
    tried, found, reasons = Counter(), Counter(), Counter()
    for name, design in designs.items():
        for kind in KINDS:
            for weakening, hazard in study(design, kind, _WEAKENINGS_EACH):
                if hazard or not weakening.harmless:
                    tried[kind] += 1
                    found[kind] += bool(hazard)
                    if not hazard:
                        say(f"{name}: {weakening.what}")
                else:
                    reasons[weakening.harmless] += 1
    for kind in KINDS:
        yield Result(f"Weakened cells found: {kind}", found[kind], "", "that can harm", tried[kind])
    share = 100 * found.total() / tried.total()
    of_all = "of all, the harmless too", 100 * found.total() / (tried.total() + reasons.total())
    yield Result("Found, of those that can harm", share, "%", *of_all, "at least 95%", share >= 95)
    for reason, count in reasons.most_common():
        yield Result(f"Harmless, as {reason}", count, "", "all harmless", reasons.total())


if __name__ == "__main__":
    for result in run(print):
        print(result, flush=True)
