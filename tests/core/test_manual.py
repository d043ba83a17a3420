"""The manual, the gallery and the lessons' links follow the code."""

import re
from pathlib import Path

import nbformat
import pytest
from PIL import Image

import radiolab
from radiolab._catalogue import entries, sources
from radiolab.classroom._gallery import FIRST_PATH, thumbnail
from tools import manual

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_generated_pages_are_in_step():
    assert [path.name for path, text in manual.pages().items() if path.read_text(encoding="utf-8") != text] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#:]+)[^):]*\)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", ["physics.md", "own-data.md"])
def test_python_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL)
    assert blocks
    exec("\n".join(blocks), {})


def test_every_lab_is_in_the_gallery_with_a_picture():
    assert set(sources()) == set(entries()) >= set(FIRST_PATH)
    for lab in entries().values():
        assert len(Image.open(thumbnail(lab)).convert("L").getcolors()) > 20, lab.name


def test_lessons_link_to_their_neighbours():
    names = radiolab.catalogue()
    for place, name in enumerate(names):
        last = nbformat.read(entries()[name].notebook, 4).cells[-1].source
        neighbours = names[max(place - 1, 0) : place] + names[place + 1 : place + 2]
        assert re.findall(r"\(\.\./\w+/(\w+)\.ipynb\)", last) == neighbours
