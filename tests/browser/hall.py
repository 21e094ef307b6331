"""What would keep a slide from being read at the back of a hall."""

import functools
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from PIL import Image

from course_lib.plots.picture import SMALLEST_TEXT

LEGIBLE = 18  # pixels, on a screen of 1280×720

# Every slide with all its fragments, in each of its states: at each setting of its sliders, with each choice unfolded.
_MEASURE = """async () => {
    const found = [];
    for (const [k, section] of Reveal.getSlides().entries()) {
        Reveal.slide(k, 0, 1000);
        const slide = section.querySelector('.oc-slide'), room = slide.getBoundingClientRect();
        const seen = {start: slide.innerText.slice(0, 50) || slide.querySelector('img')?.alt, excess: 0, pictures: []};
        const look = async () => {
            const images = [...slide.querySelectorAll('img')].filter(image => image.checkVisibility());
            await Promise.all(images.map(image => image.decode()));
            for (const image of images) {
                const {width, height} = image.getBoundingClientRect();
                seen.pictures.push([image.src, Math.min(width / image.naturalWidth, height / image.naturalHeight)]);
            }
            const parts = [...slide.querySelectorAll('.oc-piece > *')];
            const captions = [...slide.querySelectorAll('.oc-caption')];
            seen.excess = Math.max(
                seen.excess, slide.scrollHeight - slide.clientHeight, slide.scrollWidth - slide.clientWidth,
                room.top - slide.firstElementChild.getBoundingClientRect().top, room.bottom - 720, room.right - 1280,
                ...captions.map(caption => caption.getBoundingClientRect().bottom - room.bottom),
                ...parts.map(part => part.getBoundingClientRect().left + part.scrollWidth - room.right));
        };
        const tryAll = async ([slider, ...others]) => {
            if (!slider) return look();
            const start = slider.value;
            for (const value of [...Array(Number(slider.max) + 1).keys(), start]) {
                slider.value = value;
                slider.dispatchEvent(new Event('input', {bubbles: true}));
                await tryAll(others);
            }
        };
        await tryAll([...slide.querySelectorAll('.oc-controls input')]);
        for (const fold of slide.querySelectorAll('details:not([open])')) {
            fold.open = true;
            await look();
            fold.open = false;
        }
        found.push(seen);
    }
    return found;
}"""


def faults(deck):
    """A line for each slide that overflows, and for each with a figure whose smallest text is too small."""
    found = []
    for number, slide in enumerate(deck.evaluate(_MEASURE), 1):
        name = f"slide {number} ({slide['start']!r})"
        if slide["excess"] > 1:
            found.append(f"{name} is {slide['excess']:.0f} px over")
        smallest = min((scale * smallest_text(address) for address, scale in slide["pictures"]), default=LEGIBLE)
        if smallest < LEGIBLE:
            found.append(f"{name} has a label of {smallest:.1f} px")
    return found


@functools.cache
def smallest_text(address):
    """In the picture's own pixels. A picture that does not say counts as illegible."""
    with Image.open(Path(url2pathname(urlsplit(address).path))) as image:
        return float(image.info.get(SMALLEST_TEXT, 0))
