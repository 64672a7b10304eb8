"""Linear oscillators under a ground motion, exact between its samples; and motions made to fit a spectrum."""

import math
from collections.abc import Callable

import numpy as np

from ifcseis.arrays import Floats


def sway(ground: Floats, dt: float, periods: Floats, damping: float) -> Floats:
    """(periods, steps): relative displacements, from rest."""
    from scipy.linalg import expm
    from scipy.signal import lfilter  # it is slow to load, and few runs need it

    system = np.zeros((len(periods), 4, 4))
    omega = 2 * np.pi / periods
    system[:, 0, 1], system[:, 1, 2], system[:, 2, 3] = dt, -dt, 1.0
    system[:, 1, 0], system[:, 1, 1] = -(omega**2) * dt, -2 * damping * omega * dt
    found = np.empty((len(periods), len(ground)))
    for row, step in enumerate(expm(system)):
        # One step is x' = A·x + P·g + Q·g'. Eliminating the velocity leaves a filter of second order.
        a, q, p = step[:2, :2], step[:2, 3], step[:2, 2] - step[:2, 3]
        top = [q[0], p[0] - a[1, 1] * q[0] + a[0, 1] * q[1], a[0, 1] * p[1] - a[1, 1] * p[0]]
        at_rest = ground[0] * np.array([-q[0], p[0] - top[1]])
        found[row] = lfilter(top, [1.0, -np.trace(a), np.linalg.det(a)], ground, zi=at_rest)[0]
    return found


def peak_sway(ground: Floats, dt: float, periods: Floats, damping: float) -> Floats:
    """Sd. A period of under ten steps is followed on finer ones, or its peaks would fall between them."""
    parts, found = np.clip(np.ceil(10 * dt / periods), 1, 10).astype(int), np.empty(len(periods))
    for count in np.unique(parts).tolist():
        finer = np.interp(np.arange((len(ground) - 1) * count + 1) / count, np.arange(len(ground)), ground)
        found[parts == count] = np.abs(sway(finer, dt / count, periods[parts == count], damping)).max(axis=1)
    return found


def pseudo_accelerations(ground: Floats, dt: float, periods: Floats, damping: float) -> Floats:
    return peak_sway(ground, dt, periods, damping) * (2 * np.pi / periods) ** 2


def fitted_motion(target: Callable[[float], float], peak: float, duration: float, dt: float, seed: int) -> Floats:
    """Random phases under an envelope, with amplitudes corrected until the 5% spectrum meets the target, in m/s²."""
    times, periods = np.arange(0, duration, dt), np.geomspace(0.05, 6.0, 70)
    size, wanted = 2 ** math.ceil(math.log2(2 * len(times))), np.array([target(period) for period in periods])
    envelope = np.minimum((times / (0.1 * duration)) ** 2, np.exp(-7 * np.maximum(times / duration - 0.55, 0)))
    frequencies, random = np.fft.rfftfreq(size, dt), np.random.default_rng(seed)
    inside = (frequencies > 0.1) & (frequencies < 25)

    def spread(values: Floats) -> Floats:
        return np.asarray(inside * np.interp(frequencies, 1 / periods[::-1], values[::-1]))

    phases = np.exp(2j * np.pi * random.random(len(frequencies)))
    motion = envelope * np.fft.irfft(spread(wanted * periods) * phases, size)[: len(times)]
    best, least, taper = motion, math.inf, np.minimum(20 * envelope, 1.0)
    for _ in range(25):
        ratios = wanted / pseudo_accelerations(motion, dt, periods, 0.05)
        if (error := float(np.abs(np.log(ratios)).mean())) < least and np.abs(motion).max() >= peak:
            best, least = motion, error
        motion = taper * np.fft.irfft(np.fft.rfft(motion, size) * spread(ratios), size)[: len(times)]
        motion = np.clip(motion, -peak, peak)
        highest = np.argmax(np.abs(motion))
        motion[highest] = math.copysign(peak, motion[highest])
    return np.asarray(best * peak / np.abs(best).max())
