// The browser's half of gallery.py. Text is only ever set as text.

function add(parent, tag, properties = {}) {
  return Object.assign(parent.appendChild(document.createElement(tag)), properties);
}

function render({ model, el }) {
  const root = add(el, "div", { className: "rauzy-census" });
  const table = add(add(root, "div", { className: "rauzy-scroll" }), "table");
  const head = add(add(table, "thead"), "tr");
  const body = add(table, "tbody");
  const thumbs = add(root, "div", { className: "rauzy-scroll rauzy-thumbs" });
  const rows = [...model.get("rows")];

  function fill() {
    body.replaceChildren();
    thumbs.replaceChildren();
    for (const row of rows) {
      const onclick = () => {
        model.set("chosen", { rule: row.values[0], stamp: Math.random() });
        model.save_changes();
        el.nextElementSibling?.scrollIntoView({ block: "nearest", behavior: "smooth" });
      };
      const line = add(body, "tr", { onclick, title: row.error ?? "" });
      for (const textContent of row.cells) add(line, "td", { textContent });
      if (row.image) {
        const button = add(thumbs, "button", { className: "rauzy-thumb", onclick });
        add(button, "img", { src: row.image, alt: "" });
        button.append(row.cells[0]);
      }
    }
  }

  model.get("header").forEach((textContent, k) => {
    const cell = add(head, "th", { textContent });
    cell.onclick = () => {
      const sign = cell.ariaSort === "ascending" ? -1 : 1;
      for (const other of head.children) other.ariaSort = null;
      cell.ariaSort = sign > 0 ? "ascending" : "descending";
      rows.sort(({ values: { [k]: x } }, { values: { [k]: y } }) =>
        (x === null) - (y === null) || sign * ((x > y) - (x < y)));
      fill();
    };
  });
  fill();
}

export default { render };
