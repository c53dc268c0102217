"""The words that vendors put around a market's name without changing which market is meant.

The list says what is allowed, not what is forbidden. A word that is missing here costs the user one line
under `columns`; a word missing from a list of forbidden ones would pass off BANK OF IRELAND as Ireland.
"""

import re
from collections.abc import Sequence
from itertools import pairwise

_STATES = """republic kingdom state states united commonwealth federal federative federation fed government
    govt gvt gov sovereign sov sar special administrative admin adm region regn spl comwlth mainland"""
_COMPANIES = "inc corp corporation plc ltd"
_VENDORS = """msci ftse sp stoxx dow jones dj ds datastream refinitiv lseg bloomberg bbg markit cma yahoo
    stooq investing ishares morningstar"""
_INDICES = """dax cac ibex mib aex smi atx bel psi omx tsx asx nzx nikkei topix kospi sensex nifty bovespa
    ibovespa ipc ipsa bist moex wig bux taiex jse"""
_EQUITIES = """index indices idx ind indice equity equities stock stocks market mkt country standard std imi
    bmi composite etf capped investable strd"""
_CREDIT = """cds default swap swaps spread spreads prem premium par snr sr senior snrfor bond yield
    bp bps basis points curncy"""
_FIELDS = """price prices px last close closing adj adjusted level mid bid ask total tot return returns ret
    gross net tr tri ri pi gr nr pr gdtr grtr ndtr netr gtr ntr pct percent log logret
    preis kurs prix precio preco prezzo"""
_FILES = "historical history data daily weekly monthly export series csv xls xlsx"
_CURRENCIES = """in currency local loc lcl euro usd eur gbp jpy chf cad aud nzd hkd sgd sek nok dkk ils brl
    clp cop mxn pen czk huf pln rub try egp zar qar aed cny inr idr krw myr pkr php twd thb"""
# Decoration only as a pair: CREDIT SUISSE is a bank, and JAPAN VALUE is a part of the market.
_PAIRS = """credit default, credit spread, credit spreads, sovereign credit, all cap, all share, share price,
    share prices, index fund, index value, excess return, excess returns, end period, hang seng"""
# Decoration only in a header that says ETF.
_FUNDS = """amundi franklin global x hsbc invesco lyxor spdr ubs vaneck vanguard vectors xtrackers ucits fund
    acc dist 1c 1d nav"""
# Country funds. Any capitals in brackets would let in JAPAN (REIT) and CHINA (ADR).
_FUND_TICKERS = """ech eden efnl egpt eido eirl eis enor enzl ephe epol epu erus ewa ewc ewd ewg ewh ewi ewj
    ewk ewl ewm ewn ewo ewp ewq ews ewt ewu eww ewy ewz eza fxi grek gxg icol inda ivv mchi norw pak pgal qat
    rsx spy thd tur uae voo vti"""

_CURRENCY_WORDS = frozenset([*_CURRENCIES.split(), "curncy"])
# Most markets are quoted in dollars, and US$ is spelt "currency" by the time that it gets here.
_NO_RATE = frozenset(["in", "currency", "local", "loc", "lcl", "usd"])
_QUOTES = frozenset(f"price px last close mid bid ask {_FILES}".split())
_PAIRED = frozenset(tuple(pair.split()) for pair in _PAIRS.split(","))
_FUND_WORDS = frozenset(_FUNDS.split())
_TICKERS = frozenset(_FUND_TICKERS.split())
_INDEX_WORDS = frozenset(f"{_INDICES} ftse sp".split())
_WORDS = _INDEX_WORDS.union(
    *map(str.split, (_STATES, _COMPANIES, _VENDORS, _EQUITIES, _CREDIT, _FIELDS, _FILES, _CURRENCIES))
)
_TENOR = re.compile(r"\d{1,2}[ym]")
# A CDS's restructuring clause (CR, MM14), its ISDA definitions (D14), or a chart's axis (R1).
_TERMS = re.compile(r"(cr|mr|mm|xr)(14)*|d(03|14)|[lr]\d")
_SIZED_INDEX = re.compile(rf"({'|'.join(sorted(_INDEX_WORDS))})\d{{2,3}}")  # CAC40
_YEAR_OR_DAY = re.compile(r"(19|20)\d\d(\d{4})?")

# Country codes that are also everyday words or abbreviations.
_EVERYDAY = frozenset("are at be can co col fin id it my no nor pe per pt se".split())  # noqa: SIM905


def is_everyday(word: str) -> bool:
    """Whether a word can stand in a header without being anyone's name."""
    return word in _EVERYDAY or word in _WORDS or bool(_TERMS.fullmatch(word))


def is_fund_ticker(words: Sequence[str]) -> bool:
    return len(words) == 1 and words[0] in _TICKERS


def is_company(words: Sequence[str]) -> bool:
    """Whether a header has a company's legal form. Bloomberg files a country's CDS under Corp too."""
    is_credit = any(word == "cds" or _TENOR.fullmatch(word) for word in words)
    return any(word in words for word in _COMPANIES.split() if word != "corp" or not is_credit)


def lone_currency(words: Sequence[str]) -> str:
    """The currency among a name's decorations, if nothing else there says what is quoted in it."""
    if not _CURRENCY_WORDS.union(_QUOTES).issuperset(words):
        return ""
    return next((word for word in words if word in _CURRENCY_WORDS - _NO_RATE), "")


def telling_positions(words: Sequence[str]) -> list[int]:
    """Where the words stand that are not decoration, and so must be part of the name.

    >>> telling_positions(["bank", "ireland", "snr", "cr", "5y", "e", "cds"])
    [0, 1]
    """
    paired = {at + step for at, pair in enumerate(pairwise(words)) if pair in _PAIRED for step in (0, 1)}
    of_funds = _FUND_WORDS if "etf" in words else ()
    return [
        at
        for at, word in enumerate(words)
        if not (at in paired or word in of_funds or _is_decoration(word, words[at - 1] if at else ""))
    ]


def _is_decoration(word: str, previous: str) -> bool:
    if word in _WORDS or _TENOR.fullmatch(word) or _TERMS.fullmatch(word) or _SIZED_INDEX.fullmatch(word):
        return True
    if word.isdigit():  # Nikkei 225 and "Japan 2020", but neither CHINA 50 nor the stock 2020.HK.
        return previous in _INDEX_WORDS or bool(previous and _YEAR_OR_DAY.fullmatch(word))
    return len(word) <= 2 and bool(_TENOR.fullmatch(previous))  # a currency's letters, as in 5Y E
