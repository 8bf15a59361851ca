"""Files that other tools wrote give the outcomes that an independent evaluator found."""

import pytest

# The start of the files' names: variables, steady states, and the sizes of the other attractors if known.
OUTCOMES = {
    "faure.": (10, 1, [112]),
    "p53.[gm]": (6, 1, []),
    "p53.booleanized": (6, 1, []),
    "p53.bbm": (6, 2, []),
    "lambda.": (7, 1, [2]),
    "sexdet.": (19, 238, None),
    "thresholds.": (4, 0, [2]),
    "jnk.": (19, 64, None),
    "arabinose.": (13, 17, []),
    "aba.": (43, 16, None),
    "tlgl.": (6, 2, []),
    "hematopoiesis.": (21, 13, None),
    "toy_levels.": (13, 4, None),
    "remy.": (35, 20, None),
    "dnadamage.": (19, 13, None),
}


@pytest.mark.parametrize("start", OUTCOMES)
def test_outcome(catchment, shared, start):
    variables, steady, cyclic = OUTCOMES[start]
    paths = list((shared / "formats").glob(start + "*"))
    assert paths
    for path in paths:
        found = catchment.json("attractors", path)
        sizes = [int(a["size"]) for a in found["attractors"]]
        assert (len(found["variables"]), sizes.count(1)) == (variables, steady), path
        assert cyclic is None or [size for size in sizes if size > 1] == cyclic, path


@pytest.mark.parametrize("start", ["faure.", "p53.[gm]", "p53.[gb][io]", "lambda.", "sexdet."])
@pytest.mark.parametrize("update", ["asynchronous", "synchronous"])
def test_copies_of_a_model_give_the_same_counts(catchment, shared, start, update):
    def counts(path):
        found = catchment.json("analyze", path, "--update", update)
        return (
            tuple(sorted((a["size"], a["weak"], a["strong"], a["cycle_free"]) for a in found["attractors"])),
            tuple(sorted(edge["border"] for edge in found["commitment"]["edges"])),
        )

    results = [counts(path) for path in (shared / "formats").glob(start + "*")]
    assert len(results) > 1 and len(set(results)) == 1


def test_an_empty_apply_of_cellnoptr_is_an_input(catchment, shared):
    found = catchment.json("info", shared / "formats" / "flt3.emptyapply.sbml")
    assert len(found["variables"]) == 30 and "PDPK1" in found["inputs"]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("g2a_unknown.aeon", ["CcrM", "no rule"]),
        ("p53_rates.maboss.bnd", ["$case_a", "--config"]),
    ],
)
def test_refusal(catchment, shared, name, words):
    message = catchment("info", shared / "formats" / name, status=2).stderr
    assert all(word in message for word in [*words, ", line "])
