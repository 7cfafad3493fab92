"""Tables as people really save them."""

import csv
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import frmst_lib as fr
from frmst_lib.data import figures, grid

CLEAN = "from,to,cost\nZürich,NA,4.5\nNA,1,1200\n1,Zürich,7\n"
EDGES, COSTS = [("Zürich", "NA"), ("NA", "1"), ("1", "Zürich")], [4.5, 1200, 7]


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "links.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return fr.read_network(path, **options)

    return read


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


SAME = {
    **{name: CLEAN.encode(name) for name in "utf-8 utf-8-sig utf-16 utf-16-be utf-32".split()},
    "cp1252": CLEAN.encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "pipes": CLEAN.replace(",", "|"),
    "blanks": CLEAN.replace(",", "   "),
    "semicolons": CLEAN.replace(",", ";").replace(".", ","),
    "thousands": "from;to;cost\nZürich;NA;4,5\nNA;1;1.200\n1;Zürich;7\n",
    "more thousands": 'from,to,cost\nZürich,NA,$4.50\nNA,1,"$1,200.00"\n1,Zürich,$7\n',
    "spaced thousands": CLEAN.replace("1200", "1\u202f200"),
    "declared": "sep=;\n" + CLEAN.replace(",", ";"),
    "quotes": '"Source","Target","Weight"\n"Zürich", "NA","4.5"\n"NA",1,1200\n"1 ",Zürich,7\n',
    "title": "Links of 2026, draft 3\n\n,,\n" + CLEAN + ",,\n\nSource: our survey\n",
    "remarks": 'SRC,DST,Distance (km),Why\nZürich,NA,4.5,"hill,\nsteep"\nNA,1,1200\n1,Zürich,7,\n',
    "unnamed remark": CLEAN.replace("1200", "1200,too dear"),
    "spaces": CLEAN.replace(",", "\u00a0, ").replace("\n", " \u200b\n"),
    "decomposed": CLEAN.replace("ü", "u\u0308", 1),
    "floats": CLEAN.replace(",1,", ",1.0,"),
    "no header": CLEAN.split("\n", 1)[1],
    "no header, remarks": CLEAN.split("\n", 1)[1].replace("1200", "1200,too dear"),
    "unknown names": CLEAN.replace("from,to,cost", "Ort,Ziel,Betrag"),
    "unknown names, title": "Netz\n" + CLEAN.replace("from,to,cost", "Ort,Ziel,Betrag"),
    "other order": "id,cost,to,from\n1,4.5,NA,Zürich\n2,1200,1,NA\n3,7,Zürich,1\n",
    "pandas index": ",from,to,cost\n0,Zürich,NA,4.5\n1,NA,1,1200\n2,1,Zürich,7\n",
    "comments": "# made by us\n" + CLEAN.replace("NA,1,", "# check this\nNA,1,"),
    "a year for a name": CLEAN.replace("cost", "2026"),
    "a remark named like a cost": CLEAN.replace("cost", "cost,quote").replace("4.5", "4.5,firm"),
    "twice": CLEAN + CLEAN + "NA,Zürich,4.50\n",
}


@pytest.mark.parametrize("form", SAME)
def test_the_same_network_however_it_was_saved(read, form):
    net = read(SAME[form])
    assert (net.edges, net.center.tolist()) == (EDGES, COSTS)


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1250", ("Łódź", "Gdańsk")),
        ("cp1251", ("Москва", "Тверь")),
        ("cp1252", ("Århus", "Genève")),
    ],
)
def test_a_code_page_is_recognised_and_reported(read, page, names):
    net = read("from,to,cost\n{},{},3\n".format(*names).encode(page))
    assert net.edges == [names]
    assert f"read as {page}" in repr(net)


def test_workbooks_and_frames(tmp_path):
    rows = [["Links"], [], [None, "From", "To", "Cost"], [None, "Zürich", "NA", "4.5"]]
    rows += [[None, "NA", 1, 1200], [], [None, "1 ", "Zürich", 7.0]]
    path = workbook(tmp_path / "a.xlsx", About=[["Made by us"]], Links=rows)
    frame = pd.DataFrame({"u": ["Zürich", "NA", 1.0], "v": ["NA", 1, "Zürich"], "weight": COSTS})
    for source in path, frame, frame.set_index(["u", "v"]), frame.set_axis([0, 1, 2], axis=1):
        net = fr.read_network(source)
        assert (net.edges, net.center.tolist()) == (EDGES, COSTS)

    two = workbook(tmp_path / "b.xlsx", Old=rows[:4], New=rows)
    with pytest.raises(ValueError, match=r"Old, New.*sheet="):
        fr.read_network(two)
    assert fr.read_network(two, sheet="New").m == 3
    with pytest.raises(ValueError, match="no sheet 'Newer'"):
        fr.read_network(two, sheet="Newer")
    with pytest.raises(ValueError, match=r"Row 0, column 2.*keep_default_na"):
        fr.read_network(frame.replace("NA", None))


