"""Small files on either side of each of the reader's guesses, with the options to read them by."""

from datetime import date, timedelta

MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905
ACROSS = ",".join(MONTHS)


def fields(i):
    """What row `i` may hold: counts, times from 2001 or from March 2021, and uneven values."""
    day = date(2021, 3, 1) + timedelta(i)
    return {
        "i": i,
        "n": i + 1,
        "y": 2001 + i,
        "d": day,
        "next": 2 + i,
        "Y": 2001 + i // 12,
        "m": i % 12 + 1,
        "mon": MONTHS[i % 12],
        "q": i % 4 + 1,
        "ym": f"{2001 + i // 12}-{i % 12 + 1:02}",
        "Yq": 2001 + i // 4,
        "v": 20.5 + i * i * 7 % 31,
        "w": 60.25 + i * i * 5 % 17,
        "k": 40 + i * i * 11 % 37,
        "s": 1 + i * i * 5 % 11,
        "x12": ",".join(str(10 + (i + 3) * m * m % 23) for m in range(12)),
    }


def rows(form, count=6, **cycles):
    """Lines in this form. Each of `cycles` is words that the rows take in turn."""
    words = {name: str(cycle).split() for name, cycle in cycles.items()}
    return [
        form.format(**fields(i), **{name: w[i % len(w)].strip("_") for name, w in words.items()})
        for i in range(count)
    ]


def long(form, labels="a b", count=4):
    """The rows of each label, which is `{g}`, in turn."""
    return [
        form.format(**fields(i) | {key: fields(i + 5 * at)[key] for key in "vwk"}, g=g.strip("_"))
        for at, g in enumerate(labels.split())
        for i in range(count)
    ]


def file(*parts, **options):
    lines = (line for part in parts for line in ([part] if isinstance(part, str) else part))
    return "\n".join(lines) + "\n", options


def numbers(count, first=1):
    return " ".join(map(str, range(first, first + count)))


DATED, PAIR = rows("{ym},{v}"), rows("{ym},{v},{w}")
SHOPS = long("{g},{ym},{v}")
SPACED = rows("{ym} {v} {w}")

