"""The figure of an analysis. It draws what the library has worked out, and computes nothing."""
from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ._errors import PepWarning

MOST_PERIODS_NAMED = 10  # matplotlib has that many colours
TIMED, DOUBTED, DECLINED = "#1f5fa8", "#c2570c", "0.55"


def draw_pep(axes: Axes, beats: pd.DataFrame, summary: Mapping[str, Any]) -> None:
    axes.errorbar(beats["t_r_s"], beats["pep_ms"], beats["u95_ms"], fmt=".", markersize=3,
                  color=TIMED, elinewidth=0.5, alpha=0.6, label="beat, with its 95 % interval")
    if beats["ensemble_ms"].notna().any():
        axes.plot(beats["t_r_s"], beats["ensemble_ms"], "k", linewidth=1, label="running ensemble")
    if beats["rival_ms"].notna().any():
        axes.plot(beats["t_r_s"], beats["rival_ms"], "x", markersize=3, color=DOUBTED,
                  label="a wave nearly as likely")
    declined = beats["t_r_s"][beats["pep_ms"].isna()]
    if len(declined):
        axes.plot(declined, np.full(len(declined), 0.03), "|", color=DECLINED, label="not timed",
                  transform=axes.get_xaxis_transform())
    start = "QRS onset" if summary["origin"] == "q" else "R"
    axes.set_ylabel(f"PEP, {start} to {summary['landmark']} (ms)")
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4, frameon=False, fontsize="small",
                columnspacing=1, handletextpad=0.3)


def shade_periods(rows: Sequence[Axes], periods: pd.DataFrame) -> None:
    for place, period in enumerate(periods.itertuples()):
        for axes in rows:
            axes.axvspan(period.from_s, period.to_s, color=f"C{place}", alpha=0.08, linewidth=0)
        rows[-1].text(period.from_s, 0.98, f" {period.period}", va="top", color=f"C{place}",
                      transform=rows[-1].get_xaxis_transform(), parse_math=False, clip_on=True)


def draw_ensembles(wave_axes: Axes, ecg_axes: Axes, review: Mapping[str, Any]) -> None:
    """In the colours of shade_periods(), or from dark to light if there are many."""
    periods = review["periods"]
    for place, period in enumerate(periods):
        color = f"C{place}" if len(periods) <= MOST_PERIODS_NAMED else \
            plt.get_cmap("viridis")(place / len(periods))
        mark_ms = (period["shown_ms"] | period["marks_ms"]).get(review["ejection"])
        for axes, name in (wave_axes, "wave"), (ecg_axes, "ecg"):
            curve = np.array(period[name].split(), float)
            times_ms = review["start_ms"] + review["step_ms"] * np.arange(curve.size)
            if curve.size and period["decision"] != "dropped":
                axes.plot(times_ms, curve, color=color, linewidth=1)
                if name == "wave" and mark_ms is not None:
                    axes.plot(mark_ms, np.interp(mark_ms, times_ms, curve), "o", color=color,
                              markeredgecolor="k", markersize=5, zorder=3)
    wave_axes.set_title(f"Average beats; the dot is {review['ejection'].upper()}", fontsize="small")
    wave_axes.set(ylabel=review["sensor"].upper(), yticks=[], xticklabels=[])
    ecg_axes.set(ylabel="ECG", yticks=[], xlabel="Time after R (ms)")


def plot(beats: pd.DataFrame, periods: pd.DataFrame, summary: Mapping[str, Any],
         warnings: Sequence[PepWarning], review: Mapping[str, Any] | None) -> Figure:
    has_pep = bool(summary["landmark"])
    figure = plt.figure(figsize=(11, 5.5 if has_pep else 3), layout="constrained")
    grid = figure.add_gridspec(1 + has_pep, 2 if review else 1,
                               height_ratios=[2, 1] if has_pep else [1],
                               width_ratios=[5, 2] if review else [1])
    rows = [figure.add_subplot(grid[0, 0])]
    if has_pep:
        draw_pep(rows[0], beats, summary)
        rows[0].tick_params(labelbottom=False)
        rows.append(figure.add_subplot(grid[1, 0], sharex=rows[0]))
    rows[-1].plot(beats["t_r_s"], beats["rr_ms"], ".", markersize=3, color=TIMED)
    rows[-1].set(xlabel="Time (s)", ylabel="RR (ms)")
    placed = periods.dropna(subset=["from_s"])
    if 1 < len(placed) <= MOST_PERIODS_NAMED:
        shade_periods(rows, placed)
    if review:
        draw_ensembles(figure.add_subplot(grid[0, 1]), figure.add_subplot(grid[1, 1]), review)
    if warnings:  # a figure travels without the text around it
        figure.suptitle("Warnings: " + ", ".join(dict.fromkeys(each.code for each in warnings)),
                        color=DOUBTED, fontsize="medium")
    return figure
