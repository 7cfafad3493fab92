"""Finding a table's header, and what each of its columns means."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..model.checks import InputError, listing
from .figures import looks_numeric
from .grid import Cell, Row

ALIASES = {
    "from": "from source src origin start tail u node1 nodea fromnode sourcenode startnode city1 "
    "site1 sitea end1 von",
    "to": "to target dst dest destination end head v node2 nodeb tonode targetnode endnode city2 "
    "site2 siteb end2 nach",
    "cost": "cost costs weight distance dist length km price center centre mean meancost likely "
    "mostlikely likelycost mode expected expectedcost estimate kosten quote bid amount totalcost",
    "left": "left leftspread spreadleft alpha",
    "right": "right rightspread spreadright beta",
    "low": "low lower lowest min minimum optimistic lowcost costlow mincost",
    "high": "high higher highest upper max maximum pessimistic highcost costhigh maxcost",
    "sd": "sd std stdev stddev sigma deviation standarddeviation centersd centresd costsd sdcost",
    "var": "var variance centervar centrevar costvar costvariance",
    "left_sd": "leftsd alphasd",
    "right_sd": "rightsd betasd",
    "left_var": "leftvar leftvariance alphavar",
    "right_var": "rightvar rightvariance betavar",
    "group": "group region contractor riskgroup zone supplier",
}
ROLE_OF = {alias: role for role, aliases in ALIASES.items() for alias in aliases.split()}
BYSTANDERS = {
    *"id no nr index edge link unnamed0 note notes remark remarks comment comments".split()
}
EITHER = [("left", "low"), ("right", "high"), ("sd", "var")]
EITHER += [("left_sd", "left_var"), ("right_sd", "right_var")]
EXAMPLE = "columns={'from': ..., 'to': ..., 'cost': ...}"

Columns = Mapping[str, str | int | None] | Sequence[str | None]


@dataclass
class Layout:
    """Which rows hold links, and which column plays which role."""

    header: Row | None
    body: list[Row]
    roles: dict[str, int]

    def name(self, column: int) -> str:
        """A column as a message names it."""
        title = self.header.at(column) if self.header else ""
        return f"column {column + 1}" + (f" ({title!r})" if title != "" else "")


def key(cell: Cell) -> str:
    """A column's name without case, accents, punctuation or units: "Cost (k€)" is "cost"."""
    name = unicodedata.normalize("NFKD", str(cell)).casefold()
    name = re.sub(r"(?<=.)[(\[].*|[ _](in[ _])?(k?m|miles|k?eur|k?usd|gbp)$", "", name)
    return "".join(filter(str.isalnum, name))


def is_header(cells: list[Cell]) -> bool:
    """Whether a row names both ends, and is not itself a link between nodes of such names."""
    named = {ROLE_OF.get(key(cell)) for cell in cells}
    return {"from", "to"} <= named and ("cost" in named or not any(map(looks_numeric, cells)))


def find_layout(rows: list[Row], columns: Columns | None) -> Layout:
    """Split the rows into header and links, and give the columns their roles."""
    wanted = _wanted(columns)
    layout = _split(rows, [place for place in wanted.values() if isinstance(place, str)])
    if not layout.body:
        raise InputError("There are no links in it. Each row needs two ends and a cost.")
    layout.roles = {
        role: _place(layout, place) for role, place in wanted.items() if place is not None
    }
    if len(set(layout.roles.values())) < len(layout.roles):
        raise InputError("columns= gives one column two roles. Give each role its own column.")
    _assign_by_name(layout, settled=set(wanted))
    if not {"from", "to", "cost"} <= set(layout.roles):
        _refuse_other_forms(layout)
        guessed_ends = "to" not in layout.roles
        _assign_by_place(layout)
        if guessed_ends:
            _refuse_other_tables(layout)
    _require_one_unit(layout)
    for pair in EITHER:
        if set(pair) <= set(layout.roles):
            first, second = (layout.name(layout.roles[role]) for role in pair)
            raise InputError(
                f"Both {first} and {second} are given, and they say the same thing. "
                f"Remove one, or pass columns={{'{pair[1]}': None}}."
            )
    return layout


def _wanted(columns: Columns | None) -> dict[str, str | int | None]:
    if isinstance(columns, str):
        raise InputError(f"columns must be a dict or a list, such as {EXAMPLE}.")
    if not isinstance(columns, Mapping):
        columns = {role: i for i, role in enumerate(columns or ()) if role is not None}
    if unknown := [role for role in columns if key(role) not in ROLE_OF]:
        raise InputError(
            f"columns= names the role {unknown[0]!r}, but the roles are {', '.join(ALIASES)}. "
            f"Write it as {EXAMPLE}."
        )
    return {ROLE_OF[key(role)]: place for role, place in columns.items()}


