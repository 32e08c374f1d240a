// Places names where they cover no marker and no other name, and as little of the
// lines as they can. A node's name is plainly nearest to that node, or is tied to it by a
// leader. First come, first served.

const LABEL_HEIGHT = 14;
const LONGEST_LABEL = 26;
const LABEL_CELL = 4;
const LEADER_LENGTH = 14;
// Any other node must be this much farther from a name than its own is.
const LABEL_MARGIN = 7;
const LABEL_SIDES = [[0, -1], [0, 1], [1, 0], [-1, 0], [1, -1], [-1, -1], [1, 1], [-1, 1]];

class Labels {
  static ruler = Object.assign(document.createElement("canvas").getContext("2d"), { font: "bold 12px Helvetica, Arial, sans-serif" });
  elements = [];
  taken = new Set();
  crossed = new Set();

  constructor({ width, height }, markers) {
    Object.assign(this, { width, height, markers });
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

  // place draws nothing where there is no room.
  place(name, at, radius, style) {
    this.write(this.boxesAround(name, at, radius).find((box) => box.isFree), style);
  }

  // nameLine writes on the line itself if it can.
  nameLine(name, at, style) {
    this.write([...this.boxesAround(name, at, 0, [[0, 0]]), ...this.boxesAround(name, at, 3)].find((box) => box.isFree), style);
  }

  // nameNode draws nothing where there is no room, unless it is insistent.
  nameNode(name, at, radius, style, insistent) {
    const near = this.boxesAround(name, at, radius);
    const rivals = this.markers.filter((marker) => marker !== at && distance(marker, at) < 2 * (near[0].width + LEADER_LENGTH + radius));
    const standsApart = (box, margin) => box.isFree && rivals.every((rival) => gapTo(box, rival) > gapTo(box, at) + margin);
    const beside = near.find((box) => standsApart(box, LABEL_MARGIN));
    if (beside) return this.write(beside, style);
    const far = this.boxesAround(name, at, radius + LEADER_LENGTH);
    const box = far.find((box) => standsApart(box, 0)) ?? (insistent ? far[0] : undefined);
    if (!box) return;
    const end = nearestIn(box, at);
    const start = partWay([at, end], Math.min(1, radius / distance(at, end)));
    this.elements.push(svg("path", { class: "leader", d: pathData([start, end]) }));
    this.write(box, style);
  }

  // boxesAround lists where a name could stand, best first.
  boxesAround(name, at, radius, sides = LABEL_SIDES) {
    const letters = [...name];
    const text = letters.length > LONGEST_LABEL ? letters.slice(0, LONGEST_LABEL - 1).join("") + "…" : name;
    const width = Labels.ruler.measureText(text).width;
    const boxes = sides.map(([right, downward], rank) => {
      const reach = right && downward ? 0.75 * radius : radius + 2;
      const left = clamp(at.x - width / 2 + right * (width / 2 + reach), 0, this.width - width);
      const top = clamp(at.y - LABEL_HEIGHT / 2 + downward * (LABEL_HEIGHT / 2 + reach), 0, this.height - LABEL_HEIGHT);
      const cost = this.cells(left - 3, top - 2, width + 6, LABEL_HEIGHT + 4).filter((cell) => this.crossed.has(cell)).length + rank / 4;
      return { text, left, top, width, cost, isFree: !this.cells(left, top, width, LABEL_HEIGHT).some((cell) => this.taken.has(cell)) };
    });
    return boxes.sort((a, b) => b.isFree - a.isFree || a.cost - b.cost);
  }

  write(box, style) {
    if (!box) return;
    for (const cell of this.cells(box.left - 4, box.top - 1, box.width + 8, LABEL_HEIGHT + 3)) this.taken.add(cell);
    this.elements.push(svg("text", { class: `label ${style}`, x: box.left + box.width / 2, y: box.top + 11 }, box.text));
  }
}

const nearestIn = ({ left, top, width }, at) => ({ x: clamp(at.x, left, left + width), y: clamp(at.y, top, top + LABEL_HEIGHT) });

const gapTo = (box, at) => distance(nearestIn(box, at), at);
