"""Updates signals that depend on their neighbors until none changes, closed loops included."""

from collections import Counter, deque
from collections.abc import Callable, Iterable

import networkx as nx

from model.checkpoints import checkpoint
from model.design import Id, Signal
from model.findings import Finding

_MOST_VISITS = 200


def settle(
    due: Iterable[Id],
    sources: Callable[[Id], Iterable[Id]],
    dependents: Callable[[Id], Iterable[Id]],
    update: Callable[[Id], bool],
) -> list[Id]:
    """Update each due signal after its sources, and its dependents again whenever it changes.

    `update` returns whether the signal changed. Return the signals that never stopped changing.
    """
    needs: nx.DiGraph[Id] = nx.DiGraph()
    needs.add_nodes_from(due)
    needs.add_edges_from(
        [(key, other) for key in needs for other in sources(key) if other in needs]
    )
    queue = deque(nx.dfs_postorder_nodes(needs))
    waiting, visits = set(queue), Counter[Id]()
    while queue:
        checkpoint()
        key = queue.popleft()
        waiting.remove(key)
        visits[key] += 1
        if visits[key] <= _MOST_VISITS and update(key):
            queue += (again := [k for k in dict.fromkeys(dependents(key)) if k not in waiting])
            waiting.update(again)
    return [key for key, times in visits.items() if times > _MOST_VISITS]


def unsettled(signal: Signal, label: str) -> Finding:
    """Return the error for a signal that `settle` gave up on."""
    return Finding(
        rule="check-failed",
        severity="error",
        subject=label,
        position=signal.position,
        objects=(signal.id,),
        topic="loop",
        message=f"The aspects of {label} depend on themselves round a closed loop and do not "
        "settle, so its chart cannot be trusted. Remove any overrides on the loop.",
    )
