"""The words that headers use, in the languages that vendors export in."""

import re
import unicodedata
from functools import lru_cache


@lru_cache(maxsize=65_536)
def fold(text: str) -> str:
    """The letters and digits of `text`, without case or accents.

    >>> fold("Adj. Close*"), fold("Clôture")
    ('adjclose', 'cloture')
    """
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.casefold().replace("ı", "i"))))


def composed(name: str) -> str:
    """A name with its accents in the usual form. macOS writes them as separate characters."""
    return unicodedata.normalize("NFC", name)


def _words(listed: str) -> frozenset[str]:
    return frozenset(map(fold, listed.split(",")))


DATE = _words(
    "date, dates, day, time, datetime, timestamp, period, time period, month, mth, week, eom, yyyymm, "
    "yyyymmdd, ym, year month, caldt, mcaldt, dlycaldt, mthcaldt, datadate, dt, trade date, trading date, "
    "exchange date, pricing date, observation date, as of date, effective date, datum, data, fecha, dato, "
    "tarih, tanggal, ngày, päivämäärä, periode, periodo, zeit, zeitraum, monat, mois, mes, дата, "
    "ημερομηνία, 日付, 日付け, 年月日, 年月, 日期, 交易日期, 时间, 날짜, 일자, تاريخ, תאריך, วันที่, "
    "التاريخ, วันเดือนปี, tarikh, तारीख, trddt, trdmnt, yyyyq, "
    "unix, unix time, unix timestamp, open time"
)
YEAR = _words("year, yr, yyyy, jahr, année, año, ano, anno, jaar, rok, год, 年")
MONTH = _words("month, mon, mth, mo, mm, monat, mois, mes, mese, maand, месяц, 月")
QUARTER = _words("quarter, qtr, yq, yearqtr, quartal, trimestre, kwartaal, квартал, 季度")
WEEK = _words("week, woche, semaine, semana")
DAY = _words("day, dd, dy, tag, jour, dia, giorno, dag, день, 日")
HOUR = _words("time, hour, hr, hh, hour ending, hhmm, zeit, uhrzeit, stunde, heure, hora, ora, время, 时间")
MINUTE = _words("minute, min, mi, mn, minuto")
CALENDAR = DATE.union(
    YEAR, QUARTER, MONTH, WEEK, DAY, HOUR, MINUTE, _words("weekday, day of week, date fraction")
)
LABEL = _words("class, label, class label, anomaly, is anomaly")
CLASS = LABEL | _words("target, y")
TOTAL = _words("total, grand total, sum, average, mean, summe, gesamt, insgesamt, 合计, 合計")
COUNTER = _words(", t, i, n, no, nr, index, step, row, obs, unnamed 0")

# Headers of series names. A code names a series even when it is a number.
CODE = _words(
    "permno, permco, gvkey, gvkeyx, id, code, security id, series id, sedol, cusip, secid, stkcd, indexcd, "
    "lpermno, ts code, 代码, 证券代码, 股票代码, 指数代码"
)
NAME = CODE | _words(
    "name, names, ticker, tickers, tic, symbol, symbols, security, instrument, ric, isin, series, asset, "
    "series name, index name, market, country, country name, country code, iso, iso2, iso3, excntry, geo, "
    "ref area, reference area, location, entity, company, stock, land, pays, país, paese, nom, nombre, "
    "nome, 名称, 指标名称"
)
# Codes that follow a security through changes of its ticker.
PERMANENT = _words("permno, lpermno, gvkey, secid")
SECURITY = PERMANENT | _words(
    "permco, cusip, ncusip, hdrcusip, sedol, isin, ric, ticker, tic, symbol, stkcd, ts code"
)
# Numbers that say which instrument or country it is, or how it is quoted, and measure nothing.
IDENTIFIER = CODE | _words(
    "ncusip, hdrcusip, cusip8, cusip9, lpermco, iid, liid, cik, issuno, siccd, hsiccd, sic, naics, shrcd, "
    "exchcd, hexcd, exchg, gsector, ggroup, gind, gsubind, ifs, country code, country id, decimals, "
    "unit mult, base per, powercode code, reference period, reference period code"
)
_TIME = (
    r"(?i)time|elapsed|zeit|temps|tiempo|时间|second|milli|sample|packet|epoch|^(t|secs?|ms|decimal)([\W_]|$)"
)
_COUNTRY = "country|iso[23]?$|excntry|geo$|geopol|ref(erence)?area|location|entity"
_INDICATOR = "indic|(weo)?subject|(unit(of)?)?measure|unit$|variable|(na)?item|field|datatype|concept"

