"""What a notebook shows of a result."""

from __future__ import annotations

from html import escape

# A page with more arcs takes megabytes, which the notebook would keep in its file.
MOST_DRAWN_ARCS = 50_000


def result_html(figures: dict[str, str | float | None], page: str | None) -> str:
    """A table of the figures that are known, and the map of a report in a frame of its own."""
    shown = {name: value for name, value in figures.items() if value is not None}
    cells = (escape(value) if isinstance(value, str) else f"{value:,.10g}" for value in shown.values())
    table = "<table><tr><th>{}</th></tr><tr><td>{}</td></tr></table>".format(
        "</th><th>".join(shown), "</td><td>".join(cells)
    )
    if page is None:
        return f"{table}<p>The network is too large to draw here; <code>ndcl.report</code> writes its map.</p>"
    content = escape(page.replace("<body>", '<body class="map-only">', 1))
    frame = 'title="Map" sandbox="allow-scripts allow-downloads" style="width: 100%; height: 640px; border: 0"'
    return f'{table}<iframe {frame} srcdoc="{content}"></iframe>'
