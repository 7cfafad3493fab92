"""Run the tests with every dependency at the lower bound that pyproject.toml states."""

import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

from .launcher import ROOT, Environment


def main(arguments: list[str]) -> int:
    """Install the oldest versions into a scratch environment, and run pytest there."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"]
    stated = [*project["dependencies"], *extras["test"], *extras["dask"], *extras["site"]]
    pins = [line.replace(">=", "==") for line in stated if ">=" in line]
    with tempfile.TemporaryDirectory() as scratch:
        old = Environment(Path(scratch))
        venv.create(old.folder, with_pip=True)
        pip = [str(old.python), "-m", "pip", "install", "--quiet"]
        subprocess.run([*pip, "--editable", str(ROOT), *pins], check=True)
        return subprocess.call([str(old.python), "-m", "pytest", *arguments], cwd=ROOT)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
