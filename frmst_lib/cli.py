"""The `frmst` command: lay the course out in a folder, and open it in JupyterLab."""

import argparse
import os
import sys
from collections.abc import Iterator
from pathlib import Path

from . import __version__
from .data.files import write_bytes

PACKAGE = Path(__file__).resolve().parent
# A wheel carries the course inside the package; a checkout has it alongside.
COURSE = PACKAGE / "course" if (PACKAGE / "course").is_dir() else PACKAGE.parent
TOUR = "00_tour.ipynb"
HELP = ("-h", "--help")


def course_files() -> Iterator[tuple[Path, bytes]]:
    """Each file's place in a copy, and its content. There, docs/ lies among the notebooks."""
    notebooks = COURSE / "notebooks"
    for path in sorted(notebooks.glob("[0-9][0-9]_*.ipynb")):
        yield Path(path.name), path.read_bytes().replace(b"](../docs/", b"](docs/")
    for path in sorted(notebooks.glob("data/[!.]*.*")):
        yield path.relative_to(notebooks), path.read_bytes()
    for path in sorted(COURSE.glob("docs/*.md")):
        yield path.relative_to(COURSE), path.read_bytes().replace(b"](../notebooks/", b"](../")
    for path in sorted(COURSE.glob("docs/*.png")):
        yield path.relative_to(COURSE), path.read_bytes()


def copy_course(folder: Path) -> None:
    """Write the files that are missing from a folder, and say which differing ones were kept."""
    if folder.exists() and not folder.is_dir():
        raise NotADirectoryError(f"{folder} is a file. Name a folder.")
    written, same, kept = 0, 0, []
    for name, content in course_files():
        target = folder / name
        if not os.path.lexists(target):
            write_bytes(target, content)
            written += 1
        elif target.is_file() and target.read_bytes() == content:
            same += 1
        else:
            kept.append(name)
    print(f"The course is in {folder}: {written} files written, {same} already up to date.")
    for name in kept:
        print(f"Kept your {name}, which differs from this version's.")
    if kept:
        print("For a fresh copy of a file, rename yours and run this again.")


def lab_arguments(folder: Path, tour: Path) -> list[str]:
    """JupyterLab's arguments: this computer only, with the token that it makes by default."""
    as_root = ["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    place = [f"--ServerApp.root_dir={folder}", f"--LabApp.default_url=/lab/tree/{tour.as_posix()}"]
    defaults = f"--LabApp.app_settings_dir={PACKAGE / 'lab_settings'}"  # docs open rendered
    return ["--ip=127.0.0.1", *place, defaults, *as_root]


def main(arguments: list[str] | None = None) -> None:
    """Carry out a command line."""
    parser = argparse.ArgumentParser(prog="frmst", description=__doc__)
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(dest="command", required=True)
    copy = commands.add_parser("copy", help="lay the course out; changed files are kept")
    copy.add_argument("folder", type=Path, metavar="DIR")
    lab = commands.add_parser("lab", help="do that, and open JupyterLab, which gets later options")
    lab.add_argument("folder", type=Path, metavar="DIR", nargs="?", default=Path("frmst-course"))
    words = sys.argv[1:] if arguments is None else arguments
    # JupyterLab's options come last, and their values must not be taken for the folder.
    foreign = (i for i, word in enumerate(words) if word.startswith("-") and word not in HELP)
    split = next(foreign, len(words)) if words[:1] == ["lab"] else len(words)
    options, others = parser.parse_args(words[:split]), words[split:]

    folder = options.folder.expanduser()
    in_place = folder.resolve() == COURSE
    try:
        if in_place:
            print(f"The course is in {COURSE / 'notebooks'}.", flush=True)
        else:
            copy_course(folder)
    except OSError as error:
        sys.exit(f"Could not lay the course out: {error}")
    if options.command == "lab":
        # This environment's kernel must win over any other that is also called python3.
        os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")
        from jupyterlab.labapp import main as jupyterlab

        tour = Path("notebooks" if in_place else "", TOUR)
        jupyterlab([*lab_arguments(folder.resolve(), tour), *others])


if __name__ == "__main__":
    main()
