"""Makes the README's picture from the real workbench.

Needs pyte, Pillow and the font DejaVu Sans Mono:

    cargo build --release && python3 -m scripts.workbench.picture
"""

import argparse
from pathlib import Path

import pyte
from PIL import Image, ImageDraw, ImageFont

from .pseudo_terminal import workbench

ROOT = Path(__file__).resolve().parents[2]
FONT_SIZE = 20
WIDTH, HEIGHT = 12, 24
MARGIN = 12
# The column and row of each bit of a braille character.
BRAILLE = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)]
# Fonts leave seams between these, so they are drawn as the rows that they fill.
BLOCKS = {"█": (0, HEIGHT), "▀": (0, HEIGHT // 2), "▄": (HEIGHT // 2, HEIGHT)}


def colour(name: str, default: str) -> str:
    """Turns pyte's name for a colour into Pillow's."""
    if name == "default":
        return default
    is_hex = all(digit in "0123456789abcdef" for digit in name)
    return (
        f"#{name}" if is_hex else name.removeprefix("bright").replace("brown", "gold")
    )


def draw_symbol(
    pen: ImageDraw.ImageDraw, x: int, y: int, symbol: str, ink: str
) -> bool:
    """Draws a braille or block character, and says whether it was one."""
    if symbol in BLOCKS:
        top, bottom = BLOCKS[symbol]
        pen.rectangle((x, y + top, x + WIDTH - 1, y + bottom - 1), fill=ink)
        return True
    if not "\u2800" <= symbol <= "\u28ff":
        return False
    for bit, (column, row) in enumerate(BRAILLE):
        if ord(symbol[0]) >> bit & 1:
            left, top = x + 1 + column * WIDTH // 2, y + 1 + row * HEIGHT // 4
            pen.ellipse((left, top, left + 3, top + 3), fill=ink)
    return True


def render(screen: pyte.Screen) -> Image.Image:
    fonts = [
        ImageFont.truetype(name, FONT_SIZE)
        for name in ("DejaVuSansMono.ttf", "DejaVuSansMono-Bold.ttf")
    ]
    size = (screen.columns * WIDTH + 2 * MARGIN, screen.lines * HEIGHT + 2 * MARGIN)
    image = Image.new("RGB", size, colour(screen.buffer[0][0].bg, "black"))
    pen = ImageDraw.Draw(image)
    for row in range(screen.lines):
        for column in range(screen.columns):
            cell = screen.buffer[row][column]
            ink, paper = colour(cell.fg, "lightgray"), colour(cell.bg, "black")
            if cell.reverse:
                ink, paper = paper, ink
            x, y = MARGIN + column * WIDTH, MARGIN + row * HEIGHT
            pen.rectangle((x, y, x + WIDTH - 1, y + HEIGHT - 1), fill=paper)
            if not draw_symbol(pen, x, y, cell.data, ink):
                pen.text((x, y), cell.data, font=fonts[cell.bold], fill=ink)
    return image


def main() -> None:
    parser = argparse.ArgumentParser(description="Makes the README's picture.")
    parser.add_argument("--netmend", default=str(ROOT / "target/release/netmend"))
    parser.add_argument("--out", type=Path, default=ROOT / "assets/workbench.png")
    options = parser.parse_args()
    with workbench([options.netmend, "--seed", "1"], 80, 24) as live:
        live.wait_for("L looks them up")
        live.watch(3)
        live.send("L")
        live.wait_for("Tested")
        live.watch(15)
        while live.read(0.05):
            pass
        render(live.screen).quantize(256).save(options.out, optimize=True)


if __name__ == "__main__":
    main()
