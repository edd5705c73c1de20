"""The figures of Chapter 9b."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from mixclf import display, movielens
from mixclf.display._widget import Widget
from mixclf.movielens import MovieLens, Pair

from .._drawing import tick_only
from .._types import Array
from .films import FILMS
from .paper import PRINTED, largest_gaps


def seven_movies(data: MovieLens) -> None:
    """Show the stars that two users gave to the same movies."""
    ratings = data.ratings.set_index(["user", "movie"]).rating
    stars = np.array(
        [ratings[user][list(FILMS.values())] for user in (68, 448)]
    )
    fig, ax = display.figure(size=(4.6, 2.9))
    display.draw_matrix(
        ax,
        stars.T >= 3,
        text=np.char.mod("%g ★", stars.T),
        colors=display.COLORS[:2],
        xticks=["user 68", "user 448"],
        yticks=list(FILMS),
    )
    display.show(
        fig,
        "Seven movies that both users rated. Three stars or more is a thumb "
        "up, shown in colour.",
        alt="Stars from user 68 and from user 448. "
        + "; ".join(
            f"{film}: {first:g} and {second:g}"
            for film, (first, second) in zip(FILMS, stars.T, strict=True)
        ),
    )


def beside_the_paper(ours: Mapping[int, pd.DataFrame]) -> None:
    """Tabulate our scores for each m₁ with the paper's, and print the gaps."""
    rows = []
    for i, user in enumerate(ours[0].index):
        for m1, scores in ours.items():
            both = zip(scores.iloc[i, :3], PRINTED[m1][i], strict=True)
            cells = [f"{mine:.3f} ({theirs:.3f})" for mine, theirs in both]
            rows.append((user, f"{m1}, {2 * m1}", *cells))
    display.table(
        ["User", "m₁, m₂", "Accuracy", "Precision", "Recall"],
        rows,
        caption="Our averages, with the paper's in brackets.",
    )
    gaps = largest_gaps(ours)
    largest = np.maximum(gaps[10], gaps[30])
    print(f"largest gap in accuracy at m = 0: {gaps[0][0]:.3f}")
    for name, gap in zip(
        ("accuracy", "precision", "recall"), largest, strict=True
    ):
        print(f"largest gap in {name} otherwise: {gap:.3f}")


def against_always_like(vote: pd.DataFrame, always: pd.DataFrame) -> None:
    """Compare each user's scores under the vote and under a constant."""
    fig, axes = display.figure(1, 2, size=(6.2, 3.9), sharex=True)
    names = {"accuracy": "accuracy", "balanced": "balanced accuracy"}
    for ax, (score, name) in zip(axes, names.items(), strict=True):
        for shift, label, scores, color in (
            (-0.21, "the vote", vote, "black"),
            (0.21, "always like", always, display.ACCENT),
        ):
            bars = ax.bar(
                np.arange(len(vote)) + shift,
                scores[score],
                0.4,
                color=color,
                label=label,
            )
            ax.bar_label(bars, fmt="{:.2f}", size=9)
        ax.set(ylabel=name, ylim=(0, 1.05))
    axes[1].set_xticks(range(len(vote)), vote.index)
    axes[1].set_xlabel("user")
    axes[1].legend(ncols=2, loc="upper center")
    drift = (vote.balanced - 0.5).abs().max()
    display.show(
        fig,
        "With 90 movies, the vote's accuracy is that of 'always like' or a "
        f"little less, and its balanced accuracy is within {drift:.3f} of a "
        "coin's.",
        alt="For each user the two accuracies are nearly equal. All the "
        "balanced accuracies are at about one half.",
    )


def contest(budgets: Sequence[int], planted: Array, real: Array) -> None:
    """Plot scores[budget, decoder], for planted users and for real ones."""
    decoders = ["elimination, told", "elimination", "vote, told", "vote"]
    fig, axes = display.figure(2, size=(6.6, 3.1), sharey=True)
    styles = ["s--", "o-"] * 2
    inks = [display.COLORS[2]] * 2 + ["black"] * 2
    for ax, scores in zip(axes, (planted, real), strict=True):
        for row, style, ink, name in zip(
            scores.T, styles, inks, decoders, strict=True
        ):
            ax.semilogx(budgets, row, style, color=ink, ms=4, label=name)
        tick_only(ax, budgets)
        ax.set(xlabel="movies asked about", ylim=(0.45, 1.02))
    axes[0].set(title="planted users", ylabel="balanced accuracy")
    axes[1].set(title="users 68 and 448")
    axes[1].legend()
    display.show(
        fig,
        "Elimination nearly solves the planted users, mixed or not. On the "
        f"real ones the best score is {real.max():.2f}.",
        alt="For planted users both elimination curves climb to nearly one, "
        "and both curves of the vote stay near two thirds. For real users "
        "all four lie flat at one half.",
    )
    display.table(
        ["Decoder", *(f"{m} movies" for m in budgets)],
        [
            (name, *(f"{score:.2f}" for score in row))
            for name, row in zip(decoders, planted.T, strict=True)
        ],
        caption="Balanced accuracy on the planted users.",
    )


