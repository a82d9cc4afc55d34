"""The tutorial as a notebook, which prints for itself what the page shows."""

import json
import re
from pathlib import Path

PAGE = Path(__file__).parent.parent / "tutorial.md"


def render() -> str:
    text = re.sub(r"(?ms)^```output\n.*?^```\n", "", PAGE.read_text(encoding="utf-8"))
    cells = []
    for position, part in enumerate(re.split(r"(?ms)^```python\n(.*?)^```\n", text)):
        cell = {"id": f"cell-{position}", "metadata": {}, "source": part.strip().splitlines(keepends=True)}
        if position % 2:
            cells.append({"cell_type": "code", **cell, "execution_count": None, "outputs": []})
        elif part.strip():
            cells.append({"cell_type": "markdown", **cell})
    metadata = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    notebook = {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"
