"""What a column's label says: which quantity, in which unit, at which height."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache


def _words(pattern: str) -> str:
    return rf"\b(?:{pattern})\b"


# In order: the first match wins. Patterns meet the label as lower-case words, so "Spd80mN" is
# "spd 80 m n". A strength of 2 beats 1, so a column "DD" (the day) loses to "WDIR".
_ROLES = (
    ("other", 2, r"\b(rotor|tip|gen\w*|vert\w*|waves?|current|swell|sound|cut|rated) ?(speed|dir)"),
    ("other", 2, r"vertical|\b(z|w) wind|rpm|pitch|yaw|nacelle (pos|dir)|densi(?!.*kg)|\bhz\b"),
    ("other", 2, r"temp|pressure|humid|precip|radiation|batt|offset|reactive|deviation from"),
    ("other", 2, r"\b(sun|solar|cloud|ship|vehicle|platform|sensor) (azimuth|speed|dir)"),
    ("u", 2, r"^(wind )?u( comp\w*| wind| ?grd|wnd|as)\b|\bu comp|eastward|zonal|^(wind u|ux)\b"),
    ("v", 2, r"^(wind )?v( comp\w*| wind| ?grd|wnd|as)\b|\bv comp|northward|meridional|^wind v\b"),
    ("k", 2, r"weib\w* ?k\b|\bk weib|\bshape\b|\bk (param|factor|value)|^k( \d+ m)?$"),
    ("a", 2, r"weib\w* ?[ac]\b|\ba weib|\bscale\b|\ba (param|factor|value)|^a( \d+ m)?$"),
    ("cp", 2, r"\bc ?[pe]\b|power ?coef|coef\w* of power|leistungsbeiwert"),
    ("ct", 2, r"\bc ?t\b|thrust ?co ?ef|coef\w* (of thrust|de pouss)|schubbeiwert"),
    ("ct", 1, r"thrust|schub|poussee"),
    ("share", 2, r"freq|prob|haufig|haeufig|frecuen|occurr|" + _words("weights?|share")),
    ("lon", 2, r"longitud|langengrad|" + _words("lon|long|lng|xlong|lange|laenge")),
    ("lat", 2, r"latitud|breitengrad|" + _words("lat|ylat|breite")),
    ("x", 2, r"easting|rechtswert|ostwert|" + _words("x|xc|xcoord|xpos|xm|utmx|utm e|posx")),
    ("y", 2, r"northing|hochwert|nordwert|" + _words("y|yc|ycoord|ypos|ym|utmy|utm n|posy")),
    ("direction", 2, r"direction|direcc|direz|direcao|richt[iu]ng|retning|riktning|kierunek"),
    (
        "direction",
        2,
        r"winddir|suunta|" + _words("dir|wdir|wddir|wd|wdr|drct|vane|bearing|azimuth|from deg"),
    ),
    ("speed", 2, r"speed|veloci|geschwind|vitesse|snelheid|hastig|predkosc|spd|nopeus"),
    ("speed", 2, _words("ws|wsp|wdsp|vit|vel|anem|anemometer|sknt|sped|windvel|wv")),
    ("power", 2, r"power|leistung|puissance|potenc|potenz|vermogen|effekt|" + _words("pwr|moc")),
    ("share", 1, r"^(f|p|pct|percent\w*|hours|counts?|fraction|time share|anteil)$|^of time"),
    ("time", 2, r"^(time|date|datum|zeit|fecha|year|yyyy|yy\b|valid)|stamp|\bdatum\b"),
    ("u", 1, r"^(\d+ )?u( \d+)?( m)?( avg| mean)?$"),
    ("v", 1, r"^(\d+ )?v( \d+)?( m)?( avg| mean)?$"),
    ("direction", 1, r"^(dd|d|wr|theta|angle|from)( \d+)?( m)?$|se[ck]t[oe]u?r"),
    ("speed", 1, r"^(ff|fh|wg|wind|v ?hub|v ?wind|mean|average)( \d+)?( m)?$"),
    ("x", 1, r"^(east|e|ost|este|est|rw)( m)?$"),
    ("y", 1, r"^(north|n|nord|norte|hw)( m)?$"),
    ("power", 1, r"^(output|p el|pel)$"),
    ("height", 2, r"^(z|height|measurement height|level)( m)?$"),
    ("name", 2, _words("name|nom|nombre|label|id|turbine|wtg|wea|home|address")),
)
_STATISTIC = re.compile(
    r"std|stdev|sigma|dev\b|deviation|dispersion|varian|max|gust|stoot|rafale|racha|spitze"
    r"|(?<!\d )(?<!\d)(?<!no)(?<!do)(?<!ter)min(?!ute)|abweich|kvalitet"
    r"|\b(sd|ti|qc|flag|status|quality|avail\w*|error|uncert\w*|cum\w*|boe\w*|count)\b"
    r"|turb(?!ine)|m[nsew]?sd\b|\bs ?d(speed|spd|ws|dir|wd|wind)|(speed|spd|ws|dir|wd)sd\b"
    r"|\bhi\b|^(high|highest|peak|lull)\b|\b(peak|source|code|units?|unit id|q|j)$"
)
_TENTHS = r"(0[.,]1|1/10|tenths?( of)?( an?)?) ?"
_PER_SECOND = r"( ?(/|per) ?s|[ .·]?s(ec)? ?(\^|\*\*)?-1)"
_UNITS = (
    ("km/h", r"km ?/ ?hr?|km[ _.·]?hr?\b|kph|kmph|kilomet\w+ ?(per|/) ?h"),
    ("mph", r"\bmph|mp/h|mi/h|miles? ?(per|/) ?h|^sped$"),
    ("0.1knots", _TENTHS + r"k(ts?|n|nots?)\b"),
    ("knots", r"\b(kts?|kn|knots?|knoten|knopen|sknt|noeuds|nudos|nodi)\b"),
    ("0.1m/s", _TENTHS + r"(m ?/? ?s|met(re|er)s? )|\bdm/s|m/s\W{0,3}[x*×] ?10\b"),
    ("cm/s", r"\bcm" + _PER_SECOND + r"|centimet\w+" + _PER_SECOND),
    ("ft/s", r"\b(ft|feet)" + _PER_SECOND + r"|\bfps\b"),
    ("m/s", r"\bm ?/ ?s|\bm[ .·]?s ?(\^|\*\*)?-1|\bms\b|\bmps\b|met(re|er)s? ?(per|/) ?s"),
    ("tens", r"\b(10 ?'?s|tens)( of| de)? deg|[\[(]10 ?(°|deg)|dizaines|decenas|deg\w* ?/ ?10\b"),
    ("radians", r"\brad(ians?)?\b"),
    ("degrees", r"[°º](?! ?[cf]\b)|\bdeg(rees?|t)?\b(?! ?[cf]\b)|\bgrad\b"),
    ("MW", r"\bm ?w\b|megawatt"),
    ("kW", r"\bk ?w\b|kilowatt"),
    ("W", r"[\[( ]w[\])]?$|\bwatts?\b|^w$"),
    ("%", r"%|percent|\bpct\b"),
    ("km", r"\bkm\b"),
    ("ft", r"\b(ft|feet)\b"),
)
_BY_UNIT = {"degrees": "direction", "MW": "power", "kW": "power", "W": "power", "%": "share"}
_BY_UNIT |= dict.fromkeys(("m/s", "km/h", "mph", "knots"), "speed") | {"tens": "direction"}
_HEIGHT = re.compile(r"(\d+(?:[.,]\d+)?)[ _]?(m(?!in|ax|ean|/s|ph|ps)|ft|feet)")
_STATED_HEIGHT = re.compile(r"(?i)(\d+(?:[.,]\d+)?) ?(m|met(?:er|re)s?|ft|feet)\b(?! ?/| per)")
# Not the number of a channel or a sensor, nor the minutes of a mean.
_BARE_HEIGHT = re.compile(
    r"(?<!ch )(?<!channel )(?<!sensor )(?<!station )(?<!site )(?<!mast )\b([1-9]\d\d?)\b(?! min)"
)
_FIGURE = re.compile(r"(?i)(?<![\d.,/])(?!0[.,]1 ?[mk])\d[\d.,]* ?(km/h|mph|k[nt]\w*|[km]w|m/s)")
_UNIT_WORDS = re.compile(
    r"[\[(][^\])]*[\])]|\b(in )?(m ?/ ?s|km/h|ms|mph|knots|kts?|[km]w)\b", re.I
)
# The "to" of "blowing to", and not that of "0 to 360" or "relative to north".
_TOWARDS = re.compile(r"\b(to|towards?)\b")
_ANOTHER_TO = re.compile(
    r"\d( deg\w*)? to \d|(\bpi|relative|\brel|respect|ed|according|\bup) to\b"
    r"|\bto(wards?)? (the )?(true|grid|mag\w*|geo\w*|north|nearest)\b"
)
_FOREIGN_UNIT = re.compile(
    r"(?i)(?<![a-z])(bft|beaufort)\b|(?:[\[(_]|\bin )(gon|mm|cm|mi|miles|yd|yards|hp)[\])]?$"
)


@dataclass(frozen=True)
class Label:
    """What a column's heading says: its quantity (`role`), unit and height."""

    text: str = ""
    role: str | None = None
    strength: int = 0  # 0 for a role that only the unit suggests.
    unit: str | None = None
    height_m: float | None = None
    is_statistic: bool = False  # A deviation, a maximum or a flag, as against a mean.
    meaning: str = ""  # What a legend says of it.

    @property
    def is_towards(self) -> bool:
        """Whether a direction is where the wind blows to, as against where it comes from."""
        return bool(_TOWARDS.search(_ANOTHER_TO.sub(" ", words(self.text)))) or says_towards(
            self.meaning
        )

    @property
    def foreign_unit(self) -> str | None:
        """A unit that no reader converts, which must not be taken for none."""
        match = None if self.unit else _FOREIGN_UNIT.search(f"{self.text} {self.meaning}".strip())
        return match[1] or match[2] if match else None