def test_a_percent_cell_is_not_an_amount(tmp_path):
    book = openpyxl.load_workbook(
        workbook(tmp_path / "a.xlsx", A=[["from", "to", "cost", "sd"], ["A", "B", 50, 0.1]])
    )
    book.active["D2"].number_format = "0%"
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(ValueError, match=r"Row 2, column 4 .*'10%'"):
        fr.read_network(tmp_path / "a.xlsx")


def test_columns_may_share_their_names_with_nodes(read):
    assert read("A,B,Cost\nA,B,4\nB,C,5\n").center.tolist() == [4, 5]


def test_aligned_text_may_have_spaces_in_its_names(read):
    net = read("New York  Boston  12\nBoston    Albany   9\n")
    assert net.edges == [("New York", "Boston"), ("Boston", "Albany")]


def test_spreads_deviations_and_groups(read):
    net = read("from,to,min,mode,max,var,Region\nA,B,8,10,15,4,N\nB,C,5,5,5,9,N\nC,A,1,2,4,1,\n")
    assert (net.left.tolist(), net.right.tolist()) == ([2, 0, 1], [5, 0, 2])
    assert net.cov.block(1) == pytest.approx(np.array([[4, 3, 0], [3, 9, 0], [0, 0, 1]]))
    assert "correlation 0.5" in repr(net)
    assert "column 6 ('var') is 'var'" in repr(net)
    other = read("a,b,centre,alpha,beta,sd,left_sd\nA,B,10,1,2,3,0.5\n")
    assert other.table().iloc[0].tolist() == ["A", "B", 10, 1, 2, 3, 0.5, 0]


def test_repeated_links_are_reported(read):
    net = read("A,B,1\nB,A,1\nA,B,2\nB,B,3\nB,C,4\n")
    assert net.center.tolist() == [1, 2, 3, 4]
    assert "merged: row 2 (B–A)" in repr(net)
    assert "parallel links: row 3 (A–B)" in repr(net)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("from,to,cost,distance\nA,B,1,2\n", r"row 1, both column 3 .* column 4 .*columns="),
        ("from,to,cost,sd,var\nA,B,1,2,4\n", r"column 4 .* column 5 .*same thing"),
        ("A,B,C,D\nB,C\nC,D,E\n", "Row 2 .*adjacency list"),
        ("1 2 3 4\n2 3 4\n3 4 5 6 7\n", "Row 2 .*adjacency list"),
        ("1 2 3\n2 3\n3 1 2\n4 1\n", "Row 2, column 3"),
        (",A,B,C\nA,0,1,2\nB,1,0,3\nC,2,3,0\n", "row 2, column 1.*square matrix"),
        ("node,A,B\nA,0,1\nB,1,0\n", "square matrix"),
        ("0,1,2\n1,0,3\n2,3,0\n", "square matrix"),
        ("A,B,C\n0,1,2\n1,0,3\n2,3,0\n", "square matrix"),
        ("0 1 2 4\n1 0 3 4\n2 3 0 4\n4 4 4 0\n", "square matrix"),
        ("A,B,1,2\nB,C,3,4\n", r"not clear which column.*columns="),
        ("from,to\nA,B\n", "Add a cost column"),
        ("from,to,cost\nA,B,1\n\nB,C,\n", r"Row 4, column 3 \('cost'\): the cost is blank"),
        ("A,B,\nB,C,2\nC,A,3\n", "Row 1, column 3: the cost is blank"),
        ("A,B,n/a\nB,C,2\nC,A,3\n", "Row 1, column 3: 'n/a' is not a finite number"),
        ("from,to,cost\nA,B,1\nB\n", "Row 3, column 2 .*blank"),
        ("from,to,cost\nA,B,1\nB;C;2\n", "Row 3, column 2 .*blank"),
        ("from,to,cost\nA,B,nan\n", "Row 2, column 3 .*not a finite number"),
        ("from,to,cost\nA,B,1e999\n", "not a finite number"),
        ("from,to,cost,sd\nA,B,5,10%\n", "Row 2, column 4 .*percent sign"),
        ("from,to,cost,sd\nA,B,5,-1\n", "Row 2, column 4 .*negative"),
        ("from,to,cost\nA,B,$5\nB,C,€5\n", "one currency"),
        ("from,to,low,likely,high\nA,B,9,5,2\n", "Row 2, column 3 .*low 9, cost 5, high 2"),
        ('from,to,cost\nA,B,"1,234"\nB,C,5\n', r"Row 2, column 3 .*1\.234 or 1234.*decimal="),
        ("from;to;cost\nA;B;1.234\n", "ambiguous"),
        ("from,to,cost\nA,B,1,234\n", "Row 2, column 4: '234' lies beyond"),
        ("from,to,cost\nBonn,B,1\nB,bonn,2\n", "Row 3, column 2 .*by case from 'Bonn' in row 2"),
        ('from,to,cost,note\nA,B,1,"5 inch\nB,C,2,\nC,D,3,\n', "Row 2 opens a quote"),
        ("from,to,cost\nZürich,Köln,1\nGenève,".encode() + b"\xe9,2\n", "mostly UTF-8, but row 3"),
        ("from,to,cost\n北京市,上海市,1\n".encode("gbk"), "encoding='gbk'"),
        ("from,to,cost,sd (%)\nA,B,100,10\n", "column 4 .*says percent"),
        ("from,to,cost (k€),sd (€)\nA,B,100,10\n", "different units"),
        ("from,to,km,quote\nA,B,3,100\n", "both column 3"),
        ("from,to,cost,distance\nA,B,,2\n", "both column 3"),
        ("node,x,y\nA,1,2\nB,3,4\n", "node positions"),
        ("A-B,10,1\nB-C,12,2\n", "both ends in one cell"),
        ("link,cost,sd\nA-B,10,1\n", "each end its own column"),
        ("1: 2 3\n2: 1 3\n3: 1 2\n", "adjacency list"),
        ("1 2 3\n2 1 4\n3 1 4\n4 2 3\n", "adjacency list"),
        ("1,1,2,10\n2,2,3,12\n3,1,3,15\n4,3,4,9\n", "not clear which column"),
        ("", "no links"),
        ("from,to,cost\n", "no links"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + bytes(range(256)), "links.csv: Th"),
        (b"\xd0\xcf\x11\xe0 old", "Save it as xlsx"),
        (b"PK\x03\x04 cut short", "no readable xlsx"),
    ],
)
def test_no_guess_is_made_in_silence(read, content, message):
    with pytest.raises(fr.InputError, match=message):
        read(content)