TIME_COLUMNS = {
    "hours beside dates, under any heading": file(
        "date,x,y", [f"2021-03-0{1 + i // 24},{i % 24},{i * i % 31}" for i in range(48)]
    ),
    "23 numbered shops beside dates": file("date,x,y", long("{d},{g},{v}", numbers(23), 3)),
    "52 numbered states beside years": file("year,x,y", long("{y},{g},{v}", numbers(52), 3)),
    "an index that is a series": file("index,y", rows("{a},{v}", a="1 5 6 19 22 40")),
    "an index with a fraction": file("index,y", rows("{a},{v}", a="1 2 3 4 5 6.5")),
    "row names from the middle of a frame": file(",y", rows("{a},{v}", a=numbers(6, 5))),
    "a blank heading over a series": file(",y", rows("{k}0001,{v}")),
    "periods that are words": file("year,period,y", rows("{Yq},{a},{v}", 8, a="am pm eve night")),
    "halves with no year": file("period,y", rows("{a},{v}", a="H1 H2")),
    "halves headed day": file(
        "year,day,y", [f"{2001 + i // 2},H{i % 2 + 1},{i * i}" for i in range(6)]
    ),
    "day numbers headed year": file("year,y", rows("{a},{v}", 4, a="36892 37257 37622 37987")),
    "five months with no header": file(rows("{Y},{m},{v}", 5)),
    "a day that no month has": file("month,day,y", rows("2,{a},{v}", 4, a="27 28 29 30")),
    "years with a thousands mark": file("year;y", rows("2,00{n};{k}")),
    "hours worked beside months": file("year,month,hour,y", rows("{Y},{m},1{k},{v}")),
    "two packed dates for each shop": file("time,shop,y", long("{d:%Y%m%d},{g},{v}", "a b c", 2)),
    "two days for each shop": file("day,shop,y", long("{n},{g},{v}", "a b c", 2)),
    "packed dates headed week": file("week,y", rows("{Yq}{a},{v}", a="0331 0630 0930 1231")),
    "small counts headed week": file("week,y", rows("{a},{v}", 8, a="3 3 4 4 3 4 3 2")),
    "minutes that are a series": file("minute,y", rows("{s},{v}", 8)),
    "cards that start with years": file(rows("{y} {k} "), format="(F4.0,F3.0)", series=2),
    "12 numbered periods of a day": file(
        "date,period,y", [f"2021-03-0{1 + i // 12},{i % 12 + 1},{i}" for i in range(24)]
    ),
    "packed dates under a blank heading": file(",y", rows("{d:%Y%m%d},{v}", 4)),
    "long row names": file(",y", rows("10000{n},{v}"), "1000070,5"),
    "packed days beside a packed month": file("time,y", rows("{d:%Y%m%d},{v}", 9), "202104,5"),
    "eight packed days and a month": file("a,y", rows("{d:%Y%m%d},{v}", 9), "202104,5"),
    "years in a series like packed months": file("a,y", rows("{Y}{m:02},{v}", 9), "7,5"),
    "one day of the month beside dates": file("date,day,y", rows("{d},15,{v}")),
    "a count of weeks beside dates": file("date,week,y", rows("{d},{a},{v}", a=numbers(6, 20))),
    "one month by name and no other time": file("a,y", rows("May,{v}")),
    "a count from 1 under a name": file("a,y", rows("{n},{v}", 9)),
    "a count from 1 beside dates": file("a,date,y", rows("{n},{ym},{v}")),
    "a misfit alone": file("d,y", "x,7", date_format="%d~%m~%Y"),
    "counts with a sign like years and months": file(
        "t,y", rows("+{a},{v}", 4, a="2001 200101 200102 200103"), index="t"
    ),
    "months or business days, each with a gap": file(
        "date,y", rows("01/{a}/2024,{v}", a="02 03 04 05 08 10")
    ),
    "business days, or months with a gap": file(
        "date,y", rows("01/{a}/2024,{v}", 5, a="02 03 04 05 08")
    ),
    "ISO's dates among others": file(
        "date,y", "2021-01-12,5", rows("{a}/01/2021,{v}", 3, a="13 14 15")
    ),
    "month first with points": file("date,y", rows("01.{a}.21,{v}", 3, a="29 30 31")),
    "52 weeks in a year that has 53": file(
        "year,week,y", rows("{a},{b},{v}", 6, a="2020 2020 2020 2021 2021 2021", b="50 51 52 1 2 3")
    ),
    "quarters as five digits": file("date,y", rows("{Yq}{q},{v}", 4)),
    "day numbers headed quarter": file(
        "quarter,y", rows("{a},{v}", 4, a="36892 36982 37073 37165")
    ),
    "months like quarters, headed quarter": file(
        "quarter,y", rows("2001-{a},{v}", 4, a="1 4 7 10")
    ),
    "named months under a given order": file("date,y", rows("{mon} {Y},{v}"), date_order="dmy"),
    "a quarter among months with no year": file("month,y", rows("{a},{v}", 4, a="Jan Q2 Mar Apr")),
    "packed months with many absent": file(
        "a,y", rows("{a},{v}", 8, a="200101 200102 200103 200105 200107 200109 200110 200112")
    ),
    "a shuffled count": file("t,y", rows("{a},{v}", 7, a="4 1 7 3 6 2 5")),
    "five ranks headed t": file("t,y", rows("{a},{v}", 5, a="2 1 4 5 3")),
    "seven ranks with ties headed t": file("t,y", rows("{a},{v}", 9, a="4 1 7 3 6 2 5 1 4")),
    "seven amounts headed t": file("t,y", rows("{a},{v}", 7, a="40 11 73 32 65 21 59")),
    "years after a code": file("id,a,y", rows("7,{y},{v}", 9)),
    "years after a label": file("site,a,y", rows("Oslo,{y},{v}", 9)),
    "years that are asked for": file("a,y", rows("{y},{v}", 9), columns=["a", "y"]),
    "a count that is asked for": file("time,y", rows("{n},{v}"), columns=["time", "y"]),
    "two packed months with no header": file(rows("{Y}{m:02},{v}", 2)),
    "eight packed dates far apart": file("a,y", rows("{y}0{a}15,{v}", 8, a="1 7 3 9 2")),
    "four packed dates far apart": file(rows("{y}0{a}15,{v}", 4, a="1 7 3 9 2")),
    "eight numbers like packed months": file(
        "a,y", rows("{a}0{q},{v}", 8, a="2001 1950 2077 1890 2013")
    ),
    "a series with one number like a date": file(
        "a,y",
        rows("{a},{v}", 9, a="200101 200102 200103 2001041 200105 200106 200107 200108 200109"),
    ),
    "packed months with their years": file("a,y", rows("{Y}{m:02},{v}", 12), "2001,99"),
    "decimal years from a whole one": file("a,y", [f"{2001 + i / 4},{i * i}" for i in range(9)]),
    "a column with 0 among years": file("a,y", rows("{a},{v}", 9, a="2001.5 0 2003.5")),
    "T beside dates": file("when,T", rows("{d},{n}")),
    "T beside t": file("t,T", rows("{n},{next}")),
    "T beside years": file("year,T", rows("{y},{n}")),
    "T alone": file("T,y", rows("{n},{v}")),
    "named dates and times of day": file("a,b,y", rows("2021-03-01,0{i}:00,{v}"), index=["a", "b"]),
    "named years across months": file(
        "a," + ACROSS, rows("{y},{x12}", 2), index="a", layout="calendar"
    ),
    "a named month before its year": file(
        "month,year,y", rows("{m},{Y},{v}"), index=["month", "year"]
    ),
    "named numbers under plain headings": file("a,b,y", rows("{Y},{m},{v}", 14), index=["a", "b"]),
    "the year twice": file("year,a,y", rows("{y},{y},{v}")),
    "years with a fraction beside them": file("year,a,y", rows("{y},{y}.5,{v}")),
    "a constant like a year, and then a count": file(rows("2001,{a},{v}", 6, a=numbers(6, 20))),
    "two values like years": file(rows("{a},{v}", 8, a="2001 2001 2001 2001 2002 2002 2002 2002")),
    "values like years in steps of 7": file(
        rows("{a},{v}", 9, a="1900 1900 1900 1907 1907 1907 1914 1914 1914")
    ),
    "a rising series like day numbers": file("a,y", rows("4500{i},{v}", 9)),
    "uneven years before months across": file(
        "a," + ACROSS, rows("{a},{x12}", 3, a="2001 2003 2004")
    ),
    "one month beside years": file("year,month,y", rows("{y},6,{v}")),
    "the day beside its date": file(
        "date,day,y",
        rows("{a},{b},{v}", 4, a="2021-01-29 2021-02-26 2021-03-31 2021-04-30", b="29 26 31 30"),
    ),
    "a count of days beside dates": file("date,day,y", rows("{d},{a},{v}", a=numbers(6, 60))),
    "days absent, beside dates": file("date,day,y", rows("{d},{s},{v}")),
    "three days with no header": file(rows("2021,3,{n},{v}", 5)),
    "a year and small scores": file("year,a,y", rows("2001,{a},{v}", 5, a="1 3 2 3 1")),
    "a year and twenty numbered shops": file("year,a,y", long("{y},{g},{v}", numbers(20), 1)),
    "years and three numbered shops": file(
        "year,a,y", [f"{2001 + i // 3},{i % 3 + 1},{i * i}" for i in range(36)]
    ),
    "a year and large counts": file("year,a,y", rows("{Yq},{k}0,{v}", 8)),
    "days with no heading after a month": file("year,month,a,y", rows("2021,3,{n},{v}", 30)),
    "a count from 5 with no header": file(rows("{a},{v}", a=numbers(6, 5))),
    "a count from 1 with no header": file(rows("{n},{v}")),
    "a series from 1 with no header": file(rows("{s},{v}")),
    "kinds of money": file("a,month,y", long("{g},{ym},{v}", "M1 M2")),
    "two months by name": file("year,a,y", rows("2001,{mon},{v}", 2)),
    "coded months": file("year,a,y", rows("2001,M{m:02},{v}")),
    "one month by name, all along": file("a,year,y", rows("May,{y},{v}")),
    "a month's name among summaries": file("a,year,y", long("{g},{y},{v}", "May Total")),
    "treatments": file("a,month,y", long("{g},{ym},{v}", "T1 T2")),
    "two quarters": file("year,a,y", rows("2001,Q{q},{v}", 2)),
    "four trimesters": file("year,a,y", rows("{Yq},T{q},{v}", 8)),
    "one quarter among summaries": file("a,year,y", long("{g},{y},{v}", "Q1 Total")),
    "two dates among numbers": file("a,y", rows("{a},{v}", 7, a="5 2001-01 7 2001-02 9 12 15")),
    "a count that is mostly large text": file("t,y", rows("{a},{v}", 6, a="1 2 3 4 5% 6%")),
    "a count written two ways": file("t,y", rows("{a},{v}", 6, a="1 1.0 1 1.0 1 1.0")),
    "day, month and year with no header": file(
        [
            f"{d:%d,%m,%Y},{d.day * 2.5}"
            for d in (date(2021, 3, 20) + timedelta(i) for i in range(16))
        ]
    ),
    "two counts before a third": file(rows("3,{a},21,{v}", 16, a=numbers(16, 10))),
    "months down, years across": file("month,2001,2002,2003", rows("{m},{v},{w},{k}", 12)),
    "months down from a jump, years across": file(
        "month,2001,2002,2003", rows("{a},{v},{w},{k}", 4, a="3 6 9 12")
    ),
    "no header, undated": file(rows("{y},{v}"), index="none"),
    "no header, with an index": file(rows("{y},{v}"), index="z1"),
    "months with no year, by label": file("shop,month,y", long("{g},{mon},{v}"), by="shop"),
    "months with no year, for numbered shops": file(
        "shop,month,y", long("{g},{mon},{v}", "7 8"), by="shop"
    ),
    "months with no year, for each label": file("shop,month,y", long("{g},{mon},{v}")),
    "months with no year, twice round": file("month,y", rows("{mon},{v}", 15)),
    "months by number with no year": file("month,y", rows("{m},{v}", 15)),
    "quarters headed month": file("month,y", rows("Q{q},{v}")),
    "times of day over two days, with labels": file(
        "note,time,y", [f"{'ab'[i // 4]},{i % 4 * 6:02}:00,{i * i}" for i in range(8)]
    ),
    "fiscal years above their quarters": file(
        "period,y", "1997/98,5", "1998/99,6", rows("{Yq} Q{q},{v}")
    ),
    "decimal counts like years and months": file(
        "t,y", rows("{a},{v}", 5, a="2001 2001.3 2001.6 2001.9 2002.2")
    ),
    "whole dates in a year from April": file(
        "month,y", [f"2001-{(i + 3) % 12 + 1:02},{i * i}" for i in range(12)]
    ),
    "quarters by number after a hyphen": file("quarter,y", rows("2001-{q},{v}", 4)),
    "months or quarters after a hyphen": file("date,y", rows("2001-{q},{v}", 4)),
    "times of day in the date and beside it": file(
        "date,hour,shop,y", long("2021-03-01 0{i}:00,{i},{g},{v}")
    ),
    "one hour beside each date": file("date,time,y", rows("{d},09:00,{v}")),
    "months and days into a new year": file(
        "month,day,y", rows("{a},{b},{v}", a="12 12 12 1 1 1", b="29 30 31 1 2 3")
    ),
    "29 February with no year": file(
        "month,day,y", rows("{a},{b},{v}", 4, a="2 2 2 3", b="27 28 29 1")
    ),
    "29 February first, with no year": file(
        "month,day,y", rows("{a},{b},{v}", 4, a="2 3 3 3", b="29 1 2 3")
    ),
    "weeks beside their days": file(
        "year,week,day,y", rows("2021,{n},{a},{v}", a="4 11 18 25 32 39")
    ),
    "hours beside months": file("year,month,hour,y", rows("{Y},{m},6,{v}")),
    "packed months beside their year": file("year,month,y", rows("{Y},{Y}{m:02},{v}")),
    "a count beside years": file("year,t,y", rows("{y},{n},{v}")),
    "dates with their month and day": file("date,month,day,y", rows("{d},3,{n},{v}")),
    "days headed date, alone": file("date,y", rows("{n},{v}")),
    "24 periods that are not hours": file(
        "date,period,y",
        [f"2021-03-0{1 + i // 24},{i % 24 * 2},{i}" for i in range(48)],
        index=["date", "period"],
    ),
    "months and days under each other's headings": file(
        "year,day,month,y", rows("2021,3,{a},{v}", 6, a=numbers(6, 10))
    ),
    "years, months and days": file("year,month,day,y", rows("2021,3,{n},{v}")),
    "an empty date": file("date,y", DATED[:3], ",5", DATED[3:]),
    "empty dates": file("date,x,y", rows(",{w},{v}"), index="date"),
    "a faulty date in the first row": file("date,y", "2000-1x,4", DATED),
    "a faulty date in the first row, below a given header": file(
        "date,y", "2000-1x,4", DATED, header=1
    ),
    "a row of names that are numbers": file("when,7", DATED),
    "a faulty date, newest first": file("date,y", DATED[:2:-1], "2001-0x,4", DATED[1::-1]),
    "a faulty date in a long table": file("shop,date,y", SHOPS[:5], "b,2001-0x,4", SHOPS[6:]),
    "a faulty date in the middle": file("date,y", DATED[:3], "2001-0x,4", DATED[4:]),
    "a faulty year, with columns": file(
        "year,y,z", rows("{a},{v},{w}", a="2001 2002 20x3 2004 2005 2006"), columns="y"
    ),
    "a caption among the rows": file("date,y", DATED[:3], "Revised,", DATED[3:]),
    "unread times beside a count": file("t,label,y", rows("{n},P{m}/FY{Y},{v}")),
    "unread times beside dates": file("date,label,y", rows("{ym},P{m}/FY{Y},{v}")),
    "counted weeks by name": file("label,y", rows("Week {n},{v}")),
    "falling numbers that are not asked for": file(
        "a,y", rows("{a},{v}", a="9 8 7 6 5 4"), columns="y"
    ),
    "falling sizes with letters": file("a,y", rows("{a}K,{v}", a="9 8 7 6 5 4")),
    "a caption among described dates": file(
        "d,y", rows("{d:%d~%m~%Y},{v}", 3), "Revised,", "04~03~2021,8", date_format="%d~%m~%Y"
    ),
    "a misfit among described dates": file(
        "d,y", rows("{d:%d~%m~%Y},{v}", 3), "04~13~2021,8", "05~03~2021,8", date_format="%d~%m~%Y"
    ),
    "a misfit among dates to count": file(
        "d",
        rows("{d:%d.%m.%Y}", 4),
        "31.02.2021",
        "05.03.2021",
        date_format="%d.%m.%Y",
        aggregate="count",
    ),
    "a numbered header over described dates": file(
        "when,7", rows("{d:%d~%m~%Y},{v}"), date_format="%d~%m~%Y"
    ),
    "a misfit below a given header": file(
        "d,y", "x,7", rows("{d:%d~%m~%Y},{v}"), date_format="%d~%m~%Y", header=1
    ),
    "described dates given once for their hours": file(
        "d,hour,y", rows("{a},{i},{v}", 3, a="01~03~2021 _ _"), date_format="%d~%m~%Y"
    ),
    "described vintages across and dates down": file(
        "d,m1y2020,m2y2020,m3y2020", rows("m{n}y2019,{v},{w},{k}"), date_format="m%my%Y", index="d"
    ),
}

