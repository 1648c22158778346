"""The steady state of a rigged ship, at the device setting that burns the least fuel."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from windfleet.constants import MS_PER_KN, Floats
from windfleet.devices import ApparentWind
from windfleet.devices.device import Loads
from windfleet.devices.rotor import thesis_rotor
from windfleet.schemas.settings.simulation import Simulation
from windfleet.ship import Ship
from windfleet.simulation.drift import Balance, Drift
from windfleet.simulation.engine import GENERATOR_EFFICIENCY, Engine
from windfleet.simulation.rig import LOWERED_DRAG_SHARE, Rig

SLOWEST_MS = 0.1
THESIS_MAX_WIND_MS = 18.0
# The setting is sought at equal steps, and then on either side of the best at half the step, and so on.
COARSE_STEPS, HALVINGS = 5, 5
# Of two settings that burn the same, the lower is taken. In kg/h per unit of setting.
TIE_BREAK = 1e-6


@dataclass(frozen=True)
class Performance:
    """The ship with its rig in each condition asked for. Forces and powers are of all units together."""

    in_use: Floats
    """1 where the devices work, 0 where they are idle or stowed."""
    setting: Floats
    """From 0, depowered, to 1, all that the device's own limits allow."""
    gross_thrust_n: Floats
    """In undisturbed air."""
    thrust_n: Floats
    """After the losses to neighbours and deck."""
    side_force_n: Floats
    """Positive to leeward."""
    leeway_drag_n: Floats
    """Like the next two, beyond what the ship has without the rig."""
    rudder_drag_n: Floats
    heel_loss_n: Floats
    assist_n: Floats
    """Thrust less those three: what the propeller is relieved of."""
    leeway_deg: Floats
    rudder_deg: Floats
    heel_deg: Floats
    device_power_kw: Floats
    device_fuel_kg_per_h: Floats
    brake_power_kw: Floats
    propeller_rpm: Floats
    main_fuel_kg_per_h: Floats
    baseline_power_kw: Floats
    baseline_fuel_kg_per_h: Floats

    @property
    def fuel_saved_kg_per_h(self) -> Floats:
        return self.baseline_fuel_kg_per_h - self.main_fuel_kg_per_h - self.device_fuel_kg_per_h

    @property
    def power_saved_kw(self) -> Floats:
        return self.baseline_power_kw - self.brake_power_kw - self.device_power_kw / GENERATOR_EFFICIENCY

    @property
    def fuel_saving_pct(self) -> Floats:
        return 100 * self.fuel_saved_kg_per_h / self.baseline_fuel_kg_per_h


class Sailing:
    """One ship in a flat list of conditions: what every rig on it shares."""

    def __init__(
        self,
        ship: Ship,
        speed_ms: Floats,
        draught_m: Floats,
        wind_ms: Floats,
        angle_deg: Floats,
        settings: Simulation,
    ) -> None:
        if settings.model == "thesis":
            settings = settings.model_copy(update={"shear_exponent": 0.0})
        self.ship, self.settings = ship_as_modelled(ship, settings), settings
        self.speed_ms, self.draught_m = np.maximum(speed_ms, SLOWEST_MS), draught_m
        self.true_wind = ApparentWind.at_angle(wind_ms, angle_deg)
        self.engine = Engine(self.ship, self.speed_ms, draught_m)

    @cached_property
    def drift(self) -> Drift:
        resistance_n, shear = self.engine.resistance_n, self.settings.shear_exponent
        return Drift(self.ship, self.speed_ms, self.draught_m, resistance_n, self.true_wind, shear)


class _State(NamedTuple):
    thrust_n: Floats
    balance: Balance
    drags_n: tuple[Floats, Floats, Floats]
    assist_n: Floats


