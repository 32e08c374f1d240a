// Places names where they cover no marker and no other name, and as little of the
// lines as they can. First come, first served.

const LABEL_HEIGHT = 14;
const LONGEST_LABEL = 26;
const LABEL_CELL = 4;
const LABEL_SIDES = [[0, -1], [0, 1], [1, 0], [-1, 0], [1, -1], [-1, -1], [1, 1], [-1, 1]];

class Labels {
  static ruler = Object.assign(document.createElement("canvas").getContext("2d"), { font: "bold 12px Helvetica, Arial, sans-serif" });
  elements = [];
  taken = new Set();
  crossed = new Set();

  constructor({ width, height }) {
    Object.assign(this, { width, height });
  }

  cell(x, y) {
    return Math.floor(y / LABEL_CELL) * 0x4000 + Math.floor(x / LABEL_CELL);
  }

  cells(left, top, width, height) {
    const cells = [];
    for (let y = top + 1; y < top + height; y += LABEL_CELL) {
      for (let x = left + 1; x < left + width; x += LABEL_CELL) cells.push(this.cell(x, y));
    }
    return cells;
  }

  reserve(at, radius) {
    for (const cell of this.cells(at.x - radius, at.y - radius, 2 * radius, 2 * radius)) this.taken.add(cell);
  }

  // shun makes names prefer to keep off a line. Zoomed far in, it is sampled coarsely.
  shun(line) {
    const steps = clamp(Math.ceil(distance(line[0], line.at(-1)) / LABEL_CELL), line.length, 400);
    for (const { x, y } of pointsAlong(steps, (t) => partWay(line, t))) this.crossed.add(this.cell(x, y));
  }

  // place draws nothing where there is no room, unless it is insistent.
  place(name, at, radius, style, insistent = false) {
    const letters = [...name];
    const text = letters.length > LONGEST_LABEL ? letters.slice(0, LONGEST_LABEL - 1).join("") + "…" : name;
    const width = Labels.ruler.measureText(text).width;
    const spots = LABEL_SIDES.map(([right, downward], rank) => {
      const left = clamp(at.x - width / 2 + right * (width / 2 + radius + (downward ? 0 : 2)), 0, this.width - width);
      const top = clamp(at.y - LABEL_HEIGHT / 2 + downward * (LABEL_HEIGHT / 2 + radius + (right ? 0 : 2)), 0, this.height - LABEL_HEIGHT);
      const cells = this.cells(left, top, width, LABEL_HEIGHT);
      const cost = this.cells(left - 3, top - 2, width + 6, LABEL_HEIGHT + 4).filter((cell) => this.crossed.has(cell)).length + rank / 4;
      return { left, top, cost, isFree: !cells.some((cell) => this.taken.has(cell)) };
    });
    const [best] = spots.sort((a, b) => b.isFree - a.isFree || a.cost - b.cost);
    if (!best.isFree && !insistent) return;
    for (const cell of this.cells(best.left - 4, best.top - 1, width + 8, LABEL_HEIGHT + 3)) this.taken.add(cell);
    this.elements.push(svg("text", { class: `label ${style}`, x: best.left + width / 2, y: best.top + 11 }, text));
  }
}