DAYS_ACROSS = ",".join(numbers(31).split())
SHAPES = {
    "rows under two dates": file("shop,2001-01,2001-02", "a,1,2", "b,4,5", layout="rows"),
    "rows with an empty time": file("shop,p,q,r", "a,1,,3", "b,4,,6", layout="rows"),
    "fiscal years down, months across": file("year," + ACROSS, rows("{y}/{next:02},{x12}", 3)),
    "dates down, months across": file("date," + ACROSS, rows("{d},{x12}", 3)),
    "shops down, months across": file("shop," + ACROSS, rows("{a},{x12}", 2, a="a b")),
    "nothing down, months across": file(ACROSS, rows("{x12}", 2)),
    "shops and days down, months across": file("shop,date," + ACROSS, rows("a,{d},{x12}", 3)),
    "years and months down, quarters across": file(
        "year,month,Q1,Q2,Q3,Q4", rows("{Y},{m},{v},{w},{k},{s}")
    ),
    "days across with no year": file(
        "month," + DAYS_ACROSS,
        [
            f"{m}," + ",".join(["5"] * n + [""] * (31 - n))
            for m, n in ((1, 31), (2, 28), (3, 31), (4, 30))
        ],
    ),
    "31 series that are all blank at times": file(
        "year,month," + DAYS_ACROSS,
        [f"2001,{m}," + ",".join([c] * 31) for m, c in enumerate(["5", "", "", "6"], 1)],
    ),
    "vintages beside dates": file("date,2002,2003,2004", rows("{ym},{v},{w},{k}")),
    "vintages beside dates, as rows": file(
        "date,2002,2003,2004", rows("{ym},{v},{w},{k}", 2), layout="rows"
    ),
    "years across, as a calendar": file(
        "shop,2002,2003,2004", "a,1,2,3", "b,4,5,6", layout="calendar"
    ),
    "twelve series and their sum, with no header": file(
        [
            f"{2001 + y}," + ",".join(str(m + y) for m in range(12)) + f",{66 + 12 * y}"
            for y in range(4)
        ]
    ),
    "thirteen series with no header": file(rows("{y},{x12},999", 4)),
    "twelve series beside years, with names": file(
        "year," + ",".join("abcdefghijkl"), rows("{y},{x12}", 4)
    ),
    "twelve numbered series, four rows a year": file(
        "year,1,2,3,4,5,6,7,8,9,10,11,12", rows("{Yq},{x12}", 8)
    ),
    "two series named as months": file("year,May,June", rows("{y},{v},{w}")),
    "two months, as a calendar": file("year,Jan,Jul", rows("{y},{v},{w}"), layout="calendar"),
    "a month twice": file(f"year,{ACROSS},January", rows("{y},{x12},{v}", 3)),
    "five questions": file("year,Q1,Q2,Q3,Q4,Q5", rows("{y},{v},{w},{k},{s},{n}")),
    "months and a column named V": file(f"year,{ACROSS},V", rows("{y},{x12},{v}", 2)),
    "one month of a calendar": file(f"year,{ACROSS}", rows("{y},{x12}", 2), columns="Mar"),
    "one month, as a calendar": file(
        f"year,{ACROSS}", rows("{y},{x12}", 2), columns="Mar", layout="calendar"
    ),
    "a calendar, undated": file(f"year,{ACROSS}", rows("{y},{x12}", 2), index="none"),
    "a calendar by option, undated": file(
        f"year,{ACROSS}", rows("{y},{x12}", 2), index="none", layout="calendar"
    ),
    "labels after the years across": file("2001,2002,2003,shop", "1,2,3,a", "4,5,6,b"),
    "a total after the years across": file("shop,2001,2002,2003,all", "a,1,2,3,6", "b,4,5,6,15"),
    "years across in falling order": file("shop,2003,2002,2001", "a,1,2,3", "b,4,5,6"),
    "series numbered like years": file(
        "t,2001,2003,2002,2004,2005", rows("{n},{v},{w},{k},{s},{k}")
    ),
    "packed labels with a space in the heading": file(
        '"town, state",2001,2002,2003', '"a,x",1,2,3', '"b,y",4,5,6'
    ),
    "one packed label": file("geo\\time\t2001\t2002\t2003", "AT\t1\t2\t3", "BE\t4\t5\t6"),
    "decimal commas under a name with a comma": file("net,total;y", rows("{k},5;{s}")),
    "row names that are words": file("x,y,z", rows("r{k},{v},{w},{s}")),
    "row names that are numbers": file("x,y", rows("{n},{v},{w}")),
    "a value more than the header has": file("x,y", rows("{k},{v},{w}")),
    "a separator after each row": file("shop,y", rows("a,{v},")),
    "row names, and a last row cut short": file("x y z", rows("r{k} {v} {w} {s}"), "Finis"),
    "whole numbers that start 0 and 1": file("0\t1", rows("{k}\t{s}")),
    "pandas' numbered columns": file("0,1", rows("{v},{w}")),
    "whole numbers that start 0,1": file("0,1", rows("{k},{s}")),
    "fractions that start with 0": file("0", rows("{v}")),
    "0 and 1 alone": file("0,1"),
}

