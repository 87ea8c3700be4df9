"""The words with which LIRA and SCAD head their tables of bar forces."""

import re
from collections.abc import Collection

from ifc_masonry.text.spelling import fold, squeeze

_NUMBER_SIGN = "(?:№|номер|no|#)?"
_ROLES = {
    "number": "элм|элем|элемента?|елем|елемента?|кэ|elem|element",
    "section": "нс|сеч|сечен|сечени[ея]|перер|переріз|перерізу|sect|section",
    "load_case": r"(?:имя|название|назва)?(?:загр|(?:за|на)гружени[еяй]|загруж|загружен|завант\w*)"
    "|нагр|нагрузк[аи]|навантаження|load|loading|load(?:case|pattern)(?:name)?|lc",
    "case": r"рсн|dcl|комб|комбинаци[яи]\w*|комбінаці\w+|сочетани\w+|сполученн\w+|(?:load)?combination",
    "criterion": "крит|критерий|критерій|criterion",
    "group": "группарсу|групарсз|тип",
    "component": r"составл\w*|складов\w*|форм[аыи]|mode",
}
_PATTERNS = {
    role: re.compile(f"{fold(_NUMBER_SIGN)}(?:{fold(words)}){fold(_NUMBER_SIGN)}")
    for role, words in _ROLES.items()
}
_MEMBERSHIP = re.compile(fold("№№.*|формула"))
_LOAD_CASE = re.compile(
    fold(r"(?:загружение|нагружение|завантаження|load ?case)[ :№#]*([0-9]+)(?![0-9]| ?[+*])")
)
_SCAD_CASE = re.compile(r"l([0-9]+)(?: ?[-–:] ?[^\W\d][^+*]+)?")
_COMBINATION = re.compile(fold(r"\bрсн[ №]*[0-9]+|^рсн$|(?<=\bот )рсн\b"))
_DEAD = re.compile(fold(r"(?:собственный вес|власна вага|постоянн\w+|постійн\w+|dead|self.?weight)(?: \w+)?"))
_IMPOSED = re.compile(
    fold(r"(?:полезн\w+|временн\w+|снег\w*|корисн\w+|тимчасов\w+|сніг\w*|live|snow)(?: \w+)?")
)
_PARTIAL = re.compile(fold(r"^(?:cl|nl?|[a-d]2)$|норматив|длительн|тривал"))

AS_WRITTEN = {
    "n": "axial_force",
    "my": "moment_out_of_plane",
    "m": "moment_out_of_plane",
    "qz": "shear_out_of_plane",
    "q": "shear_out_of_plane",
    "mz": "moment_in_plane",
    "qy": "shear_in_plane",
}
"""What each force is, if the bar's Y1 axis runs along the wall. A plane frame has only N, M and Q."""
TURNED = {
    "moment_out_of_plane": "moment_in_plane",
    "moment_in_plane": "moment_out_of_plane",
    "shear_out_of_plane": "shear_in_plane",
    "shear_in_plane": "shear_out_of_plane",
}
SOIL_REACTIONS = ("ry", "rz")
PLATE_RESULTS = ("sx", "sy", "nx", "ny", "txy", "mxy")


def role_of(heading: str) -> str | None:
    """What a column that holds no force says of its row, such as `section` or `load_case`."""
    word = squeeze(heading).replace(".", "")
    if _MEMBERSHIP.fullmatch(word):
        return "membership"
    return next((role for role, pattern in _PATTERNS.items() if pattern.fullmatch(word)), None)


def is_torsion(name: str, names: Collection[str]) -> bool:
    """Mx is torsion only where both bending moments stand beside it."""
    return name == "mk" or (name == "mx" and "my" in names and "mz" in names)


def named_load_case(text: str) -> str:
    """The number of the load case that a caption such as `Загружение 2` names, if any."""
    found = _LOAD_CASE.search(fold(text))
    return found[1] if found else ""


def numbered_load_case(name: str) -> str:
    """The number of the load case that SCAD writes as `L2`; empty for a sum of them, or any other name."""
    found = _SCAD_CASE.fullmatch(fold(name))
    return found[1] if found else ""


def named_combination(title: str) -> str:
    """The combination that a caption or sheet such as `РСН 2` names, if any."""
    found = _COMBINATION.search(fold(title))
    return "РСН" + re.sub(r"\D*([0-9]+)|\D+", r" \1", found[0]).rstrip() if found else ""


def names_dead_load(name: str) -> bool:
    return bool(_DEAD.fullmatch(fold(name)))


def names_imposed_load(name: str) -> bool:
    return bool(_IMPOSED.fullmatch(fold(name)))


def is_table_title(line: str) -> bool:
    """Whether a line begins another table, and is not just a page's caption."""
    return any(fold(word) in fold(line) for word in ("усили", "зусил", "рсу", "рсн", "forces"))


def announces_combinations(title: str) -> bool:
    return fold("от комбина") in fold(title)


def is_partial(kind: str) -> bool:
    """Whether a title or a row's type says that its forces are only the normative or long-term ones."""
    return bool(_PARTIAL.search(fold(kind)))
