// The layers that the page lays over the map: paints them, and finds what is under a pointer.

// A canvas keeps paths in single precision, so they are held in small units from a place nearby.
const PATH_UNITS = 2 ** 25;
const VIEW_REST_MS = 100;

class Overlays {
  picture = document.createElement("canvas");

  constructor(layers, near, onRest) {
    this.onRest = onRest;
    this.origin = pointOf(near);
    const shapes = (closed) => ([name, rings]) => ({ name, path: this.path(rings, closed) });
    this.layers = layers.map((layer) => ({
      ...layer,
      areas: layer.areas.map(shapes(true)),
      lines: layer.lines.map(shapes(false)),
      spots: layer.spots.map(([id, name, at]) => ({ id, name, point: pointOf(at) })),
    }));
  }

  units([x, y]) {
    return [wrapped(x - this.origin[0]) * PATH_UNITS, (y - this.origin[1]) * PATH_UNITS];
  }

  path(rings, closed) {
    const path = new Path2D();
    for (const ring of rings) {
      ring.forEach((place, n) => path[n ? "lineTo" : "moveTo"](...this.units(pointOf(place))));
      if (closed) path.closePath();
    }
    return path;
  }

  legend() {
    return this.layers.map(({ name, colour, areas, lines, strikable }) => {
      const entry = Object.assign(document.createElement("span"), { textContent: name });
      const spot = strikable ? "dot" : "triangle";
      entry.className = areas.length ? "area" : lines.length ? "line" : spot;
      entry.style.setProperty("--colour", colour);
      return entry;
    });
  }

  /** A town is too slow to paint in every frame, so its last picture moves with the map, and is
   * painted afresh once the view rests. */
  paint(pen, view, struck) {
    const [seen, crosses] = [String([view.middle, view.zoom, view.size]), JSON.stringify(struck)];
    if (this.painted && seen !== this.seen) {
      clearTimeout(this.resting);
      this.resting = setTimeout(() => this.rested(), VIEW_REST_MS);
    }
    this.seen = seen;
    if (!this.resting && (this.painted?.seen !== seen || this.painted.crosses !== crosses)) {
      const fresh = blank(this.picture, view.size);
      this.paintShapes(fresh, view);
      this.paintSpots(fresh, view, new Set(struck));
      this.painted = { seen, crosses, corner: view.point([0, 0]), ...view };
    }
    const { corner, zoom, size } = this.painted;
    const scaled = size.map((px) => px * 2 ** (view.zoom - zoom));
    pen.drawImage(this.picture, ...view.pixelOfPoint(corner), ...scaled);
  }

  rested() {
    this.resting = null;
    this.onRest();
  }

  paintShapes(pen, view) {
    const scale = view.worldPx / PATH_UNITS;
    pen.save();
    pen.translate(...view.pixelOfPoint(this.origin));
    pen.scale(scale, scale);
    for (const { colour, areas, lines } of this.layers) {
      Object.assign(pen, { fillStyle: colour, strokeStyle: colour, globalAlpha: 0.3 });
      for (const { path } of areas) pen.fill(path, "evenodd");
      Object.assign(pen, { globalAlpha: 1, lineWidth: 1 / scale });
      for (const { path } of areas) pen.stroke(path);
      pen.lineWidth = 2 / scale;
      for (const { path } of lines) pen.stroke(path);
    }
    pen.restore();
  }

  paintSpots(pen, view, struck) {
    const radius = clamp(9 - Math.log2(view.pixelM) * 1.3, 2.5, 6);
    for (const { colour, spots, strikable } of this.layers) {
      // Copying a picture is far quicker than drawing thousands of outlines.
      const kept = stamp(colour, radius, strikable ? "dot" : "triangle");
      const crossed = stamp(colour, radius, "cross");
      for (const { id, point } of spots) {
        const [x, y] = view.pixelOfPoint(point).map((px) => Math.round(px - STAMP_PX / 2));
        if (Math.min(x, y) < -STAMP_PX || x > view.size[0] || y > view.size[1]) continue;
        pen.drawImage(struck.has(id) ? crossed : kept, x, y, STAMP_PX, STAMP_PX);
      }
    }
  }

  spotAt(view, pixel, reachPx) {
    let nearest = null;
    for (const layer of this.layers) {
      for (const spot of layer.spots) {
        const offPx = apart(view.pixelOfPoint(spot.point), pixel);
        if (offPx <= (nearest?.offPx ?? reachPx)) nearest = { ...spot, layer, offPx };
      }
    }
    return nearest;
  }

  shapeAt(view, pixel, reachPx) {
    const probe = (this.probe ??= document.createElement("canvas").getContext("2d"));
    const at = this.units(view.point(pixel));
    probe.lineWidth = (reachPx * PATH_UNITS) / view.worldPx;
    const hits = {
      lines: ({ path }) => probe.isPointInStroke(path, ...at),
      areas: ({ path }) => probe.isPointInPath(path, ...at, "evenodd"),
    };
    for (const [kind, hit] of Object.entries(hits)) {
      for (const layer of [...this.layers].reverse()) {
        const shape = layer[kind].find(hit);
        if (shape) return { ...shape, layer };
      }
    }
    return null;
  }
}

/** Empties a canvas, and returns a pen that draws on it as sharply as the screen can show. */
function blank(canvas, size) {
  [canvas.width, canvas.height] = size.map((px) => Math.ceil(px * devicePixelRatio));
  const pen = Object.assign(canvas.getContext("2d"), { lineJoin: "round" });
  pen.scale(canvas.width / size[0], canvas.height / size[1]);
  return pen;
}

const STAMP_PX = 20;

function stamp(colour, radius, symbol) {
  const canvas = document.createElement("canvas");
  const pen = blank(canvas, [STAMP_PX, STAMP_PX]);
  pen.translate(STAMP_PX / 2, STAMP_PX / 2);
  const path = new Path2D(
    { triangle: "M0 -8L7 5H-7Z", cross: "M-5 -5L5 5M-5 5L5 -5", dot: "" }[symbol],
  );
  if (symbol === "dot") path.arc(0, 0, radius, 0, 2 * Math.PI);
  const haloPx = { triangle: 2, cross: 5, dot: radius / 3 }[symbol];
  Object.assign(pen, { strokeStyle: "white", lineWidth: haloPx });
  pen.stroke(path);
  Object.assign(pen, { strokeStyle: "black", fillStyle: colour, lineWidth: 2 });
  pen[symbol === "cross" ? "stroke" : "fill"](path);
  return canvas;
}
