"""The package works outside the checkout."""

import ast
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from importlib.metadata import packages_distributions

import pytest

from tests.helpers.traces import ROOT

OURS = "core", "tracer", "tui"


def run(*command, cwd):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    copy = tmp_path_factory.mktemp("install") / "source"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__", "tests"))
    return copy


def as_wheel(source):
    run(
        sys.executable,
        "-m",
        "build",
        "--no-isolation",
        "--wheel",
        "--outdir",
        "../wheels",
        cwd=source,
    )
    return str(next((source.parent / "wheels").glob("*.whl")))


def as_git_url(source):
    if shutil.which("git") is None:
        pytest.skip("git is not installed")
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Copy"]):
        run(*git, *command, cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.slow
@pytest.mark.parametrize("package", [as_wheel, as_git_url])
def test_the_demo_runs_once_installed(package, source, tmp_path):
    """The environment borrows our dependencies, so nothing is downloaded."""
    venv.create(env := tmp_path / "env")
    borrowed = next(env.glob("lib/*/site-packages")) / "borrowed.pth"
    borrowed.write_text(sysconfig.get_path("purelib"))
    options = "--no-compile", "--no-index", "--no-build-isolation"
    pip = [env / "bin" / "python", "-m", "pip", "install", *options]
    run(*pip, "--ignore-installed", "--no-deps", package(source), cwd=tmp_path)
    output = run(env / "bin" / "diamonds", "demo", cwd=tmp_path)
    assert output.splitlines()[-1].startswith("verified")
    assert str(env) in run(env / "bin" / "python", "-c", "import tui; print(tui)", cwd=tmp_path)


@pytest.mark.slow
def test_all_that_the_package_imports_is_a_dependency():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    declared = {re.split("[>=<]", each)[0] for each in project["dependencies"]}
    imported = set()
    for path in (path for name in OURS for path in (ROOT / name).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module.partition(".")[0])
    providers, for_openpyxl = packages_distributions(), "defusedxml"
    outside = imported - sys.stdlib_module_names - {*OURS, "distributed"}
    assert {providers[name][0].replace("_", "-") for name in outside} == declared - {for_openpyxl}
