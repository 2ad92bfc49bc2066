"""Tables as people save them, and sweeps, give the designs that were meant."""

import datetime

import openpyxl
import pytest

import axode
from axode.batch.orders import Orders

PLAIN = """name,kind,teeth,module,face_width,helix_angle,bore
zähne,spur,20,1.5,,,6.35
pair,helical,"18,45",2,12.5,20,"8,12"
"""
ROWS = [
    ["Gear list", None],
    [],
    ["Name", "Kind", "Teeth", "Module (mm)", "Face Width", "Helix angle [°]", "Bore", "Notes"],
    ["zähne", "Spur", 20.0, 1.5, None, None, 6.35, "a, b"],
    [],
    ["pair", "helical", "18, 45", 2, 12.5, 20, "8 | 12"],
]
GERMAN = """Zahnräder;;;;;;
Name;Kind;Teeth;Module;Face Width;Helix Angle;Bore
zähne;spur;20,0;1,5;;;6,35
;;;;;;
pair;helical;18 45;2;12,5;20°;"8;12"
"""
TEXTS = {
    "BOM": PLAIN.encode("utf-8-sig"),
    "UTF-16 with tabs": PLAIN.replace(",", "\t").replace("8\t", "8,").encode("utf-16"),
    "code page": PLAIN.replace("\n", "\r\n").encode("cp1252"),
    "decimal commas": GERMAN.encode("cp1252"),
    "sep line": f"sep=;\n{GERMAN}".encode(),
    "quoted decimals": (
        'name,kind,teeth,module,face_width,helix_angle,bore\nzähne,spur,20,"1,5",-,,"6,35"\n'
        'pair,helical,18/45,2,"12,5",20,"[8,12]"'
    ).encode(),
    "two columns, in cm": (
        ",name,type,Teeth 1,Teeth 2,module,face_width_cm,helix "
        "angle,bore1,bore2\n0,zähne,spur,20,,1.5,,,6.35,\n1,pair,helical,18,45,2,1.25,20,8,12"
    ).encode(),
}


def designs(path, **keys):
    """Each as the kind reads it, or its fault."""
    found = []
    for order in Orders(path, keys, None):
        try:
            if order.fault:
                raise order.fault
            found.append(axode.check(order.values).report)
        except axode.DesignError as error:
            found.append(order.located(str(error), error.key))
    return found


def saved(tmp_path, content, name="gears.csv"):
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return tmp_path / name


def book(tmp_path, rows):
    workbook = openpyxl.Workbook()
    for row in rows:
        workbook.active.append(row)
    workbook.create_sheet("Notes").append(["Made of brass"])
    workbook.save(tmp_path / "gears.xlsx")
    return tmp_path / "gears.xlsx"


@pytest.mark.parametrize("form", [*TEXTS, "xlsx"])
def test_every_form_gives_the_same_designs(tmp_path, form):
    wanted = [
        axode.check("spur", name="zähne", teeth=20, module=1.5, bore=6.35).report,
        axode.check(
            "helical",
            name="pair",
            teeth=[18, 45],
            module=2,
            face_width=12.5,
            helix_angle=20,
            bore=[8, 12],
        ).report,
    ]
    assert (
        designs(book(tmp_path, ROWS) if form == "xlsx" else saved(tmp_path, TEXTS[form])) == wanted
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("teeth;module\n18,45;1,5", 'row 2, column A: teeth = "18,45": among decimal commas'),
        ("teeth;module;bore\n\n18 45;2;8,12", "row 3, column C: bore"),
        ("teeth;module;face_width\n20;1,5;1.000", "row 2, column C: face_width"),
        ("teeth,module\n18,45,2", "row 2: column C has no heading"),
        ("teeth,module,bore\n18|45,2,8/12", "row 2, column C: bore"),
        ("teeth,module,bore\n18|45,2,1/4|1/2 in", "row 2, column C: bore"),
        ('teeth,module,bore\n18|45,2,"6,35"', "row 2, column C: bore"),
        ("teeth,module,face_width1,face_width2\n18|45,2,9,", "row 2, column C: face_width"),
        ("teeth,module\n20,two", "row 2, column B: module"),
        ("teeth,module,stroke\n20,2,5", "row 2, column C: stroke"),
        ("name,teeth,module\n../up,20,2", "row 2, column A: name"),
        ("name,teeth,module\nsummary.csv,20,2", "row 2, column A: name"),
    ],
)
def test_a_doubtful_cell_is_named(tmp_path, text, words):
    (message,) = designs(saved(tmp_path, text), kind="spur")
    assert f"gears.csv, {words}" in message


