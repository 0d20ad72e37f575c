"""The compiled loops of the layout search."""

from typing import Any

from ...analysis.kernel.jit import entry, inner
from ...analysis.kernel.model import Model
from ...analysis.kernel.surface import utilisation_all


@entry
def add_supplies(
    pool: Any, first: Any, choices: Any, planes: Any, compression: float, tension: float, out: Any
) -> None:
    """Add to out[i, c] what the bars of the options choices[i] give to cut c. `planes` is 3 by cuts."""
    for i in range(len(choices)):
        for option in choices[i]:
            for p in range(first[option], first[option + 1]):
                x, y, up, down = pool[p].x, pool[p].y, pool[p].area * compression, -pool[p].area * tension
                for c in range(planes.shape[1]):
                    strain = planes[0, c] + planes[1, c] * y + planes[2, c] * x
                    out[i, c] += max(strain * up, strain * down)


@entry
def fill_reach(starts: Any, steps: Any, supply: Any, reach: Any) -> None:
    """reach[s, b, c] becomes the most that slots s onwards can give to cut c for b steps of cost above their least."""
    for s in range(len(starts) - 2, -1, -1):
        for option in range(starts[s], starts[s + 1]):
            for b in range(steps[option], reach.shape[1]):
                for c in range(reach.shape[2]):
                    reach[s, b, c] = max(reach[s, b, c], supply[option, c] + reach[s + 1, b - steps[option], c])


@inner
def _bits(mask: int) -> int:
    count = 0
    while mask:
        mask, count = mask & (mask - 1), count + 1
    return count


@entry
def walk(tree: Any, band: Any, sizes: Any, state: Any, out: Any, most_nodes: int) -> tuple[int, int]:
    """Depth-first through a block: write the layouts with low ≤ cost < high that obey every cut.

    Each slot's options are in order of cost, given above the slot's least. The walk stops when `out` is full or
    after `most_nodes`, and goes on from `state` in the next call; it is over when the state's depth is −1.
    Returns how many layouts it wrote and how many nodes it saw.
    """
    starts, costs, masks, supply, reach, dearest = tree
    low, high, step = band
    most_sizes, needed = sizes
    depth, cursor, spent, used, short = state
    last, cuts, written, nodes, s, culprit = len(starts) - 2, supply.shape[1], 0, 0, depth[0], 0
    for level in range(s):  # the cuts may have changed since the last call
        for c in range(cuts):
            short[level + 1, c] = short[level, c] - supply[cursor[level], c]
    while s >= 0 and written < len(out) and nodes < most_nodes:
        cursor[s] += 1
        option, nodes = cursor[s], nodes + 1
        if option == starts[s + 1] or spent[s] + costs[option] >= high:
            s -= 1
            continue
        cost, mask = spent[s] + costs[option], used[s] | masks[option]
        if cost + dearest[s + 1] < low or _bits(mask | needed) > most_sizes:
            continue
        b = int(min((high - cost) / step + 1e-6, reach.shape[1] - 1))
        if supply[option, culprit] + reach[s + 1, b, culprit] < short[s, culprit]:
            continue
        for c in range(cuts):
            if supply[option, c] + reach[s + 1, b, c] < short[s, c]:
                culprit = c
                break
        else:
            if s < last:
                for c in range(cuts):
                    short[s + 1, c] = short[s, c] - supply[option, c]
                s += 1
                cursor[s], spent[s], used[s] = starts[s] - 1, cost, mask
            elif mask & needed == needed:
                for level in range(last + 1):
                    out[written, level] = cursor[level]
                written += 1
    depth[0] = s
    return written, nodes


@entry
def screen(
    model: Model, fixed: int, pool: Any, first: Any, loads: Any, limit: float, work: Any, choices: Any, out: Any
) -> None:
    """For each layout its greatest utilisation, or the first found above `limit`. NaN is left to the full check.

    The model's points have room for any layout after the `fixed` ones. `loads` is (1 or layouts, n, 3).
    The load that failed the last layout is tried first on the next.
    """
    head, regions, edges, points, pieces = model
    rows, order = work
    warm = 1 - head[0].descends  # a folded surface may have a second crossing
    for i in range(len(choices)):
        count = fixed
        for option in choices[i]:
            for p in range(first[option], first[option + 1]):
                points[count] = pool[p]
                count += 1
        out[i] = 0.0
        for j in range(len(order)):
            load = order[j]
            row = rows[load : load + 1]
            utilisation_all(
                (head, regions, edges, points[:count], pieces), warm, loads[i % len(loads)][load : load + 1], row
            )
            if row[0, 0] > out[i]:
                out[i] = row[0, 0]
            if out[i] > limit:
                for k in range(j, 0, -1):
                    order[k] = order[k - 1]
                order[0] = load
                break
