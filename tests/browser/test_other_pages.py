"""A report, a presentation and a hub, each in a real browser."""

import os
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

import radiolab
from radiolab.classroom import report
from tools.browser import PATIENCE_MS, free_port, serving

pytestmark = pytest.mark.xdist_group("browser")
expect.set_options(timeout=PATIENCE_MS)


def test_a_report_is_whole_with_the_network_off(tab, tmp_path):
    page = report("planar_sidelobes", tmp_path / "report.html", nx=11)
    assert page.stat().st_size < 5_000_000
    tab.page.context.set_offline(True)
    tab.page.goto(page.as_uri())
    tab.page.locator(".rl-board[data-shown]").wait_for()
    expect(tab.page.locator(".rl-figure canvas").first).to_be_visible()
    expect(tab.page.locator(".summary tr", has_text="element_count")).to_contain_text("11")
    assert tab.page.locator("svg[role=math]").count() > 20
    text = tab.page.locator("main").inner_text()
    assert "$" not in text and "✓ agrees" in text and f"radiolab {radiolab.__version__}" in text
    assert len(tab.page.pdf()) > 50_000


def test_a_presentation_goes_from_the_gallery_to_a_panel(tab):
    port = free_port()
    with serving([sys.executable, "-m", "radiolab", "present", "--no-browser", f"--port={port}"], port):
        tab.page.goto(f"http://127.0.0.1:{port}")
        tab.page.locator(".rl-gallery a").first.click()
        tab.wait_shown(nx=16)
        tab.handle("nx").press("ArrowRight")
        tab.wait_shown(nx=17)
        assert "import" not in tab.page.locator("body").inner_text()
        assert tab.panel.evaluate("panel => parseFloat(getComputedStyle(panel).fontSize)") > 15
        expect(tab.panel.locator(".rl-figure").first).to_be_in_viewport(ratio=1)
        tab.page.goto("about:blank")


@pytest.mark.skipif(os.name == "nt", reason="JupyterHub does not run on Windows")
def test_a_student_logs_in_to_the_hub_and_moves_a_slider(tab, tmp_path):
    """The shipped configuration, but for accounts: a test may not make any on the machine."""
    port, shipped = free_port(), Path(__file__).parents[2] / "hub" / "jupyterhub_config.py"
    (tmp_path / "compiled" / "sample").mkdir(parents=True)
    (tmp_path / "compiled" / "sample" / "kernel.nbi").write_text("compiled once")
    (tmp_path / "config.py").write_text(
        shipped.read_text()
        + f"""
c.JupyterHub.bind_url = "http://127.0.0.1:{port}"
c.JupyterHub.hub_bind_url = "http://127.0.0.1:{free_port()}"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{free_port()}"
c.JupyterHub.authenticator_class = "shared-password"
c.SharedPasswordAuthenticator.user_password = "a password for the test"
c.Authenticator.allowed_users = {{"ada"}}
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = "{tmp_path}/{{username}}"
c.Spawner.args.append("--LabApp.expose_app_in_browser=True")
"""
    )
    command = [sys.executable, "-m", "jupyterhub", "-f", "config.py"]
    with serving(command, port, {"RADIOLAB_COMPILED": str(tmp_path / "compiled")}, cwd=tmp_path):
        login = f"http://127.0.0.1:{port}/hub/login"
        # The proxy listens before the hub does.
        assert any(tab.page.request.get(login).ok or tab.page.wait_for_timeout(200) for _ in range(600))
        tab.page.goto(login)
        tab.page.fill("[name=username]", "ada")
        tab.page.fill("[name=password]", "a password for the test")
        tab.page.click("[type=submit]")
        tab.page.locator(".jp-MarkdownOutput a b").first.click()
        tab.page.wait_for_function("jupyterapp.shell.currentWidget.title.label === 'planar_sidelobes.ipynb'")
        tab.wait_for_kernel()
        tab.command("notebook:run-all-cells")
        tab.page.get_by_text("beamwidth 4.").wait_for(state="attached")
        tab.panel.evaluate("panel => panel.scrollIntoView()")
        tab.wait_shown(nx=16)
        tab.handle("nx").press("ArrowRight")
        tab.wait_shown(nx=17)
        tab.page.goto("about:blank")
    # The Python proxy drops the kernel's subprotocol, and JupyterLab then connects again without one.
    tab.errors[:] = [error for error in tab.errors if "Sec-WebSocket-Protocol" not in error]
    assert (tmp_path / "ada" / ".cache" / "radiolab" / "sample" / "kernel.nbi").read_text() == "compiled once"
