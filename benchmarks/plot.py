"""Cost against time, one panel an instance."""

from __future__ import annotations

from pathlib import Path

from peer_runs import Event

COLOURS = {"ndcl": "#0072b2", "highs": "#d55e00", "scip": "#009e73", "cp-sat": "#cc79a7"}


def write_plot(file: Path, panels: dict[str, dict[str, list[Event]]], seconds: float) -> None:
    """Each panel holds the events of each solver. Costs are shown above the highest of ndcl's bounds."""
    import matplotlib
    from matplotlib.figure import Figure

    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "ndcl", "font.size": 9})
    figure = Figure(figsize=(3 * len(panels), 3), layout="constrained")
    row = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    for axes, (name, solvers) in zip(row, panels.items(), strict=True):
        bound = max(event.bound or 0 for event in solvers["ndcl"])
        for solver, events in solvers.items():
            times: list[float] = []
            excesses: list[float] = []
            for event in events:
                if event.cost is not None and event.seconds <= seconds:
                    times.append(event.seconds)
                    excesses.append(min([max(0.1, 100 * (event.cost / bound - 1)), *excesses[-1:]]))
            if solver == "ndcl":
                axes.plot(times, excesses, "o-", color=COLOURS[solver], label=solver, markersize=4)
            elif times:
                axes.step(
                    [*times, seconds], [*excesses, excesses[-1]], where="post", color=COLOURS[solver], label=solver
                )
        axes.set(title=name, xscale="log", yscale="log", xlabel="seconds", xlim=(0.02, 1.2 * seconds))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_major_formatter("{x:g}%")
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color="0.9")
    row[0].set_ylabel("cost above the lower bound")
    row[0].legend(frameon=False)
    figure.savefig(file, metadata={"Date": None, "Creator": None} if file.suffix == ".svg" else None)
