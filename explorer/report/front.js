// On the screen, only the chosen plan is shown. front.py puts `outlines` in front of this file.
const front = document.getElementById("front");
const figure = document.getElementById("front-figure");
const rows = [...front.querySelectorAll("tr[data-index]")];
const sheets = rows.map((_, at) => document.getElementById(`plan-${at + 1}`));

function choose(chosen) {
  rows.forEach((row, at) => {
    row.classList.toggle("mx-current", at === chosen);
    sheets[at].classList.toggle("mx-away", at !== chosen);
    sheets[at].querySelector(":scope > details")?.toggleAttribute("open", at === chosen);
  });
  Plotly.relayout(figure, { shapes: structuredClone(outlines[rows[chosen].dataset.index]) });
}

figure.on("plotly_click", ({ points: [point] }) => {
  const at = rows.findIndex((row) => row.dataset.index === String(point.customdata));
  if (at >= 0) choose(at);
});
const named = (link) => sheets.findIndex((sheet) => `#${sheet.id}` === link.hash);
front.addEventListener("click", ({ target }) => {
  const link = target.closest("a");
  if (link && named(link) >= 0) choose(named(link));
});
addEventListener("hashchange", () => named(location) >= 0 && choose(named(location)));
choose(Math.max(0, named(location)));
