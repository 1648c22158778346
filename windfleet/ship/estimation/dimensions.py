"""A vessel's type, dimensions and weights from whatever is known."""

from collections.abc import Mapping
from math import inf, prod
from typing import Any

from windfleet.constants import WATER_DENSITY_KG_M3
from windfleet.errors import CannotAssessError
from windfleet.ship.estimation.logged import Logged
from windfleet.ship.estimation.sheet import Sheet
from windfleet.ship.estimation.typical import LPP_PER_LOA, SCATTER, closest_ship
from windfleet.ship.hull import displacement_exponent
from windfleet.ship.ship_types import CARGO_TYPES, defaults_for, possible_types

TYPICAL = "A typical ship of this type and size"
_T_PER_M3 = WATER_DENSITY_KG_M3 / 1e3
_LADEN_SHARE = 0.88  # a logged draught below this share of the typical one is a part load
_DEEPEST_SHARE = 0.9  # of the depth
_TOP_PER_DESIGN_SPEED = 0.92
_BOX = ("lwl_m", "beam_m", "design_draught_m")


def clues_of(sheet: Sheet, logged: Logged, ship_type: str) -> dict[str, float]:
    """All that tells the size. Loads and draughts seen at sea count only where nothing firmer does."""
    clues = {name: sheet[name] for name in SCATTER if name in sheet}
    if not clues.keys() & {"dwt_t", "displacement_t", "gt", "loa_m", "lpp_m", "lwl_m", "beam_m"}:
        seen = {
            "design_draught_m": logged.deepest_m,
            "displacement_t": logged.heaviest_t,
            "dwt_t": (logged.most_cargo_t or 0) / defaults_for(ship_type).cargo_share,
            "kw_per_kn3": logged.kw_per_kn3,
        }
        clues = {name: value for name, value in seen.items() if value} | clues
    if not clues.keys() - {"design_speed_kn"}:
        raise CannotAssessError("Nothing tells its size: give dwt_t or loa_m in the vessels file")
    return clues


def settle_type(sheet: Sheet, given: Mapping[str, Any], ais_ship_type: object, logged: Logged) -> None:
    if "imo_ship_type" in sheet:
        return
    choices: tuple[str, ...] = ()
    labels = [
        (name, given[name]) for name in ("imo_ship_type", "vessel_type", "vessel_class") if name in given
    ]
    for name, label in [*labels, ("the AIS ship type", ais_ship_type)]:
        types = possible_types(label)
        if len(types) == 1:
            sheet.observe(
                "imo_ship_type", types[0], "given" if name in given else "ais", f"From {name} '{label}'"
            )
            return
        choices = choices or types

    def misfit(ship_type: str) -> float:
        clues = clues_of(sheet, logged, ship_type)
        if logged.top_speed_kn:
            clues.setdefault("design_speed_kn", logged.top_speed_kn / _TOP_PER_DESIGN_SPEED)
        return closest_ship(ship_type, clues).misfit

    guess = min(choices or CARGO_TYPES, key=misfit)
    sheet.estimate("imo_ship_type", guess, "The type whose typical proportions and speed fit best")
    said = (
        f"'{given['vessel_type']}' names no single ship type"
        if "vessel_type" in given
        else "No type is given"
    )
    sheet.warn(f"{said}, so {guess} is guessed from size and speed. Give imo_ship_type to settle it.")


