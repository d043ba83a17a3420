"""A real JupyterLab on loopback, and Chromium to drive it: for screenshots, tests and benchmarks."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import urlparse

from playwright.sync_api import Browser, Locator, Page, sync_playwright

from radiolab import Lab
from radiolab._catalogue import entry
from radiolab.classroom._gallery import notebook_text
from radiolab.classroom._servers import lab_command

PATIENCE_MS = int(os.environ.get("RADIOLAB_PATIENCE_MS", 240_000))
_QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--disable-gpu",
    "--disable-software-rasterizer",
]


def chromium_on_path() -> str | None:
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    """The Chromium on PATH, or else Playwright's own."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_on_path(), args=_QUIET)
        try:
            yield browser
        finally:
            browser.close()


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def serving(
    command: Sequence[str], port: int, env: dict[str, str] | None = None, cwd: Path | None = None
) -> Iterator[None]:
    """Run a server until the block ends, with Jupyter settings of its own."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home, Path(home, "log").open("w+") as log:
        private = {f"JUPYTER_{kind}_DIR": str(Path(home, kind)) for kind in ("CONFIG", "DATA", "RUNTIME")}
        server = subprocess.Popen(command, env=os.environ | private | (env or {}), stdout=log, stderr=log, cwd=cwd)
        try:
            deadline = time.monotonic() + PATIENCE_MS / 1000
            while not _listening(port):
                if server.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"{command} did not start.")
                time.sleep(0.1)
            yield
        except Exception as error:
            error.add_note(f"The server's log ends:\n{Path(log.name).read_text()[-3000:]}")
            raise
        finally:
            server.terminate()
            try:
                server.wait(30)
            except subprocess.TimeoutExpired:
                server.kill()


def _listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@dataclass(frozen=True)
class Server:
    folder: Path
    port: int
    token: str

    def url(self, path: str = "") -> str:
        """A notebook in a workspace of its own."""
        return f"http://127.0.0.1:{self.port}/lab/workspaces/w{secrets.token_hex(4)}/tree/{path}?token={self.token}"

    def stop_kernels(self) -> None:
        def call(path: str, method: str) -> bytes:
            address = f"http://127.0.0.1:{self.port}/api/{path}?token={self.token}"
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            with direct.open(urllib.request.Request(address, method=method)) as reply:
                return reply.read()

        for session in json.loads(call("sessions", "GET")):
            call(f"sessions/{session['id']}", "DELETE")


@contextmanager
def jupyterlab(folder: Path) -> Iterator[Server]:
    """JupyterLab as `radiolab open` starts it."""
    server = Server(folder, free_port(), secrets.token_hex(16))
    command = [
        sys.executable,
        *lab_command(folder, "", server.port, browser=False),
        "--expose-app-in-browser",
    ]
    with serving(command, server.port, {"JUPYTER_TOKEN": server.token}):
        yield server


@dataclass
class Tab:
    """A page with a panel on it, and what went wrong there."""

    page: Page
    errors: list[str] = field(default_factory=list)
    outside_requests: list[str] = field(default_factory=list)

    @classmethod
    def new(cls, browser: Browser, width: int = 1366, height: int = 768, **options: Any) -> "Tab":
        tab = cls(browser.new_context(viewport={"width": width, "height": height}, **options).new_page())
        tab.page.set_default_timeout(PATIENCE_MS)
        tab.page.on("pageerror", lambda error: tab.errors.append(f"{error}\n{error.stack}"))
        tab.page.on(
            "console",
            lambda line: tab.errors.append(f"{line.text} {line.location['url']}") if line.type == "error" else None,
        )
        tab.page.on("dialog", lambda dialog: dialog.accept())
        tab.page.on("request", lambda request: tab._note(request.url))
        return tab

    def _note(self, url: str) -> None:
        if url.startswith(("http", "ws")) and urlparse(url).hostname != "127.0.0.1":
            self.outside_requests.append(url)

    def open(self, url: str) -> None:
        """Open a notebook in JupyterLab, and wait for its kernel."""
        self.page.goto(url)
        self.wait_for_kernel()

    def wait_for_kernel(self) -> None:
        kernel = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
        self.page.wait_for_function(f"{kernel}?.status === 'idle'", polling=100)

    def command(self, name: str, **arguments: Any) -> None:
        """Start one of JupyterLab's commands."""
        self.page.evaluate("([name, args]) => { jupyterapp.commands.execute(name, args) }", [name, arguments])

    def open_lesson(self, server: Server, name: str) -> None:
        self.open(server.url(f"{entry(name).track}/{name}.ipynb"))

    def run_in_scratch_notebook(self, server: Server, source: str) -> None:
        """Run code as the one cell of a notebook, which is opened once and keeps its kernel."""
        if "scratch.ipynb" not in self.page.url:
            (server.folder / "scratch.ipynb").write_text(notebook_text(("code", "")))
            self.open(server.url("scratch.ipynb"))
            self.hide_animations()
        self.command("notebook:clear-all-cell-outputs")
        self.panel.wait_for(state="detached")
        cell = "jupyterapp.shell.currentWidget.model.cells.get(0)"
        self.page.evaluate(f"source => {cell}.sharedModel.setSource(source)", source)
        self.command("notebook:run-all-cells")

    def hide_animations(self) -> None:
        """Without a graphics card, an animated progress bar takes a core from the lab that it waits for."""
        self.page.add_style_tag(content="progress, .cm-cursorLayer { display: none }")

    def open_panel(self, server: Server, lab: Lab) -> None:
        """The panel alone, on the lab's opening preset."""
        opening = f'panel = explore("{lab.name}", "{next(iter(lab.presets))}")'
        self.run_in_scratch_notebook(server, f"from radiolab.widgets import explore; {opening}")
        self.wait_shown()

    @property
    def panel(self) -> Locator:
        return self.page.locator(".rl-panel").first

    def wait_shown(self, panel: Locator | None = None, **settings: Any) -> None:
        """Wait until the canvas shows the full answer for these settings, or the panel refuses them."""
        self._wait_on(
            panel or self.panel,
            """([panel, wanted]) => {
              const { shown, draft } = panel.querySelector(".rl-view > .rl-board")?.dataset ?? {};
              if (panel.querySelector(".rl-stale")) return true;
              return draft === "false" && Object.entries(wanted).every(([name, value]) => JSON.parse(shown)[name] === value);
            }""",
            settings,
        )

    def _wait_on(self, place: Locator, condition: str, argument: Any) -> None:
        element = place.element_handle()
        self.page.wait_for_function(condition, arg=[element, argument], polling=30)
        element.dispose()  # or the page could never free it

    def unfold(self) -> None:
        while (closed := self.panel.locator(".rl-fold", has_text="▸")).count():
            title = closed.first.inner_text().removeprefix("▸").strip()
            closed.first.click()
            self.panel.locator(".rl-fold", has_text=f"▾ {title}").wait_for()

    def enter(self, name: str, text: object) -> None:
        """Type a value into a control."""
        box = self.panel.locator(f".rl-for-{name} input[type=text]")
        box.fill(str(text))
        box.press("Enter")

    def choose_preset(self, title: str) -> None:
        self.panel.locator(".rl-preset select").select_option(index=self._option(".rl-preset", title))

    def _option(self, control: str, text: str) -> int:
        shown = self.panel.locator(f"{control} option").all_text_contents()
        return [" ".join(option.split()) for option in shown].index(" ".join(text.split()))

    def handle(self, name: str) -> Locator:
        return self.panel.locator(f".rl-for-{name} .noUi-handle")

    @property
    def handles(self) -> Locator:
        """Those of the sliders that are enabled."""
        return self.panel.locator(".slider:not([disabled]) .noUi-handle:visible")

    def press_slider(self, handle: Locator, key: str) -> None:
        """Press a key that moves a slider, and wait for the next picture or a refusal."""
        board = self.panel.locator(".rl-view > .rl-board")
        before = board.get_attribute("data-shown")
        handle.press(key)
        self._wait_on(
            board,
            "([board, before]) => board.dataset.shown !== before || document.querySelector('.rl-refusal').textContent",
            before,
        )

    def readout(self, metric: str) -> str:
        return self.panel.locator(f"[data-metric={metric}] b").first.inner_text()

    def pixels(self, plot: int = 0) -> bytes:
        """What a figure's canvas holds after the next frame."""
        canvas = self.panel.locator(".rl-figure").nth(plot).locator("canvas").first
        return canvas.evaluate("canvas => new Promise(requestAnimationFrame).then(() => canvas.toDataURL())").encode()

    def wait_for_other_pixels(self, before: bytes, plot: int = 0) -> None:
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while self.pixels(plot) == before:
            if time.monotonic() > deadline:
                raise TimeoutError("The canvas did not change.")
            self.page.wait_for_timeout(50)
