import os
import subprocess
import sys

import numpy as np
import pytest
from scipy import special

from radiolab.physics import ModelError
from radiolab.physics.guides.round_modes import radial_function
from radiolab.physics.media import fresnel
from radiolab.physics.numerics import peaks, quadrature, roots
from radiolab.physics.numerics.jacobi import jacobi
from radiolab.physics.numerics.jit import sincos
from radiolab.physics.numerics.small_matrices import inverses


def test_sincos():
    x = np.linspace(-100, 100, 2001)
    assert np.array([sincos(v) for v in x]) == pytest.approx(np.c_[np.sin(x), np.cos(x)], abs=5e-14)


@pytest.mark.parametrize("size", [1, 7, 8, 45])
def test_inverses_need_no_large_diagonal(size):
    matrices = np.random.default_rng(size).normal(size=(3, size, size)) * (1 - np.eye(size) * (size > 1))
    assert inverses(matrices) == pytest.approx(np.linalg.inv(matrices), rel=1e-8, abs=1e-10)


@pytest.mark.parametrize(("alpha", "beta"), [(0, 0), (2, 13), (0, 342.5), (-0.5, -0.5)])
def test_jacobi_polynomials_and_their_slopes(alpha, beta):
    degree, x = np.array([[5], [0], [1], [40]]), np.linspace(-1, 1, 51)
    value, slope = jacobi(degree, alpha, beta, x)
    known = special.eval_jacobi(degree, alpha, beta, x)
    assert value == pytest.approx(known, rel=1e-9, abs=1e-12)
    stepped = special.eval_jacobi(degree, alpha, beta, x + 1e-7j).imag / 1e-7
    assert slope[:3] == pytest.approx(stepped[:3], rel=1e-7, abs=1e-7)


@pytest.mark.parametrize("order", [0, 1, 7, 60])
def test_a_guides_radial_function_on_both_sides_of_its_turning_point(order):
    x = np.geomspace(1e-3, 900, 2000).reshape(2, -1)
    known = np.array([special.jv(order, x), special.jvp(order, x)])
    assert np.array(radial_function("guide", order, x)) == pytest.approx(known, rel=1e-11, abs=1e-13)


def test_a_graded_rule_integrates_a_logarithm_from_either_side():
    for far in (1, -1):
        x, w = quadrature.graded(0, far, 12, levels=20)
        assert w @ np.log(abs(x)) == pytest.approx(-1, rel=1e-9)


def test_roots():
    assert roots.all_roots(np.sin, np.linspace(1, 10, 30)) == pytest.approx(np.pi * np.arange(1, 4))
    assert roots.root(lambda x: x - 1e-57, 0, 1e-50) == pytest.approx(1e-57, rel=1e-4, abs=0)
    assert roots.secant_roots(lambda z, _: z * z + 4, [0.3 + 1j, -1j]) == pytest.approx([2j, -2j])
    assert np.isnan(roots.secant_roots(lambda z, _: 1 / z, 1))
    with pytest.raises(ModelError):
        roots.root(np.exp, 0, 1)


def test_zooming_finds_each_rows_maximum_or_its_end():
    places, heights = peaks.zoom_in(np.sin, np.linspace([0, 2], [3, 4], 9, axis=1), 6, 17)
    assert places == pytest.approx([np.pi / 2, 2], abs=1e-5)
    assert heights == pytest.approx([1, np.sin(2)])


def test_a_parabola_is_found_exactly_on_an_uneven_grid():
    x = np.array([0, 0.3, 1.1, 1.5, 4])
    assert peaks.refine_peak(x, 2 - (x - 0.9) ** 2) == pytest.approx((0.9, 2))


def test_fresnel_at_brewsters_angle_and_in_total_reflection():
    assert abs(fresnel.reflection(3, 0.5, "p")) < 1e-15
    assert abs(fresnel.reflection(1 / 3, 0.2, "s")) == pytest.approx(1)


def test_the_cache_notices_a_change_in_a_kernel_of_another_file(tmp_path):
    head = "from radiolab.physics.numerics.jit import kernel\n"
    (tmp_path / "caller.py").write_text(head + "from callee import g\n@kernel\ndef f():\n    return g()\nprint(f())")
    for value in ("1", "22"):
        (tmp_path / "callee.py").write_text(head + f"@kernel\ndef g():\n    return {value}\n")
        env = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
        assert subprocess.check_output([sys.executable, "caller.py"], cwd=tmp_path, text=True, env=env).strip() == value