REGIONS = {
    "a value that slips past the header": file("date,y", "2000-12,1,234", DATED),
    "marks past a short header": file(
        "date,x", "2000-11,5,,", "2000-12,5,NA,7", rows("{ym},{v},{w},{k}"), header=1
    ),
    "a faulty row between units, undated": file("x,y", "kg,kg", "oops,5", "kg,kg", rows("{v},{w}")),
    "facts and no data": file("date,y", "Unit,kg", "Source,us", ",5"),
    "units and nothing else": file("y", "5%", "kg", header=1),
    "a value beside a unit, below a given header": file(
        "x,y,z", "5,kg,kg", rows("{v},{w},{k}"), header=1
    ),
    "a unit for one of three, below a given header": file(
        "x,y,z", "kg,north,south", rows("{v},{w},{k}"), header=1
    ),
    "units for most, below a given header": file(
        "a,b,c,e,f", "kg,kg,high,,", rows("{v},{w},{k},{s},{v}"), header=1
    ),
    "units beside a word for the dates": file("date,y", "when,kg", DATED, header=1),
    "a given header that comes again as data": file("1;2", "3;5", "1;2", "4;4", header=1),
    "a title, and the header by number": file(["1,2,3,4,5"] * 12, "date,y", DATED[:3], header=13),
    "an average after an empty first column": file("a,x,y", rows(",{v},{w}"), "Median,5,6"),
    "a number apart below, beside words": file("shop,y", rows("a,{v}"), "", "7,none"),
    "a date apart below, beside words": file("shop,y", rows("a,{v}"), "", "2001-01,none"),
    "a word apart below, beside a value": file("x,y", rows("{v},{w}"), "", "oops,NA"),
    "a header and only units": file("x,y", "2,3", "kg,kg", header=1),
    "units as the last row": file("date,y", "Unit,kg", "2001-01,5"),
    "a title block parted from the header": file("date,amount", "", "when,y", DATED),
    "a date above the header": file("2020-05-01", "date,x,y", PAIR),
    "a lone value above spoilt data": file(
        "2000-12,5,,", "2001-01x,1O.5,2O.5,3O.5", rows("{ym},{v},{w},{k}")
    ),
    "a lone value above two rows of labels": file(
        "2020-05-01", "Shop,north,south", "date,x,y", PAIR
    ),
    "a first row with one value": file(
        "date,a,b,c,e", "2000-11,,,,", "2000-12,,,,", rows("{ym},{v},{w},{k},{s}")
    ),
    "a first row of values like years": file("2000-12,2001,2002,2003", rows("{ym},{v},{w},{k}")),
    "a date over years across": file("2020-05,2001,2002,2003", "a,1,2,3", "b,4,5,6", "c,7,8,9"),
    "three years among many names": file(
        "shop,a,b,c,e,2001,2002,2003", "p,1,2,3,4,5,6,7", "q,2,3,4,5,6,7,9"
    ),
    "a caption with a colon above the data": file("Rows:,6", rows("{v},{w}")),
    "a short caption above the data": file("Rows,6", rows("{v},{w},{k}")),
    "a faulty first row": file("oops,6", rows("{v},{w}")),
    "a short faulty first row": file("5,1x", rows("{v},{w},{k}")),
    "a spoilt row below a title": file("Title", "1O.5,2O.5", rows("{v},{w}")),
    "a spoilt row apart from the data": file("Title", "oops,6", "", rows("{v},{w}")),
    "a title that is too short to be a header": file("Title,here", rows("{v},{w},{k},{s},{n}")),
    "series named by numbers": file("date,101,102", PAIR),
    "a year given as a caption": file("Year:,2001,1", PAIR),
    "a fact with a blank": file("Date,2020,", PAIR),
    "a numbered fact above the header": file("Year,2020,1", "when,x,y", PAIR),
    "doses as names": file("dose 0.5,dose 1.5", rows("{v},{w}")),
    "a spoilt number alone at the top": file("approx 12", rows("{v}")),
    "a spoilt number and a mark at the top": file("approx 12,NA", rows("{v},{w}")),
    "dashes for units": file("date,x,y", "-,-,-", PAIR),
    "marks in a row with no date": file("date,x,y", "NA,NA,NA", PAIR),
    "a faulty first value below the header": file("x,y", "oops,5", rows("{v},{w}")),
    "a first row of marks": file("x,y", "NA,NA", rows("{v},{w}")),
    "a sentence above spaced rows": file("These are the monthly figures", SPACED),
    "a header with fewer cells": file("date,x,y", rows("{ym},{v},{w},{k},note")),
    "units below a given header": file("date,x,y", ",kg,%", PAIR, header=1),
    "one unit below the header": file("x,y", "kg,", rows("{v},{w}")),
    "a unit under the date": file("when,y", "(month),kg", DATED),
    "a percent that is spoilt, below a given header": file("y", "5%%", rows("{v}"), header=1),
    "percentages below a given header": file("y", rows("{k}%"), header=1),
    "names below a given header": file("date,x,y", ",north,south", PAIR, header=1),
    "a time's name in the upper of two rows": file("date,x,y", "when,p,q", PAIR),
    "a time's name beside the dates": file("year,x,y", "when,month,q", PAIR),
    "a time's name with no dates": file("t,x", "p,q", rows("{n},{v}")),
    "a title row of two": file("Name,north,south", "when,x,y", PAIR),
    "a title row like units": file("Title,Index,Percent", "CDID,AB,CD", "Source,EF,GH", PAIR),
    "a blank corner in two rows": file(",p,q", "when,x,y", PAIR),
    "a blank corner in three rows": file(",p,q", "kind,r,s", "when,x,y", PAIR),
    "a blank corner in three rows, undated": file(
        ",p,q", "kind,r,s", "when,x,y", rows("{k},{v},{w}")
    ),
    "a fact with dates, headed date": file("when,x,y", "Date,Jan 2020,Feb 2020", PAIR),
    "a word after a row that has one": file(
        "date,note,y", DATED[0].replace(",", ",a,"), "2001-02,b,5,late", rows("{ym},c,{v}")[2:]
    ),
    "a comma in a closing remark": file(
        "date,y,note", "2000-12,5,wet, cold", rows("{ym},{v},fine")
    ),
    "a comma in a closing remark, after a label": file(
        "shop,date,y,note", "a,2000-12,5,wet, cold", rows("a,{ym},{v},fine")
    ),
    "a number that slips into the remarks": file(
        "date,y,note", "2000-12,1,234,wet", rows("{ym},{v},fine")
    ),
    "an empty cell after a labelled row": file("shop,date,y", "a,2000-12,5,", rows("a,{ym},{v}")),
    "an empty cell after a row": file("date,y", "2000-12,5,", DATED),
    "a word and a number after a row": file("date,y", "2000-12,5,late,7", DATED),
    "a word after a row with a blank label": file(
        "shop,date,y", ",2000-12,5,late,7", rows("a,{ym},{v}")
    ),
    "more values than names": file("date,x", rows("{ym},{v},{w},{k}")),
    "empty cells after more values than names": file(
        "date,x", "2000-12,5,,", rows("{ym},{v},{w},{k}")
    ),
    "a short last row among spaces": file("date x y", SPACED, "2001-07 5"),
    "a short row in a spaced calendar": file(
        "year " + " ".join(MONTHS),
        "2000 1 2 3",
        [r.replace(",", " ") for r in rows("{y},{x12}", 3)],
    ),
    "a short last year in a spaced calendar": file(
        "year " + " ".join(MONTHS),
        [r.replace(",", " ") for r in rows("{y},{x12}", 3)],
        "2004 1 2 3",
    ),
    "a sentence below": file("date,y,z", PAIR, "Figures,are,rounded"),
    "a remark with a number below": file(
        "a,b,c,e,f,g", rows("{v},{w},{k},{s},{v},{w}"), "see,the,note,on,page,5"
    ),
    "a labelled last row of words": file("shop,x,y,z", rows("a,{v},{w},{k}"), "a,no,data,yet"),
    "a word apart below": file("y", rows("{v}"), "", "Finis"),
    "a word right below": file("y", rows("{v}"), "Finis"),
    "three words right below": file("y", rows("{v}"), "That is all"),
    "a word alone below two columns": file("x,y", rows("{v},{w}"), "Finis"),
    "a mark apart below": file("y", rows("{v}"), "", "NA"),
    "stars below": file("y", rows("{v}"), "***"),
    "a spoilt number apart below": file("y", rows("{v}"), "", "approx 12"),
    "a word and a value apart below": file("x,y", rows("{v},{w}"), "", "oops,5"),
    "a date with words below": file(
        "date,a,b,c,e,f", rows("{ym},{v},{w},{k},{s},{v}"), "2001-07,to,be,sent,in,soon"
    ),
    "a total among series in rows": file(
        "shop,2001,2002,2003", "a,1,2,3", "b,4,5,6", "Total,5,7,9"
    ),
    "a total below labelled rows": file("shop,y", rows("s{k}x,{v}"), "Total,999"),
    "a total below vintages": file("date,2002,2003,2004", rows("{ym},{k},{s},{n}"), ",294,34,21"),
    "a series in rows that is the sum": file(
        "shop,2001,2002,2003", rows("s{a},{n},{n},{n}", 7, a="a b c d e f g"), "all,28,28,28"
    ),
    "a total in the column of dates, after a label": file(
        "shop,date,y", rows("a,{ym},{v}"), "a,Total,999"
    ),
    "total as a remark": file("date,y,note", rows("{ym},{v},"), "2001-07,5,total"),
    "an average in an empty first column": file(rows(",{v},{w}"), "Average,5,6"),
    "a mean in the column of dates": file("date,y", DATED, "Median,5"),
    "a person named Max": file("who,y", rows("Ann,{v}"), "Max,5"),
    "a count below many columns": file(rows("{v},{w},{k},{s},{v},{w}"), "6"),
    "a short last row below many columns": file(
        "date,a,b,c,e,f", rows("{ym},{v},{w},{k},{s},{v}"), "2001-07,5"
    ),
    "only a total": file("date,y", "Total,5", "Sum,5"),
    "a sum below undated rows": file("y", rows("{n}", 7), "28"),
    "a sum of five rows": file("y", rows("{n}", 5), "15"),
    "a sum of ones": file("y", ["1"] * 8, "8"),
    "a sum of gains and losses": file("y", rows("{a}", 8, a="5 -1 6 4 3 7 2 8"), "34"),
    "a negative sum with no date": file("date,y", rows("{ym},-{n}"), ",-21"),
    "a negative sum beside a positive one": file("x,y", rows("{n},-{n}", 7), "28,-28"),
    "a dated value that is the sum": file("date,y", rows("{ym},{n}", 4), "2001-05,10"),
    "a short sum with a blank": file("x,y", rows("{n},{k}", 4), "10,"),
    "a last row with only a label": file("shop,date,y", rows("a,{ym},{v}"), "b,,"),
    "a comment among the rows": file("date,y", DATED[:3], "# checked", DATED[3:]),
    "a comment among spaced rows": file("date x y", SPACED[:3], "# checked", SPACED[3:]),
    "# as a label": file("tag,date,y", rows("#,{ym},{v}")),
    "an empty header row": file("date,y", "", DATED, header=2),
    "no header by option": file(DATED, header=0),
    "a title above the data, with no header by option": file("kg,kg", rows("{v},{w}"), header=0),
    "a given header that is like the data": file("1,2", "3,5", "1,2", "4,4", header=1),
    "a column with no heading": file("date,x,", PAIR),
    "the same name first and last": file("x,date,x,y", rows("{v},{ym},{w},{k}")),
    "a sparse column": file("date,x,y", rows("{ym},{v},{a}", 9, a="_ _ _ _ _ _ _ 5 _")),
    "columns that are all sparse": file(
        "x,y,z", rows("{a},{b},{c}", 9, a="1 _ _", b="_ 2 _", c="_ _ 3")
    ),
    "a remark that is a number once": file(
        "date,y,note", rows("{ym},{v},{a}", a="wet dry 5 hot wet dry")
    ),
    "a header of marks": file("NA,NA", rows("{v},{w}")),
    "a spoilt number beside a mark": file("x,y", "1O.5,NA", rows("{v},{w}")),
    "three rows of names": file(
        ",Real,Real,Nominal", ",Total,Net,Total", "date,pay,pay,pay", rows("{ym},{v},{w},{k}")
    ),
}

