"""Text alternatives, and the slides of the chapters that have any. tests/browser looks at them."""

import re

import pytest
from cells import has_slides

from tools.notebooks import chapters, read

each_chapter = pytest.mark.parametrize("path", chapters(), ids=lambda path: path.stem)
each_chapter_with_slides = pytest.mark.parametrize(
    "path", [path for path in chapters() if has_slides(read(path))], ids=lambda path: path.stem
)


def slide_texts(notebook):
    """What the cells that are on slides say there."""
    return [
        cell.metadata.slideshow.get("text", cell.source if cell.cell_type == "markdown" else "")
        for cell in notebook.cells
        if cell.metadata.slideshow.slide_type != "skip"
    ]


def figures(text):
    """The numbers with a point or with three digits, which are the ones that go stale."""
    plain = re.sub(r"(?<=\d)(,|_|\{,\})(?=\d{3})", "", text)
    return set(re.findall(r"\d+\.\d+|\d{3,}", plain))


@each_chapter_with_slides
def test_slides_are_short_and_have_a_prediction_and_a_recap(path):
    slides = re.split(r"^#{1,2} ", "\n".join(slide_texts(read(path))), flags=re.M)[1:]
    assert len(slides) >= 10
    for slide in slides:
        prose = re.sub(r"\$\$.*?\$\$|\$[^$]+\$|\]\(.*?\)", "", slide, flags=re.S)
        assert len(re.findall(r"[A-Za-z']+", prose)) <= 90, slide
    assert any(slide.startswith("Predict") for slide in slides)
    assert any(slide.startswith("Recap") for slide in slides)


@each_chapter_with_slides
def test_slides_quote_only_numbers_that_the_chapter_has(path):
    notebook = read(path)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    printed = [o.get("text") or o.data.get("text/plain", "") for o in outputs]
    chapter = "\n".join([cell.source for cell in notebook.cells] + printed)
    assert figures("\n".join(slide_texts(notebook))) - figures(chapter) == set()


@each_chapter
def test_every_picture_has_a_text_alternative(path):
    for cell in read(path).cells:
        if any("image/png" in output.get("data", {}) for output in cell.get("outputs", [])):
            assert len(cell.metadata.get("alt", "").split()) >= 6, cell.source
            if cell.source.startswith("# Figure: "):
                assert cell.source.splitlines()[0] == f"# Figure: {cell.metadata.alt}"
