"""One random design problem, of any task."""

from collections import Counter

import member_problems as members
import numpy as np
import section_problems as sections

SHARES = {
    sections.layout: 4, sections.any_layout: 4, sections.rsd: 4, sections.rsd_under_several: 2, sections.closed_form: 1,
    sections.areas: 2, sections.prestress: 2, sections.beam: 1, sections.lever_arm: 1, sections.base_plate: 1,
    sections.diagram: 1, members.one_span: 1, members.continuous: 1, members.compare: 2, members.schedule: 2,
    members.column_types: 1,
}  # fmt: skip
KINDS = [kind for kind, share in SHARES.items() for _ in range(share)]


def trial(seed, kind=None):
    """The faults of one problem. By default the seed chooses its kind too."""
    kind = kind or KINDS[seed % len(KINDS)]
    faults = kind(np.random.default_rng([2, seed]))
    return Counter(f"{kind.__name__}: {name}" for name, rows in faults.items() if np.any(rows))
