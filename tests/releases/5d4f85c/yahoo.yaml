# The equity study on free data: US-listed country ETFs from Yahoo Finance, in USD, dividends included.
#
#   snakemake --cores 2 --configfile config/yahoo.yaml                         # downloads once, then works offline
#   snakemake --cores 2 --configfile config/yahoo.yaml --config refresh=true   # takes a new snapshot
#
# It covers 45 of the 47 markets: the Czech Republic and Hungary have no ETF here. Histories are much shorter
# than the paper's: 18 funds traded by 1996, 41 by 2012 and all 45 by 2015. Each fund's first year is beside it.
# The symbols and years come from public sources and have not been tried against Yahoo. A closed fund may
# have lost its history there; it is then left out, with the reason. Check Yahoo's terms before you use the data.
study: yahoo

assets:
  equity:
    kind: prices
    sources:
      - yahoo:
          tickers:
            Canada: EWC  # 1996
            USA: SPY  # 1993
            Austria: EWO  # 1996
            Belgium: EWK  # 1996
            Denmark: EDEN  # 2012
            Finland: EFNL  # 2012
            France: EWQ  # 1996
            Germany: EWG  # 1996
            Ireland: EIRL  # 2010
            Israel: EIS  # 2008
            Italy: EWI  # 1996
            Netherlands: EWN  # 1996
            Norway: NORW  # 2009
            Portugal: PGAL  # 2013 to 2024
            Spain: EWP  # 1996
            Sweden: EWD  # 1996
            Switzerland: EWL  # 1996
            United Kingdom: EWU  # 1996
            Australia: EWA  # 1996
            Hong Kong: EWH  # 1996
            Japan: EWJ  # 1996
            New Zealand: ENZL  # 2010
            Singapore: EWS  # 1996
            Brazil: EWZ  # 2000
            Chile: ECH  # 2007
            Colombia: COLO  # 2009; it was GXG until June 2025
            Mexico: EWW  # 1996
            Peru: EPU  # 2009
            Greece: GREK  # 2011
            Poland: EPOL  # 2010
            Russia: ERUS  # 2010 to 2022
            Turkey: TUR  # 2008
            Egypt: EGPT  # 2010 to 2024
            South Africa: EZA  # 2003
            Qatar: QAT  # 2014
            United Arab Emirates: UAE  # 2014
            China: MCHI  # 2011
            India: INDA  # 2012
            Indonesia: EIDO  # 2010
            Korea: EWY  # 2000
            Malaysia: EWM  # 1996
            Pakistan: PAK  # 2015 to 2024
            Philippines: EPHE  # 2010
            Taiwan: EWT  # 2000
            Thailand: THD  # 2008
          until:
            ERUS: 2022-03-03  # Trading was halted, and later prices hardly move.
        credit: US-listed country ETFs from Yahoo Finance, in US dollars, with dividends
    # Both datasets end before Russia's fund was halted, so that it stays in them.
    offline: {start: 2016-01, end: 2022-01}  # the years that all 45 funds share
    online: {start: 1996-05, end: 2022-01}  # each fund joins when it starts to trade
