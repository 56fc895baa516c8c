"""Runs the manual's Python: `pycon` blocks as doctests, and `python` blocks as scripts."""

import doctest
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
PAGES = [ROOT / "README.md", ROOT / "crates/problog-python/README.md", *ROOT.glob("docs/*.md")]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", page.read_text("utf-8"), re.M | re.S)


def pages_with(language):
    pages = sorted(page for page in PAGES if blocks(page, language))
    assert pages
    return [pytest.param(page, id=str(page.relative_to(ROOT))) for page in pages]


@pytest.mark.parametrize("page", pages_with("pycon"))
def test_transcripts(page):
    failed, attempted = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert failed == 0 < attempted


@pytest.mark.parametrize("page", pages_with("python"))
def test_scripts(page, tmp_path):
    script = tmp_path / "example.py"
    for block in blocks(page, "python"):
        script.write_text(block, "utf-8")
        subprocess.run([sys.executable, script], cwd=tmp_path, check=True, timeout=120)
