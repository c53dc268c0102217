"""The options that override the reader's guesses: keywords in Python, keys in a config, flags of commands."""

import re
from datetime import datetime, timedelta, timezone, tzinfo
from typing import Literal
from zoneinfo import ZoneInfo

from pydantic import Field, field_validator

from covclust.section import Section

_SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


def zone_named(name: str) -> tzinfo:
    try:
        if found := re.fullmatch(r"(?i)(?:utc|gmt)(?:([+-])(\d\d?)(?::(\d\d))?)?", name):
            offset = timedelta(hours=int(found[2] or 0), minutes=int(found[3] or 0))
            return timezone(-offset if found[1] == "-" else offset)
        return ZoneInfo(name)
    except (LookupError, ValueError, OSError):
        raise ValueError(f"{name!r} is not a time zone. Examples are Europe/Berlin and UTC+2.") from None


class ReadOptions(Section):
    """How to read a file. Whatever is left out is worked out from the file itself."""

    sheet: str | None = Field(None, description="The name of the workbook's sheet to read.")
    dayfirst: bool | None = Field(None, description="Whether 01/02/2020 is 1 February (true) or 2 January.")
    decimal: Literal[".", ","] | None = Field(None, description="The decimal mark.")
    value: str | None = Field(None, description="The field to take from a long or multi-field file.")
    encoding: str | None = Field(None, description="The encoding of a text file, such as cp1250.")
    separator: str | None = Field(None, description="What parts the cells: one character, tab or space.")
    layout: Literal["wide", "long", "transposed"] | None = Field(
        None, description="A column a series (wide), a row an observation (long), or a row a series."
    )
    header_row: int | None = Field(None, ge=1, description="The row, from 1, where the header starts.")
    date_column: str | None = Field(None, description="The header or letter of the column of dates.")
    date_format: str | None = Field(None, description="How dates are written, in the codes of strptime.")
    name_column: str | None = Field(None, description="The header or letter of a long file's series names.")
    missing: str | None = Field(None, description="More words or numbers that mean no value, split by |.")
    duplicates: Literal["first", "last"] | None = Field(
        None, description="Which of a date's differing values to keep, in the order of the file."
    )
    timezone: str | None = Field(
        None, description="The zone of a timestamp's day and time, such as Europe/Berlin or UTC+2."
    )
    signs: Literal["keep", "drop"] | None = Field(
        None, description="Whether minus signs are meant (keep), or are flags, as in CRSP's prices (drop)."
    )

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, given: str) -> str:
        zone_named(given)
        return given

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, given: str) -> str:
        try:
            "a".encode(given)
        except (LookupError, ValueError):
            raise ValueError(f"{given!r} is not an encoding. Try utf-8, utf-16 or cp1252.") from None
        return given

    @field_validator("separator")
    @classmethod
    def _one_character(cls, given: str) -> str:
        separator = _SEPARATOR_NAMES.get(given.lower(), given)
        if len(separator) != 1 or not separator.isascii() or separator in '"\r\n\0':
            raise ValueError(f"{given!r} cannot part cells. Give one ASCII character, tab or space.")
        return separator

    @field_validator("date_format")
    @classmethod
    def _usable_format(cls, given: str) -> str:
        try:
            year = datetime.strptime(datetime(2001, 2, 3).astimezone().strftime(given), given).year
        except Exception:  # strptime lets re.error through for a repeated code
            year = None
        if year != 2001:
            raise ValueError(f"{given!r} is not a date format with a year. An example is %d/%m/%Y.")
        return given