# Fields that stand for an instrument's value, the best first.
_CLOSES = (
    _words(
        "adj close, adjusted close, adjusted, close adj, close adjusted, adj close price, adj price, "
        "price adjusted, adjusted price, adjusted closing price, adjustment close, schluss adj, "
        "cierre ajustado, clôture ajustée, 調整後終値"
    ),
    _words(
        "close, close price, closing price, closing, price close, close last, official close, closing value, "
        "schluss, schlusskurs, clôture, cierre, fechamento, chiusura, slot, slotkoers, zamknięcie, kapanış, "
        "закрытие, 終値, 收盘, 收盘价, 收盤, 收盤價, 收市, 종가, "
        "clsprc, mclsprc, clsindex, 日收盘价, 月收盘价, závěr, záróár"
    ),
    _words(
        "last, last price, px last, trdprc 1, zuletzt, letzter, dernier, último, laatste, ostatnio, senaste, "
        "sidste, siste, viimeisin, viim, şimdi, terakhir, lần cuối, τελευταία, اخر سعر, ล่าสุด"
    ),
    _words("px close, px close 1d, px official close, px settle, settle, settlement price"),
    _words(
        "price, kurs, cours, prix, precio, preço, prezzo, koers, cena, fiyat, цена, 价格, 価格, 가격, harga, "
        "שער, मूल्य, nav per share"
    ),
    _words("mid, px mid, mid price, mid spread, par spread mid"),
    _words(
        "value, obs value, observation value, obs value observation value, index value, index level, wert, "
        "valeur, valor, valore"
    ),
)
_OTHER_FIELDS = _words(
    "open, high, low, volume, vol, bid, ask, change, chg, net, change %, % change, turnover, dividends, "
    "open price, high price, low price, price open, price high, price low, adj open, adj high, adj low, "
    "adj volume, prev close, stock splits, capital gains, open int, open interest, vwap, return, returns, "
    "ret, retx, prc, total return, spread, level, px open, px high, px low, px volume, px bid, px ask, "
    "eröffnung, erster, hoch, tief, volumen, umsatz, ouverture, ouv, plus haut, plus bas, variation, var, "
    "apertura, abertura, máximo, mínimo, máxima, mínima, massimo, hoog, laag, otwarcie, najwyższy, "
    "najniższy, wolumen, max, min, maks, öppen, högst, lägst, açılış, yüksek, düşük, откр, макс, мин, объём, "
    "始値, 高値, 安値, 出来高, 开盘, 开盘价, 最高, 最低, 最高价, 最低价, 高, 低, 交易量, 成交量, 開市, 開盤, "
    "시가, 고가, 저가, 거래량, פתיחה, גבוה, נמוך, buka, tinggi, rendah, खुला, उच्च, निम्न, shares outstanding"
)
_VOLUMES = _words(
    "volume, vol, volumen, px volume, adj volume, total volume, total volumes, trading volume, market cap, "
    "market caps, shrout, dlyvol, mthvol, cshtrd, cshtrm, cshoc, trading volume daily"
)
# CRSP's and Compustat's. Their prices are not adjusted for splits, so none is taken unasked.
_WRDS_FIELDS = _words(
    "altprc, openprc, bidlo, askhi, numtrd, cfacpr, cfacshr, dlyprc, dlyret, dlyretx, dlycap, mthprc, "
    "mthret, mthretx, mthcap, prccd, prchd, prcld, prcod, ajexdi, trfd, prccm, prchm, prclm, ajexm, trfm, "
    "trt1m, price or bid ask average, price close daily, price close monthly"
)
_FIELDS = _OTHER_FIELDS.union(_VOLUMES, _WRDS_FIELDS, *_CLOSES)
_SIDE = "(bid|ask|offer)"
_QUOTED = "(px|price|y(ie)?ld|ytm|spread|rate|size)"
_QUOTE = re.compile(f"{_SIDE}{_QUOTED}?|{_QUOTED}{_SIDE}")
_MEANINGS = (_OTHER_FIELDS, frozenset().union(*_CLOSES))

