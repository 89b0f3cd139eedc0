// Shows HTML from Python, and reports what is done to elements with a `data-action`.
const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

function render({ model, el }) {
  const report = (event) => {
    const target = event.target.closest("[data-action]");
    if (!target || target.matches("input") !== (event.type === "change")) return;
    const { action, number } = target.dataset;
    const typed = event.type === "change" ? [target.value] : [];
    model.send({ action, arguments: [Number(number), ...typed] });
  };

  // Inside `.mx-cells` a click or Enter reports a cell, and the arrow keys move between them.
  let place = [0, 0];
  const placeOf = (cell) => [cell.parentNode.sectionRowIndex, cell.cellIndex - 1];
  const cellAt = ([row, column]) =>
    column >= 0 && el.querySelector(".mx-cells tbody")?.rows[row]?.cells[column + 1];
  const moveTo = (cell) => {
    el.querySelector("td[tabindex]")?.removeAttribute("tabindex");
    cell.tabIndex = 0;
    place = placeOf(cell);
  };
  const useCell = (event) => {
    const cell = event.target.closest(".mx-cells td");
    if (!cell) return;
    const [row, column] = placeOf(cell);
    if (event.type === "click" || event.key === "Enter" || event.key === " ") {
      moveTo(cell);
      cell.focus({ preventScroll: true });
      model.send({ action: "cell", arguments: [row, column] });
    } else if (event.key in STEPS) {
      const next = cellAt([row + STEPS[event.key][0], column + STEPS[event.key][1]]) || cell;
      moveTo(next);
      next.focus({ preventScroll: true });
      next.scrollIntoView({ block: "nearest", inline: "nearest" });
    } else return;
    event.preventDefault();
    event.stopPropagation();
  };

  let scrolled = [0, 0];
  // A drawing waits while it would take away what is being typed, or a button that is down.
  let isPressed = false;
  let isStale = false;
  const catchUp = () => setTimeout(() => isStale && draw());
  const press = () => {
    isPressed = true;
    const ended = new AbortController();
    const release = () => {
      isPressed = false;
      ended.abort();
      catchUp();
    };
    for (const type of ["pointerup", "pointercancel", "contextmenu"]) {
      addEventListener(type, release, { capture: true, signal: ended.signal });
    }
  };

  const draw = () => {
    const active = el.contains(document.activeElement) && document.activeElement;
    const isTyping = active && active.matches("input") && active.value !== active.defaultValue;
    isStale = isPressed || isTyping;
    if (isStale) return;
    const focused = active && active.dataset;
    // A table is away while a new search starts, and comes back as it was scrolled.
    const old = el.querySelector(".mx-plan");
    if (old?.offsetParent) scrolled = [old.scrollLeft, old.scrollTop];
    el.innerHTML = model.get("html");
    el.querySelector(".mx-plan")?.scrollTo(...scrolled);
    const cell = cellAt(place) || cellAt([0, 0]);
    if (cell) moveTo(cell);
    if (cell && active && active.matches("td")) {
      cell.focus({ preventScroll: true });
    } else if (focused) {
      const { action, number } = focused;
      const own = `[data-action="${action}"][data-number="${number}"]`;
      const control = el.querySelector(`:is(button, input)${own}`);
      control?.focus({ preventScroll: true });
      if (control?.matches("input")) {
        control.setSelectionRange(active.selectionStart, active.selectionEnd);
      }
    }
  };

  const deliver = async ({ name }, [bytes]) => {
    if (name) {
      const url = URL.createObjectURL(new Blob([bytes]));
      Object.assign(document.createElement("a"), { href: url, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(url), 60_000);
      return;
    }
    try {
      await navigator.clipboard.writeText(new TextDecoder().decode(bytes));
      model.send({ action: "copied", arguments: [true] });
    } catch {
      model.send({ action: "copied", arguments: [false] });
    }
  };

  // Otherwise JupyterLab takes Enter for itself.
  el.dataset.lmSuppressShortcuts = "true";
  el.addEventListener("keydown", ({ key, target }) => {
    if (key === "Enter" && target.matches("input")) target.blur();
  });
  el.addEventListener("pointerdown", press);
  el.addEventListener("focusout", catchUp);
  el.addEventListener("keydown", useCell);
  el.addEventListener("click", useCell);
  el.addEventListener("click", report);
  el.addEventListener("change", report);
  model.on("change:html", draw);
  model.on("msg:custom", deliver);
  draw();
}

export default { render };
