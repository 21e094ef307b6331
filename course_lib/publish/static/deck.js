// Start the deck once its mathematics and pictures have their final sizes.

const SMALLEST_TYPE = 24; // pixels; deck.css starts larger

// Make the type of a full slide a little smaller. One that still overflows has too much on it.
function fit(slide) {
  slide.parentNode.style.display = "block";
  let size = parseFloat(getComputedStyle(slide).fontSize);
  const overflows = (box) => box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1;
  while (size > SMALLEST_TYPE && overflows(slide)) slide.style.fontSize = `${--size}px`;
  slide.parentNode.style.display = "";
}

// A stepper keeps the arrow keys while it has the focus. A clicker's keys, and a click on a button, hand them back.
function releaseSteppers() {
  const release = (event) => event.target.closest(".oc-controls") && event.target.blur();
  addEventListener("keydown", (event) => /^(Page|Escape)/.test(event.key) && release(event), true);
  addEventListener("click", (event) => event.detail && event.target.matches("button") && release(event));
}

addEventListener("load", async () => {
  await MathJax.startup.promise;
  // The speaker view has none of this page's styles, so it would show the screen readers' copy as well.
  document.querySelectorAll(".notes mjx-assistive-mml").forEach((copy) => copy.remove());
  document.querySelectorAll(".notes img").forEach((image) => (image.style.cssText = "max-width:100%;height:auto"));
  document.querySelectorAll(".oc-slide").forEach(fit);
  releaseSteppers();
  Reveal.initialize({
    width: 1280,
    height: 720,
    margin: 0,
    maxScale: 4,
    center: false,
    hash: true,
    hashOneBasedIndex: true,
    slideNumber: "c/t",
    controlsTutorial: false,
    transition: "none",
    backgroundTransition: "none",
    scrollActivationWidth: null,
    plugins: [RevealNotes],
  });
});
