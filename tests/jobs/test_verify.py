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
        BUILT.replace("\n", "\r\n"),
    ],
)
def test_any_other_difference_fails(tmp_path, published):
    with pytest.raises(InputError, match="1 of 1 tables differ"):
        verified(tmp_path, published)
