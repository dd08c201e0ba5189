"""Random logs of events, and their items by an independent computation in pandas."""

from dataclasses import dataclass, replace

import pandas as pd
from hypothesis import strategies as st

STEPS = 8
CAPS = ("max_per_user", "max_per_step")
# Each calendar crosses a change of the clocks, if its zone has any.
CALENDARS = [
    ("UTC", "2025-01-01 00:00", "1d"),
    ("UTC", "2025-01-01 00:00:30", "45s"),
    ("Europe/Paris", "2025-03-27 00:00", "1d"),
    ("America/New_York", "2025-10-30 06:00", "1d"),
    ("America/New_York", "2025-11-01 22:00", "1h"),
    ("Australia/Lord_Howe", "2025-03-17 00:00", "1w"),
    ("Asia/Kathmandu", "2025-01-01 00:00", "90m"),
]


def edges_of(zone, start, every):
    count, unit = int(every[:-1]), every[-1]
    if unit in "dw":
        days = count * (7 if unit == "w" else 1)
        return pd.date_range(start, periods=STEPS + 1, freq=f"{days}D").tz_localize(zone)
    frequency = f"{count}{'min' if unit == 'm' else unit}"
    return pd.date_range(pd.Timestamp(start, tz=zone), periods=STEPS + 1, freq=frequency)


@dataclass(frozen=True)
class Log:
    calendar: tuple
    rows: list  # of a time, a person and two numbers
    columns: list
    most: int | None
    cap: str = "max_per_user"

    @property
    def edges(self):
        return edges_of(*self.calendar)

    def only(self, keep):
        return replace(self, rows=list(filter(keep, self.rows)))

    def text(self):
        return "when,who,a,b\n" + "".join(",".join(map(str, row)) + "\n" for row in self.rows)

    def frame(self):
        return pd.DataFrame(self.rows, columns=["when", "who", "a", "b"])

    def keywords(self, steps=STEPS):
        zone, start, every = self.calendar
        until = self.edges[steps].isoformat()
        given = dict(time="when", start=start, every=every, until=until, timezone=zone)  # noqa: C408
        return given | ({"user": "who", self.cap: self.most} if self.most else {})

    def flags(self, steps=STEPS):
        flags = [
            f"--{name.replace('_', '-')}={value}" for name, value in self.keywords(steps).items()
        ]
        return flags + [f"--column={name}" for name in self.columns]

    def units(self):
        """Every row of the calendar, cut into single units, and whether each is kept."""
        names = self.columns or ["one"]
        edges = self.edges
        frame = self.frame().assign(one=1)
        frame = (
            frame[[edges[0] <= when < edges[-1] for when in frame["when"]]] if self.rows else frame
        )
        rows = frame.sort_values(["when", *names]).to_dict("records") if len(frame) else []
        units = pd.DataFrame(
            [
                (
                    number,
                    row["who"],
                    edges.searchsorted(row["when"], "right"),
                    name,
                    row[name] // abs(row[name]),
                )
                for number, row in enumerate(rows)
                for name in names
                for _ in range(abs(row[name]))
            ],
            columns=["row", "who", "step", "column", "unit"],
        )
        groups = units.groupby(["who", "step"] if self.cap == "max_per_step" else "who")
        return units.assign(kept=groups.cumcount() < (self.most or len(units)))

    def items(self):
        """For each column, the item of each step."""
        names = self.columns or ["one"]
        units = self.units()
        sums = units[units["kept"]].groupby(["column", "step"])["unit"].sum()
        return [[int(sums.get((name, step), 0)) for step in range(1, STEPS + 1)] for name in names]


@st.composite
def logs(draw, most=st.none() | st.integers(1, 6), caps=CAPS):  # noqa: B008
    """Times lie on and beside the edges of the steps, so that many are tied."""
    calendar = draw(st.sampled_from(CALENDARS))
    nudges = st.sampled_from([0, 0, -1, 1, 20 * 10**6]).map(lambda n: pd.Timedelta(microseconds=n))
    times = st.builds(
        lambda edge, nudge: edge + nudge, st.sampled_from(list(edges_of(*calendar))), nudges
    )
    amounts = st.integers(-3, 4) | st.just(9)
    rows = st.lists(
        st.tuples(times, st.sampled_from("pqr"), amounts, amounts), min_size=4, max_size=25
    )
    columns = st.sampled_from([[], ["a"], ["b", "a"]])
    return Log(calendar, draw(rows), draw(columns), draw(most), draw(st.sampled_from(caps)))
