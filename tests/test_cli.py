"""`frmst copy`."""

import re

import pytest

from frmst_lib.cli import main
from tools.notebooks import chapters


def test_copy_lays_out_the_course_and_keeps_changed_files(tmp_path, capsys):
    folder = tmp_path / "my course"
    main(["copy", str(folder)])
    assert sorted(p.name for p in folder.glob("*.ipynb")) == [p.name for p in chapters()]
    assert (folder / "data/island.xlsx").is_file()
    for page in [*folder.glob("*.ipynb"), *folder.glob("docs/*.md")]:
        for target in re.findall(r"\]\(([\w./]+\.(?:md|ipynb|png))", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page.name, target)

    (mine := folder / "00_tour.ipynb").write_text("my answers")
    (lost := folder / "01_spanning_trees.ipynb").unlink()
    capsys.readouterr()
    main(["copy", str(folder)])
    said = capsys.readouterr().out
    assert (mine.read_text(), lost.exists()) == ("my answers", True)
    assert "1 files written" in said
    assert re.findall(r"Kept your (\S+),", said) == ["00_tour.ipynb"]


def test_copy_onto_a_file_is_refused(tmp_path):
    (path := tmp_path / "notes").write_text("mine")
    with pytest.raises(SystemExit, match="is a file"):
        main(["copy", str(path)])


def test_options_go_to_jupyterlab_and_are_not_taken_for_the_folder(tmp_path, monkeypatch):
    started = []
    monkeypatch.setattr("jupyterlab.labapp.main", started.extend)
    monkeypatch.setenv("JUPYTER_PREFER_ENV_PATH", "1")
    monkeypatch.chdir(tmp_path)
    main(["lab", "--port", "9999"])
    assert [path.name for path in tmp_path.iterdir()] == ["frmst-course"]
    assert (started[0], started[-2:]) == ("--ip=127.0.0.1", ["--port", "9999"])
