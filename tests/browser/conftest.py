import os
import shutil
from contextlib import ExitStack
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import Error

from radiolab.classroom._gallery import KERNEL
from radiolab.classroom._workspace import furnish
from tools.browser import Tab, chromium, jupyterlab


@pytest.fixture(scope="session")
def browser():
    with ExitStack() as stack:
        try:
            started = stack.enter_context(chromium())
        except Error as error:
            if os.environ.get("CI"):
                raise
            pytest.skip(f"THE BROWSER TESTS DID NOT RUN: Chromium could not start. {str(error).splitlines()[0]}")
        yield started


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("my-labs")
    furnish(folder)
    shutil.copy(Path(__file__).with_name("sampler.py"), folder)
    with jupyterlab(folder) as started:
        yield started


@pytest.fixture
def tab(browser):
    """Every test also checks that the console stayed clean and that nothing left the machine."""
    opened = Tab.new(browser, permissions=["clipboard-read", "clipboard-write"])
    yield opened
    opened.page.context.close()
    assert opened.outside_requests == []
    assert len(opened.errors) == 0, "\n".join(opened.errors[:8])


@pytest.fixture
def run_cells(tab, server, request):
    def run(*sources):
        name = f"{request.node.originalname}.ipynb"
        cells = [nbformat.v4.new_code_cell(source) for source in sources]
        nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=KERNEL), server.folder / name)
        tab.open(server.url(name))
        tab.command("notebook:run-all-cells")
        tab.wait_shown()

    yield run
    tab.page.goto("about:blank")
    server.stop_kernels()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """A failure leaves a picture of the page."""
    report = yield
    if report.failed and call.when == "call" and "tab" in item.funcargs:
        item.funcargs["tab"].page.screenshot(path=f"build/failures/{item.originalname}.png")
    return report