SERIES = {
    "a label on its first row, by where": file(
        "shop,date,y", rows("{a},{ym},{v}", 8, a="a _ _ _ b _ _ _"), where={"shop": "b"}
    ),
    "a flag on some rows, by where": file(
        "flag,date,y", rows("{a},{ym},{v}", a="p p _ p p p"), where={"flag": "p"}
    ),
    "a flag on one row, by where": file(
        "flag,date,y", rows("{a},{ym},{v}", a="_ _ _ p _ _"), where={"flag": "p"}
    ),
    "a fraction headed code": file("date,code,y", PAIR),
    "a second column of dates": file("date,sent,y", rows("{ym},{d:%d.%m.%Y},{v}")),
    "a constant beside a label": file("date,site,lat,y", rows("{ym},Oslo,59.9,{v}")),
    "a constant beside remarks": file("date,note,lat,y", rows("{ym},{a},59.9,{v}", a="wet dry")),
    "a constant beside an empty column": file("date,note,lat,y", rows("{ym},,59.9,{v}")),
    "a constant before the times": file("lat,date,y", rows("59.9,{ym},{v}")),
    "a constant for each shop": file("date,shop,lat,y", long("{ym},{g},{g}9.5,{v}", "1 2")),
    "a constant, after where": file(
        "date,kind,lat,y", long("{ym},{g},59.9,{v}", "1 2"), where={"kind": 1}
    ),
    "only constants": file("date,site,x,y", rows("{ym},Oslo,5,6")),
    "only a code": file("date,id", rows("{ym},{k}")),
    "a code and a constant": file("date,site,id,y", rows("{ym},Oslo,{k},6")),
    "the key among the columns": file(
        "shop,date,y", long("{g},{ym},{v}", "1 2"), by="shop", columns=["shop", "y"]
    ),
    "only the key as a column": file(
        "shop,date,y", long("{g},{ym},{v}", "1 2"), by="shop", columns="shop"
    ),
    "only the dates as a column": file("date,y", DATED, columns="date"),
    "two numbers by where": file("date,x,y", rows("{ym},{a},{v}", a="1 2"), where={"x": [1, 2]}),
    "an unknown column": file("date,y", DATED, columns="z"),
    "an empty column by name": file("date,x,y", rows("{ym},{v},NA"), columns=["x", "y"]),
    "an empty shop, by its column": file(
        "shop,date,y", SHOPS, long("{g},{ym},NA", "c"), columns="y"
    ),
    "an empty shop, by its name": file(
        "shop,date,y", SHOPS, long("{g},{ym},NA", "c"), columns=["a", "c"]
    ),
    "an empty shop": file("shop,date,y", SHOPS, long("{g},{ym},NA", "c")),
    "two shops": file("shop,date,y", SHOPS),
    "two shops with two values": file("shop,date,x,y", long("{g},{ym},{v},{w}")),
    "two shops by where": file(
        "shop,date,y", long("{g},{ym},{v}", "a b c"), where={"shop": ["a", "b"]}
    ),
    "a shop with no name first": file("shop,date,y", long("{g},{ym},{v}", "_ b")),
    "shops named once": file(
        "shop,date,y",
        [("a" if i == 0 else "b" if i == 4 else "") + line[1:] for i, line in enumerate(SHOPS)],
    ),
    "one shop of two with values": file("shop,date,y", SHOPS[:4], long("{g},{ym},NA", "c")),
    "two shops with no header": file(long("{g},{ym},{v},{w}")),
    "one series with no header": file(rows("{v}")),
    "two series with no header, by name": file(PAIR, columns=["z2", "z1"]),
    "series in rows with a blank label": file(
        "shop,kind,2001,2002,2003", "a,x,1,2,3", ",x,4,5,6", "a,y,7,8,9", ",y,1,5,9"
    ),
    "series in rows with one label": file("shop,2001,2002,2003", "a,1,2,3", "a,4,5,6"),
    "series in rows, by a label that repeats": file(
        "shop,2001,2002,2003", "a,1,2,3", "a,4,5,6", by="shop"
    ),
    "one series in a row": file("id,note,shop,2001,2002,2003", "7,,a,1,2,3"),
    "months down with a label, years across": file(
        "shop,month,2001,2002,2003", rows("a,{mon},{v},{w},{k}", 12)
    ),
    "months twice, years across": file("month,2001,2002,2003", rows("{mon},{v},{w},{k}", 14)),
    "scores that tell the rows apart": file(
        "date,x,y",
        [
            f"{line[:7]},{(i * 3 + j) % 8 * 1.5},{i * i + j}"
            for i, line in enumerate(rows("{ym}", 16))
            for j in (0, 4)
        ],
    ),
    "numbered shops with two rows each": file("date,x,y", long("{ym},{g},{v}", "7 8 9", 2)),
    "labels in blocks": file("shop,date,y", rows("{a},{ym},{v}", 12, a="a a a a a a b b b b b b")),
    "labels in blocks, as columns": file(
        "shop,date,y", rows("{a},{ym},{v}", 12, a="a a a a a a b b b b b b"), layout="columns"
    ),
    "labels in blocks, as a long table": file(
        "shop,date,y", rows("{a},{ym},{v}", 12, a="a a a a a a b b b b b b"), layout="long"
    ),
    "labels in short blocks": file("shop,date,y", rows("{a},{ym},{v}", a="a a a b b b")),
    "labels in turn": file("shop,date,y", rows("{a},{ym},{v}", 12, a="a b")),
    "labels in blocks beside a calendar": file(
        "site,year," + ACROSS, rows("{a},{y},{x12}", 2, a="a b")
    ),
    "a remark that could not be the key": file(
        "shop,sky,date,y",
        [
            line.replace("X", "wet" if i % 4 < 2 else "dry")
            for i, line in enumerate(long("{g},X,{ym},{v}"))
        ],
    ),
    "a flag that could be the key": file(
        "shop,flag,date,y",
        [
            line.replace("X", "p" if i in (0, 1, 6, 7) else "")
            for i, line in enumerate(long("{g},X,{ym},{v}"))
        ],
    ),
    "a dummy that could be the key": file(
        "shop,x,date,y",
        [
            line.replace("X", "1" if i in (0, 1, 6, 7) else "0")
            for i, line in enumerate(long("{g},X,{ym},{v}"))
        ],
    ),
    "three clerks that could be the key": file(
        "shop,clerk,date,y",
        [line.replace("X", "pqr"[i % 3]) for i, line in enumerate(long("{g},X,{ym},{v}"))],
    ),
    "a numbered shop that is asked for": file(
        "date,x,y", long("{ym},{g},{v}", "7 8"), columns=["x", "y"]
    ),
    "two shops, as columns": file("shop,date,y", SHOPS, layout="columns"),
    "two shops that share one date, as a long table": file(
        "shop,date,y", rows("a,{ym},{v}", 4), rows("b,{ym},{w}", 8)[3:], layout="long"
    ),
    "one key of two": file(
        "shop,kind,date,y", long("a,{g},{ym},{v}", "p q"), long("b,{g},{ym},{v}", "p q"), by="shop"
    ),
    "a key, and a slip": file("shop,date,y", SHOPS, "b,2001-04,1", by="shop"),
    "years that come twice, with months across": file(
        "year," + ACROSS, rows("{a},{x12}", 4, a="2001 2002")
    ),
    "a code once in five values": file("y", "-99 1 2 3 4 999".replace(" ", "\n")),
    "two codes at each end": file("y", "-9999 -99 5 999 9999".replace(" ", "\n")),
    "a low value beside a code": file("y", rows("{v}", 30), ["-999", "-200"] * 2),
    "-1 among a few counts": file("y", "-1 -1 0 1 2 3 4".replace(" ", "\n")),
    "-9 among a few large counts": file("y", "-9 -9 0 100 200 300 400".replace(" ", "\n")),
    "-1 below small changes": file("y", "-1 -1 -0.2 0.1 0.2 0.3 0.4".replace(" ", "\n")),
    "-9 once": file("y", "-9 1 2 3 4 5".replace(" ", "\n")),
    "99 once among others near it": file("y", "99 80 85 70 75 60".replace(" ", "\n")),
    "a high value twice among few": file("y", "500 500 1 2 3 4 5".replace(" ", "\n")),
    "0 among percentages": file("y", "5%", "0", "7%"),
    "three decimals beside hundreds": file("x\ty", "123.456\t1", "987\t2", "234.567\t5"),
    "three decimals with a final zero": file("y", "1.020", "2.345", "3.456"),
    "thousands written two ways": file("x\ty", "1,004\t1", "987\t2", "1.020\t5"),
    "a thousand crossed in a CSV file": file("x,y", "1.020,1", "987,2", "1.004,5"),
    "one row": file("date,y", "2001-01,5"),
    "a start among opening hours": file(
        "time,y",
        [f"2021-03-0{d} {h}:00,{d * h}" for d in range(1, 6) for h in (10, 11, 15)],
        start="2021-03-04 15:00",
    ),
    "an end among opening hours": file(
        "time,y",
        [f"2021-03-0{d} {h}:00,{d * h}" for d in range(1, 6) for h in (10, 11, 15)],
        end="2021-03-02 10:00",
    ),
    "a start among stacked frequencies": file(
        "date,y", rows("{y},{v}", 2), rows("{d},{w}", 4), start="2021-03-02"
    ),
    "uneven dates after a start": file(
        "date,y", rows("2021-03-{a},{v}", a="01 03 05 07 10 12"), start="2021-03-03"
    ),
    "uneven dates, with a frequency": file(
        "date,y", rows("2021-03-{a},{v}", a="01 03 05 07 10 12"), frequency="week"
    ),
    "uneven counts": file("t,y", rows("{a},{v}", 9, a="0 10 20 33 43 57 67 78 88"), index="t"),
    "counts that repeat": file("t,y", rows("{a},{v}", 8, a="1 1 2 2 3 3 4 4"), index="t"),
    "counts of rows that do not repeat": file("date,y", DATED, aggregate="count"),
    "a count with a missing value": file(
        "date,y", rows("{ym},{a}", a="1 2 NA 4 5 6"), aggregate="count", frequency="quarter"
    ),
    "a count of years alone": file("year,kind", rows("{Yq},a", 8), aggregate="count", index="year"),
    "a sum in which a shop has no values": file(
        "shop,date,y", SHOPS, long("{g},{ym},NA", "c"), aggregate="mean", frequency="year"
    ),
    "a sum with no values": file(
        "date,y",
        rows("{ym},{a}", a="5 NA NA NA NA NA"),
        aggregate="sum",
        frequency="year",
        start="2001-02",
    ),
    "an hour three times as the clocks go back": file(
        "time,y", rows("2021-10-31 0{a}:00,{v}", a="0 1 2 2 2 3")
    ),
    "an hour twice as the clocks go back": file(
        "time,y", rows("2021-10-31 0{a}:00,{v}", 5, a="0 1 2 2 3")
    ),
    "two hours twice as the clocks go back": file(
        "time,y", rows("2021-10-31 0{a}:00,{v}", a="0 1 1 2 2 3")
    ),
    "an hour twice at noon": file("time,y", rows("2021-10-31 1{a}:00,{v}", 5, a="0 1 2 2 3")),
    "an hour twice on a Monday": file("time,y", rows("2021-10-25 0{a}:00,{v}", 5, a="0 1 2 2 3")),
    "an hour twice with an offset": file(
        "time,y", rows("2021-10-31 0{a}:00Z,{v}", 5, a="0 1 2 2 3")
    ),
    "a day twice in autumn": file("time,y", rows("2021-10-{a},{v}", 5, a="28 29 30 31 31")),
    "an hour twice on two nights": file(
        "time,y",
        [
            f"2021-10-{d} {h:02}:00,{i}"
            for i, (d, h) in enumerate((d, h) for d in (30, 31) for h in sorted([2, *range(24)]))
        ],
    ),
    "an end among stacked opening hours": file(
        "time,y", rows("{y},{v}", 3), rows("2021-03-01 0{i}:00,{w}"), end="2021-03-01 03:00"
    ),
    "many uneven counts": file(
        "t,y", rows("{a},{v}", 10, a="0 10 20 30 43 57 69 80 90 100"), index="t"
    ),
    "an hour twice in a count": file("t,y", rows("{a},{v}", a="1 2 3 3 4 5")),
    "two low values that are not codes": file("y", rows("{v}", 30), ["-500", "-400"] * 2),
    "an empty series with no header": file(rows("{ym},{v},NA")),
    "a copy of a row": file("date,y", DATED, DATED[-1]),
    "an end that is no row": file("y", rows("{v}"), end="May"),
    "a start beyond the rows": file("y", rows("{v}"), start=9),
    "a start in the order that is given": file(
        "date,y", rows("{d},{v}"), start="03/04/2021", date_order="mdy"
    ),
    "a start in the order of the file": file(
        "date,y", rows("{d:%m/%d/%Y},{v}", 15), start="03/04/2021"
    ),
    "an end at midnight": file("time,y", rows("2021-03-01 0{i}:00,{v}"), end="2021-03-01 00:00"),
    "an end as a packed hour": file("time,y", rows("2021-03-01 0{i}:00,{v}"), end="2021030100"),
    "an end as a part of a day's number": file(
        "time,y", rows("2021-03-01 0{i}:00,{v}"), end="44256.125"
    ),
    "an end among counts": file("t,y", rows("{n},{v}"), end=3),
    "a code with a decimal comma": file(
        "x;y", rows("{a};{k}", a="1,5 -99,9 2,5 99 9 3,5"), missing="-99,9"
    ),
    "two codes among decimal commas": file(
        "x;y", rows("{a};{k}", a="1,5 lost 2,5 gone 3,5 4,5"), missing="lost,gone"
    ),
    "two codes that look like one": file(
        "x;y", rows("{a};{k}", a="1.5 99 2.5 9 3.5 4.5"), missing="99,9"
    ),
    "a code under a given decimal comma": file(
        "x;y", rows("{a};{k}", a="1 99 2 9 3 4"), missing="99,9", decimal="comma"
    ),
    "F among truth letters": file("x,y", rows("{a},{v}", a="T F"), columns="x"),
    "a formula in a text file": file("date,y", DATED[:3], "2001-04,=1+1", DATED[4:]),
    "four words among the values": file(
        "date,y", rows("{ym},{a}", 12, a="1 2 p 3 q 4 r 5 t 6 7 8")
    ),
    "a word in the first row": file("date,y", "2000-12,lost", DATED),
    "a word in the first row with no header": file("2000-12,lost", DATED),
    "a word in the first row, with no header by option": file("2000-12,lost", DATED, header=0),
    "a word further down with no header": file(DATED[:3], "2001-04,lost", DATED[4:]),
    "a word in one of the chosen columns": file(
        "date,x,y", PAIR[:3], "2001-04,lost,5", PAIR[4:], columns=["x", "y"]
    ),
    "a word at the end of a calendar": file(
        "year," + ACROSS, rows("{y},{x12}", 2), "2003" + ",5" * 11 + ",lost"
    ),
    "weights with their units": file("date,x,y", rows("{ym},{k} kg,{v}")),
    "three rising values with a slip each": file(
        "date,y", rows("{ym},{a}", 8, a="1x 5 2x 6 3x 7 8 9")
    ),
    "only words in the chosen column": file(
        "date,x,y", rows("{ym},{a},{v}", a="p q r t u v"), columns="x"
    ),
}

