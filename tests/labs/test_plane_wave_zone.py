import numpy as np
import pytest
from scipy.special import hankel2

import radiolab
from radiolab.physics.antennas.field_synthesis import RingZone
from radiolab.plots import Image

LAB = radiolab.load("plane_wave_zone")


@pytest.mark.parametrize(("count", "ring", "zone"), [(17, 3, 2), (40, 8, 1.5), (301, 21, 20)])
def test_the_fft_gives_the_dense_least_squares(count, ring, zone):
    rim = zone * np.exp(2j * np.pi * np.arange(1200) / 1200)
    distances = abs(rim[:, None] - ring * np.exp(2j * np.pi * np.arange(count) / count))
    fields = hankel2(0, 2 * np.pi * distances) / hankel2(0, 2 * np.pi * ring)
    wanted = np.exp(2j * np.pi * (rim * np.exp(-0.4j)).real)
    gram = fields.conj().T @ fields / len(rim)
    dense = np.linalg.solve(gram + 1e-5 * np.linalg.norm(gram, 2) * np.eye(count), fields.conj().T @ wanted / len(rim))

    solver = RingZone("line", ring, zone)
    assert solver.weights(count, "boundary", 0.4, 1e-5) == pytest.approx(dense, abs=1e-8)
    assert solver.errors(dense, 0.4)["boundary"] == pytest.approx(np.mean(abs(fields @ dense - wanted) ** 2), rel=1e-6)


def test_the_error_map_averages_to_the_metric():
    result = LAB.run(sources=60, ring_radius_wl=8, zone_radius_wl=3, direction_deg=70, weight_error_pct=5)
    image = result.plots[1].layers[0]
    assert isinstance(image, Image)
    inside = image.values[np.hypot(image.x, image.y[:, None]) < 3]
    assert 10 * np.log10(np.mean(10 ** (inside / 10))) == pytest.approx(result.metrics["zone_error_db"], abs=0.05)


def test_a_zone_that_reaches_the_ring_is_refused():
    with pytest.raises(radiolab.LabError, match="within a wavelength"):
        LAB.run(zone_radius_wl=19.5)
