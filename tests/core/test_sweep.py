import subprocess
import sys

import pandas
import pytest
from distributed import Client

import radiolab
from radiolab import LabError
from radiolab.classroom import _sweep, _workers, main, sweep
from tools.browser import free_port, serving

GRID = {"nx": [4, 8, 99], "taper": ["uniform", "sine"]}


def serial(grid=GRID, **options):
    return sweep("planar_sidelobes", grid, preset="line", workers=1, progress=False, **options)


def test_a_refused_point_is_a_row_with_its_reason(tmp_path):
    words = ["sweep", "planar_sidelobes", "nx=60:70:3", "taper=uniform,sine", "ny=1", "-o", str(tmp_path / "s.csv")]
    assert main(words) == 0
    table = pandas.read_csv(tmp_path / "s.csv")
    assert list(table.nx) == [60, 60, 65, 65, 70, 70]
    assert table.sidelobe_db[1] == pytest.approx(
        radiolab.load("planar_sidelobes").run(nx=60, ny=1, taper="sine").metrics["sidelobe_db"]
    )
    assert list(table.refused.notna()) == [False] * 2 + [True] * 4 and "from 1 to 64" in table.refused[2]
    assert (tmp_path / "s.png").stat().st_size > 5000


def test_an_interrupted_sweep_keeps_its_rows_and_resumes(tmp_path, monkeypatch):
    whole, calculate, calls = serial(), _sweep._calculate, []

    def counting(*arguments):
        calls.append(arguments)
        if len(calls) == 3:
            raise KeyboardInterrupt
        return calculate(*arguments)

    monkeypatch.setattr(_sweep, "_calculate", counting)
    with pytest.raises(KeyboardInterrupt):
        serial(output=tmp_path / "s.csv")
    assert len(pandas.read_csv(tmp_path / "s.csv")) == 2
    with (tmp_path / "s.csv").open("a") as file:
        file.write("8,uniform,8.0,12.")
    pandas.testing.assert_frame_equal(serial(output=tmp_path / "s.csv"), whole)
    assert len(calls) == 3 + 4

    kept = (tmp_path / "s.csv").read_bytes()
    with pytest.raises(LabError, match="other than a part of this sweep"):
        sweep("planar_sidelobes", GRID, preset="steered", output=tmp_path / "s.csv")
    assert (tmp_path / "s.csv").read_bytes() == kept


@pytest.mark.parametrize(
    ("axes", "message"),
    [
        (["dx_wl=0.1:2:1000000000", "steer_deg=0:9:1000"], "1,000,000,000,000 points"),
        (["nx=1:2"], "START:STOP:COUNT"),
        (["nx=1:nan:3"], "START:STOP:COUNT"),
        (["nx=1,two"], "nx = 'two'"),
        (["nz=1,2"], "no parameter 'nz'"),
        ([], "at least one"),
    ],
)
def test_a_bad_grid_is_refused_at_once(axes, message, capsys, tmp_path):
    assert main(["sweep", "planar_sidelobes", *axes, "-o", str(tmp_path / "s.csv")]) == 2
    assert message in capsys.readouterr().err and not (tmp_path / "s.csv").exists()


def test_local_processes_give_the_serial_table(monkeypatch):
    monkeypatch.setattr(_workers, "_ALONE_S", 0)
    pandas.testing.assert_frame_equal(
        sweep("planar_sidelobes", GRID, preset="line", workers=2, progress=False), serial()
    )


def test_a_cluster_that_loses_a_worker_gives_the_serial_table(monkeypatch):
    port = free_port()
    address, grid = f"tcp://127.0.0.1:{port}", {"nx": range(2, 62), "steer_deg": [0, 20]}
    quiet = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    worker = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--nthreads=1", "--no-nanny", *quiet]

    def killing_one_midway(*arguments):
        for count, outcome in enumerate(_workers.on_cluster(*arguments)):
            if count == 10:
                workers[0].kill()
            yield outcome

    monkeypatch.setattr(_sweep, "on_cluster", killing_one_midway)
    with serving([sys.executable, "-m", "distributed.cli.dask_scheduler", f"--port={port}", *quiet], port):
        workers = [subprocess.Popen(worker, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            with Client(address, set_as_default=False) as client:
                client.wait_for_workers(2, timeout=120)
            table = sweep("planar_sidelobes", grid, preset="line", scheduler=address, progress=False)
            assert workers[0].wait(30) != 0 and workers[1].poll() is None
        finally:
            for process in workers:
                process.kill()
                process.wait()
    pandas.testing.assert_frame_equal(table, serial(grid))
