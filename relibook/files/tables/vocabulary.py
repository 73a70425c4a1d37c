"""What headers call things, in English, Vietnamese and Chinese, and a little in other languages.

Every pattern here is matched against `plain` text.
"""

import re
import unicodedata

MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
ANY_MONTH = "|".join(MONTHS)


def plain(text: object) -> str:
    """Lower case, without accents or punctuation, and with one space between words.

    >>> plain("Công suất_Đặt [MW]"), plain("WindSpeed80m")
    ('cong suat dat mw', 'wind speed 80 m')
    """
    letters = unicodedata.normalize("NFKD", str(text)[:300]).replace("đ", "d").replace("Đ", "D")
    letters = "".join(c for c in letters if not unicodedata.combining(c))
    letters = re.sub(r"(?<=[A-Za-z]{3})(?=[kKMG]W[hH]?(?![A-Za-z]))", " ", letters)  # LoadkW
    letters = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", letters).lower()
    return " ".join(re.findall(r"[a-z]+|\d+|[%#]|[^\W\da-z_]+", letters))


def _any(options: str) -> re.Pattern[str]:
    """Any of these, as whole words. Chinese has no spaces, so it may stand anywhere."""
    return re.compile(rf"(?<![a-z])(?:{options})(?![a-z])")


def month_number(word: str) -> int | None:
    """The month that a word names, by its first three letters.

    >>> month_number("Sept"), month_number("load")
    (9, None)
    """
    start = word[:3].lower()
    return MONTHS.index(start) + 1 if word.isalpha() and start in MONTHS else None


def says(pattern: re.Pattern[str], text: object) -> bool:
    """Whether the text holds one of the pattern's words."""
    return bool(pattern.search(plain(text)))


def is_place(header: str) -> bool:
    """Whether the whole header says that its column names a region or a station."""
    return bool(_PLACE.fullmatch(plain(header)))


LOAD = _any(
    "(?:total|system)?(?:loads?|demand)|consumption|phu tai|tai|nhu cau|"
    "负荷|負荷|负载|負載|需求|用电|用電|需要|実績|"
    "(?:netz)?last|verbrauch|consommation|demanda|carga"
)
NOT_ACTUAL = _any(
    "forecast(?:ed)?|fcst|ahead|predicted|planned|scheduled|residual|net|shed|error|"
    "du bao|预测|預測|净|prognose|prevision|prevista|programada|wind|solar|pv|"
    "generation|exports?|imports?|interchange|pump(?:ing|ed)?"
)
NOT_POWER = _any(
    "price|cost|temp|temperature|humidity|speed|direction|factor|flag|gia|nhiet do|温度|价|mvar"
)
# Words that may stand beside "load" without making it the load of one part.
WHOLE = _any(
    "total|system|actual|national|hourly|electric(?:ity|al)?|power|metered|gross|average|of|"
    "he thong|thuc te|[总總]|系统|实际"
)
COMPONENTS = (
    _any("u|ugrd|uwnd|uas|eastward|zonal"),
    _any("v|vgrd|vwnd|vas|northward|meridional"),
)
SPEED = _any(
    "speed|windspeed|wspd|ws|spd|sknt|velocity|toc do|van toc|风速|風速|windgeschwindigkeit"
)
WIND = _any("wind|gio|风|風")
NOT_MEAN_SPEED = _any(
    r"gusts?|gst|max|maximum|(?<!\d )min|minimum|std|sd|stdev|deviation|dir|direction|source|uncert|"
    "electricity|energy|output|generation|load|demand|price|lat|lon|latitude|longitude|"
    "flag|quality|temp|temperature|power|mwh?|kwh?|huong|giat|风向|最大|阵风"
)
WEATHER_DRIVEN = _any(
    "wind(?:farm|park|power)?|wtg?|(?:on|off)shore|solar|(?:rt)?pv|photovoltaics?|storage|"
    "wnd|eolien(?:ne)?|eolic[ao]|solaire|battery|batteries|bess|"
    "gio|mat troi|luu tru|风电|风力|风机|風電|風力|光伏|太阳能|太陽能|储能|儲能"
)
OUT_OF_SERVICE = _any(
    "retired|mothballed|decommissioned|planned|proposed|under construction|out of service|退役|在建"
)
SUM = _any("(?:sub)?totals?|sum|summe|gesamt|tong|合计|总计|小计|合計|總計|总和")
TOTAL = _any(
    "(?:grand |sub ?)?totals?|sum|summe|gesamt|average|mean|max|maximum|min|minimum|"
    "tong(?: cong| so)?|cong|trung binh|合计|总计|小计|合計|總計|总和|平均值?"
)

