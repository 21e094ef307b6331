// Whatever scrolls sideways must be within reach of the keyboard, and site.css then shows that it scrolls.
// That changes with the window, and as folds open.
const reachable = new ResizeObserver((changes) => requestAnimationFrame(() => {
  for (const { target } of changes) {
    if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
    else target.removeAttribute("tabindex");
  }
}));

const SMALLEST_FORMULA = 0.75; // on a phone, a formula shrinks to this share of its size before it scrolls

addEventListener("load", async () => {
  await window.MathJax?.startup.promise;
  for (const formula of document.querySelectorAll("div.math > mjx-container > svg"))
    formula.style.minWidth ||= `calc(${SMALLEST_FORMULA} * ${formula.getAttribute("width")})`;
  document.querySelectorAll("article :is(pre, .math, .oc-scroll, .oc-pan)").forEach((box) => reachable.observe(box));
});
