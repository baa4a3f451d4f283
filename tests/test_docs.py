"""The manual's links lead somewhere, and its commands and its Python run."""

import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest

from tests.helpers.traces import ROOT, TRACES
from tui.cli.parser import build_parser

PAGES = [ROOT / "README.md", TRACES / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SLOW_OR_INTERACTIVE = ("gap", "hunt", "view")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_a_page_is_true_to_the_product(page, diamonds, tmp_path):
    text = page.read_text(encoding="utf-8")
    for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), anchor
    for path in re.findall(r"`((?:core|tracer|tui|tests)/[\w./]*)`", text):
        assert "NAME" in path or (ROOT / path).exists(), path
    shutil.copytree(TRACES, tmp_path / "traces")
    for folder in ("examples", "standalone"):
        shutil.copytree(ROOT / "tracer" / folder, tmp_path / "tracer" / folder)
    for block in re.findall(r"```sh\n(.*?)```", text, re.DOTALL):
        for line in block.splitlines():
            program, *args = shlex.split(line, comments=True)
            if program == "diamonds" and (args[0] in SLOW_OR_INTERACTIVE or "--solver" in args):
                build_parser().parse_args(args)
            elif program == "diamonds":
                judged = args[0] in ("check", "diff") and "faulty" in args[-1]
                assert diamonds(*args).status == judged, args
            elif program in ("cp", "sed", "python") and os.name != "posix":
                pytest.skip("needs a POSIX shell")
            elif program in ("cp", "sed", "python") and "small.edges" not in args:
                line = re.sub("^python", shlex.quote(sys.executable), line)
                subprocess.run(line, shell=True, check=True)
    for command, output in re.findall(r"^\$ diamonds (.*)\n([^$`]*)", text, re.MULTILINE):
        assert diamonds(*shlex.split(command)).out == output
    for block in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        exec(block, {})