def fill_dimensions(sheet: Sheet, logged: Logged) -> dict[str, float]:
    """Completes lengths and weights so that they agree with each other; returns the typical ship used."""
    ship_type = sheet["imo_ship_type"]
    defaults = defaults_for(ship_type)
    typical = closest_ship(ship_type, clues_of(sheet, logged, ship_type)).ship
    block = sheet.get("block_coefficient", typical["displacement_t"] / _box_t(typical))
    _take_logged_loading(sheet, logged, typical, block)

    per_lpp = {"lpp_m": 1.0, "lwl_m": defaults.lwl_per_lpp, "loa_m": 1 / LPP_PER_LOA}
    _fill_lengths(sheet, per_lpp)
    lightship_t = typical["displacement_t"] - typical["dwt_t"]
    if "dwt_t" in sheet:
        deck = prod(sheet.get(name, typical[name]) / typical[name] for name in ("lwl_m", "beam_m"))
        if "block_coefficient" in sheet and all(name in sheet for name in _BOX):
            sheet.estimate(
                "displacement_t", max(block * _box_t(sheet), 1.05 * sheet["dwt_t"]), "Block coefficient"
            )
        sheet.estimate(
            "displacement_t", sheet["dwt_t"] + lightship_t * deck, "Deadweight and a typical lightship"
        )

    missing = [name for name in _BOX if name not in sheet]
    stretch = 1.0
    if missing and "displacement_t" in sheet:
        box_t = _box_t({name: sheet.get(name, typical[name]) for name in _BOX})
        stretch = min(max((sheet["displacement_t"] / (block * box_t)) ** (1 / len(missing)), 0.7), 1.4)
    most = {"design_draught_m": _DEEPEST_SHARE * sheet.get("depth_m", inf)}
    for name in missing:
        sheet.estimate(name, min(typical[name] * stretch, most.get(name, inf)), TYPICAL)
    _fill_lengths(sheet, per_lpp)

    displacement = sheet.estimate("displacement_t", block * _box_t(sheet), "Dimensions and block coefficient")
    _fill_block(sheet, displacement / _box_t(sheet))
    growth = displacement / typical["displacement_t"]
    sheet.estimate("dwt_t", typical["dwt_t"] * growth, "The typical share of displacement")
    sheet.estimate("gt", typical["gt"] * growth, TYPICAL)
    draught, beam, length = sheet["design_draught_m"], sheet["beam_m"], sheet["lpp_m"]
    sheet.estimate("depth_m", draught * typical["depth_m"] / typical["design_draught_m"], TYPICAL)
    sheet.estimate(
        "service_draught_m", draught * defaults.service_draught_share, "Assumed share of design draught"
    )
    sheet.estimate("gm_m", beam * defaults.gm_per_beam, "Assumed share of the beam for this type")
    sheet.estimate(
        "free_deck_length_m", sheet["loa_m"] * defaults.free_deck_share, "Assumed share of the length"
    )
    rudder_m2 = length * draught / 100 * (1 + 25 * (beam / length) ** 2)
    sheet.estimate("rudder_area_m2", rudder_m2, "The class rule of thumb L T / 100 (1 + 25 (B / L)^2)")
    return typical


def _box_t(ship: Sheet | Mapping[str, float]) -> float:
    return float(_T_PER_M3 * prod(ship[name] for name in _BOX))


def _take_logged_loading(sheet: Sheet, logged: Logged, typical: Mapping[str, float], block: float) -> None:
    """The deepest loading seen stands for the design condition, if it is deep enough to be a full one."""
    usual_m = typical["design_draught_m"]
    if logged.deepest_m and _LADEN_SHARE * usual_m <= logged.deepest_m < sheet.get("depth_m", 1.5 * usual_m):
        sheet.observe(
            "design_draught_m", logged.deepest_m, logged.deepest_origin, "The deepest draught logged"
        )
    draught = sheet.get("design_draught_m", typical["design_draught_m"])
    if logged.mean_draught_m and 0.25 <= logged.mean_draught_m / draught <= 1.3:
        sheet.observe("service_draught_m", logged.mean_draught_m, "reports", "The mean draught at sea")
    if logged.heaviest_t and logged.heaviest_draught_m and "dwt_t" not in sheet:
        full_t = logged.heaviest_t * (draught / logged.heaviest_draught_m) ** displacement_exponent(block)
        if 0.7 <= full_t / typical["displacement_t"] <= 1.4:
            sheet.observe(
                "displacement_t", round(full_t), "reports", "Logged displacement, at the design draught"
            )
    cargo_dwt_t = (logged.most_cargo_t or 0) / defaults_for(sheet["imo_ship_type"]).cargo_share
    if _LADEN_SHARE <= cargo_dwt_t / typical["dwt_t"] <= 1.3 and "displacement_t" not in sheet:
        sheet.estimate("dwt_t", cargo_dwt_t, "The largest cargo reported, with an allowance for stores")


def _fill_lengths(sheet: Sheet, per_lpp: Mapping[str, float]) -> None:
    source = next((name for name in per_lpp if name in sheet), None)
    if source is None:
        return
    for name, ratio in per_lpp.items():
        length = min(sheet[source] / per_lpp[source] * ratio, sheet.get("loa_m", inf))
        if name == "loa_m":
            length = max(length, sheet["lwl_m"])
        sheet.estimate(name, length, f"The usual ratio to {source}")


def _fill_block(sheet: Sheet, implied: float) -> None:
    bounded = min(max(implied, 0.35), 0.92)
    if abs(implied / sheet.get("block_coefficient", bounded) - 1) > 0.05 and sheet.is_known(
        "design_draught_m"
    ):
        sheet.warn(
            f"Weight and dimensions imply a block coefficient of {implied:.2f}; "
            f"{sheet.get('block_coefficient', bounded):.2f} is used. "
            "Check that dwt_t and displacement_t hold at design_draught_m."
        )
    sheet.estimate("block_coefficient", bounded, "Displacement over length, beam and draught")
