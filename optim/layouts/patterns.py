"""The families of layouts: bars round the faces of any outline, and rows in a beam."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from ...analysis import InputError, ring
from ...analysis.geometry import Ring
from ...analysis.piecewise import Array
from ...codes import BarSize
from . import cage
from .cage import Circle, Side
from .family import Block, Option, Spot, Tie
from .rules import Placing

MOST_SIDES = 64
Stretch = tuple[Side, Array, Array]
"""A side, and the centres of its two corner bars."""


def _tie(placing: Placing, foot: Array, direction: Array) -> tuple[Tie, float]:
    across = cage.thickness(placing.section.shape, foot + direction, direction) + 1
    one, other = sorted((round(x, 1) + 0.0, round(y, 1) + 0.0) for x, y in (foot, foot + across * direction))
    return (one, other), across - 2 * placing.rules.cover + placing.hooks


def _tied(placing: Placing, gaps: int, spacing: float, size: BarSize) -> list[int]:
    """Among bars with `gaps` even gaps between two that are held, the fewest that need a cross-tie."""
    bays = math.ceil(gaps / min(placing.code.unsupported(spacing, size.diameter) + 1, gaps))
    return [(2 * gaps * i + bays) // (2 * bays) for i in range(1, bays)]


def _face_options(
    placing: Placing, name: str, stretches: Sequence[Stretch], corner: BarSize, sizes: Sequence[BarSize]
) -> Iterator[Option]:
    """Evenly spaced bars between the corner bars, alike on each of these faces."""
    length, widest = math.dist(*stretches[0][1:]), placing.max_spacing.value + 1e-9
    if length <= widest and placing.fits(length, corner, corner):
        yield Option("", (), length)
    known: dict[tuple[int, int, int], tuple[Tie, float]] = {}
    for size in sizes:
        gaps = max(math.ceil(length / widest), 2)
        while placing.fits(length / gaps, corner, size):
            spots, ties, tied = [], {}, _tied(placing, gaps, length / gaps, size)
            for number, (side, start, end) in enumerate(stretches):
                start, end = (
                    (start, end) if tuple(side.along.round(9)) > (0, 0) else (end, start)
                )  # so that ties line up
                line = start + np.arange(gaps)[:, None] / gaps * (end - start)
                spots += [
                    (x, y, size) for x, y in (line[1:] - side.inward * (corner.diameter - size.diameter) / 2).tolist()
                ]
                for i in tied:
                    if (number, gaps, i) not in known:
                        known[number, gaps, i] = _tie(
                            placing, line[i] - side.inward * placing.inset(corner), side.inward
                        )
                    ties.update([known[number, gaps, i]])
            yield Option(f"{gaps - 1} {size.name} {name}", tuple(spots), length / gaps, ties)
            gaps += 1


def _ring_options(placing: Placing, circle: Circle, inner: bool, sizes: Sequence[BarSize]) -> Iterator[Option]:
    """Evenly spaced bars from the top. A hoop holds the outer ones; the inner ones need cross-ties."""
    for size in sizes:
        radius = circle.radius + placing.inset(size) * (1 if inner else -1)
        count = max(math.ceil(2 * math.pi * radius / placing.max_spacing.value - 1e-9), 3)
        while placing.fits(2 * radius * math.sin(math.pi / count), size, size):
            spots = np.array(ring(radius, count, circle.centre)).round(9) + 0.0
            spacing = 2 * math.pi * radius / count
            held = (
                [0, *_tied(placing, count, spacing, size)]
                if inner and placing.code.unsupported(spacing, size.diameter) < math.inf
                else []
            )
            ways = (spots[held] - circle.centre) / radius
            ties = dict(_tie(placing, circle.centre + circle.radius * way, way) for way in ways)
            label = f"{count} {size.name} {'round the void' if inner else 'in a ring'}"
            yield Option(label, tuple((x, y, size) for x, y in spots.tolist()), spacing, ties)
            count += 1


def _chosen(placing: Placing, outline: Ring, side: Side | None, faces: Sequence[str | tuple[float, float]]) -> bool:
    """Whether `faces` picks a side of this ring, or without a side the ring as a circle."""
    shape = placing.section.shape
    line = shapely.LinearRing(outline) if side is None else shapely.LineString([side.start, side.end])
    for face in faces:
        if not isinstance(face, str):
            if line.distance(shapely.Point(face)) <= shape.polygon.boundary.distance(shapely.Point(face)) + 1e-6:
                return True
        elif side.named(face) if side else (face == "inner") == (outline is not shape.outline):
            return True
    return False


def _face_names(sides: Sequence[Side], groups: Sequence[Sequence[int]]) -> list[str]:
    words = [
        " and ".join(dict.fromkeys("inner " * sides[i].inner + sides[i].facing for i in group)) for group in groups
    ]
    repeats, seen = Counter(words), Counter[str]()
    names = []
    for word, group in zip(words, groups, strict=True):
        seen[word] += 1
        names.append("each, " * (len(group) > 1) + word + f" {seen[word]}" * (repeats[word] > 1))
    return names


def _perimeter(placing: Placing, pattern: str, corner: BarSize, rings: Sequence[Ring], faces: Sequence) -> Block | None:
    """The layouts whose corner bars, or whose outer ring, have one size."""
    shape = placing.section.shape
    link_inset = placing.rules.cover + placing.link.diameter / 2
    sizes = [corner] if pattern == "uniform" else [s for s in placing.sizes if s.diameter <= corner.diameter]
    corners: list[Spot] = []
    stretches: list[Stretch] = []
    slots, links = [], placing.hooks * len(rings)
    for outline in rings:
        inner = outline is not shape.outline
        if circle := cage.circle_of(outline):
            slots.append(list(_ring_options(placing, circle, inner, sizes if inner else [corner])))
            links += 2 * math.pi * (circle.radius + link_inset * (1 if inner else -1))
            continue
        if len(outline) > 20 * MOST_SIDES or len(loop := cage.loop(outline, inner, placing.inset(corner))) > MOST_SIDES:
            raise InputError(
                f"a layout has a bar in each corner, so an outline may have at most {MOST_SIDES}: simplify it"
            )
        if not loop:
            return None
        corners += [(*start.round(9).tolist(), corner) for _, start, _ in loop]
        stretches += [stretch for stretch in loop if _chosen(placing, outline, stretch[0], faces)]
        links += cage.link_length(shape, cage.loop(outline, inner, link_inset) or loop, link_inset)
    sides = [side for side, _, _ in stretches]
    groups = [[i] for i in range(len(sides))] if pattern == "free" else cage.mirror_groups(shape, sides)
    for name, group in zip(_face_names(sides, groups), groups, strict=True):
        slots.append(list(_face_options(placing, name, [stretches[i] for i in group], corner, sizes)))
    first = [[Option(f"{len(corners)} {corner.name} in the corners", tuple(corners))]] if corners else []
    return Block([*first, *slots], links)


def _rows(
    placing: Placing, strip: tuple[float, float, float, float], side: str, sizes: Sequence[BarSize], size: BarSize
) -> Iterator[Option]:
    """One row of `size` at the top or bottom of a web, with or without a second row over some of its bars."""
    left, right = strip[0] + placing.inset(size), strip[2] - placing.inset(size)
    level, way = (strip[1] + placing.inset(size), 1) if side == "bottom" else (strip[3] - placing.inset(size), -1)
    count = max(math.ceil((right - left) / placing.max_spacing.value - 1e-9), 1) + 1
    while placing.fits(spacing := (right - left) / (count - 1), size, size):
        xs = np.linspace(left, right, count).round(9).tolist()
        first = Option(f"{count} {size.name} {side}", tuple((x, level, size) for x in xs), spacing)
        yield first
        for second in (s for s in sizes if s.diameter <= size.diameter and placing.rules.rows > 1):
            y = level + way * ((size.diameter + second.diameter) / 2 + placing.code.clear(size.diameter))
            for more in range(2, count + 1, 2 - count % 2):
                over = [*xs[: more // 2], *xs[count // 2 : count // 2 + more % 2], *xs[count - more // 2 :]]
                label = f"{first.label} with {more} {second.name} in a second row"
                yield Option(label, (*first.spots, *((x, y, second) for x in over)), spacing)
        count += 1


def _beams(placing: Placing, uniform: bool) -> Iterator[Block]:
    strip = cage.web(placing.section.shape)
    if strip is None:
        raise InputError('pattern = "beam" needs one upright web, solid through the depth: use "symmetric" or "free"')
    links = 2 * (strip[2] - strip[0] + strip[3] - strip[1]) - 8 * placing.rules.cover - 4 * placing.link.diameter
    for sizes in [[size] for size in placing.sizes] if uniform else [placing.sizes]:
        slots = [[o for size in sizes for o in _rows(placing, strip, side, sizes, size)] for side in ("bottom", "top")]
        yield Block(slots, links + placing.hooks)


def _beside_kept(placing: Placing, option: Option) -> Option:
    """A bar that would fall on one that stays gives way to it."""
    kept = placing.kept[: len(placing.section.bars)]
    spots = tuple(s for s in option.spots if not (np.hypot(*(kept[:, :2] - s[:2]).T) <= kept[:, 2] / 2).any())
    lost = len(option.spots) - len(spots)
    return (
        replace(option, label=f"{option.label}, {lost} of them kept bars" if spots else "", spots=spots)
        if lost
        else option
    )


def _buildable(placing: Placing, block: Block | None) -> Block | None:
    """Without corners that clash, or options that clash with steel that stays; None if a slot is left empty."""
    if block is None:
        return None
    slots = []
    for number, slot in enumerate(block.slots):
        options = [_beside_kept(placing, option) for option in slot] if placing.section.bars else slot
        if (number == 0 and len(slot) == 1) or len(
            placing.kept
        ):  # the rest seldom clash, and each finished layout is checked
            options = [o for o in options if all(c.ok for c in placing.clearances([s.at(x, y) for x, y, s in o.spots]))]
        if not options:
            return None
        slots.append(options)
    return replace(block, slots=slots)


def blocks(placing: Placing, uniform: bool = False) -> list[Block]:
    """The family of the stated pattern, or the uniform layouts among it. It is empty if no bars fit.

    Unless `faces` says otherwise, a void of a tenth of the outline or more has bars too, if the wall has room.
    """
    shape, rules = placing.section.shape, placing.rules
    if rules.pattern == "beam":
        return [block for raw in _beams(placing, uniform) if (block := _buildable(placing, raw))]
    faces = ("outer", "inner") if rules.faces is None else rules.faces
    least = 0.1 * shapely.Polygon(shape.outline).area * (rules.faces is None)
    voids = [h for h in shape.holes if _chosen(placing, h, None, faces) and shapely.Polygon(h).area >= least]
    for rings in [[shape.outline, *voids], *([[shape.outline]] if voids and rules.faces is None else [])]:
        raw = (
            _perimeter(placing, "uniform" if uniform else rules.pattern, size, rings, faces) for size in placing.sizes
        )
        found = [block for each in raw if (block := _buildable(placing, each)) and _has_room(placing, block)]
        if found:
            return found
    return []


def _has_room(placing: Placing, block: Block) -> bool:
    """Whether the rings of a hollow section clear each other, judged on each slot's thinnest and fewest bars."""
    if not placing.section.shape.holes:
        return True
    lightest = [
        min(slot, key=lambda o: (max((s.diameter for _, _, s in o.spots), default=0), len(o.spots)))
        for slot in block.slots
    ]
    return all(c.ok for c in placing.clearances([s.at(x, y) for o in lightest for x, y, s in o.spots]))
