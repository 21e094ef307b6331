// A browser cannot say on which page anything will be printed. But it breaks columns as it breaks pages, so lay the
// handout out in columns of a page's size first. handouts.py checks the page numbers against the PDF.

const PAGE = { width: 664, height: 1026 }; // in pixels, within the margins that handout.css sets
const LINE_HEIGHTS = [1.34, 1.32, 1.36, 1.3, 1.38, 1.28, 1.4]; // tried in turn, until the last page is worth its paper
const LEAST_FILL = 0.4;

addEventListener("load", async () => {
  await MathJax.startup.promise;
  const { style } = document.body;
  const pageOf = (node) => Math.floor((node.getClientRects()[0].left + 1) / PAGE.width) + 1;
  style.cssText = `columns: 1; column-fill: auto; column-gap: 0; height: ${PAGE.height}px; width: ${PAGE.width}px`;
  for (const table of document.querySelectorAll(".oc-scroll table")) // or the browser would shrink every page to fit it
    table.style.zoom = Math.min(1, table.parentNode.clientWidth / (table.getClientRects()[0].width + 4));
  for (const lineHeight of LINE_HEIGHTS) {
    style.lineHeight = lineHeight;
    if (document.getElementById("end").getBoundingClientRect().top > LEAST_FILL * PAGE.height) break;
  }
  const blanks = [...document.querySelectorAll(".oc-page:empty")];
  const pages = blanks.map((blank) => pageOf(document.getElementById(blank.closest("a").hash.slice(1))));
  blanks.forEach((blank, k) => (blank.textContent = pages[k]));
  style.cssText = `line-height: ${style.lineHeight}; width: ${PAGE.width}px`;
});
