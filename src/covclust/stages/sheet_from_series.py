"""Every source's series in; a markets sheet that lists them all, and has no ground truth, out."""

from pathlib import Path

from covclust.core.errors import InputError
from covclust.names.sheet import MAX_MARKETS, MarketsSheet
from covclust.names.spelling import fold
from covclust.stages.sheet import save_sheet
from covclust.stages.storage import load


def run(*, series: list[Path], columns: list[dict[str, str | None]], sheet: Path) -> None:
    """`columns` has each source's key of that name, which renames its series or leaves them out."""
    markets: dict[str, str] = {}
    for path, renamed in zip(series, columns, strict=True):
        names = {fold(header): name for header, name in renamed.items()}
        for name in filter(None, (names.get(fold(header), header) for header in load(path))):
            markets.setdefault(fold(name), name)
    if len(markets) > MAX_MARKETS:
        raise InputError(
            f"the sources hold {len(markets):,} series, and a study takes {MAX_MARKETS:,}. "
            "List those that you want in a sheet, and name it under `markets`."
        )
    save_sheet(MarketsSheet(list(markets.values()), {}, {name: [name] for name in markets.values()}), sheet)
