"""Each format gives the same result however it was saved, or a message that names the cause."""

import codecs
import csv
import io
import zipfile
from pathlib import Path

import pytest

MODELS = Path(__file__).resolve().parents[1] / "models"
RELAY = (MODELS / "relay.bnet").read_text()
SBML = (MODELS / "dose.sbml").read_text()
GINML = (MODELS / "dose.ginml").read_text()
ROWS = [line.split(", ") for line in RELAY.splitlines()[1:]]


@pytest.fixture(scope="module")
def clean(catchment):
    return {
        name.split(".")[0]: catchment.json("analyze", MODELS / name) for name in ("relay.bnet", "dose.sbml")
    }


def zipped(entry, text):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(entry, text)
    return data.getvalue()


def with_comment(text, comment):
    if text.startswith("<"):
        return text.replace("<!--", f"<!-- {comment}")
    return f"# {comment}\n{text}"


SAVES = {
    "plain": str.encode,
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "cp1252": lambda text: with_comment(text, "Fauré … µM").encode("cp1252"),
    "shift-jis": lambda text: with_comment(text, "表の能力").encode("shift_jis"),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "non-breaking": lambda text: text.replace(" ", "\xa0").encode(),
    "non-breaking cp1252": lambda text: text.replace(" ", "\xa0").encode("cp1252"),
    "blank lines": lambda text: ("\n \n" + text.replace("\n", "  \n\n")).encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "ctrl-z": lambda text: text.encode() + b"\x1a",
}


@pytest.mark.parametrize("save", SAVES)
@pytest.mark.parametrize("name", sorted(path.name for path in MODELS.iterdir()))
def test_every_way_to_save_gives_the_clean_result(catchment, model, clean, name, save):
    path = model(SAVES[save]((MODELS / name).read_text()), "model.txt")
    assert catchment.json("analyze", path) == clean[name.split(".")[0]]


