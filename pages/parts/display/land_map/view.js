// Which part of the world is on show. A "place" is [latitude, longitude]. A "point" is Web
// Mercator, from 0 to 1 across and down the world. A "pixel" counts from the map's top left.

const TILE_PX = 256;
const EQUATOR_M = 40075016.686;
const RADIANS = Math.PI / 180;
const ZOOMS = [2, 19];
const MOST_LATITUDE = 85;

const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const between = (a, b) => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
/** The shorter way round the world, so that land across the 180th meridian stays in one piece. */
const wrapped = (across) => across - Math.round(across);
/** The world's width in metres, at a place's latitude. */
const worldM = ([lat]) => EQUATOR_M * Math.cos(lat * RADIANS);

function pointOf([lat, lon]) {
  const north = Math.asinh(Math.tan(clamp(lat, -MOST_LATITUDE, MOST_LATITUDE) * RADIANS));
  return [lon / 360 + 0.5, 0.5 - north / (2 * Math.PI)];
}

function placeOf([x, y]) {
  const lat = Math.atan(Math.sinh((0.5 - y) * 2 * Math.PI)) / RADIANS;
  const place = [clamp(lat, -MOST_LATITUDE, MOST_LATITUDE), wrapped(x - 0.5) * 360];
  return place.map((degrees) => Number(degrees.toFixed(6)));
}

function lengthText(metres) {
  return metres < 1000 ? `${Math.round(metres)} m` : `${Number((metres / 1000).toFixed(2))} km`;
}

class View {
  middle = [0.5, 0.5];
  zoom = ZOOMS[0];
  size = [0, 0];

  get worldPx() {
    return TILE_PX * 2 ** this.zoom;
  }

  get middlePixel() {
    return between([0, 0], this.size);
  }

  get pixelM() {
    return worldM(placeOf(this.middle)) / this.worldPx;
  }

  pixelOfPoint([x, y]) {
    const { middle, size, worldPx } = this;
    return [size[0] / 2 + wrapped(x - middle[0]) * worldPx, size[1] / 2 + (y - middle[1]) * worldPx];
  }

  pixel(place) {
    return this.pixelOfPoint(pointOf(place));
  }

  point(pixel) {
    return pixel.map((px, axis) => this.middle[axis] + (px - this.size[axis] / 2) / this.worldPx);
  }

  place(pixel) {
    return placeOf(this.point(pixel));
  }

  shows(place) {
    return this.pixel(place).every((px, axis) => px >= 0 && px <= this.size[axis]);
  }

  /** Zooms by some levels, and brings what was at the pixel `from` to the pixel `to`. */
  move(from, to, levels = 0) {
    const held = this.point(from);
    this.zoom = clamp(this.zoom + levels, ...ZOOMS);
    const [x, y] = this.point(to).map((now, axis) => this.middle[axis] + held[axis] - now);
    this.middle = [x, clamp(y, 0, 1)];
  }

  /** Shows all of these places, and `marginM` around them. */
  fit(places, marginM) {
    const points = places.map(pointOf);
    const [first] = points[0];
    const axes = [points.map(([x]) => first + wrapped(x - first)), points.map(([, y]) => y)];
    const ends = axes.map((values) => [Math.min(...values), Math.max(...values)]);
    const margin = marginM / worldM(places[0]);
    const fits = ends.map(([low, high], axis) => this.size[axis] / (high - low + 2 * margin));
    this.middle = ends.map(([low, high]) => (low + high) / 2);
    this.zoom = clamp(Math.log2((0.8 * Math.min(...fits)) / TILE_PX), ...ZOOMS);
  }

  /** A round length for the scale, and its width in pixels. */
  scaleBar() {
    const mostM = 110 * this.pixelM;
    const decade = 10 ** Math.floor(Math.log10(mostM));
    const metres = decade * [5, 2, 1].find((step) => step * decade <= mostM);
    return [lengthText(metres), metres / this.pixelM];
  }
}
