"""What the paper prints (Peng, Rao and Zhao, arXiv:1804.06234). Data to compare with, never results."""

MARKETS = {"equity": 47, "cds": 42}

#: The measures that can be called the paper's. Every other one is ours.
MEASURES = {"paper": "the text's measure", "matlab": "the measure of the authors' code"}

# Its Table 2, as counts. Columns: Algorithm 1 by region and by development, then Algorithm 2 likewise.
_MISCLASSIFIED = {
    ("equity", "offline"): (29, 14, 26, 17),
    ("equity", "online"): (25, 21, 24, 7),
    ("cds", "offline"): (27, 12, 30, 11),
    ("cds", "online"): (23, 20, 25, 11),
}
_COLUMNS = [(algorithm, truth) for algorithm in ("offline", "online") for truth in ("region", "development")]

#: (asset, dataset, algorithm, truth) -> the number of markets misclassified
TABLE_2 = {
    (*row, *column): count
    for row, counts in _MISCLASSIFIED.items()
    for column, count in zip(_COLUMNS, counts, strict=True)
}

#: (asset, dataset and algorithm, the group they were wrongly put with) -> markets
TABLE_3 = {
    ("equity", "offline", "emerging"): [
        *("Austria", "Finland", "Germany", "Ireland", "Italy", "Norway", "Portugal", "Spain", "New Zealand")
    ],
    ("equity", "online", "emerging"): ["Austria", "Finland", "Portugal"],
    ("equity", "offline", "developed"): ["Korea", "Chile", "Philippines", "Malaysia", "Mexico"],
    ("equity", "online", "developed"): ["Czech Republic", "Qatar", "Peru", "South Africa"],
    ("cds", "offline", "emerging"): ["Ireland", "Italy", "Portugal", "Spain"],
    ("cds", "online", "emerging"): ["Ireland", "Portugal"],
    ("cds", "offline", "developed"): [
        *("Chile", "China", "Czech Republic", "Korea", "Malaysia", "Mexico", "Poland", "Thailand")
    ],
    ("cds", "online", "developed"): [
        *("Chile", "China", "Czech Republic", "Hungary", "Korea", "Malaysia", "Mexico", "Poland", "Thailand")
    ],
}


def printed_rate(asset: str, dataset: str, algorithm: str, truth: str) -> float | None:
    """The paper's rate for a cell of Table 2, if it has that cell."""
    count = TABLE_2.get((asset, dataset, algorithm, truth))
    return None if count is None else count / MARKETS[asset]


def listed_markets(asset: str, dataset: str) -> list[str]:
    """The markets that Table 3 names as misclassified, if it has this dataset."""
    return [market for key, markets in TABLE_3.items() if key[:2] == (asset, dataset) for market in markets]
