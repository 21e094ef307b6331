// Start the deck once its mathematics and pictures have their final sizes.

// All in pixels. deck.css starts the type larger.
const SMALLEST = { text: 24, code: 18 };
const COMFORTABLE_TEXT = 28; // below this, a slide gives up its margins first
const AMPLE_PICTURE = 1000; // at this width, a figure's labels of 12 points are over 18 pixels

const tooWide = (box) => box.scrollWidth > box.clientWidth + 1;

// Whether the slide overflows with any one of its choices unfolded.
function overflows(slide) {
  const boxes = [slide, ...slide.querySelectorAll(".oc-piece, .oc-piece > :not(.oc-figure), div.math")];
  const now = () => slide.scrollHeight > slide.clientHeight || boxes.some(tooWide);
  return now() || [...slide.querySelectorAll("details:not([open])")].some((fold) => {
    fold.open = true;
    const result = now();
    fold.open = false;
    return result;
  });
}

// Shrink the type, if need be, until the slide fits and leaves its pictures their width.
function fit(slide) {
  const shrink = (property, least, needed) => {
    let size = parseFloat(getComputedStyle(slide).getPropertyValue(property));
    while (size > least && needed()) slide.style.setProperty(property, `${(size -= 2)}px`);
  };
  const cramped = (image) => image.offsetHeight && (image.offsetHeight * image.naturalWidth) / image.naturalHeight < AMPLE_PICTURE;
  const crowded = () => overflows(slide) || [...slide.querySelectorAll("img")].some(cramped);
  slide.parentNode.style.display = "block";
  shrink("--oc-code", SMALLEST.code, () => [...slide.querySelectorAll("pre")].some(tooWide));
  shrink("font-size", COMFORTABLE_TEXT, crowded);
  slide.classList.toggle("oc-tight", crowded());
  shrink("font-size", SMALLEST.text, crowded);
  if (slide.querySelector(".oc-solution")) shrink("--oc-code", SMALLEST.code, crowded);
  const rest = overflows(slide) && carryOver(slide);
  slide.parentNode.style.display = "";
  if (rest) fit(rest);
}

// The paragraphs, bullets and blocks of an exercise or its solution, between which it may go on to another slide.
const BLOCKS = ":is(.oc-task, .oc-solution) > :not(ul), :is(.oc-task, .oc-solution) > ul > li, .oc-task ~ *, .oc-piece:has(.oc-task) ~ *";

// Move the blocks that do not fit to a copy of the slide, and return that copy.
function carryOver(slide) {
  const blocks = [...slide.querySelectorAll(BLOCKS)];
  if (blocks.length < 2) return null;
  const rest = slide.cloneNode(true);
  do blocks.pop().remove();
  while (blocks.length > 1 && (overflows(slide) || blocks.at(-1).textContent.endsWith(":")));
  [...rest.querySelectorAll(BLOCKS)].slice(0, blocks.length).forEach((block) => block.remove());
  for (const part of [slide, rest]) part.querySelectorAll("ul:not(:has(li)), .oc-task:not(:has(*))").forEach((box) => box.remove());

  rest.removeAttribute("style");
  rest.className = "oc-slide oc-continued";
  const section = slide.parentNode.cloneNode(true); // with the speaker's notes
  section.firstElementChild.replaceWith(rest);
  slide.parentNode.after(section);
  return rest;
}

addEventListener("load", async () => {
  await MathJax.startup.promise;
  // The speaker view has none of this page's styles, so it would show the screen readers' copy as well.
  document.querySelectorAll(".notes mjx-assistive-mml").forEach((copy) => copy.remove());
  document.querySelectorAll(".notes img").forEach((image) => (image.style.cssText = "max-width:100%;height:auto"));
  document.querySelectorAll(".oc-slide").forEach(fit);
  Reveal.initialize({
    width: 1280,
    height: 720,
    margin: 0,
    maxScale: 4,
    center: false,
    hash: true,
    slideNumber: "c/t",
    controlsTutorial: false,
    transition: "none",
    backgroundTransition: "none",
    scrollActivationWidth: null,
    plugins: [RevealNotes],
  });
});
