"""Print a notebook's sources and text outputs, for `git diff`. Standard library only."""

import hashlib
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any


def as_text(stored: str) -> str:
    """The readable form. What is no notebook, such as a file with conflicts, stays as it is."""
    try:
        notebook = json.loads(stored)
        parts = [f"metadata: {json.dumps(notebook['metadata'], ensure_ascii=False)}"]
        parts += [part for cell in notebook["cells"] for part in _cell(cell)]
    except (ValueError, LookupError, TypeError, AttributeError):
        return stored
    return "".join(part.removesuffix("\n") + "\n" for part in parts)


def _cell(cell: dict[str, Any]) -> Iterator[str]:
    """Cells have no numbers here, so that a new one does not change all that follow it."""
    yield f"\n=== {cell['cell_type']} ==="
    for key, value in cell["metadata"].items():
        yield f"{key}: {json.dumps(value, ensure_ascii=False)}"
    yield "".join(cell["source"])
    for output in cell.get("outputs", []):
        yield f"--- {output.get('name', 'output')} ---"
        data = output.get("data", {})
        if output["output_type"] == "error":
            yield f"{output['ename']}: {output['evalue']}"
        else:
            yield "".join(output.get("text") or data.get("text/plain") or data.get("text/html", ""))
        for kind in data:
            if kind.startswith("image/"):
                yield f"[{kind} {hashlib.sha256(''.join(data[kind]).encode()).hexdigest()[:8]}]"


if __name__ == "__main__":
    content = Path(sys.argv[1]).read_text("utf-8", errors="replace")
    sys.stdout.buffer.write(as_text(content).encode("utf-8", errors="replace"))
