"""The dependency graph as SVG: attributes in layers, a dot where a left side joins, cycles dashed."""

from collections import Counter
from collections.abc import Sequence
from typing import TypeAlias

from fdasp._model.boxes import attributes_of, upstream
from fdasp._model.display import html
from fdasp._model.values import Conflict, Dependency

Point: TypeAlias = tuple[float, float]
_WIDTH, _HEIGHT, _ACROSS, _LANE, _MARGIN, _LETTERS = 150, 28, 290, 20, 24, 19
# How far an edge within a layer bulges. How far before its end any other has its joint and its label, and how far
# from the middle of the box it may end.
_BULGE, _JOINT, _LABEL, _OFF_MIDDLE = 50, 70, 44, 12
_MOST_DEPENDENCIES = 150
_ARROW = (
    '<marker id="arrow" viewBox="0 0 10 10" refX="10" refY="5" markerWidth="9" markerHeight="9" '
    'markerUnits="userSpaceOnUse" orient="auto"><path d="M0,0 L10,5 L0,10 z"/></marker>'
)


def _layout(dependencies: Sequence[Dependency], above: dict[str, set[str]]) -> dict[str, Point]:
    """A cycle shares a layer. Within a layer, an attribute sits near those that determine it."""
    layer: dict[str, int] = {}
    for name in sorted(above, key=lambda name: len(above[name])):
        layer[name] = max((layer[other] + 1 for other in above[name] if name not in above[other]), default=0)
    height: dict[str, float] = {}
    for depth in sorted(set(layer.values())):
        wish = {}
        for name in (name for name in above if layer[name] == depth):
            placed = [
                height[other] for left, right in dependencies if right == name for other in left if other in height
            ]
            wish[name] = sum(placed) / len(placed) if placed else 0
        lowest = -1.0
        for name in sorted(wish, key=lambda name: (wish[name], sorted(above[name]))):
            crowd = sum(other == wish[name] for other in wish.values())
            gap = 1.5 if depth == 0 and height else 1
            height[name] = lowest = max(lowest + gap, wish[name] - (crowd - 1) / 2)
    down = max(50, _LANE * max(Counter(item.right for item in dependencies).values()))
    return {name: (_MARGIN * 3 + layer[name] * _ACROSS, (height[name] + 0.5) * down) for name in above}


def _curve(start: Point, end: Point) -> str:
    middle = (start[0] + end[0]) / 2
    return f"M{start[0]:g},{start[1]:g} C{middle:g},{start[1]:g} {middle:g},{end[1]:g} {end[0]:g},{end[1]:g}"


def _edge(item: Dependency, place: dict[str, Point], conflicts: int, cyclic: bool, lane: float) -> str:
    """`lane` keeps apart the edges that enter one attribute."""
    x, y = place[item.right]
    starts = [(place[name][0] + _WIDTH, place[name][1]) for name in item.left]
    if len(starts) == 1 and starts[0][0] > x:  # within a layer: down on the right, up on the left
        side, bulge = (x + _WIDTH, _BULGE) if starts[0][1] < y else (x, -_BULGE)
        paths = [f"M{side:g},{starts[0][1]:g} C{side + bulge:g},{starts[0][1]:g} {side + bulge:g},{y:g} {side:g},{y:g}"]
        label, dot = (side + bulge * 0.75, (starts[0][1] + y) / 2), ""
    else:
        joint, label = (x - _JOINT, y + lane), (x - _LABEL, y + lane * 0.9)
        end = (x, y + max(-_OFF_MIDDLE, min(_OFF_MIDDLE, lane / 2.5)))
        paths = [*(_curve(start, joint) for start in starts), _curve(joint, end)]
        dot = f'<circle cx="{joint[0]:g}" cy="{joint[1]:g}" r="4"/>' if len(starts) > 1 else ""
    lines = "".join(f'<path d="{path}"/>' for path in paths[:-1]) + f'<path d="{paths[-1]}" marker-end="url(#arrow)"/>'
    kind, words = "edge broken" if conflicts else "edge", f"{conflicts:,} in conflict"
    if cyclic:
        kind += " cyclic"
        words += ", on a cycle"
    title = f"<title>{html(str(item))}: {words}</title>"
    return f'<g class="{kind}">{title}{lines}{dot}<text x="{label[0]:g}" y="{label[1]:g}">{conflicts:,}</text></g>\n'


def render(dependencies: Sequence[Dependency], conflicts: Sequence[Conflict]) -> str:
    if not dependencies:
        return "<p>There is no dependency.</p>"
    above = upstream(dependencies)
    cycles = dict.fromkeys(
        tuple(other for other in above if name in above[other] and other in above[name]) for name in above
    )
    words = "; ".join(", ".join(map(html, cycle)) for cycle in cycles if len(cycle) > 1)
    legend = "<p>Each arrow gives its number of conflicts, and is thick where there are any. "
    legend += "A dot joins a composite left side. "
    legend += f"Dashed arrows lie on a cycle: {words}.</p>\n" if words else "There is no cycle.</p>\n"
    if len(dependencies) > _MOST_DEPENDENCIES:
        note = f"This page leaves out the picture of more than {_MOST_DEPENDENCIES} dependencies."
        return f'<p class="note">{note} Cycles: {words or "none"}.</p>'
    place, counts = _layout(dependencies, above), Counter(item.dependency for item in conflicts)
    shapes = []
    for item in dependencies:
        into = sorted(
            (other for other in dependencies if other.right == item.right), key=lambda other: place[other.left[0]][1]
        )
        lane = (into.index(item) - (len(into) - 1) / 2) * _LANE
        shapes.append(_edge(item, place, counts[item], any(item.right in above[name] for name in item.left), lane))
    for name in attributes_of(dependencies):
        (x, y), short = place[name], name if len(name) <= _LETTERS else name[: _LETTERS - 1] + "…"
        box = f'<rect x="{x:g}" y="{y - _HEIGHT / 2:g}" width="{_WIDTH}" height="{_HEIGHT}" rx="5"/>'
        label = f'<text x="{x + _WIDTH / 2:g}" y="{y:g}">{html(short)}</text>'
        shapes.append(f'<g class="node"><title>{html(name)}</title>{box}{label}</g>\n')
    width = max(x for x, _ in place.values()) + _WIDTH + _JOINT
    height = max(y for _, y in place.values()) + _MARGIN * 2
    size = f'width="{width:g}" viewBox="0 0 {width:g} {height:g}"'
    return f'{legend}<svg role="img" aria-label="The dependency graph" {size}>{_ARROW}\n{"".join(shapes)}</svg>\n'