def test_what_a_spreadsheet_spoiled_is_named(tmp_path):
    rows = [
        ["kind", "teeth", "module"],
        ["spur", 20, datetime.date(2026, 5, 1)],
        ["spur", 20, "=1+1"],
    ]
    date, formula = designs(book(tmp_path, rows))
    assert "row 2, column C" in date and "a date" in date and "no stored result" in formula


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (
            "title\nkind,teeth,modul\nspur,20,1",
            'row 2, column C: no kind has a key "modul". Did you mean "module"',
        ),
        ("teeth,module,Module (mm)\n20,1,1", "column C: column B gives module too"),
        ('teeth,module,notes\n20,1,"big\n21,1,x', "row 2: a cell runs on"),
        ("teeth,module\n20,1\nmodule,teeth\n3,20", "row 3: these are other headings"),
        ("spur,20,1", "no row of headings"),
        ("teeth,module\n", "no rows under"),
        (b"PK\x03\x04 broken", "not a sound XLSX"),
        (b"\xd0\xcf\x11\xe0", "Save it as XLSX or CSV"),
    ],
)
def test_a_doubtful_table_builds_nothing(tmp_path, content, words):
    with pytest.raises(axode.DesignError, match=words):
        axode.build_batch(saved(tmp_path, content), out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("text", "bores"),
    [
        ("All sizes in inches\nkind,teeth,diametral pitch,bore\nspur,40,16,0.5", [12.7]),
        ("kind,teeth,module,bore\n,,mm,[in]\nspur,40,2,0.5", [12.7]),
        ("kind,teeth,module,bore1,bore2\nspur,18|45,2,8,", [8, None]),
        ("template,bore1,bore2\nspur,,14", [8, 14]),
    ],
)
def test_units_and_halves_of_pairs(tmp_path, text, bores):
    (report,) = designs(saved(tmp_path, text))
    assert [part["dimensions"].get("bore") for part in report["parts"]] == bores


def test_code_pages_are_said_or_given(tmp_path):
    for name, page, given in (("шестерня", "cp1251", None), ("koło", "cp1250", "cp1250")):
        orders = Orders(saved(tmp_path, f"name,teeth\n{name},20".encode(page)), {}, given)
        assert [order.name for order in orders] == [name] and bool(orders.notes) == (not given)


@pytest.mark.parametrize(
    ("keys", "names"),
    [
        (
            {"teeth": "12..13", "module": "1,1.5"},
            "teeth12-module1 teeth12-module1.5 teeth13-module1 teeth13-module1.5",
        ),
        ({"teeth": "[18,30..31],[9,9]", "module": 1}, "teeth18x30 teeth18x31 teeth9x9"),
        ({"teeth": [18, 45], "module": "0.3..0.1:0.1 mm"}, "module0.3mm module0.2mm module0.1mm"),
        ({"teeth": range(9, 11), "module": [1], "sheet_size": "600,400"}, "teeth9 teeth10"),
    ],
)
def test_sweeps(keys, names):
    orders = list(Orders("spur", keys, None))
    assert [order.name for order in orders] == [f"spur-{name}" for name in names.split()]
    first = axode.check(orders[0].values)
    assert str(first.parts[0].dimensions["teeth"]) in str(keys["teeth"])


@pytest.mark.parametrize("module", ["1..2.5", "1..2:0", "1..9999999"])
def test_a_bad_range_is_refused(module):
    with pytest.raises(axode.DesignError, match="module = "):
        list(Orders("spur", {"teeth": 20, "module": module}, None))


def test_a_folder_of_designs(tmp_path):
    saved(tmp_path, 'kind = "spur"\nteeth = "20..21"\nmodule = 1', "a.toml")
    saved(tmp_path, "kind = spur", "b.toml")
    first, second, broken = designs(tmp_path, bore=5)
    assert (first["name"], second["parts"][0]["dimensions"]["bore"]) == ("a-teeth20", 5)
    assert "not valid TOML" in broken
