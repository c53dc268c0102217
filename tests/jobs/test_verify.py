import pytest

from covclust import InputError
from covclust.stages import verify

BUILT = 'market,detail,later,data\nChile,"a, b",True,synthetic\n'


def verified(folder, published):
    for name, text in [("s", BUILT), ("published/s", published)]:
        (folder / name / "tables").mkdir(parents=True)
        (folder / name / "tables/audit.csv").write_bytes(text.encode())
    verify.run(tables=[folder / "s/tables/audit.csv"])


def test_a_table_from_before_a_column_was_added_is_compared_on_its_own_columns(tmp_path, caplog):
    verified(tmp_path, 'market,detail,data\nChile,"a, b",synthetic\n')
    assert "has no later to compare" in caplog.text


@pytest.mark.parametrize(
    "published",
    [
        "",
        "market,detail\nChile,c\n",
        "market,detail\n",
        BUILT.replace("later", "gone"),
        BUILT.rstrip(),
    ],
)
def test_any_other_difference_fails(tmp_path, published):
    with pytest.raises(InputError, match="1 of 1 tables differ"):
        verified(tmp_path, published)


@pytest.mark.parametrize("published", [BUILT, 'market,detail,data\nChile,"a, b",synthetic\n'])
def test_line_endings_do_not_count(tmp_path, caplog, published):
    verified(tmp_path, published.replace("\n", "\r\n"))
    assert "Verified" in caplog.text


POOLED = "truth,draws,rate,ari,low\nsize,1000000,0.3138297872,0,\n"


def all_verified(folder, **published):
    for study, tables in [("s", {"pooled": POOLED, "new": POOLED}), ("published/s", published)]:
        (folder / study / "tables").mkdir(parents=True)
        for name, text in tables.items():
            (folder / study / f"tables/{name}.csv").write_bytes(text.encode())
    verify.run(tables=[], further=sorted(folder.glob("s/tables/*")))


def test_verify_all_lets_rounding_pass_and_names_what_it_did_not_compare(tmp_path, caplog):
    all_verified(tmp_path, pooled=POOLED.replace("7872,0,", "7901,-1e-17,").replace("\n", "\r\n"))
    assert "not compared: new.csv" in caplog.text
    assert "all 1 tables" in caplog.text


@pytest.mark.parametrize(
    ("built", "published"),
    [("0.31382", "0.31383"), ("1000000", "1000001"), ("size", "Size"), ("0,\n", "0,0\n"), ("0,\n", "0\n")],
)
def test_verify_all_fails_on_anything_more(tmp_path, built, published):
    with pytest.raises(InputError, match="1 of 1 tables differ"):
        all_verified(tmp_path, pooled=POOLED.replace(built, published))


def test_verify_all_fails_on_a_published_table_that_was_not_built(tmp_path):
    with pytest.raises(InputError, match=r"stress\.csv is not among"):
        all_verified(tmp_path, pooled=POOLED, stress=POOLED)


def test_the_market_tables_get_no_tolerance(tmp_path):
    all_verified(tmp_path, pooled=POOLED.replace("7872", "7873"))
    with pytest.raises(InputError, match="1 of 1 tables differ"):
        verify.run(tables=[tmp_path / "s/tables/pooled.csv"], further=[])
