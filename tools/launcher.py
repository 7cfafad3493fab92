"""Make .venv, install the course into it, and run a command there. Standard library only."""

import hashlib
import json
import os
import shlex
import shutil
import subprocess
import sys
import venv
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
# conftest.py says how many processes "auto" is, and orders and groups the tests.
PYTEST = ["pytest", "--numprocesses=auto", "--dist=loadgroup", "--no-loadscope-reorder"]

# name: (the extras it needs, the module and arguments it runs, its line in the help)
COMMANDS = {
    "lab": ([], ["frmst_lib.cli", "lab", "."], "open JupyterLab on the tour (the default)"),
    "test": (["test"], PYTEST, "run the tests, notebooks included"),
    "sweep": (["test"], [*PYTEST, "-m", "sweep"], "run the slow tests that `test` leaves out"),
    "live": (["test"], [*PYTEST, "-m", "live"], "run in JupyterLite the chapters `sweep` omits"),
    "lint": (["lint"], ["tools.lint"], "run ruff and mypy"),
    "refresh": (["test"], ["tools.refresh"], "rerun the notebooks and store their outputs"),
    "site": (["site"], ["tools.site"], "build the course as a static site, to read and to run"),
    "benchmark": (["bench"], ["benchmarks"], "measure speed, memory and quality"),
    "wheel": ([], ["tools.install_check"], "install the wheel elsewhere, and run the tour there"),
    "oldest": ([], ["tools.oldest"], "run the tests with the oldest dependencies allowed"),
}
CONFIGURE_GIT = "test", "lint", "refresh"


class Environment:
    """A virtual environment that remembers what was installed, and whether that was cut short."""

    def __init__(self, root: Path) -> None:
        self.root, self.folder = root, root / ".venv"
        self.python = self.folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
        self.stamp = self.folder / "frmst-installed.json"
        self.unfinished = self.folder / "frmst-installing"

    def ensure(self, extras: list[str]) -> None:
        """Install the course with these extras, unless that has been done."""
        # Even an editable install copies the JupyterLab extension, so a change to it counts.
        files = [self.root / "pyproject.toml", *sorted(self.root.glob("labextension/**/*.*"))]
        project = b"".join(file.read_bytes() for file in files) + os.fsencode(self.root)
        key, done = hashlib.sha256(project).hexdigest(), self._installed()
        sound = not self.unfinished.exists() and self._runs("pass")
        if sound and done.get("key") == key and set(extras) <= set(done.get("extras", [])):
            return
        if not (sound and self._runs("import pip")):
            self._create()
        wanted = sorted({*extras, *(done.get("extras", []) if done.get("key") == key else [])})
        self.unfinished.touch()
        print("Installing the course. The first time, this takes a few minutes.", flush=True)
        status = self._install(f".[{','.join(wanted)}]" if wanted else ".")
        if status == 0:
            self.stamp.write_text(json.dumps({"key": key, "extras": wanted}), encoding="utf-8")
        # An environment that worked is kept when pip merely gives up, as it does when offline.
        if status == 0 or (status == 1 and self.stamp.exists()):
            self.unfinished.unlink()
        if status:
            sys.exit("The install failed; pip says why above. Mend that and run this again.")

    def run(self, arguments: list[str]) -> int:
        """Run a module in the environment, from the project's folder."""
        path = os.pathsep.join([str(self.python.parent), os.environ.get("PATH", "")])
        command = [str(self.python), "-m", *arguments]
        return wait_for(subprocess.Popen(command, cwd=self.root, env=os.environ | {"PATH": path}))

    def _create(self) -> None:
        if self.folder.exists():
            print("The environment in .venv is incomplete, so it is made again.", flush=True)
            shutil.rmtree(self.folder)
        self.folder.mkdir()
        self.unfinished.touch()
        try:
            venv.create(self.folder, with_pip=True, symlinks=os.name != "nt")
        except (OSError, subprocess.CalledProcessError, SystemExit) as error:
            sys.exit(
                f"Python could not make a virtual environment ({error}).\n"
                "On Debian or Ubuntu, install the package python3-venv and run this again."
            )

    def _install(self, target: str) -> int:
        pip = [str(self.python), "-m", "pip", "install", "--disable-pip-version-check"]
        return subprocess.call([*pip, "--editable", target], cwd=self.root)

    def _installed(self) -> dict[str, Any]:
        try:
            return dict(json.loads(self.stamp.read_text(encoding="utf-8")))
        except (OSError, ValueError, TypeError):
            return {}

    def _runs(self, code: str) -> bool:
        try:
            return not subprocess.run([self.python, "-c", code], capture_output=True).returncode
        except OSError:
            return False


def configure_git(root: Path) -> None:
    """Make `git diff` show notebooks as text. Only this clone's own settings are changed."""
    if (root / ".git").exists() and shutil.which("git"):
        driver = shlex.join([Path(sys.executable).as_posix(), "tools/notebook_text.py"])
        command = ["git", "config", "--local", "diff.notebook.textconv", driver]
        subprocess.run(command, cwd=root, capture_output=True)  # no command needs it to succeed


def wait_for(process: "subprocess.Popen[bytes]") -> int:
    """Wait for a child. Ctrl-C reaches it too, and it decides for itself whether to stop."""
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            continue


def main(arguments: list[str]) -> int:
    """Carry out a command line. What follows the command goes to the program that it runs."""
    if arguments[:1] in (["-h"], ["--help"]):
        print("usage: python run.py [command] [arguments]\n")
        print("\n".join(f"  {name:<10} {about}" for name, (*_, about) in COMMANDS.items()))
        return 0
    named = bool(arguments) and not arguments[0].startswith("-")
    name, rest = (arguments[0], arguments[1:]) if named else ("lab", arguments)
    if name not in COMMANDS:
        sys.exit(f"There is no command {name!r}. Choose from: {', '.join(COMMANDS)}.")
    extras, module, _ = COMMANDS[name]
    if name in CONFIGURE_GIT:
        configure_git(ROOT)
    environment = Environment(ROOT)
    try:
        environment.ensure(extras)
    except KeyboardInterrupt:
        sys.exit("\nThe install was interrupted. Run this again, and it starts afresh.")
    return environment.run([*module, *rest])
