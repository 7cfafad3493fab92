"""run.py: setting up once, healing, and plain messages."""

import ast
import runpy
import shutil
import sys
import tomllib

import pytest
import yaml

from tools import launcher
from tools.notebooks import ROOT


class Recorded(launcher.Environment):
    """A real virtual environment, in which pip's part is only noted down."""

    outcome = 0

    def __init__(self, root):
        super().__init__(root)
        self.installs = []

    def _install(self, target):
        self.installs.append(target)
        if isinstance(self.outcome, BaseException):
            raise self.outcome
        return self.outcome


@pytest.fixture
def environment(tmp_path):
    root = tmp_path / "my course"
    root.mkdir()
    shutil.copy(ROOT / "pyproject.toml", root)
    return Recorded(root)


def test_installs_only_when_something_is_new(environment):
    for extras in [], [], ["test"], [], ["test"], ["lint"]:
        environment.ensure(extras)
    assert environment.installs == [".", ".[test]", ".[lint,test]"]
    (environment.root / "pyproject.toml").write_text("changed")
    environment.ensure([])
    assert len(environment.installs) == 4
    assert environment.run(["pip", "--version"]) == 0

    environment.outcome = 1  # offline: what worked must go on working
    with pytest.raises(SystemExit, match="install failed"):
        environment.ensure(["site"])
    environment.ensure([])
    assert len(environment.installs) == 5


def test_an_interrupted_or_broken_install_heals(environment):
    environment.outcome = KeyboardInterrupt()
    with pytest.raises(KeyboardInterrupt):
        environment.ensure([])
    (debris := environment.folder / "half-written").touch()
    environment.outcome = 0
    environment.ensure([])
    assert (len(environment.installs), debris.exists()) == (2, False)
    environment.python.unlink()
    environment.ensure([])
    assert (len(environment.installs), environment.python.exists()) == (3, True)


def test_an_old_python_gets_a_plain_message(monkeypatch):
    ast.parse((ROOT / "run.py").read_text(), feature_version=(3, 4))
    monkeypatch.setattr(sys, "version_info", (3, 10, 13))
    with pytest.raises(SystemExit, match=r"needs Python 3\.11 or newer"):
        runpy.run_path(str(ROOT / "run.py"), run_name="__main__")


def test_help_and_unknown_commands(capsys):
    assert launcher.main(["--help"]) == 0
    assert "test" in capsys.readouterr().out
    with pytest.raises(SystemExit, match="no command 'tset'"):
        launcher.main(["tset"])


def test_the_launcher_needs_only_the_standard_library():
    nodes = list(ast.walk(ast.parse((ROOT / "tools/launcher.py").read_text())))
    modules = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    modules |= {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    assert modules <= sys.stdlib_module_names


def test_conda_users_get_the_same_dependencies():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    setup = ["python" + project["requires-python"], "pip", "--editable ."]
    assert sorted(conda + pip["pip"]) == sorted(project["dependencies"] + setup)
