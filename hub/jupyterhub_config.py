"""JupyterHub for a class on one server. docs/hub.md says how to install and start it."""

import os
import shutil
import sys
from pathlib import Path

c = get_config()  # noqa: F821 (JupyterHub provides it)

# Put a web server with HTTPS in front of this address: passwords must not cross the network in the clear.
c.JupyterHub.bind_url = "http://127.0.0.1:8000"

# Node's proxy, if it is installed. The Python one that comes with radiolab passes only ten requests at a time,
# and must be told to wait for a server that is slow to start.
_node_proxy = shutil.which(
    "configurable-http-proxy", path=os.environ.get("RADIOLAB_PROXY_DIR", "/usr/local/bin:/usr/bin")
)
_python_proxy = [str(Path(sys.executable).with_name("configurable-http-proxy")), "--proxy-timeout=180000"]
c.ConfigurableHTTPProxy.command = [_node_proxy] if _node_proxy else _python_proxy

# The server's own accounts and passwords; only members of these groups get in.
c.JupyterHub.authenticator_class = "pam"
c.PAMAuthenticator.allowed_groups = {"radiolab-students", "radiolab-teachers"}
c.PAMAuthenticator.admin_groups = {"radiolab-teachers"}

c.Spawner.cmd = [sys.executable, "-m", "radiolab.classroom._hub"]
c.Spawner.default_url = "/lab/tree/Start.ipynb"
c.Spawner.http_timeout = 120  # a whole class logs in within a minute
c.Spawner.environment = {
    "RADIOLAB_COMPILED": os.environ.get("RADIOLAB_COMPILED", str(Path(sys.prefix, "compiled"))),
    **dict.fromkeys(("RADIOLAB_THREADS", "OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1"),
}
# A kernel that nobody has used for an hour gives its memory back.
c.Spawner.args = ["--MappingKernelManager.cull_idle_timeout=3600", "--ServerApp.shutdown_no_activity_timeout=7200"]