def test_each_cure_works(read):
    two = "from,to,cost,distance\nA,B,1,2\n"
    for columns in {"cost": "distance"}, {"weight": 3}, ["from", "to", None, "cost"]:
        assert read(two, columns=columns).center.tolist() == [2]
    assert read("x,y,p,q\nA,B,1,2\n", columns={"from": "y", "to": "x", "cost": "q"}).edges == [
        ("B", "A")
    ]
    assert read("from,to,cost,sd,var\nA,B,1,2,9\n", columns={"sd": None}).cov.block(1).item() == 9
    assert [read('A,B,"1,234"\n', decimal=mark).center[0] for mark in ".,"] == [1234, 1.234]
    assert [read("a,b,1\nb,A,2\n", case=case).n for case in ("merge", "keep")] == [2, 3]
    assert read("北京市,上海市,1\n".encode("gbk"), encoding="gbk").nodes[0] == "北京市"
    with pytest.raises(ValueError, match="asks for 'price'"):
        read(two, columns={"cost": "price"})


def test_a_missing_file_and_the_size_limits(read, tmp_path, monkeypatch):
    with pytest.raises(ValueError, match="not there"):
        fr.read_network(tmp_path / "nothing.csv")
    with pytest.raises(fr.TooLargeError, match="limit is 1,000,000 rows"):
        read("a,b,1\n" * 1_000_002)
    monkeypatch.setattr(grid, "MAX_BYTES", 100_000)
    with zipfile.ZipFile(tmp_path / "packed.xlsx", "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("sheet.xml", " " * 200_000)
    with pytest.raises(fr.TooLargeError, match="unpacked"):
        fr.read_network(tmp_path / "packed.xlsx")


def test_many_groups_need_one_number_each(read):
    net = read(
        "from,to,cost,sd,group\n" + "".join(f"{j},{j + 1},5,2,g{j // 2}\n" for j in range(4000))
    )
    assert net.cov.loadings.nnz == 4000
    assert fr.Problem(net, fr.Goal(0, 1)).moments(range(4000))[1] == pytest.approx(2000 * 12)


@given(st.integers(0, 10**10), st.sampled_from(["", ",", ".", " ", "'"]), st.sampled_from(".,"))
def test_numbers_in_any_convention(cents, thousands, mark):
    text = f"{cents / 100:_.2f}".replace(".", mark).replace("_", thousands * (thousands != mark))
    assert figures.parse(text, None) == cents / 100


names = st.text("abé ,;\"'=-#1", min_size=1, max_size=5).map(
    lambda text: "n" + " ".join(text.split())
)


@given(st.lists(st.tuples(names, names), min_size=1, max_size=6), st.sampled_from(",;\t"))
def test_what_the_csv_module_writes_comes_back(tmp_path_factory, edges, delimiter):
    path = tmp_path_factory.mktemp("written") / "links.csv"
    with path.open("w", newline="", encoding="utf-8") as file:
        rows = [("from", "to", "cost"), *((u, v, j + 0.5) for j, (u, v) in enumerate(edges))]
        csv.writer(file, delimiter=delimiter).writerows(rows)
    assert fr.read_network(path).edges == edges
