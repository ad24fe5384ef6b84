"""The README's bar chart, as SVG."""

from html import escape

WIDTH, LEFT, RIGHT, TOP, ROW = 720, 170, 60, 44, 20


def text(x: float, y: float, content: str, attributes: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {attributes}>{escape(content)}</text>'


def bars(title: str, ratios: dict[str, float], summary: tuple[str, float]) -> str:
    """One bar a ratio, longest first, then the summary; a line marks 1."""
    rows = [*sorted(ratios.items(), key=lambda item: -item[1]), summary]
    scale = (WIDTH - LEFT - RIGHT) / max(1, *ratios.values())
    bottom = TOP + ROW * len(rows) + 8
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 28}" '
        f'viewBox="0 0 {WIDTH} {bottom + 28}" font-family="sans-serif" font-size="13" fill="#222">',
        f"<title>{escape(title)}</title>",
        '<rect width="100%" height="100%" fill="#fff"/>',
        text(LEFT, 26, title, 'font-size="15" font-weight="bold"'),
    ]
    for index, (name, ratio) in enumerate(rows):
        last = index == len(ratios)
        y, weight = TOP + ROW * index + 6 * last, 'font-weight="bold"' if last else ""
        parts += [
            text(LEFT - 8, y + 12, name, f'text-anchor="end" {weight}'),
            f'<rect x="{LEFT}" y="{y}" width="{ratio * scale:.1f}" height="{ROW - 5}" '
            f'fill="{"#d55e00" if last else "#0072b2"}"/>',
            text(LEFT + max(ratio, 1) * scale + 6, y + 12, f"{ratio:.1f}", weight),
        ]
    parts += [
        f'<path d="M{LEFT + scale:.1f} {TOP - 4}V{bottom + 4}" stroke="#222" stroke-dasharray="3 3"/>',
        text(LEFT + scale, bottom + 19, "Faust = 1", 'text-anchor="middle"'),
        "</svg>\n",
    ]
    return "\n".join(parts)
