"""How JupyterLab and Voilà are started."""

import os
from pathlib import Path

from radiolab.tables import SIZE_LIMIT

# An upload arrives as one message; past Tornado's own limit of 10 MB the connection would drop without a word.
_BIG_MESSAGES = {"websocket_max_message_size": 4 * SIZE_LIMIT}


def _is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def lab_command(folder: Path, page: str, port: int | None, browser: bool) -> list[str]:
    """Python's arguments for JupyterLab on loopback, with its token on and its calls home off."""
    return [
        *("-m", "jupyterlab", "--ip=127.0.0.1", f"--ServerApp.root_dir={folder}"),
        f"--LabApp.default_url=/lab/tree/{page}" if page else "--LabApp.default_url=/lab",
        f"--LabApp.app_settings_dir={Path(__file__).with_name('jupyter')}",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
        f"--ServerApp.tornado_settings={_BIG_MESSAGES}",
        "--ZMQChannelsWebsocketConnection.limit_rate=False",
        *([] if port is None else [f"--port={port}"]),
        *([] if browser else ["--no-browser"]),
        *(["--allow-root"] if _is_root() else []),
    ]