class Solver:
    """One rig in the conditions of a ``Sailing``."""

    def __init__(self, rig: Rig, sailing: Sailing) -> None:
        self.sailing, self.settings = sailing, sailing.settings
        self.rig = rig = as_modelled(rig, self.settings)
        device, foot_m = rig.device, rig.foot_m(sailing.draught_m)
        self._wind = device.wind(sailing.speed_ms, sailing.true_wind, foot_m, self.settings.shear_exponent)
        self._ahead_m = float(np.mean(rig.positions_m))
        self._height_m = foot_m + (0.0 if device.flight_height_m else device.height_m / 2)
        self._zero = np.zeros_like(sailing.speed_ms)
        self._is_thesis, self._drifts = self.settings.model == "thesis", self.settings.model == "four_dof"
        deck_loss = 0.0 if self._is_thesis or device.flight_height_m else self.settings.deck_loss_pct / 100
        self._loss = 1 - (1 - deck_loss) * (1 - rig.interaction_loss(self._wind))
        self._bare = self._balance(self._zero, self._zero, self.settings.drift_drag)

    @cached_property
    def idle(self) -> Performance:
        """With the devices out of use everywhere."""
        return self._performance(self._idle_loads, self._zero, self._zero)

    @cached_property
    def best(self) -> Performance:
        """At the best setting, or idle where that is better or the wind is out of range."""
        device, wind_ms = self.rig.device, self.sailing.true_wind.speed_ms
        trim, idle = device.trim(self._wind), self._state(self._idle_loads)

        def loads_at(setting: Floats) -> Loads:
            thrust_n, side_force_n, power_kw = trim(setting)
            units = self.rig.units
            return Loads(units * thrust_n, units * side_force_n, units * power_kw * (not self._is_thesis))

        # A limit that the wind on the hull and the idle rig already break must not be broken further.
        stated = np.radians(
            [self.settings.max_leeway_deg, self.settings.max_rudder_deg, self.settings.max_heel_deg]
        )
        stated[2] = np.sin(stated[2])
        limits = [
            np.maximum(limit, np.abs(value)) for limit, value in zip(stated, idle.balance, strict=False)
        ]
        engine = self.sailing.engine
        best, least = self._zero.copy(), np.full_like(self._zero, np.inf)

        def attempt(setting: Floats) -> None:
            loads = loads_at(setting)
            state = self._state(loads)
            fuel = engine.fuel_kg_per_h(state.assist_n) + engine.generator_kg_per_kwh * loads.power_kw
            fuel += TIE_BREAK * setting
            better = fuel < least
            for limit, value in zip(limits if self._drifts else (), state.balance, strict=False):
                better &= np.abs(value) <= limit
            np.copyto(best, setting, where=better)
            np.copyto(least, fuel, where=better)

        for step in range(COARSE_STEPS + 1):
            attempt(self._zero + step / COARSE_STEPS)
        for halving in range(1, HALVINGS + 1):
            centre, reach = best.copy(), 0.5**halving / COARSE_STEPS
            attempt(np.maximum(centre - reach, 0))
            attempt(np.minimum(centre + reach, 1))

        in_use = (wind_ms >= device.min_wind_ms) & (wind_ms <= device.max_wind_ms) & (wind_ms > 0)
        in_use &= least < engine.fuel_kg_per_h(idle.assist_n)
        chosen = (np.where(in_use, *pair) for pair in zip(loads_at(best), self._idle_loads, strict=True))
        return self._performance(Loads(*chosen), in_use.astype(float), np.where(in_use, best, 0.0))

    def assist_n(self, force_factor: float = 1.0, drift_drag: str | None = None) -> Floats:
        """The net thrust at the best settings, were forces or drift drag other than modelled."""
        factor = 1 + (force_factor - 1) * self.best.in_use
        loads = Loads(factor * self.best.gross_thrust_n, factor * self.best.side_force_n, self._zero)
        return self._state(loads, drift_drag).assist_n

    @cached_property
    def _idle_loads(self) -> Loads:
        lowered = (self.sailing.true_wind.speed_ms > self.rig.device.max_wind_ms) & (
            self.rig.mounting != "fixed"
        )
        share = self.rig.units * np.where(lowered, LOWERED_DRAG_SHARE, 1.0)
        return Loads(*(share * load for load in self.rig.device.idle(self._wind)))

    def _balance(self, thrust_n: Floats, side_force_n: Floats, method: str) -> Balance:
        if not self._drifts:
            return Balance(*[self._zero] * len(Balance._fields))
        return self.sailing.drift.balance(thrust_n, side_force_n, self._ahead_m, self._height_m, method)

    def _state(self, loads: Loads, method: str | None = None) -> _State:
        driving_n = np.maximum(loads.thrust_n, 0)
        lost_n = self._loss * driving_n
        thrust_n = loads.thrust_n - lost_n
        balance = self._balance(thrust_n, loads.side_force_n, method or self.settings.drift_drag)
        # The power curve has the drag of the bare ship's leeway and helm in it. No credit is taken for easing
        # it.
        bare = self._balance(self._zero, self._zero, method) if method else self._bare
        leeway_n = np.maximum(balance.hull_drag_n - bare.hull_drag_n, 0)
        rudder_n = np.maximum(balance.rudder_drag_n - bare.rudder_drag_n, 0)
        heel_n = (driving_n - lost_n) * balance.heel_sine**2
        return _State(
            thrust_n, balance, (leeway_n, rudder_n, heel_n), thrust_n - leeway_n - rudder_n - heel_n
        )

    def _performance(self, loads: Loads, in_use: Floats, setting: Floats) -> Performance:
        state, engine = self._state(loads), self.sailing.engine
        point = engine.operate(state.assist_n)
        return Performance(
            in_use=in_use,
            setting=setting,
            gross_thrust_n=loads.thrust_n,
            thrust_n=state.thrust_n,
            side_force_n=loads.side_force_n,
            leeway_drag_n=state.drags_n[0],
            rudder_drag_n=state.drags_n[1],
            heel_loss_n=state.drags_n[2],
            assist_n=state.assist_n,
            leeway_deg=np.degrees(state.balance.leeway_rad),
            rudder_deg=np.degrees(state.balance.rudder_rad),
            heel_deg=np.degrees(np.arcsin(state.balance.heel_sine)),
            device_power_kw=loads.power_kw,
            device_fuel_kg_per_h=engine.generator_kg_per_kwh * loads.power_kw,
            brake_power_kw=point.brake_power_kw,
            propeller_rpm=point.rpm,
            main_fuel_kg_per_h=point.fuel_kg_per_h,
            baseline_power_kw=engine.baseline.brake_power_kw,
            baseline_fuel_kg_per_h=engine.baseline.fuel_kg_per_h,
        )