def sheet(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


HEADERS = ["", "Targets,Factors", "TARGETS , FUNCTIONS,", "targets, factors, probabilities", "Gene; Rule"]
BNET_FORMS = [
    *(RELAY.replace("targets, factors", header) for header in HEADERS),
    RELAY.replace("&", "and").replace("|", "OR").replace("!", "Not ").replace(", 1", ", TRUE"),
    RELAY.replace("&", "&&").replace("|", "||").replace(", 1", ", !false"),
    RELAY.replace("Kinase & Basal", "ALL(Kinase, any(Basal, 0))").replace("Signal, Signal\n", ""),
    sheet(ROWS, quoting=csv.QUOTE_ALL),
    sheet(ROWS, delimiter=";"),
    sheet([[*row, ""] for row in ROWS], delimiter="\t"),
    sheet([["Table 1: the relay, & more", "", ""], ["", "", ""]] + [[*row, "", ""] for row in ROWS]),
    "sep=;\n" + sheet([["", *row] for row in ROWS], delimiter=";"),
    sheet([[line] for line in RELAY.splitlines()]),
    *(sheet([[*row, "1.0"] for row in ROWS[1:]], delimiter=mark) for mark in ",\t"),
    sheet(reversed(ROWS[1:])),
]


@pytest.mark.parametrize("text", BNET_FORMS)
def test_bnet_dialects_and_spreadsheets(catchment, clean, text):
    assert catchment.json("analyze", "-", input=text) == clean["relay"]


def test_the_samples_have_the_dynamics_worked_out_from_their_rules(clean):
    assert [a["pattern"] for a in clean["dose"]["attractors"]] == ["00000", "10010", "11*1*"]
    assert clean["dose"]["states"] == "18"
    assert clean["relay"]["variables"] == ["Basal", "Kinase", "Output", "Phosphatase", "Scaffold", "Signal"]


@pytest.mark.parametrize("entry", ["GINsim-data/regulatoryGraph.ginml", "ginml"])
def test_zginml(catchment, model, clean, entry):
    assert catchment.json("analyze", model(zipped(entry, GINML))) == clean["dose"]


def test_a_declared_encoding_is_used_for_names(catchment, model):
    text = SBML.replace("UTF-8", "ISO-8859-7").replace('"Pump-1"', '"NF-κB, p65"')
    found = catchment.json("attractors", model(text.encode("iso-8859-7")), "--mutate", "NF-κB_p65=0")
    assert "NF-κB_p65" in found["variables"]


@pytest.mark.parametrize("label", ["Dose", "&#xD800;", " ", "&#1;"])
def test_a_species_with_an_unusable_name_goes_by_its_id(catchment, model, label):
    assert "S_3" in catchment.json("info", model(SBML.replace('"Pump-1"', f'"{label}"')))["variables"]


def test_an_entity_is_not_resolved(catchment, model):
    secret = model("Secret", "secret.txt")
    declared = f'<!DOCTYPE sbml [<!ENTITY e SYSTEM "{secret.as_uri()}">]><sbml'
    text = SBML.replace("<sbml", declared).replace('"Pump-1"', '"&e;"')
    assert "&e;" in catchment.json("info", model(text))["variables"]


def test_an_apply_around_one_condition_is_parentheses(catchment, model, clean):
    text = SBML.replace("<apply><geq/>", "<apply><apply><geq/>").replace("theta</ci>", "theta</ci></apply>")
    assert catchment.json("analyze", model(text)) == clean["dose"]


def test_two_species_are_compared_by_level(catchment, model):
    text = SBML.replace("<geq/><ci>Sensor</ci><ci>theta</ci>", "<gt/><ci>Sensor</ci><ci>Dose</ci>")
    for sensor in range(3):
        found = catchment.json("attractors", model(text), "--mutate", f"Sensor={sensor}")["attractors"]
        assert [a["pattern"][2] for a in found] == [str(int(sensor > dose)) for dose in range(3)]


def test_names_like_headers_and_keywords_are_variables_where_they_are_used_so(catchment, model):
    found = catchment.json("info", model("gene, factor\nfactor, !gene\nNot, Not & gene\n"))
    assert found["variables"] == ["Not", "factor", "gene"]


def test_undefined_names_are_reported_and_near_ones_warned_of(catchment, model):
    done = catchment("info", model("Erk, Mek & Stress\nMek, ERK | Rafs\nRaf, Raf\n"))
    assert "inputs: ERK, Rafs, Stress." in done.stdout
    first, second = done.stderr.splitlines()
    assert "line 2, column 6: 'ERK'" in first and "'Erk' only in case" in first
    assert "'Rafs'" in second and "'Raf' only by one letter" in second


@pytest.mark.parametrize(
    ("undefined", "defined", "warns"),
    [
        ("v_CycD", "v_CycA v_CycB", False),
        ("Cdc14", "Cdc15", False),
        ("Hb_b1", "Hb_b2 Hb_b3", False),
        ("csa12_JNK", "csa1_JNK", False),
        ("v_CycD", "v_CycA", True),
        ("CYCA", "CycA CYCB CYCE", True),
        ("Erk", "Erk1 Erk2", True),
        ("Erkk", "Erk1 Erk2", True),
        ("Cdc2O", "Cdc20", True),
    ],
)
def test_a_name_that_continues_a_series_is_no_typing_error(catchment, model, undefined, defined, warns):
    done = catchment("info", model("".join(f"{name}, {undefined}\n" for name in defined.split())))
    assert (f"'{undefined}' has no rule" in done.stderr) == warns


def test_unequal_ranks_are_warned_of(catchment, model):
    assert "unequal rank labels" in catchment("info", model("1: A* = B\n2: B* = A\n")).stderr


def test_format_overrides_the_content(catchment):
    assert "'->'" in catchment("info", MODELS / "relay.bnet", "--format", "aeon", status=2).stderr
    assert "Choose from" in catchment("info", MODELS / "relay.bnet", "--format", "csv", status=2).stderr


TRANSITION = SBML[SBML.index("<q:transition>") : SBML.index("</q:listOfTransitions>")]
REFUSALS = [
    ("", "defines no variable"),
    ("targets, factors\n", "defines no variable"),
    ("A, B\nB, A &\n", "line 2, column 7: expected a name"),
    ("A, (B | C\n", "column 4: this parenthesis is never closed"),
    ("A, B)\n", "closes no parenthesis"),
    ("A, B\n\nA, C\n", "on line 1 and on line 3"),
    ("A, B C\n", "column 6: expected an operator"),
    ("A, B and\n", "the end of the rule"),
    ("A, B & or\n", "the operator 'or'"),
    ("A,\n", "the rule is empty"),
    ("A, B ^ C\n", "exclusive or"),
    ("A, 2\n", "neither 0, 1 nor a name"),
    ("TRUE, A\n", "cannot be a target"),
    ("A, B, 0.5\n", "probabilistic"),
    ("A, B, C\n", "third column"),
    ("A, B[-2]\n", "time delays"),
    ("A, all[t=-2..-1](B[t])\n", "time delays"),
    ("A, timegt(3)\n", "time predicate"),
    ("A, f(B)\n", "unknown function 'f'"),
    ("A, maj(B, B, C)\n", "repeated argument"),
    ("A, sumgt(B, C)\n", "whole number"),
    ('A,"B &\nC"\n', "quote is not closed"),
    ("My model\nA, B\n", "title or comment starts with '#'"),
    ("Model, v2\ntargets, factors\nA, B\n", "may be a title or a rule"),
    ("A, NFκB\n", "U+03BA"),
    (b"A, Faur\xe9\n", "not UTF-8"),
    ("A, B\n".encode("utf-16")[:-1], "cut or damaged"),
    (b"\x1f\x8b\x08\x00\x00\x00A", "binary data"),
    ("<!DOCTYPE html><html></html>", "web page"),
    ('{"Model": 1}', "JSON"),
    ("A -> B\n", "'B' has regulators but no rule"),
    ("A -> B\n$B: A & k\n", "unknown parameter"),
    ("A -> B\n$B: A & B\n", "not declared as its regulator"),
    ("A -> B\n$B: f(A)\n", "called as a function"),
    ("$A: true\n$A: false\n", "defined twice"),
    ("A* = B or Random\n", "stochastic"),
    ("A* = (1, 2, 3)\n", "triple"),
    ("A* = B\nB = A and C\n", "no star"),
    ("A = Random\n", "no rule"),
    ("node A { logic = $p ? A : B; }", "value of $p"),
    ('node A { description = "x" logic = B; }', "does not end in ';'"),
    ("node A { logic = B; /* ", "never closed"),
    (SBML[:900], "damaged or cut short"),
    (SBML + SBML, "second document"),
    ("<sbml><model/></sbml>", "not a logical model"),
    (SBML.replace('"none"', '"consumption"'), "Petri net"),
    (SBML.replace(TRANSITION, TRANSITION * 2), "two transitions"),
    (SBML.replace('"false" q:init', '"true" q:init'), "is constant"),
    (SBML.replace("<cn>0</cn>", "<cn>2</cn>"), "levels 0 and 2 conflict"),
    (SBML.replace('<q:defaultTerm q:resultLevel="1"/>', ""), "0 defaultTerms"),
    (SBML.replace('q:initialLevel="0"', 'q:maxLevel="1"'), "above the maxLevel"),
    (SBML.replace("<ci>theta", "<ci>eta"), "'eta' is the id of no species"),
    (SBML.replace('q:thresholdLevel="2"', ""), "thresholdLevel"),
    (SBML.replace("<ci>theta</ci>", "<csymbol>t</csymbol>"), "time or a delay"),
    (SBML.replace("<geq/>", "<plus/>"), "arithmetic"),
    (SBML.replace("<ci>theta</ci>", "<apply/>"), "(id 'S_3'), an <apply> is empty"),
    (SBML.replace('"Pump-1"', '"Dose_b3"'), "has one of that name already"),
    (GINML.replace('"regulatory"', '"dynamic"'), "class of this graph"),
    (GINML.replace("Dose:Sensor:2", "Dose:Sensor"), "id of no edge"),
    (GINML.replace('str="Sensor"', 'str="Sensor:1"'), "'Sensor:1' matches no edge"),
    (GINML.replace('val="2"', 'val="3"'), "above the maxvalue"),
    (GINML.replace("Dose#1", "Dose &amp;"), "line 9, column 22, in an expression of 'Sensor'"),
    (zipped("sheet.xml", GINML), "not a GINsim model"),
    (zipped("ginml", GINML)[:200], "cannot be read"),
]


@pytest.mark.parametrize(("text", "cause"), REFUSALS, ids=[cause for _, cause in REFUSALS])
def test_a_refusal_names_the_file_and_the_cause(catchment, model, text, cause):
    done = catchment("info", model(text, "given.txt"), status=2)
    assert "given.txt" in done.stderr and cause in done.stderr
    assert not done.stdout


def test_each_limit_is_a_refusal_that_states_it(catchment, model):
    def refusal(path):
        return catchment("info", path, status=3).stderr

    assert "nested more than 1000000" in refusal(model("A, " + "(" * 1_000_001))
    assert "more than 100000 variables" in refusal(model("".join(f"x{i}, 0\n" for i in range(100_001))))
    assert "1000 bytes" in refusal(model("A, " + "B" * 1001))
    assert "level is 64" in refusal(model(SBML.replace('maxLevel="2"', 'maxLevel="65"')))
    archive = bytearray(zipped("ginml", GINML))
    size_at = archive.index(b"PK\x01\x02") + 24
    archive[size_at : size_at + 4] = (1 << 30).to_bytes(4, "little")
    assert "unpacks to more than" in refusal(model(bytes(archive)))
    with model("").open("r+b") as sparse:
        sparse.truncate((256 << 20) + 1)
    assert "256 MiB" in refusal(sparse.name)