def words(text: str) -> str:
    """Lower-case words without accents, split where the case changes or digits begin."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+", plain)).lower()


@lru_cache(maxsize=4096)
def label(text: str, below: str = "") -> Label:
    """The quantity, unit and height that a column's heading gives.

    `below` is what the rows under the header say of this column: its unit, "Avg" or "Std"."""
    text = " ".join(text.split())[:120]
    whole = f"{text} {below[:80]}".strip()
    unit = unit_in(whole)
    bare = words(_UNIT_WORDS.sub(" ", text.replace("_", " ")))
    # "kN" is a force, and with it "thrust" is no coefficient.
    if re.search(r"(?i)thrust.*[\[( _][km]?n\b", whole):
        return Label(text, "other", 2)
    role, strength = _role(bare)
    if not strength and below:
        role, strength = _role(words(_UNIT_WORDS.sub(" ", whole)))
    if not strength or (bare == "p" and unit in ("W", "kW", "MW")):
        role = _BY_UNIT.get(unit or "")
    is_statistic = role not in ("x", "y", "lon", "lat") and bool(_STATISTIC.search(words(whole)))
    return Label(text, role, strength, unit, _height(whole, bare), is_statistic and bare != "count")


def unit_in(text: str) -> str | None:
    """The first known unit that a text names, or None."""
    spaced = re.sub(r"(?<=\d)(?=[a-z])", " ", text.lower().replace("_", " "))
    spaced = re.sub(r"(speed|spd|ws|wind|gust)(?=mph|kts?\b|knots?|mps)", r"\1 ", spaced)
    return next((unit for unit, pattern in _UNITS if re.search(pattern, spaced)), None)


def says_towards(prose: str) -> bool:
    """Whether prose has directions as where the wind goes, with no word of where it comes from."""
    goes = (
        r"(?i)(blows?|blowing|goes|going|heading) to(wards?)?\b|towards? which|oceanographic conv"
    )
    return bool(re.search(goes, prose)) and not re.search(r"(?i)\bfrom\b", prose)


def declared_unit(text: str) -> str | None:
    """The unit of "speeds in knots", and not that of a single figure, as in "gusts of 60 mph"."""
    return unit_in(_FIGURE.sub(" ", text))


def stated_height_m(text: str) -> float | None:
    """The first length in a line of prose, if it has its unit."""
    match = _STATED_HEIGHT.search(text)
    return _height(f"{match[1]}{'ft' if match[2][0] in 'fF' else 'm'}", "") if match else None


def _role(bare: str) -> tuple[str | None, int]:
    for role, strength, pattern in _ROLES:
        if re.search(pattern, bare):
            return role, strength
    return None, 0


def _height(text: str, bare: str) -> float | None:
    if match := _HEIGHT.search(text.lower()):
        height_m = float(match[1].replace(",", ".")) * (1 if match[2] == "m" else 0.3048)
    else:
        height_m = float(match[1]) if (match := _BARE_HEIGHT.search(bare)) else 0
    return round(height_m, 4) if 1 <= height_m <= 1000 else None
