// The map as a whole: its buttons, keys and words, and what passes to and from the page.

const FIRST_MARGIN_M = 2500; // Around the centre, while no land is drawn.
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const KEYS = { "+": "zoomIn", "=": "zoomIn", "-": "zoomOut", Delete: "remove", Backspace: "remove" };
const NO_TILES = "The street map did not load here. You can still draw, by the scale.";

const plus = (a, b, times = 1) => [a[0] + times * b[0], a[1] + times * b[1]];
const label = ({ name, layer }) => (name ? `${layer.name}: ${name}` : layer.name);

class LandMap {
  view = new View();
  sketch = new Sketch();
  said = ""; // About the last click, in place of the hint.

  constructor(root) {
    this.root = root;
    this.canvas = root.querySelector("canvas");
    this.tiles = new Tiles(this.part("tiles"), () => this.soon(false));
    root.onclick = ({ target }) => {
      if (target.dataset.do && target.ariaDisabled !== "true") this.press(target.dataset.do);
    };
    root.onkeydown = (event) => this.key(event);
    followPointers(this.canvas, this);
    new ResizeObserver(() => this.resized()).observe(this.canvas);
    // For programs that drive the page: where a place is, in the window's pixels.
    root.pixelOf = (place) => {
      const { left, top } = this.canvas.getBoundingClientRect();
      return plus([left, top], this.view.pixel(place));
    };
  }

  part(name) {
    return this.root.querySelector(`.land-${name}`);
  }

  button(name) {
    return this.root.querySelector(`[data-do=${name}]`);
  }

  receive(data, send) {
    const { sketch, view, data: before } = this;
    Object.assign(this, { data, send });
    sketch.settings = data;
    this.part("frame").style.height = `${data.height}px`;
    if (!this.overlays || (data.layers && data.digest !== this.digest)) {
      this.digest = data.layers && data.digest;
      this.overlays = new Overlays(JSON.parse(data.layers) ?? [], data.centre, () => this.soon());
      this.part("legend").replaceChildren(...this.overlays.legend());
    }
    // Until the page has taken in the last change, its drawing is an older one.
    if (data.token === this.awaited) this.awaited = null;
    if (!this.awaited && !this.carrying && signature(data.drawing) !== signature(sketch.drawing)) {
      const landOf = ({ land }) => signature({ land, struck: [] });
      this.lost ||= data.drawing.land && landOf(data.drawing) !== landOf(sketch.drawing);
      sketch.replace(data.drawing);
      // Undo must not bring back what was drawn for another place.
      sketch.history = [];
      this.said = "";
    }
    if (!before) this.lost = true;
    else if (String(data.centre) !== String(before.centre) && !this.lost) {
      if (!view.shows(data.centre) || view.pixelM > 100) view.fit([data.centre], FIRST_MARGIN_M);
    }
    this.resized();
  }

  resized() {
    const { clientWidth, clientHeight } = this.canvas;
    if (!clientWidth || !clientHeight) return; // Folded away, or off the page.
    this.view.size = [clientWidth, clientHeight];
    if (this.lost) this.home();
    this.soon();
  }

  home() {
    const { land } = this.sketch.drawing;
    if (isCircle(land)) this.view.fit([land.centre], land.radius_m);
    else this.view.fit(land ?? [this.data.centre], land ? 50 : FIRST_MARGIN_M);
    this.lost = false;
  }

  /** Does something, and tells the page if that changed the drawing. */
  edit(change, before = this.sketch.drawing) {
    this.said = "";
    change();
    const { drawing } = this.sketch;
    if (drawing !== before) {
      this.awaited = Math.random().toString(36).slice(2);
      this.send("edit", { drawing, token: this.awaited, layers_held: this.digest ?? "" });
    }
    this.controls();
    this.soon();
  }