# Spellings of "no value" that are common enough to look for in every cell, and to pass without remark.
MISSING = (
    *("", ".", "..", "...", ":", "-", "--", "---", "–", "—", "…"),
    *("NA", "na", "N/A", "n/a", "N.A.", "n.a.", "NaN", "nan", "NAN", "<NA>", "ND", "n.d.", "@NA"),
    *("null", "NULL", "Null", "None", "#N/A", "#N/A N/A", "#NA", "#NV", "#N/D"),
)


def close_rank(header: str) -> int | None:
    """0 for an adjusted close, more for lesser stand-ins for it, None for any other header."""
    return next((rank for rank, words in enumerate(_CLOSES) if _bare(header) in words), None)


def is_field(header: str) -> bool:
    """Whether a header says what was measured, such as Close, and not of which instrument."""
    return _bare(header) in _FIELDS


def is_quote(header: str) -> bool:
    """Whether a header is one side of an instrument's quote, as Bid, AskYld and "Offer Price" are."""
    return bool(_QUOTE.fullmatch(_bare(header)))


def is_volume(header: str) -> bool:
    return _bare(header) in _VOLUMES


def is_date_label(text: str) -> bool:
    """Whether a header is a word for "date", or holds one, as "Date.1" and "PriceDate" do."""
    return fold(text) in DATE or bool(re.search("(?<![a-z])date|Date|(?<![A-Z])DATE", text))


def is_time_label(text: str) -> bool:
    """Whether a header may be that of elapsed time, as "Time (s)" and "t_ms" are. T alone is a ticker."""
    return text != "T" and bool(re.search(_TIME, text))


def is_update_label(text: str) -> bool:
    return bool(re.search("(?i)update|modified|download|extract|retriev|revis|release|vintage", text))


def is_name_label(text: str) -> bool:
    return fold(text) in NAME


def is_country_label(text: str) -> bool:
    return bool(re.match(_COUNTRY, fold(text)))


def is_indicator_label(text: str) -> bool:
    return bool(re.match(_INDICATOR, fold(text)))


def is_unit_label(text: str) -> bool:
    return bool(re.search("curr|ccy|unit", fold(text)))


def is_header_word(text: str) -> bool:
    return fold(text) in DATE or is_name_label(text) or is_field(text)


def is_error(text: str) -> bool:
    """Whether a cell holds a spreadsheet's or an add-in's complaint, such as #REF!."""
    return bool(re.match(r"#[A-Z¡#]|\$\$|Err:", text))


@lru_cache(maxsize=65_536)
def _bare(header: str) -> str:
    """A header without its numbering, namespace and unit: "4. close", "TR.PriceClose", "Close (USD)".

    One that says the same in two languages, as "收盘Close" and "Schluss / Close" do, is taken in the second.
    """
    header = re.sub(r"^\d\. |^TR\.|(?<=\w) ?\([^()]{1,5}\)$", "", header)
    halves = re.findall(r"[^/\u0370-\uffff]+|[\u0370-\uffff]+", re.sub("[(（].*?[)）]", "", header))
    known = [word for half in halves if (word := fold(half))]
    is_double = (
        len(known) == 2 and fold(header) not in _FIELDS and any(set(known) <= own for own in _MEANINGS)
    )
    return known[1] if is_double else fold(header)
