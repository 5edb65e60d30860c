"""Reading the replay page in Chromium."""


def details(page):
    return dict(
        page.eval_on_selector_all(
            "#details tr", "rows => rows.map(r => [...r.cells].map(c => c.textContent))"
        )
    )


# Notes each ant's body as it is filled. Each drawing of all ants begins with one plain `scale`.
SPY = """() => {
    const pen = document.getElementById('ants').getContext('2d'), { fill, scale } = pen;
    pen.scale = (x, y) => {
        if (pen.getTransform().isIdentity) window.drawn = [];
        scale.call(pen, x, y);
    };
    pen.fill = (body) => {
        drawn.push([pen.getTransform().e, pen.getTransform().f, pen.fillStyle]);
        fill.call(pen, body);
    };
}"""


def at_frame(page, number):
    """Returns the x, y and colour of each ant that is drawn there."""
    if page.evaluate("() => window.drawn") is None:
        page.evaluate(SPY)
    page.fill("#scrubber", str(number))
    return page.evaluate("() => drawn")
