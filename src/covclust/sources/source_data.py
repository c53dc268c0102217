"""What a source hands over, whatever its origin."""

from dataclasses import dataclass, field

import pandas as pd


@dataclass(frozen=True)
class SourceData:
    name: str  # for messages and results, so never a whole path
    series: pd.DataFrame
    checksums: dict[str, str] = field(default_factory=dict)  # by file name
    dropped: list[str] = field(default_factory=list)  # what a file held and the reader did not take
    failed: dict[str, str] = field(default_factory=dict)  # why a column is empty
    percent: list[str] = field(default_factory=list)  # columns whose cells had a percent sign
    other_names: dict[str, list[str]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)  # what the reader took as it stands, but doubts
    sheet: str = ""  # of a workbook
