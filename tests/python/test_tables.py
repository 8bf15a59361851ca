"""Data frames keep their counts exact, and their columns apart."""

import catchment
import pytest


def switch(variables):
    """Two attractors, each with three quarters of the states in its weak basin."""
    return catchment.from_rules({"a": "!b", "b": "!a"} | {f"out{i}": "a" for i in range(variables - 2)})


@pytest.mark.parametrize("variables", [3, 53, 60, 61, 62, 63, 64, 65])
def test_sums_of_counts_are_exact(variables):
    analysis = switch(variables).analyze()
    table, quarter = analysis.to_pandas(), 2 ** (variables - 2)
    assert int(table.weak.sum()) == int(table.weak.cumsum().iloc[-1]) == 6 * quarter
    assert int((table.weak + table.strong + table.cycle_free).sum()) == 10 * quarter
    assert int(table[["size", "weak", "strong", "cycle_free"]].sum(axis=1).sum()) == 10 * quarter + 2
    assert int(analysis.commitment.to_pandas()["size"].sum()) == 4 * quarter
    # Counts stay numbers to NumPy wherever that is safe.
    assert table["size"].dtype == "int64"
    assert (table.weak.dtype == "int64") == (variables <= 61)


def test_sums_of_input_combinations_are_exact():
    model = catchment.from_rules({"a": "in0"} | {f"out{i}": f"in{i}" for i in range(1, 63)})
    table = model.phenotypes("a").to_pandas()
    assert int(table.input_combinations.sum()) == 2**63
    assert list(map(str, table.dtypes)) == ["object", "float64", "bool", "bool"]


@pytest.mark.parametrize(
    ("names", "columns"),
    [
        (["Off", "On"], ["Off", "On", "Off + On"]),
        (["mutant", "change"], ["{mutant}", "{change}", "mutant + change"]),
        (["change", "{change}"], ["{{change}}", "{change}", "change + {change}"]),
    ],
)
def test_a_phenotype_takes_no_other_column_of_a_screen(raf, names, columns):
    table = raf.screen("Erk", names=dict(zip("01", names, strict=True))).to_pandas()
    plain = raf.screen("Erk").to_pandas()
    assert list(table.columns) == ["change", *columns]
    assert table.set_axis(plain.columns, axis=1).equals(plain)


def test_a_phenotype_takes_no_other_column_of_the_regimes(raf):
    assert list(raf.phenotypes("Erk", names={"0": "Erk"}).to_pandas().columns[2:]) == ["{Erk}", "{{Erk}}"]
