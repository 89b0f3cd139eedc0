// Draws a figure with the `Plotly` that plot.py puts in front of this file.
function render({ model, el }) {
  const area = el.appendChild(document.createElement("div"));
  const selection = () => structuredClone(model.get("selection"));
  let width, subject, shown;

  // Anew, because an update would keep the margins of the figure before. A figure that names
  // the same subject as that one changes in place.
  const draw = () => {
    if (!model.get("figure")) return; // it may be on show before its first figure
    const { data, layout, config, edition } = JSON.parse(model.get("figure"));
    width = el.clientWidth || width;
    const isUpdate = layout.uirevision && layout.uirevision === subject;
    [subject, shown] = [layout.uirevision, edition];
    const plot = isUpdate ? Plotly.react : Plotly.newPlot;
    plot(area, data, { ...layout, width, shapes: selection() }, config);
    area.removeAllListeners("plotly_click");
    area.on("plotly_click", ({ points: [point] }) => {
      if (point.customdata !== undefined) model.send({ index: point.customdata, edition: shown });
    });
  };
  const outline = () => Plotly.relayout(area, { shapes: selection() });

  draw();
  model.on("change:figure", draw);
  model.on("change:selection", outline);
  const observer = new ResizeObserver(() => el.clientWidth && el.clientWidth !== width && draw());
  observer.observe(el);
  return () => {
    observer.disconnect();
    Plotly.purge(area);
  };
}

export default { render };