FIXED = rows("{y}  {k:4}  {s:4}  {k:4}")
TEXT = {
    "numbers that touch with no padding": file(rows("{y} {k} {k}"), "2007-12-13"),
    "a short row that ends between the edges": file(
        "year     a     b     c", FIXED, "2007    12          3"
    ),
    "a short row that would be cut inside a number": file(
        "year     a     b     c", FIXED[:3], "2004   123456789012345", FIXED[4:]
    ),
    "a short row with a number across an edge": file(
        "year     a     b     c", FIXED[:3], "2004       123       4", FIXED[4:]
    ),
    "a long word across the fields": file(
        "year     a     b     c", FIXED, "2007    12unrecordable"
    ),
    "a word in its field beside a blank": file(
        "year     a     b     c", FIXED[:3], "2004        lost     4", FIXED[4:], missing="lost"
    ),
    "a short header that ends at an edge": file("year           b     c", FIXED),
    "two numbers in one field": file("year     a     b     c", FIXED[:3], "2004   1 2", FIXED[4:]),
    "a lone # above spaced rows": file("Title", "#", SPACED),
    "a header whose names have spaces": file("month  net pay  gross pay", SPACED),
    "a long line of dashes": file("y", rows("{v}", 3), "-" * 2000),
    "a long number beside a count": file("9" * 5000 + ",5", rows("{k},5")),
    "a time's heading right after #, by number": file("#date,y", DATED, header=1),
    "# alone as the first heading": file("# ;y", rows("{n};{v}"), header=1),
    "a heading of several words over fewer cells": file("the net pay  gross", SPACED),
    "a rule below the header": file("date,y", "----,----", DATED),
    "three dashes as the last value": file("y", rows("{v}", 2), "---", "5"),
    "a fence round the table": file("```", "date,y", DATED, "```"),
    "a commented header": file("# date,y", DATED),
    "a commented header over a header": file("# from,us", "date,y", DATED),
    "a commented header with a number": file("# Version,2", DATED),
    "a comment with a colon": file("# Source: us, them", DATED),
    "a comment with a full stop": file("# Monthly, net.", DATED),
    "a comment of another length": file("# net,gross,tax", DATED),
    "a commented header over years": file("# year,y", rows("{y},{v}")),
    "any two words over years": file("# Made up", rows("{y} {v}")),
    "a commented header over dates with spaces": file("# date y", rows("{d:%d %b %Y} {v}")),
    "a commented word over spaced rows": file("# Made up", SPACED),
    "a commented word over a year and a month": file(
        "# Prices", "# Made,up", rows("{mon},{Y},{v}")
    ),
    "a commented header, with no header by option": file("# date,y", DATED, header=0),
    "a commented header by number": file("# Made up", "# date,y", DATED, header=2),
    "a heading that starts with #": file("#sold,y", rows("{k},{v}")),
    "a time's heading right after #": file("#date,y", DATED),
    "# as a heading": file("# ,y", rows("{n},{v}")),
    "a header right after %": file("%Made up", "%x,y", rows("{k},{v}")),
    "a spreadsheet's error first": file("#N/A,5", rows("{k},{v}")),
    "a quotation mark as the declared separator": file('sep="', "date,y", DATED),
    "a declared separator and a given one": file("sep=;", "date,y", DATED, separator="comma"),
    "one column with some words": file("y", "1,234", "2,345", "12x", "13x", "14"),
    "decimal commas under a name with a comma and a space": file("Sales, net", rows("{k},05")),
    "decimal commas by option, under a name with a comma and a space": file(
        "Sales, net", rows("{k},5"), decimal="comma"
    ),
    "two names, with a decimal comma by option": file("x,y", rows("{k},5"), decimal="comma"),
    "three names over two numbers, with a decimal comma": file(
        "x,y,z", rows("{k},5"), decimal="comma"
    ),
    "one name, with a decimal comma by option": file("x", rows("{k},5"), decimal="comma"),
    "two names over thousands": file("x,y", rows("{s},{k}0,{k}0")),
    "a count and padded numbers": file("t, y", rows("{n},0{q}")),
    "two names with a space": file("x, y", rows("{k},{s}")),
    "two names over padded numbers": file("x,y", rows("{k},0{q}")),
    "a name of two words over thousands": file("net pay", rows("{s} 0{k}")),
    "a mark between the header and the numbers": file("x,y", "NA", rows("{k},{s}")),
    "month names between spaces": file(rows("{Y} {mon} {k},5")),
    "marks between spaces": file(rows("{k},5 NA {s},5")),
    "decimal commas between spaces, with a header": file("x y", rows("{k},5 {s},5")),
    "labels with numbers in them": file("shop,y", rows("Shop {n} 2020,{k}")),
    "a title with a number over one column": file("Table 12345 of 67890", "y", rows("{s}", 3)),
    "dates with a comma and no quotation marks": file("date\ty", rows("{d:%b %d, %Y}\t{k}")),
    "short rows of which the header has more": file("x,y,note", rows("No {k}{k},{s}")),
}

FILES = TIME_COLUMNS | SHAPES | REGIONS | SERIES | TEXT
