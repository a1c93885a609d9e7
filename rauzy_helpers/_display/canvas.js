// The browser's half of canvas.py: fills a Bokeh template with scenes, and reports zooms and clicks.

const shared = (globalThis.__rauzyHelpers ??= { Bokeh: null, asked: 0 });
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

function initialize({ model }) {
  model.on("msg:custom", (message, buffers) => {
    if (message.kind === "bokeh" && !shared.Bokeh) {
      // The bundle attaches itself to `this`, so any other Bokeh on the page is left alone.
      const holder = {};
      new Function(new TextDecoder().decode(buffers[0])).call(holder);
      shared.Bokeh = holder.Bokeh;
      shared.Bokeh.set_log_level("error");
    } else if (message.kind === "download") {
      const link = document.createElement("a");
      link.href = URL.createObjectURL(new Blob([buffers[0]]));
      link.download = message.name;
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), 60000);
    }
  });
}

function element(parent, tag, name) {
  const child = parent.appendChild(document.createElement(tag));
  child.className = name;
  return child;
}

// Text is only ever set as text. In g_ab, the letters become a subscript.
function write(parent, text) {
  parent.replaceChildren();
  text.split(/(?<=(?:^|\W)[gνW])_([\p{L}\p{N},]*[\p{L}\p{N}])/u).forEach((part, k) => {
    if (k % 2) element(parent, "sub", "").textContent = part;
    else parent.append(part);
  });
}

function render({ model, el }) {
  const card = element(el, "div", "rauzy-card");
  const title = element(card, "div", "rauzy-title");
  const holder = element(card, "div", "rauzy-plot");
  const legend = element(card, "div", "rauzy-legend");
  const note = element(card, "div", "rauzy-note");
  let template, views, figure, shown, timer;
  let removed = false;
  let settled = []; // the ranges that the kernel knows of
  let queue = Promise.resolve();

  const ranges = () => [figure.x_range, figure.y_range].flatMap((r) => [r.start, r.end]);
  const report = (name, content) => {
    model.set(name, { scene: shown.number, stamp: Math.random(), ...content });
    model.save_changes();
  };
  const moved = () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      if (removed || !shown.zooms || ranges().every((x, k) => x === settled[k])) return;
      settled = ranges();
      report("view", { ranges: settled });
    }, 90);
  };

  async function embed(scene) {
    while (!shared.Bokeh && !removed) {
      if (Date.now() - shared.asked > 5000) {
        shared.asked = Date.now();
        model.send("bokeh");
      }
      await pause(40);
    }
    if (removed) return;
    views?.clear();
    holder.replaceChildren();
    template = scene.template;
    views = await shared.Bokeh.embed.embed_item(JSON.parse(template), holder);
    figure = views.roots[0].model;
    for (const range of [figure.x_range, figure.y_range]) range.change.connect(moved);
    const on = (name, execute) => (figure.js_event_callbacks[name] = [{ execute }]);
    on("tap", (event) => report("click", { x: event.x, y: event.y }));
    on("reset", () => shown.zooms && report("view", { ranges: null }));
  }

  async function draw() {
    const scene = model.get("scene");
    card.hidden = !scene.template;
    if (!scene.template || scene === shown) return;
    const fresh = scene.template !== template;
    if (fresh) await embed(scene);
    if (removed) return;
    for (const url of scene.data.raster.url) await Object.assign(new Image(), { src: url }).decode();

    // If the wheel has gone on since the request, carry that over into the new coordinates.
    let target = scene.ranges;
    const asked = scene.answers?.ranges;
    if (!fresh && asked && scene.answers.scene === shown.number) {
      target = ranges().map((x, k) => {
        const j = k - (k % 2);
        const share = (x - asked[j]) / (asked[j + 1] - asked[j]);
        const [low, high] = scene.ranges.slice(j, j + 2);
        return x === asked[k] ? scene.ranges[k] : low + share * (high - low);
      });
    }
    shown = scene;
    settled = scene.ranges;
    const find = (name) => figure.document.get_model_by_name(name);
    [figure.x_range, figure.y_range].forEach((range, k) => {
      const [reset_start, reset_end] = scene.ranges.slice(2 * k);
      range.setv({ start: target[2 * k], end: target[2 * k + 1], reset_start, reset_end });
      find("xy"[k]).axis_label = scene.labels[k];
    });
    for (const [name, data] of Object.entries(scene.data)) find(name).data = structuredClone(data);
    write(title, scene.title);
    write(note, scene.note);
    legend.replaceChildren();
    for (const [label, colour] of scene.legend) {
      const entry = element(legend, "span", "rauzy-entry");
      element(entry, "span", "rauzy-swatch").style.backgroundColor = colour;
      write(element(entry, "span", ""), label);
    }
    card.dataset.scene = scene.number;
    moved();
  }

  const update = () => (queue = queue.then(draw).catch(console.error));
  model.on("change:scene", update);
  update();
  return () => {
    removed = true;
    model.off("change:scene", update);
    views?.clear();
  };
}

export default { initialize, render };
