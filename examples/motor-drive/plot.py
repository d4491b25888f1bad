"""Draws a run's table as an SVG: python3 plot.py run.csv > plot.svg"""

import csv
import sys

WIDTH, LEFT, RIGHT, PANEL, GAP = 720, 56, 700, 110, 40
COUNTS_PER_AMPERE = 81.92
RED, BLUE, PALE, GREEN, GREY = "#c2410c", "#1d4ed8", "#b6c8f5", "#15803d", "#57606a"


def label(x: float, y: float, words: object, anchor: str = "start") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{words}</text>'


def drawing(table: dict[str, list[float]]) -> list[str]:
    wanted = [counts / COUNTS_PER_AMPERE for counts in table["current_wanted"]]
    panels = [
        ("Speed (rpm)", (0, 1000, 2000, 3000), [(table["motor.speed"], RED)]),
        ("Speed, near the set point (rpm)", (2400, 2450, 2500, 2550),
         [(table["motor.speed"], RED)]),
        ("Current (A): as asked for, and pale in phase A", (-10, 0, 10),
         [(table["motor.ia"], PALE), (wanted, BLUE)]),
        ("Flow (L/min)", (0, 10, 20, 30), [(table["pump.flow"], GREEN)]),
    ]
    end, bottom = table["time_s"][-1], len(panels) * (PANEL + GAP) - 10
    xs = [LEFT + time / end * (RIGHT - LEFT) for time in table["time_s"]]
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 44}"'
        f' font-family="sans-serif" font-size="13" fill="{GREY}">',
        '<rect width="100%" height="100%" fill="white"/>',
    ]
    opened = next((x for x, opening in zip(xs, table["pump.opening"]) if opening == 1), None)
    if opened is not None:
        parts.append(f'<path d="M{opened:.0f} 8H{RIGHT}V{bottom}H{opened:.0f}z" fill="#f1f5f9"/>')
        parts.append(label(opened + 8, 22, "the valve is open"))
    for row, (title, ticks, curves) in enumerate(panels):
        top, scale = 30 + row * (PANEL + GAP), PANEL / (ticks[-1] - ticks[0])
        parts.append(label(LEFT, top - 8, title))
        for tick in ticks:
            y = top + (ticks[-1] - tick) * scale
            parts.append(f'<path d="M{LEFT} {y:.0f}H{RIGHT}" stroke="#d8dee4"/>')
            parts.append(label(LEFT - 8, y + 4, tick, "end"))
        for values, colour in curves:
            points = " ".join(f"{x:.1f},{top + (ticks[-1] - value) * scale:.1f}"
                              for x, value in zip(xs, values) if ticks[0] <= value <= ticks[-1])
            style = f'fill="none" stroke="{colour}" stroke-width="1.5"'
            parts.append(f'<polyline points="{points}" {style}/>')
    for part in range(7):
        x = LEFT + part / 6 * (RIGHT - LEFT)
        parts.append(label(x, bottom + 18, f"{end * part / 6:.3g}", "middle"))
    return [*parts, label((LEFT + RIGHT) / 2, bottom + 36, "Virtual time (s)", "middle"), "</svg>"]


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with open(sys.argv[1], newline="") as file:
        columns = {name: [float(cell) for cell in cells] for name, *cells in zip(*csv.reader(file))}
    print("\n".join(drawing(columns)))
