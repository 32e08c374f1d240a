// Places names where they cover neither a marker nor each other. First come, first served.

const LABEL_HEIGHT = 14;
const LONGEST_LABEL = 26;
const LABEL_CELL = 4;

class Labels {
  static ruler = Object.assign(document.createElement("canvas").getContext("2d"), { font: "600 12px Helvetica, Arial, sans-serif" });
  elements = [];

  constructor({ width, height }) {
    Object.assign(this, { width, height, columns: Math.ceil(width / LABEL_CELL) + 1 });
    this.taken = new Set();
  }

  cells(left, top, width, height) {
    const cells = [];
    for (let row = Math.round(top / LABEL_CELL); row < Math.round((top + height) / LABEL_CELL); row++) {
      for (let column = Math.round(left / LABEL_CELL); column < Math.round((left + width) / LABEL_CELL); column++) {
        cells.push(row * this.columns + column);
      }
    }
    return cells;
  }

  reserve(at, radius) {
    for (const cell of this.cells(at.x - radius, at.y - radius, 2 * radius, 2 * radius)) this.taken.add(cell);
  }

  // place tries the sides of a marker and then its corners. An insistent label is drawn even if all are taken.
  place(name, at, radius, style, insistent = false) {
    const letters = [...name];
    const text = letters.length > LONGEST_LABEL ? letters.slice(0, LONGEST_LABEL - 1).join("") + "…" : name;
    const width = Labels.ruler.measureText(text).width;
    const spots = [[0, -1], [0, 1], [1, 0], [-1, 0], [1, -1], [-1, -1], [1, 1], [-1, 1]]
      .map(([right, downward]) => ({
        left: at.x - width / 2 + right * (width / 2 + radius + (downward ? 0 : 4)),
        top: at.y - LABEL_HEIGHT / 2 + downward * (LABEL_HEIGHT / 2 + radius + 2),
      }))
      .filter(({ left, top }) => left >= 0 && top >= 0 && left + width <= this.width && top + LABEL_HEIGHT <= this.height);
    const cellsOf = ({ left, top }) => this.cells(left - 2, top, width + 4, LABEL_HEIGHT);
    const spot = spots.find((spot) => !cellsOf(spot).some((cell) => this.taken.has(cell))) ?? (insistent && spots[0]);
    if (!spot) return;
    for (const cell of cellsOf(spot)) this.taken.add(cell);
    this.elements.push(svg("text", { class: `label ${style}`, x: spot.left + width / 2, y: spot.top + 11 }, text));
  }
}