# A line of a legend, or a labelled remark: "FH = wind speed", "Source: a report". Not plain text.
LEGEND = re.compile(r"[#*\s]*(?:[\w/-]+ *=(?!\")|[^\W\d][\w ]* ?: ) *\S")

# The parts of a time stamp, when each has a column of numbers to itself.
TIME_PARTS = {
    "year": _any("year|yr|yy|yyyy|nam|年份?|jahr"),
    "month": _any("month|mo|mon|thang|月份?|monat"),
    "day": _any("day|dy|dd|day of (?:the )?(?:month|year)|doy|ngay|日|天|tag"),
    "hour": _any(
        "hours?(?: ending| beginning| number| of (?:the )?(?:day|year))?|hr(?: end)?|he|h|hh|gio|"
        "时|小时|時|小時|stunde|hora"
    ),
    "minute": _any("minutes?|min|mn|phut|分|分钟"),
    "period": _any(
        "(?:settlement |trading )?(?:period|interval)|(?:time )?block|step|chu ky|时段|時段"
    ),
}
TIME = _any(
    "date|time|datetime|timestamp|stamp|datum|zeit|thoi gian|thoi diem|ngay|时间|日期|時間|时刻|"
    "ymd|yyyymmdd(?:hh)?"
)
# Columns which show that a row is not an hour.
LONG_STEP = _any("(?:week)?day|week|month|year|season|ngay|tuan|thang|nam|星期|周|月份?|年份?")
DURATION = _any("duration|probability|xac suat|持续时间|概率")
_PLACE = re.compile(
    "(?:id )?(?:region|zone|area|country|station|stn|site|vung|mien|地区|区域)s? ?(?:id|name|code)?"
)
UNIT = _any("units?|uom|don vi|单位|單位|einheit")
SERIAL = _any("no|nr|#|id|index|row|stt|tt|序号|编号|序號|編號|week|weekday|unnamed \\d+")

# The columns of a table of units. A header that is one of these beats one that only contains it.
UNIT_COLUMNS = {
    "capacity": _any(
        "(?:unit |installed |rated |nameplate |max |maximum )?(?:capacity|size|power|rating)|"
        "p ?max|p ?nom|p ?dm|cap|nameplate|cong suat(?: dat| dinh muc| to may)?|"
        "(?:装机|额定|单机|机组|裝機|額定)?(?:容量|功率)|leistung"
    ),
    "count": _any(
        "count|unit count|quantity|qty|nos|"
        "(?:number|no|num|n|#) ?(?:of )?(?:[a-z]+ )?(?:units|generators|sets|machines|turbines)|"
        "so (?:luong(?: to may)?|to(?: may)?|may)|(?:机组|機組)?(?:台数|数量|台數|數量)|机组数|anzahl"
    ),
    "outage_rate": _any(
        "e?ford?|f o r|(?:equivalent )?(?:forced )?outage (?:rate|probability)|forced outage|"
        "unavailability|q|(?:xac suat|ty le|ti le|he so) (?:su co|hong(?: hoc)?|ngung(?: may)?"
        "(?: cuong buc)?)|(?:等效)?(?:强迫|強迫)?(?:停运率|停運率|停机率)|不可用[率度]|故障概率"
    ),
    "availability": _any(
        "availability(?: factor)?|avail|(?:do|he so) (?:san sang|kha dung)|(?<!不)可用(?:率|度|系数)"
    ),
    "mttf": _any(
        "mttf|mean time to fail(?:ure)?|(?:mean )?up ?time|thoi gian lam viec(?: trung binh)?|"
        "平均(?:无故障|無故障)?(?:工作|运行)时间|平均无故障时间"
    ),
    "mttr": _any(
        "mttr|mean time to repair|(?:mean )?repair time|thoi gian sua chua(?: trung binh)?|"
        "(?:平均)?(?:修复|维修|修理)时间|平均修復時間"
    ),
    "failure_rate": _any(
        "failure rate|failures|lambda|λ|cuong do (?:hong(?: hoc)?|su co)|故障率|失效率"
    ),
    "repair_rate": _any("repair rate|mu|μ|cuong do (?:sua chua|phuc hoi)|修复率"),
    "name": _any(
        "(?:unit |plant |station |generator )?name|gen uid|unit|plant|station|generator|"
        "ten(?: to may| nha may)?|to may|nha may|(?:机组|电厂)?名称|机组|名稱"
    ),
}
# Either a count of units or a row number.
COUNT_OR_SERIAL = _any("number|num|no|nr|n|#|units|so|amount")
# The capacity of one unit, and one that may be a whole plant's.
ONE_UNIT = _any("unit|each|to may|单机|單機")
WHOLE_PLANT = _any("installed|plant|station|dat|nha may|装机|裝機")
NOT_THIS_COLUMN = _any(
    "min|minimum|planned|scheduled|maintenance|cost|price|ramp|pump|reactive|mva|mvar|mwh|"
    "energy|heat|capacity factor|power factor|start|year of|(?<!非)计划|检修|ke hoach|bao duong"
)
DERATED = _any("^der|de ?rat(?:e|ed|ing)|partial|[dp]for|suy giam|giam cong suat|降额|降出力|降額")
OTHER_UNIT_DATA = _any(
    "pmin|qm(?:in|ax)|id|index|stt|bus|node|zone|area|region|code|age|life(?:time)?|"
    "down ?time|efficiency|emissions?|co 2|nox|so 2|序号|编号"
)