def shares_liked(data: MovieLens, pairs: Sequence[Pair]) -> Widget:
    """Show the share of each genre's movies that each user likes."""
    return display.explorer(
        "How much each user likes each genre (genres with 20 or more of their "
        "ratings)",
        [_genre_frame(data, pair) for pair in pairs],
        alt="Shares liked by genre. Nearly all lie between one half and one.",
    )


def _genre_frame(data: MovieLens, pair: Pair) -> display.Frame:
    """Draw one pair's shares, for the genres that both have often rated."""
    fig, ax = display.figure(size=(6.6, 2.9))
    shown = (pair.rated.astype(int) @ pair.genres).min(axis=0) >= 20
    for t, (rated, liked) in enumerate(
        zip(pair.rated, pair.liked, strict=True)
    ):
        shares = (
            pair.genres[liked].sum(axis=0)[shown]
            / pair.genres[rated].sum(axis=0)[shown]
        )
        ax.plot(
            np.arange(len(shares)) + 0.24 * t - 0.12,
            shares,
            "os"[t],
            color=display.COLORS[t],
            label=f"user {pair.users[t]}",
        )
    ax.axhline(0.5, color="black", ls=":", lw=1)
    ax.set_xticks(
        range(shown.sum()),
        data.genres.columns[shown],
        rotation=45,
        ha="right",
    )
    ax.set(ylabel="share liked", ylim=(0, 1.05))
    ax.legend(loc="lower left", ncols=2)
    tastes = [
        movielens.learn_told(pair.genres[r], y[r])
        for r, y in zip(pair.rated, pair.liked, strict=True)
    ]
    first, second = (int(taste[shown].sum()) for taste in tastes)
    caption = (
        f"Of these {shown.sum()} genres, the users like {first} and "
        f"{second}, by the paper's definition."
    )
    return display.Frame(
        fig, caption, label=f"users {pair.users[0]} and {pair.users[1]}"
    )


def signal_and_luck(
    signal: Mapping[int, float], luck: Mapping[int, Sequence[float]]
) -> None:
    """Mark each user's real score among the scores on shuffled ratings."""
    users = list(signal)
    fig, ax = display.figure(size=(6.2, 3))
    for i, user in enumerate(users):
        heights = i + np.linspace(-0.2, 0.2, len(luck[user]))
        (cloud,) = ax.plot(luck[user], heights, ".", color=display.GREY, ms=4)
        (mark,) = ax.plot(
            signal[user], i, "D", color=display.ACCENT, mec="black"
        )
    ax.axvline(0.5, color="black", ls=":", lw=1)
    ax.set_yticks(range(len(users)), users)
    ax.invert_yaxis()
    ax.set(xlabel="balanced accuracy of logistic regression", ylabel="user")
    fig.legend(
        [cloud, mark],
        ["shuffled ratings", "real ratings"],
        loc="outside upper center",
        ncols=2,
    )
    clear = sum(signal[user] > max(luck[user]) for user in users)
    display.show(
        fig,
        f"For {clear} of the {len(users)} users, the real ratings score "
        "higher than every shuffle.",
        alt="For each user, a cloud of shuffled scores around one half, and "
        "the real score at its right edge or beyond. User 606 is furthest "
        "out.",
    )


def telling_genres(
    data: MovieLens,
    history: Mapping[int, tuple[Array, Array]],
    signal: Mapping[int, float],
    ninety: Mapping[int, float],
) -> None:
    """Tabulate each user's two scores, and their most telling genre."""

    def most_telling(genres: Array, liked: Array) -> str:
        """Describe the genre that is most correlated with the user's likes."""
        varied = np.flatnonzero(genres.any(axis=0))
        g = varied[np.abs(np.corrcoef(liked, genres.T[varied])[0, 1:]).argmax()]
        has, lacks = liked[genres[:, g]].mean(), liked[~genres[:, g]].mean()
        return f"{data.genres.columns[g]}: {has:.0%} against {lacks:.0%}"

    display.table(
        ["User", "All ratings", "90 movies", "Liked, with a genre and without"],
        [
            (
                user,
                f"{signal[user]:.2f}",
                f"{ninety[user]:.2f}",
                most_telling(*own),
            )
            for user, own in history.items()
        ],
        caption="Logistic regression's balanced accuracy, and each user's most "
        "telling genre.",
    )