  press(name) {
    const { sketch, view } = this;
    const actions = {
      circle: () => {
        const radiusM = (0.3 * Math.min(...view.size) * view.pixelM).toPrecision(2);
        sketch.replace({ land: sketch.circle(view.place(view.middlePixel), Number(radiusM)) });
        if (sketch.drawing.land.radius_m !== Number(radiusM)) this.home();
      },
      outline: () => sketch.trace(LAND),
      offLimits: () => sketch.trace(sketch.drawing.off_limits.length),
      finish: () => sketch.finish(),
      remove: () => sketch.removeChosen(),
      undo: () => sketch.undo(),
      clear: () => sketch.replace({ land: null, off_limits: [] }),
      zoomIn: () => view.move(view.middlePixel, view.middlePixel, 1),
      zoomOut: () => view.move(view.middlePixel, view.middlePixel, -1),
      home: () => this.home(),
    };
    this.edit(actions[name]);
    if (this.button(name).hidden) this.canvas.focus({ preventScroll: true });
  }

  key(event) {
    const { sketch, view } = this;
    const arrow = ARROWS[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey || this.carrying) return;
    if (event.key === "Escape") return this.edit(() => (sketch.tracing = sketch.chosen = null));
    if (event.target !== this.canvas) return;
    if (arrow && event.shiftKey) this.nudge(arrow);
    else if (arrow) this.move(plus(view.middlePixel, arrow, 20), view.middlePixel, 0);
    else if (event.key === "Enter") this.click(view.middlePixel, 15);
    else if (KEYS[event.key]) this.press(KEYS[event.key]);
    else return;
    event.preventDefault();
  }

  nudge(arrow) {
    const { sketch, view } = this;
    const handle = sketch.handles(view).find((handle) => sketch.isChosen(handle));
    if (!handle) return;
    this.edit(() => {
      sketch.take(view, handle);
      sketch.moveChosen(view, plus(handle.pixel, arrow, 5));
    });
  }

  move(from, to, levels) {
    this.view.move(from, to, levels);
    this.part("tip").hidden = true;
    this.soon();
  }

  /** Returns what carries the handle under this pixel, if there is one. */
  grab(start, reachPx) {
    const { sketch, view } = this;
    const handle = sketch.handleAt(view, start, reachPx) ?? sketch.rimAt(view, start, reachPx);
    if (!handle) return null;
    this.carrying = sketch.drawing;
    this.said = "";
    sketch.take(view, handle);
    return (pixel) => {
      const to = plus(pixel, plus(handle.pixel, start, -1));
      sketch.moveChosen(view, to.map((px, axis) => clamp(px, 0, view.size[axis])));
      this.soon();
    };
  }

  drop(meant) {
    const before = this.carrying;
    this.carrying = null;
    this.edit(() => (meant ? (this.sketch.chosen = null) : this.sketch.undo()), before);
  }

  click(pixel, reachPx) {
    const { sketch, view, overlays } = this;
    this.edit(() => {
      if (sketch.tracing) return sketch.addCorner(view, pixel, reachPx);
      const handle = sketch.handleAt(view, pixel, reachPx);
      const spot = overlays.spotAt(view, pixel, reachPx);
      if (spot && !(handle && apart(handle.pixel, pixel) < spot.offPx)) {
        sketch.chosen = null;
        this.said = label(spot);
        if (!spot.layer.strikable) return;
        this.said += sketch.strike(spot.id) ? ". Struck out." : ". Counted again.";
      } else if (handle?.kind === "side") {
        sketch.take(view, handle);
      } else {
        sketch.chosen = handle ?? sketch.areaAt(view, pixel);
        const shape = !sketch.chosen && overlays.shapeAt(view, pixel, reachPx);
        if (shape) this.said = label(shape);
      }
    });
  }

