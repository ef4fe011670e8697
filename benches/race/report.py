"""The tables and the plot."""

from pathlib import Path
from statistics import geometric_mean

from contest import Result

COLUMNS = (
    "LEMON simplex",
    "LEMON scaling",
    "LEMON capacity",
    "OR-Tools",
    "glpsol",
    "Other build",
)


def cell(result: Result, column: str) -> str:
    """A method's time at its better width. The fastest peer is bold."""
    if times := [
        time for name, time in result.finished.items() if name.startswith(column)
    ]:
        return (
            f"**{min(times):.3g}**"
            if min(times) == result.best()
            else f"{min(times):.3g}"
        )
    if limits := [
        time for name, time in result.stopped.items() if name.startswith(column)
    ]:
        least = min(limits)
        return f"> {least:.2g}" if least < 10 else f"> {least:.0f}"
    return next(
        (why for name, why in result.failed.items() if name.startswith(column)), ""
    )


def summary(results: list[Result]) -> str:
    """Markdown: for each group, the geometric mean of our speed-ups, the least, and how many are below 1."""
    lines = [
        "| Group | Instances | Speed-up | Least | Slower |",
        "| --- | ---: | ---: | ---: | ---: |",
    ]
    for group in dict.fromkeys(result.group for result in results):
        leads = [row.best() / row.ours for row in results if row.group == group]
        mean, slower = geometric_mean(leads), sum(lead < 1 for lead in leads)
        lines.append(
            f"| {group} | {len(leads)} | **{mean:.2f}** | {min(leads):.2f} | {slower} |"
        )
    return "\n".join(lines)


def table(results: list[Result]) -> str:
    """Markdown: seconds, and our speed-up over the fastest peer, with a section for each group."""
    lines = []
    for group in dict.fromkeys(result.group for result in results):
        rows = [result for result in results if result.group == group]
        columns = [
            column for column in COLUMNS if any(cell(row, column) for row in rows)
        ]
        cells = [["Instance", "Nodes", "Arcs", *columns, "aggarwal", "Speed-up"]]
        cells.append(["---"] + ["---:"] * (len(columns) + 4))
        for row in rows:
            times = [cell(row, column) for column in columns]
            lead = f"{'' if row.finished else '> '}{row.best() / row.ours:.2f}"
            cells.append(
                [
                    row.name,
                    f"{row.nodes:,}",
                    f"{row.arcs:,}",
                    *times,
                    f"{row.ours:.3g}",
                    lead,
                ]
            )
        lines += [f"### {group}", "", *(f"| {' | '.join(row)} |" for row in cells), ""]
    return "\n".join(lines)


def plot(results: list[Result], path: Path) -> None:
    """Time against size, a panel for each family that ran at several sizes."""
    import matplotlib  # Slow to load, and most runs draw nothing.
    from matplotlib.figure import Figure

    series: dict[str, dict[int, Result]] = {}
    for result in sorted(results, key=lambda result: result.arcs):
        series.setdefault(result.name, {})[result.arcs] = result
    series = {name: series[name] for name in sorted(series) if len(series[name]) > 1}
    if not series:
        raise SystemExit("the plot needs a family at two sizes or more")
    columns = min(5, len(series))
    rows = -(-len(series) // columns)
    matplotlib.rcParams.update(
        {"svg.fonttype": "none", "svg.hashsalt": "race", "font.size": 9}
    )
    figure = Figure(figsize=(2.2 * columns + 1, 2.3 * rows + 0.7), layout="constrained")
    for place, (name, points) in enumerate(series.items(), 1):
        axes = figure.add_subplot(rows, columns, place, title=name)
        axes.loglog(
            list(points),
            [point.best() for point in points.values()],
            "s--",
            color="#b45309",
            label="fastest peer",
        )
        axes.loglog(
            list(points),
            [point.ours for point in points.values()],
            "o-",
            color="#1d4ed8",
            label="aggarwal",
        )
        axes.minorticks_off()
        axes.grid(alpha=0.3)
    figure.legend(
        *axes.get_legend_handles_labels(),
        loc="outside upper center",
        ncols=2,
        frameon=False,
    )
    figure.supxlabel("arcs")
    figure.supylabel("seconds")
    figure.savefig(path, metadata={"Date": None})
