"""From a row a run to the tables that studies show."""

import io
from collections.abc import Sequence

import pandas as pd

import resources
from engine.wording import listed


def means(runs: pd.DataFrame, rows: str | list[str], columns: str = "method", of: str = "figure") -> pd.DataFrame:
    """Averages the column `of` into a table, whose rows and columns keep the order of the runs."""
    if runs.empty:
        return pd.DataFrame()
    table = runs.groupby([*([rows] if isinstance(rows, str) else rows), columns], sort=False)[of].mean()
    wide = table.unstack(columns).reindex(index=table.index.droplevel(columns).unique(), columns=runs[columns].unique())
    return wide.rename_axis(columns=None)


def deviations(runs: pd.DataFrame, within: list[str], lowest: bool = True, among: pd.Series | None = None) -> pd.Series:
    """Gives the percent by which each run is worse than the best of its group. `among` says which may be the best."""
    figures = runs["figure"] if among is None else runs["figure"].where(among)
    best = figures.groupby([runs[name] for name in within]).transform("min" if lowest else "max")
    return (100 * (runs["figure"] - best) / best.abs().where(best != 0) * (1 if lowest else -1)).mask(
        runs["figure"] == best, 0
    )


def paper_figures(name: str) -> pd.DataFrame:
    return pd.read_csv(io.StringIO(resources.read_text(f"papers/{name}.csv")), comment="#")


def side_by_side(paper: pd.DataFrame, ours: pd.DataFrame, methods: Sequence[str]) -> pd.DataFrame:
    """Sets each method's figure in the paper beside ours, with `best` last. The two tables are indexed alike."""
    ours, columns = ours.reindex(columns=[*methods, "best"]), dict[str, pd.Series]()
    for method in methods:
        columns |= {f"{method}, paper": paper[method].reindex(ours.index), f"{method}, ours": ours[method]}
    return pd.DataFrame({**columns, "best": ours["best"]})


def agreement(table: pd.DataFrame, methods: Sequence[str], against: str) -> str:
    """Says how our runs stand to the paper's figures, on average over the table's rows."""
    ratios = {name: (table[f"{name}, ours"] / table[f"{name}, paper"]).mean() - 1 for name in methods}
    said = listed([f"{name} {ratio:+.1%}" for name, ratio in ratios.items() if pd.notna(ratio)], 99)
    paper, ours = ((table["best"] / table[f"{against}, {side}"]).mean() - 1 for side in ("paper", "ours"))
    best = f"best against its {against}: {paper:+.1%}, and against ours: {ours:+.1%}."
    return f"Our runs against the paper's: {said}. " * bool(said) + best * bool(pd.notna(ours))
