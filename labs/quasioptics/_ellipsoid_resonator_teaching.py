"""The claims and exercises of ellipsoid_resonator."""

from itertools import product

import numpy as np

from radiolab import Run
from radiolab.claims import Holds
from radiolab.exercises import Draw, Measure, Predict
from radiolab.physics.guides.ellipsoid_scalar import scalar_mode
from radiolab.physics.rays.ellipsoid import Ellipsoid, FieldKind, ModeLabel, quantise


def caustic_types(run: Run) -> tuple[bool, str]:
    random, counts = np.random.default_rng(1), []
    points, directions = random.uniform(-0.5, 0.5, (4000, 3)), random.standard_normal((4000, 3))
    directions /= np.linalg.norm(directions, axis=1)[:, None]
    for shape in (Ellipsoid(0.6, 0.6), Ellipsoid(1, 0.6), Ellipsoid(0.8, 0.6)):
        kinds = np.searchsorted([shape.c**2, shape.b**2], shape.caustics_of(points * shape.axes, directions)[0])
        counts.append(len(np.unique(kinds, axis=0)))
    return counts == [1, 2, 4], "4000 random rays touch {}, {} and {} kinds of pair".format(*counts)


def scalar_frequencies(run: Run) -> tuple[bool, str]:
    shape, errors = Ellipsoid(0.8, 0.6), []
    walls: tuple[FieldKind, ...] = ("dirichlet", "neumann")
    for wall in walls:
        labels = [
            ModeLabel(wall, (n1, n2, n3), (0, 1, 0)) for n1, n2, n3 in product((0, 2, 4), (0, 2, 5), (0, 3, 6, 9))
        ]
        modes = [rays for label in labels if (rays := quantise(shape, label)) is not None]
        errors.append([abs(rays.k - scalar_mode(shape, rays.label).k) for rays in modes])
    medians = [float(np.median(each)) for each in errors]
    shown = (
        "{} modes: the median error of ka is {:.2f} at a soft wall and {:.2f} at a hard one; at worst {:.2f} and {:.2f}"
    )
    return max(medians) < 0.2, shown.format(sum(map(len, errors)), *medians, *map(max, errors))


def vector_frequencies(run: Run) -> tuple[bool, str]:
    found = run("degenerate_twins"), run("separate_twins")
    shown = ("family {ray_family:.0f}: rays {ka_ray:.3f}, exact {ka_exact:.3f}".format(**m) for m in found)
    return all(abs(m["ka_ray"] / m["ka_exact"] - 1) < 0.01 for m in found), "; ".join(shown)


def twofold(run: Run) -> tuple[bool, str]:
    meet, part = (run(preset)["twin_gap_exact"] for preset in ("degenerate_twins", "separate_twins"))
    return meet < 0.05, f"the exact twins are {meet:.3f} apart in ka in family 4, and {part:.2f} in family 1"


CLAIMS = [
    Holds("§2.4", "Prolate, oblate and triaxial cavities have one, two and four types of mode", caustic_types),
    Holds(
        "§2.4",
        "The scalar quantum conditions give the frequencies",
        scalar_frequencies,
        note="The abstract does not print them, so Keller and Rubinow's are used.",
    ),
    Holds(
        "§2.4",
        "The vector conditions are the scalar ones, with rules of parity",
        vector_frequencies,
        note="With the rules derived here, to 1 %. They are poor near the borders between families.",
        slow=True,
    ),
    Holds(
        "§2.4",
        "There are two groups of solutions, and so a twofold degeneracy",
        twofold,
        note="Read as two polarisations for each family. Their frequencies meet only in families 3 and 4, as ka grows.",
        slow=True,
    ),
]


def gaussian_beam(draw: Draw) -> Predict:
    nodes, minor = draw.integer(3, 2, 7), draw.number(0.6, 0.5, 0.7, 0.02)
    return Predict(
        "A laser cavity in disguise",
        f"Take the triaxial shape with c = {minor:g} and b = {(1 + minor) / 2:g}, a soft wall, parity eee and the nodes "
        f"({nodes}, 0, 0). The mode is a Gaussian beam between the poles on z, whose radii of curvature are 1/c and b²/c. "
        "Predict ka from the beam's phase, Gouy's included.",
        lambda run: run(minor_axis=minor, n1=nodes, n2=0, n3=0)["ka_exact"],
        abs=0.12,
        hint="From pole to pole there are 2n₁ + 1 half waves. Each transverse plane adds half of arccos(1 − L/R), with L = 2c.",
    )


def twin_gap(draw: Draw) -> Measure:
    nodes, fraction = draw.pick(1, 2), draw.pick(0.5, 0.4, 0.45, 0.55)
    return Measure(
        "What the rays miss",
        f"In *Twins that meet* set the middle semi-axis to {fraction:g} and n₁ to {nodes}. Rays give both polarisations "
        "one frequency. What is their exact gap in ka? Compare it with (1/b² − 1)/2ka, and say what it does as n₁ grows.",
        lambda run: run("degenerate_twins", n1=nodes, middle_fraction=fraction)["twin_gap_exact"],
        rel=0.05,
        hint="Wait for the full answer, and read *Twin gap, exact*. The mirror's two curvatures differ.",
        explain=True,
    )


def tunnelling(draw: Draw) -> Measure:
    limit = draw.pick(5e-5, 2e-3, 3e-4, 1e-5)

    def first(run: Run) -> int:
        gaps = (np.ptp([run(n2=0, n3=n, parity=parity)["ka_exact"] for parity in ("eoe", "oee")]) for n in range(1, 13))
        return next(n for n, gap in enumerate(gaps, 1) if gap < limit)

    return Measure(
        "Tunnelling between two senses of rotation",
        "In *Family 1: a ring* the modes (0, 0, n₃) of parities eoe and oee have one *Ray ka*, but their exact values "
        f"differ. What is the least n₃ at which they differ by under {limit:.5f}? Why does the gap close so fast?",
        first,
        abs=0.4,
        hint="No ray ever reverses its way round the z axis, but a wave can. The gap falls by a like factor at each step.",
        explain=True,
    )


EXERCISES = {"gaussian_beam": gaussian_beam, "twin_gap": twin_gap, "tunnelling": tunnelling}