def _split(rows: list[Row], names: list[str]) -> Layout:
    top = rows[:50]
    for i, row in enumerate(top):
        if is_header(row.cells) or (names and {*map(key, names)} <= {*map(key, row.cells)}):
            return Layout(row, rows[i + 1 :], {})
    # No known names: the links begin at the first row with a number after two other cells.
    starts = (i for i, row in enumerate(top) if _filled(row) > 2 and _has_cost(row))
    first = next(starts, 0)
    if rows[first + 1 :] and [ROLE_OF.get(key(c)) for c in rows[first].cells[:2]] == ["from", "to"]:
        later = {cell for row in rows[first + 1 :] for cell in row.cells[:2]}
        if not later & set(rows[first].cells[:2]):  # a header whose cost column is named "2024"
            return Layout(rows[first], rows[first + 1 :], {})
    nodes = {cell for row in rows[first:] for cell in [c for c in row.cells if c != ""][:2]}
    if first and _is_matrix(rows[first - 1], rows[first:]):
        return Layout(rows[first - 1], rows[first:], {})
    while first and nodes & set(rows[first - 1].cells[:2]) and len(rows[first - 1].cells) > 1:
        first -= 1  # a link with a bad cost must not pass for a header or a title
    header = rows[first - 1] if first and _filled(rows[first - 1]) > 2 else None
    return Layout(header, rows[first:], {})


def _filled(row: Row) -> int:
    return sum(cell != "" for cell in row.cells)


def _has_cost(row: Row) -> bool:
    return any(map(looks_numeric, row.cells))


def _place(layout: Layout, place: str | int) -> int:
    width = max(len(row.cells) for row in layout.body)
    if isinstance(place, int) and 0 <= place < width:
        return place
    titles = layout.header.cells if layout.header else []
    found = [i for i, title in enumerate(titles) if title == place]
    found = found or [i for i, title in enumerate(titles) if key(title) == key(str(place))]
    if len(found) != 1:
        raise InputError(
            f"columns= asks for {place!r}, which matches {len(found)} columns. Give one of the "
            f"names ({listing(titles, 12) or 'there are none'}), "
            f"or a position from 0 to {width - 1}."
        )
    return found[0]


def _assign_by_name(layout: Layout, settled: set[str]) -> None:
    titles = layout.header.cells if layout.header else []
    roles = [ROLE_OF.get(key(title)) for title in titles]
    if len(titles) == 3 and {"left", "right"} <= {*roles}:  # then these can only be the ends
        roles = [{"left": "from", "right": "to"}.get(role or "", role) for role in roles]
    taken = set(layout.roles.values())
    for column, role in enumerate(roles):
        if role is None or role in settled or column in taken:
            continue
        if role == "cost" and roles.count(role) > 1 and not _holds_numbers(layout, column):
            continue  # a column of remarks with a name such as "quote"
        if role in layout.roles:
            assert layout.header
            choice = column if titles.count(titles[column]) > 1 else titles[column]
            raise InputError(
                f"In row {layout.header.number}, both {layout.name(layout.roles[role])} and "
                f"{layout.name(column)} could be the {role} column. Choose with "
                f"columns={{'{role}': {choice!r}}}."
            )
        layout.roles[role] = column


def _holds_numbers(layout: Layout, column: int) -> bool:
    return any(looks_numeric(row.at(column)) for row in layout.body)


def _require_one_unit(layout: Layout) -> None:
    """Spreads and deviations are amounts in the cost's own unit."""
    units: dict[str, int] = {}
    for role, column in layout.roles.items():
        title = str(layout.header.at(column)) if layout.header else ""
        if role in ("from", "to", "group"):
            continue
        if "%" in title and role not in ("low", "high"):
            raise InputError(
                f"The header of {layout.name(column)} says percent, but it must hold amounts in "
                "the cost's unit. Convert it, or drop it and use fr.add_uncertainty."
            )
        unit = re.search(r"[(\[]\s*([km]?(?:[€$£¥]|eur|usd|gbp|m))\s*[)\]]", title, re.IGNORECASE)
        if unit and not role.endswith("var"):
            units.setdefault(unit[1].casefold(), column)
    if len(units) > 1:
        raise InputError(
            f"The header has different units in {listing(map(layout.name, units.values()))}. "
            "Convert them to one."
        )


def _has_empty_diagonal(body: list[Row]) -> bool:
    return all(row.at(i) in ("", "0", "0.0", "-", 0.0) for i, row in enumerate(body))


