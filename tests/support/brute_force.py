"""Every layout of a rectangle's family, listed from its definition and checked one by one."""

import math
from itertools import product

from armadura.analysis import Bar
from armadura.optim import verify


def _face(length, corner, diameters, clear, max_spacing):
    for count in range(30):
        spacing = length / (count + 1)
        for size in [d for d in diameters if d <= corner] if count else [corner]:
            if spacing <= max_spacing and spacing - (corner + size) / 2 >= clear(corner):
                yield count, size


def rectangles(b, h, pattern, diameters, cover, link, max_spacing, clear):
    """Lists of bars, with for each face (bottom, top, left, right) its count and spacing."""
    for corner in diameters:
        x, y = b / 2 - cover - link - corner / 2, h / 2 - cover - link - corner / 2
        sizes = [corner] if pattern == "uniform" else diameters
        wide, tall = (list(_face(2 * half, corner, sizes, clear, max_spacing)) for half in (x, y))
        matching = [(across, across, up, up) for across, up in product(wide, tall)]
        for faces in product(wide, wide, tall, tall) if pattern == "free" else matching:
            bars = [Bar(i * x, j * y, diameter=corner) for i, j in product((-1, 1), repeat=2)]
            for number, (count, size) in enumerate(faces):
                sense, out = (-1, 1)[number % 2], (corner - size) / 2
                for share in (2 * (i + 1) / (count + 1) - 1 for i in range(count)):
                    spot = (share * x, sense * (y + out)) if number < 2 else (sense * (x + out), share * y)
                    bars.append(Bar(*spot, diameter=size))
            yield bars, [(count, 2 * half / (count + 1)) for (count, _), half in zip(faces, (x, x, y, y), strict=True)]


def eurocode_cost(b, h, cover, link, bars, faces, prices):
    """Bars, placing, one closed link and the cross-ties of the 150 mm rule, per metre."""
    hooks, ties = 2 * max(10 * link, 75), set()
    for number, (count, spacing) in enumerate(faces):
        bays = math.ceil((count + 1) / (2 * math.floor(150 / spacing) + 1))
        ties |= {
            (number // 2, round(math.floor((count + 1) * i / bays + 0.5) / (count + 1), 9)) for i in range(1, bays)
        }
    length = 2 * (b + h) - 8 * cover - 4 * link + hooks + sum((h, b)[axis] - 2 * cover + hooks for axis, _ in ties)
    spacing = min(20 * min(bar.diameter for bar in bars), b, h, 400)
    steel = sum(bar.area for bar in bars) + math.pi * link**2 / 4 * length / spacing
    return steel * 7850e-6 * prices.rebar + prices.per_bar * len(bars)


def cheapest(candidates, shape, loads, basis):
    """The least cost among (cost, bars) pairs that pass; None if none does."""
    for cost, bars in sorted(candidates, key=lambda pair: pair[0]):
        if verify(basis.section(shape, bars), loads, basis).ok:
            return cost
    return None
