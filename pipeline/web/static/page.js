// The pages work without this script. It adds the copy buttons' action, arrow keys on the maps, the fitting of wide
// formulas, and a sign that the server is at work.

for (const button of document.querySelectorAll("button.copy")) {
  button.addEventListener("click", async () => {
    const code = button.parentElement.querySelector("code");
    try {
      await navigator.clipboard.writeText(code.textContent);
      button.textContent = "Copied";
    } catch {
      getSelection().selectAllChildren(code);
      button.textContent = "Selected";
    }
    setTimeout(() => (button.textContent = "Copy"), 2000);
  });
}

const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

for (const map of document.querySelectorAll("table.map")) {
  // A map is one stop for the Tab key, and not hundreds.
  const links = [...map.querySelectorAll("a")];
  const makeStop = (chosen) => links.forEach((link) => (link.tabIndex = link === chosen ? 0 : -1));
  makeStop(links[0]);
  map.addEventListener("keydown", (event) => {
    const step = STEPS[event.key];
    let cell = event.target.closest("td");
    if (!step || !cell || event.altKey || event.metaKey) return;
    event.preventDefault();
    do {
      cell = map.rows[cell.parentElement.rowIndex + step[0]]?.cells[cell.cellIndex + step[1]];
    } while (cell && !cell.querySelector("a"));
    if (cell) {
      makeStop(cell.querySelector("a"));
      cell.querySelector("a").focus();
    }
  });
}

// As text, a part like a(n-2) would break at its hyphen.
for (const formula of document.querySelectorAll(".formula > code, p.name")) {
  const pieces = formula.textContent.split(/(\w{0,10}\([^()]{1,14}\))/);
  const whole = (textContent) => Object.assign(document.createElement("span"), { className: "whole", textContent });
  formula.replaceChildren(...pieces.map((piece, place) => (place % 2 ? whole(piece) : piece)));
}

// A formula breaks between its factors. If one factor is still too wide, it shrinks a little, or gives way to its text.
const SMALLEST_SCALE = 0.75;

function fitFormulas() {
  for (const typeset of document.querySelectorAll(".typeset")) {
    const formula = typeset.parentElement;
    formula.classList.remove("as-text");
    typeset.style.fontSize = "";
    const widest = Math.max(...[...typeset.querySelectorAll("math")].map((math) => math.getBoundingClientRect().width));
    const scale = (0.98 * typeset.clientWidth) / widest;
    if (scale < SMALLEST_SCALE) formula.classList.add("as-text");
    else if (scale < 1) typeset.style.fontSize = `${scale}em`;
  }
}
fitFormulas();
addEventListener("resize", fitFormulas);

const working = document.querySelector(".working");
let waiting;
addEventListener("beforeunload", () => (waiting = setTimeout(() => (working.hidden = false), 500)));
addEventListener("pageshow", () => {
  clearTimeout(waiting);
  working.hidden = true;
});
