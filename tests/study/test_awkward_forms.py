"""Files that invite a misreading. Every sample here is made up."""

import pytest

A = {("A", 13): 1.5, ("A", 14): 1.6}
B = {("B", 13): 2.5, ("B", 14): 2.6}


def by_day(study):
    rows = study.tables["prices"].to_pylist()
    return {(row["series_id"], row["date"].day): row["value"] for row in rows}


def findings(study, kind):
    return [row for row in study.tables["findings"].to_pylist() if row["kind"] == kind]


@pytest.mark.parametrize(
    "header",
    [
        "date,1. open,2. high,3. low,4. close,5. adjusted close,6. volume",
        "Date,Open,High,Low,Last,Close,Turnover",
        "Date,Open,High,Low,Close Close price as traded,Adj Close Adjusted for splits,Volume",
        "Дата,Откр.,Макс.,Мин.,Объём,Цена,Изм. %",
        "Tarih,Açılış,Yüksek,Düşük,Hac.,Şimdi,Fark %",
        "날짜,시가,고가,저가,거래량,종가,변동 %",
        "Security,A\nPeriod,D\nDate,PX_OPEN,PX_HIGH,PX_LOW,PX_BID,PX_LAST,PX_VOLUME",
    ],
)
def test_the_field_of_a_quote_is_found(load, header):
    text = f"{header}\n2020-01-13,9,9,9,9,1.5,9\n2020-01-14,9,9,9,9,1.6,9\n"
    assert by_day(load({"prices/A.csv": text})) == A


@pytest.mark.parametrize(
    "text",
    [
        "Series code,A,B\nUnit,yen,euro\n2020-01-13,1.5,2.5\n2020-01-14,1.6,2.6\n",
        "Stock,A,B\nUnit,yen,euro\n2020-01-13,1.5,2.5\n2020-01-14,1.6,2.6\n",
        "Date,Month,A,B\n20200113,Jan 2020,1.5,2.5\n20200114,Jan 2020,1.6,2.6\n",
        "Currency,A,B\n2020-01-13,1.5,2.5\n2020-01-14,1.6,2.6\n",
        "Date,Time,A,B\n2020-01-13,16:00,1.5,2.5\n2020-01-14,16:00,1.6,2.6\n",
        "Date,Open_A,Adj Close_A,Close_B\n2020-01-13,9,1.5,2.5\n2020-01-14,9,1.6,2.6\n",
        '"A"\t"B"\n"2020-01-13"\t1.5\t2.5\n"2020-01-14"\t1.6\t2.6\n',
        '"date" "A" "B"\n"1" 2020-01-13 1.5 2.5\n"2" 2020-01-14 1.6 2.6\n',
        "date        A    B\n2020-01-13  1.5  2.5\n2020-01-14  1.6  2.6\n",
        ",A,B\n20200113,1.5,2.5\n20200114,1.6,2.6\n\nBy year\n,A,B\n2020,9,9\nCopyright\n",
        "Missing: -99.99, -999.\n,A,B\n20200113,1.5,2.5\n20200114,1.6,2.6\n20200115,-99.99,-999",
        "flow,geo,date,value\nX,A,20200113,1.5\nX,A,20200114,1.6\nX,B,20200113,2.5\nX,B,20200114,2.6",
        "id,date,PRC\nA,20200113,1.5\nA,20200114,1.6\nA,20200115,0\nB,20200113,2.5\nB,20200114,-2.6",
    ],
)
def test_the_same_two_series_are_read(load, text):
    assert by_day(load({"prices.txt": text})) == A | B


@pytest.mark.parametrize("padding", [",", "#N/A,#N/A"])
@pytest.mark.parametrize("header", ["Date,A,Date,B", "Date,A,Date.1,B", ",A,,B"])
def test_a_short_history_on_the_left_keeps_its_own_dates(load, header, padding):
    left = ["2020-01-13,1.5", "2020-01-14,1.6", *[padding] * 6]
    rows = [f"{cells},2020-01-0{day},{day}" for day, cells in enumerate(left, start=1)]
    study = load({"prices.csv": "\n".join([header, *rows])})
    assert by_day(study) == A | {("B", day): day for day in range(1, 9)}


def test_a_longer_history_in_serials_is_no_note(load):
    text = "Date,A,Date,B\n43843,1.5,43843,2.5\n,,43844,2.6\n"
    assert by_day(load({"prices.csv": text})) == {("A", 13): 1.5} | B


def test_a_security_without_data_does_not_take_the_next_one_s_name(load):
    text = "B,,A,\nDate,PX_LAST,Date,PX_LAST\n#N/A N/A,,2020-01-13,1.5\n,,2020-01-14,1.6\n"
    study = load({"prices.csv": text + ",,2020-01-15,\n"})
    assert by_day(study) == A
    assert findings(study, "empty_series")


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (",DAY\n2020-01-13,15000\n2020-01-14,15001\n", "DAY"),
        ("A,when\n15000,2020-01-13\n15001,2020-01-14\n", "A"),
    ],
)
def test_prices_are_not_taken_for_serials(load, text, name):
    assert by_day(load({"prices.csv": text})) == {(name, 13): 15000, (name, 14): 15001}


def test_columns_beside_a_lone_close_are_reported(load):
    study = load({"prices.csv": "Date,Close,ALPHA\n2020-01-13,1,2\n2020-01-14,1,2\n"})
    assert "ALPHA" in findings(study, "unused_column")[0]["detail"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Date,A\n13-Jan,1\n14-Jan,2\n15-Jan,3\n", "'13-Jan' has no year"),
        (",A,B\noops,1.5,2.5\n2020-01-14,1.6,2.6\n", "line 2: 'oops' is not a date"),
        ("when,A,B\n2020-01-1x,100,200\n2020-01-14,2,2\n", "'2020-01-1x' is not a date"),
        ("Date,A\n2020-01-13,1\n2020-01-14,2\n2020,3\n", "'2020' is not a date"),
        ('"Date","A"\n"2020-01-13",1,5\n"2020-01-14",1,6\n', "but no name"),
    ],
)
def test_what_cannot_be_known_is_refused(refusal, text, cause):
    assert cause in refusal({"prices.csv": text})