# Each unit of measure with its size in MW or MWh, m/s, and hours.
POWER = {"MW": 1.0, "kW": 1e-3, "GW": 1e3, "W": 1e-6, "10 MW": 10.0}
ENERGY = {"MWh": 1.0, "kWh": 1e-3, "GWh": 1e3, "10 MWh": 10.0}
SPEEDS = {"m/s": 1.0, "km/h": 1 / 3.6, "mph": 0.44704, "knots": 1852 / 3600, "0.1 m/s": 0.1}
HOURS = {"hour": 1.0, "day": 24.0, "week": 168.0, "year": 8760.0}
# These are units only in the header of a mean time: elsewhere "min" is a minimum.
OTHER_HOURS = {_any("min|mins|minutes?|phut|分钟"): 1 / 60, _any("months?|thang|月"): 730.0}

_SPELLINGS = {  # longer spellings come before those that they contain
    "10 MWh": "万 ?(?:千瓦时|kwh)",
    "10 MW": "万 ?(?:千瓦|kw)",
    "MWh": "mwh(?! h)|mw h|megawatt ?hours?|兆瓦时",
    "kWh": "kwh(?! h)|kw h|kilowatt ?hours?|千瓦时",
    "GWh": "gwh(?! h)|gw h|gigawatt ?hours?",
    "MW": "mwe?|mwmed|mwh h|megawatts?|兆瓦",
    "kW": "kw|kwh h|kilowatts?|千瓦",
    "GW": "gw|gwh h|gigawatts?|吉瓦",
    "W": "w$|watts?",
    "0.1 m/s": "(?:0 1|tenths of) m s",
    "m/s": "m s(?:ec)?|ms|mps|met(?:er|re)s (?:per )?second|米 ?每?秒",
    "km/h": "km hr?|km gio|kmh|kph|kmph|kilomet(?:er|re)s per hour|(?:公里|千米) ?每?小?时",
    "mph": "mph|mp h|mi h|miles per hour",
    "knots": "knots?|kts?|kn|s?knt|节",
    "hour": "hours?|hrs?|h|gio|小时|小時",
    "day": "days?|d|ngay|天",
    "week": "weeks?|wks?|tuan|周",
    "year": "years?|yrs?|y|a|annum|nam|年",
    "%": "%|percent|per cent|pct|phan tram|百分比",
    "fraction": "fraction|p u|pu|per unit",
}
_MEASURE = _any("|".join(f"({spelling})" for spelling in _SPELLINGS.values()))
_SCALED = _any(
    r"thousands?|millions?|(?<!\d)1?000(?!\d)|x 10+|10 [36]|tenths|0 1|nghin|trieu|亿|"
    "twh|mva|cm s|ft s|bft|beaufort"
)


def measures(text: object) -> list[str]:
    """The units of measure that a text names.

    >>> measures("Netzlast [MWh]"), measures("λ (1/yr)")
    (['MWh'], ['year'])
    """
    names = list(_SPELLINGS)
    return list({names[(m.lastindex or 1) - 1]: 0 for m in _MEASURE.finditer(plain(text))})


def scaled(text: object) -> bool:
    """Whether a text names a multiple or a unit that is not known here, as "thousand kW" does."""
    return bool(_SCALED.search(_MEASURE.sub(" ", plain(text))))


def bare(text: object) -> str:
    """A header without its brackets and its unit of measure."""
    name = plain(re.sub(r"[(\[（].*?[)\]）]", " ", str(text)[:300]))
    return re.sub(r" (?:in|per|1)$", "", " ".join(_MEASURE.sub(" ", name).split()))