def ship_as_modelled(ship: Ship, settings: Simulation) -> Ship:
    """The ship itself, or for the thesis preset one that burns the same per kWh at every load."""
    is_changed = settings.model == "thesis" and ship.part_load_sfoc
    return Ship(ship.particulars, ship.curve, part_load_sfoc=False) if is_changed else ship


def as_modelled(rig: Rig, settings: Simulation) -> Rig:
    """The rig itself, or for the thesis preset one with no limits, idle drag, interaction or downtime."""
    if settings.model != "thesis":
        return rig
    device = replace(
        rig.device,
        model=thesis_rotor if rig.device.kind == "rotor" else rig.device.model,
        max_force_kn=np.inf,
        max_power_kw=np.inf,
        max_wind_ms=THESIS_MAX_WIND_MS,
        idle_drag_coefficient=0.0,
        wake_width_m=0.0,
        availability_pct=100.0,
    )
    return replace(rig, device=device)


def solve(
    rig: Rig,
    speed_kn: ArrayLike,
    draught_m: ArrayLike,
    wind_speed_ms: ArrayLike,
    wind_angle_deg: ArrayLike,
    settings: Simulation | None = None,
) -> Performance:
    """Solve a rig in true winds, given 10 m above the sea and from the bow. The arguments broadcast.

    The devices are taken to be available: a year's saving also has ``rig.device.availability_pct`` in it.
    """
    given = np.broadcast_arrays(speed_kn, draught_m, wind_speed_ms, wind_angle_deg)
    speed, draught, wind, angle = (np.asarray(values, dtype=float).ravel() for values in given)
    if not np.all((speed >= 0) & (draught > 0) & (wind >= 0) & np.isfinite(speed + draught + wind + angle)):
        raise ValueError("speeds must be finite and not negative, draughts positive, and angles finite")
    sailing = Sailing(rig.ship, speed * MS_PER_KN, draught, wind, angle, settings or Simulation())
    flat = Solver(rig, sailing).best
    return Performance(*(getattr(flat, field.name).reshape(given[0].shape) for field in fields(flat)))