def _refuse_other_tables(layout: Layout) -> None:
    """With no names to go by, other tables of three columns could pass for links."""
    start, end, cost = (layout.roles[role] for role in ("from", "to", "cost"))
    rows = {row.at(start): {row.at(end), row.at(cost)} for row in layout.body}
    titles = {key(layout.header.at(column)) for column in (end, cost)} if layout.header else {""}
    if titles <= {*"x y lat lon lng long latitude longitude".split()}:
        kind = "a table of node positions"
    elif all(str(node).endswith(":") for node in rows) or (
        len(rows) == len(layout.body) > 3
        and all(node in rows.get(other, ()) for node in rows for other in rows[node])
    ):
        kind = "an adjacency list"
    elif all(
        re.search(r"\w ?[-–>] ?\w", str(r.at(start))) and looks_numeric(r.at(end))
        for r in layout.body
    ):
        kind = "a table with both ends in one cell"
    else:
        return
    raise InputError(
        f"From row {layout.body[0].number}, column {start + 1}, this looks like {kind}. Write one "
        "link on each row: from, to, cost. If it is that already, "
        "pass columns=['from', 'to', 'cost']."
    )


def _is_matrix(header: Row, body: list[Row]) -> bool:
    names = [row.cells[0] for row in body]
    return len(names) > 1 and names in (header.cells, header.cells[1:])


def _refuse_other_forms(layout: Layout) -> None:
    """A square matrix and an adjacency list also describe networks, but are not edge tables."""
    cure = "Write one link on each row instead: from, to, cost."
    body, size = layout.body, len(layout.body)
    labelled = _is_matrix(layout.header, body) if layout.header else _is_matrix(body[0], body[1:])
    square = size > 2 and all(size - 1 <= len(row.cells) <= size for row in body)
    if square and size == 3:  # three links also make a square, but not with an empty diagonal
        square = _has_empty_diagonal(body)
    elif square:
        square = all(looks_numeric(cell) for row in body for cell in row.cells if cell != "")
        square = square and _has_empty_diagonal(body)
    if labelled or (square and "from" not in layout.roles):
        raise InputError(
            f"From row {body[0].number}, column 1, this looks like a square matrix of costs. {cure}"
        )
    if layout.header is None:
        rows = [row for row in body if len(row.cells) > 1]
        odd = next((row for row in rows if len(row.cells) != len(rows[0].cells)), None)
        remarks_only = all(
            len(row.cells) > 2 and looks_numeric(row.cells[2]) for row in rows
        ) and not any(looks_numeric(cell) for row in rows for cell in row.cells[3:])
        if odd and not remarks_only and max(map(_filled, rows)) > 3:
            raise InputError(
                f"Row {odd.number} ends at column {len(odd.cells)}, but row {rows[0].number} at "
                f"column {len(rows[0].cells)}: this looks like an adjacency list. {cure}"
            )


def _assign_by_place(layout: Layout) -> None:
    """Give the missing roles to the unnamed columns, if there is only one way to do so."""
    roles, header = layout.roles, layout.header
    used, numeric = set[int](), set[int]()
    for row in layout.body:
        used.update(i for i, cell in enumerate(row.cells) if cell != "")
        numeric.update(i for i, c in enumerate(row.cells) if i not in numeric and looks_numeric(c))
    used.update(i for i, title in enumerate(header.cells if header else []) if title != "")
    free = sorted(used - set(roles.values()))
    if header and len(used) > 3:
        free = [i for i in free if key(header.at(i)) not in BYSTANDERS and header.at(i) != ""]
    missing = [role for role in ("from", "to", "cost") if role not in roles]
    while len(free) > len(missing) and free[-1] not in numeric:
        free.pop()  # a column of remarks
    if missing == ["cost"] and len(free) > 1:
        free = [i for i in free if i in numeric]
    if len(free) != len(missing):
        where = f"row {(header or layout.body[0]).number}"
        have = listing(map(layout.name, sorted(used)), 12)
        cure = "Name the columns in a header"
        if len(free) < len(missing):
            cure = "Add a cost column" if "cost" in missing else "Give each end its own column"
        raise InputError(
            f"It is not clear which column is {' and which is '.join(map(repr, missing))}: {where} "
            f"has {have}. {cure}, or pass {EXAMPLE} with names or positions from 0."
        )
    if header and len(missing) == 3 and numeric & set(free) == {free[0]}:
        free = [*free[1:], free[0]]  # the only column of numbers comes first
    roles.update(zip(missing, free, strict=True))
