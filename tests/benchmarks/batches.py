"""Gears built one after another: in one process, and as batches."""

import csv
import math
import statistics
import sys
import tempfile
from pathlib import Path

from measuring import HERE, PEERS, ROUNDS, in_turns, measure
from timed_gear import CASES, variants

# A peer's loop is timed on a sample, which has each tooth count in each module.
ROWS, SAMPLE = 1000, 100


def timed(python, case, rounds):
    """Each generator's seconds, seconds in checks, and bytes of STEP and STL."""
    commands = {peer: [python, HERE / "timed_gear.py", peer, case] for peer in PEERS}
    commands["axode"] = [sys.executable, HERE / "timed_gear.py", "axode", case]
    runs = (
        in_turns(commands, (), rounds)
        if rounds
        else {name: [measure(each)] for name, each in commands.items()}
    )
    rows = {name: [map(float, run.printed.split()[-4:]) for run in runs[name]] for name in runs}
    medians = {name: list(map(statistics.median, zip(*rows[name], strict=True))) for name in rows}
    peer = min((name for name in PEERS if not math.isnan(medians[name][0])), key=medians.get)
    return medians["axode"], peer, medians[peer]


def gears_in_process(python):
    print("\n| Gear | Axode | Of it, checks | Faster peer | Times faster | STEP, kB | STL, kB |")
    print("|---|---|---|---|---|---|---|")
    met = []
    for case in CASES:
        ours, peer, theirs = timed(python, case, ROUNDS)
        sizes = " | ".join(f"{ours[at] / 1000:.0f} / {theirs[at] / 1000:.0f}" for at in (2, 3))
        times = (
            f"{1000 * ours[0]:.0f} ms | {1000 * ours[1]:.0f} ms | {peer} {1000 * theirs[0]:.0f} ms"
        )
        print(f"| {case} | {times} | {theirs[0] / ours[0]:.1f} | {sizes} |")
        met.append(3 * ours[0] <= theirs[0] and sum(ours[2:]) < sum(theirs[2:]))
    return all(met)


def batch(folder, rows, jobs, out):
    table = Path(folder, f"{rows}.csv")
    with table.open("w", newline="") as file:
        writer = csv.DictWriter(file, ["teeth", "module", "face_width"])
        writer.writeheader()
        writer.writerows(variants(rows))
    words = [
        "batch",
        table,
        "kind=spur",
        "--formats",
        "dxf,stl",
        "-j",
        str(jobs),
        "-o",
        Path(folder, out),
    ]
    run = measure([sys.executable, "-m", "axode", *words])
    if f"{rows} unchanged" not in run.printed and f"{rows} built" not in run.printed:
        sys.exit(f"The batch fell short: {run.printed}")
    return run


def many_variants(python):
    ours, peer, theirs = timed(python, str(SAMPLE), 0)
    with tempfile.TemporaryDirectory() as folder:
        batch(folder, 4, 2, "warm")
        rounds = [
            [batch(folder, ROWS, jobs, f"{turn}-{jobs}") for jobs in (1, 2, 2)] for turn in range(3)
        ]
        one, two, again = (sorted(runs)[1] for runs in zip(*rounds, strict=True))
        many = batch(folder, 10 * ROWS, 2, "many")
    loop = theirs[0] * ROWS / SAMPLE
    print(
        f"\n{peer}, {ROWS} variants: {loop:.0f} s. Our checks: {ours[1] * ROWS / SAMPLE:.1f} s.\n"
    )
    rows = {
        "1,000 rows, one worker": (one, loop / one.seconds, 5, math.inf),
        "1,000 rows, two workers": (two, one.seconds / two.seconds, 1.7, math.inf),
        "10,000 rows, two workers": (many, many.seconds / two.seconds, 0, 11),
        "1,000 rows, unchanged": (again, again.seconds / two.seconds, 0, 1 / 20),
    }
    print("| Batch | Time | Peak memory | Ratio |\n|---|---|---|---|")
    for name, (run, ratio, *_) in rows.items():
        print(f"| {name} | {run.seconds:.2f} s | {run.megabytes:.0f} MB | {ratio:.3g} |")
    is_flat = many.megabytes < 1.2 * two.megabytes
    return is_flat and all(least <= ratio <= most for _, ratio, least, most in rows.values())