  hover(pixel, reachPx) {
    const { sketch, view } = this;
    const tip = this.part("tip");
    const spot = pixel && !sketch.tracing && this.overlays.spotAt(view, pixel, reachPx);
    tip.hidden = !spot;
    if (!pixel) return;
    const handle = sketch.handleAt(view, pixel, reachPx) ?? sketch.rimAt(view, pixel, reachPx);
    const cursor = handle ? "move" : spot?.layer?.strikable ? "pointer" : "grab";
    this.canvas.style.cursor = sketch.tracing ? "crosshair" : cursor;
    if (!spot) return;
    tip.textContent = label(spot);
    const left = pixel[0] < view.size[0] / 2 ? pixel[0] + 12 : pixel[0] - 12 - tip.offsetWidth;
    Object.assign(tip.style, { left: `${left}px`, top: `${Math.max(0, pixel[1] - 24)}px` });
  }

  hint() {
    const { tracing, chosen, drawing } = this.sketch;
    if (tracing?.corners.length >= 3) return "Click more corners, then the first again or Finish.";
    if (tracing?.shape === LAND) return "Click each corner of your land.";
    if (tracing) return "Click each corner of an area where no turbine may stand.";
    if (!drawing.land) return "Move the map to your land, then press Circle or Outline.";
    if (chosen && !chosen.kind) return `Area ${chosen.shape + 1} off limits.`;
    const strikes = this.overlays.layers.some((layer) => layer.strikable && layer.spots.length);
    const how = isCircle(drawing.land)
      ? `The radius is ${lengthText(drawing.land.radius_m)}. Drag the centre or the rim.`
      : "Drag a corner, or click it to remove it. The middle of a side adds one.";
    return how + (strikes ? " Click a dot to strike it out." : "");
  }

  controls() {
    const { sketch, data } = this;
    const { tracing, chosen, drawing } = sketch;
    const write = (element, text) => element.textContent !== text && (element.textContent = text);
    // Not `disabled`, which would take the keyboard's focus away.
    const disable = (name, is) => this.button(name).setAttribute("aria-disabled", is);
    this.button("outline").setAttribute("aria-pressed", tracing?.shape === LAND);
    this.button("offLimits").setAttribute("aria-pressed", Number.isInteger(tracing?.shape));
    disable("offLimits", drawing.off_limits.length >= data.mostAreas);
    disable("undo", !sketch.history.length && !tracing?.corners.length);
    disable("clear", !sketch.names.length && !tracing?.corners.length);
    this.button("finish").hidden = !(tracing?.corners.length >= 3);
    this.button("remove").hidden = !chosen || Boolean(this.carrying);
    const whole = chosen?.shape === LAND ? "land" : "area";
    write(this.button("remove"), `Remove ${sketch.removesCorner ? "corner" : whole}`);
    write(this.part("hint"), this.said || this.hint());
    write(this.part("note"), this.tiles.failing ? NO_TILES : "");
    this.part("credit").hidden = !data.tilesUrl && !this.overlays.layers.length;
  }

  /** Brings everything up to date in the next frame. A tile's arrival needs no new painting. */
  soon(repaint = true) {
    this.stale ||= repaint;
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      if (this.lost || !this.root.isConnected) return;
      this.tiles.show(this.view, this.data.tilesUrl);
      this.controls();
      if (this.stale) this.paint();
      this.stale = false;
    });
  }

  paint() {
    const { canvas, view, sketch, overlays } = this;
    const pen = blank(canvas, view.size);
    overlays.paint(pen, view, sketch.drawing.struck);
    sketch.paintShapes(pen, view);
    sketch.paintHandles(pen, view);
    const [length, px] = view.scaleBar();
    Object.assign(this.part("scale"), { textContent: length }).style.width = `${px}px`;
  }
}

// Streamlit runs this whenever the data change, and starts afresh when something appears above the
// map or the visitor comes back to the page. The map lives on, with its view and its Undo.
export default function ({ data, parentElement, setStateValue }) {
  const maps = (window.wakewiseLandMaps ??= new Map());
  const root = parentElement.querySelector(".land-map");
  if (!maps.has(data.key)) maps.set(data.key, new LandMap(root));
  const map = maps.get(data.key);
  if (root !== map.root) {
    root.replaceWith(map.root);
    map.awaited = null; // An answer that was on its way may never come.
  }
  map.receive(data, setStateValue);
}
