"""How JupyterLab and Voilà are started."""

import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from radiolab._catalogue import entry
from radiolab.classroom._gallery import notebook_text
from radiolab.classroom._workspace import START_PAGE, furnish
from radiolab.tables import SIZE_LIMIT

# An upload arrives as one message; past Tornado's own limit of 10 MB the connection would drop without a word.
_BIG_MESSAGES = {"websocket_max_message_size": 4 * SIZE_LIMIT}

# Voilà's own page links to an icon font on the network, which no button of ours needs. And it ends a closed page's
# kernel only if the browser has Tornado's double-submit cookie, which nothing else sets when there is no login.
_OFFLINE_TEMPLATE = """{% extends 'voila/templates/lab/index.html.j2' %}{% block notebook_css %}
{{ super() | replace('<link rel="stylesheet" href="https:' | safe, '<meta data-unused="' | safe) | safe }}
<script>if (!/\\b_xsrf=/.test(document.cookie)) {
  const digits = Array.from(crypto.getRandomValues(new Uint8Array(32)), (n) => (n % 16).toString(16));
  document.cookie = "_xsrf=" + digits.join("") + "; path=/; SameSite=Strict";
}</script>{% endblock %}"""


def _is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def lab_options(folder: Path) -> list[str]:
    """What every JupyterLab of ours is told, on a laptop or on a hub: no calls home, and room for pictures."""
    return [
        f"--ServerApp.root_dir={folder}",
        f"--LabApp.app_settings_dir={Path(__file__).with_name('jupyter')}",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
        f"--ServerApp.tornado_settings={_BIG_MESSAGES}",
        "--ZMQChannelsWebsocketConnection.limit_rate=False",
        *(["--allow-root"] if _is_root() else []),
    ]


def _address_options(port: int | None, browser: bool) -> list[str]:
    return ([] if port is None else [f"--port={port}"]) + ([] if browser else ["--no-browser"])


def lab_command(folder: Path, page: str, port: int | None, browser: bool) -> list[str]:
    """Python's arguments for JupyterLab on loopback, with its token on."""
    start = f"--LabApp.default_url=/lab/tree/{page}" if page else "--LabApp.default_url=/lab"
    return ["-m", "jupyterlab", "--ip=127.0.0.1", start, *lab_options(folder), *_address_options(port, browser)]


def _serve(arguments: list[str]) -> None:
    """Run a server until it ends. Signals sent to us are meant for it."""
    sys.stdout.flush()
    server = subprocess.Popen([sys.executable, *arguments])
    signal.signal(signal.SIGTERM, lambda *_: server.terminate())
    try:
        server.wait()
    except KeyboardInterrupt:
        server.terminate()
        server.wait()
    if server.returncode > 0:
        raise SystemExit(server.returncode)


def open_lab(name: str | None, folder: Path, port: int | None, browser: bool, server: bool) -> None:
    page = START_PAGE if name is None else f"{entry(name).track}/{name}.ipynb"
    folder = folder.expanduser().resolve()
    for kept in furnish(folder):
        print(f"Kept your own {kept}. For the newest edition, rename it and open radiolab again.")
    print(f"Your notebooks are in {folder}.")
    if server:
        _serve(lab_command(folder, page, port, browser))


def present(name: str | None, host: str, port: int | None, browser: bool) -> None:
    opening = None if name is None else entry(name).name
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        notebook = Path(folder, "radiolab.ipynb")
        notebook.write_text(notebook_text(("code", f"from radiolab.classroom._stage import stage\nstage({opening!r})")))
        template = Path(folder, "voila", "templates", "radiolab")
        template.mkdir(parents=True)
        (template / "conf.json").write_text('{"base_template": "lab"}')
        (template / "index.html.j2").write_text(_OFFLINE_TEMPLATE)
        os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, [folder, os.environ.get("JUPYTER_PATH")]))
        options = [
            f"--Voila.ip={host}",
            f"--Voila.tornado_settings={_BIG_MESSAGES}",
            "--template=radiolab",
            "--MappingKernelManager.cull_idle_timeout=600",
        ]
        _serve(["-m", "voila", str(notebook), *options, *_address_options(port, browser)])
