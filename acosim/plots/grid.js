// Maps on the replay page. See _grid.py. The cell x,y stands at the point (x, -y), so that 0,0 is at the top left.
const BLOCKED = 102, LEAST_FOR_ARROWS = 9; // pixels for each cell

// The names and points of a map's vertices, from the differences between the numbers of their cells.
let lastCells = {};
function cellsOf(steps, width) {
  if (lastCells.steps !== steps) {
    let number = 0;
    const cells = steps.map((step) => [(number += step) % width, Math.floor(number / width)]);
    lastCells = { steps, names: cells.map(String), points: cells.flatMap(([x, y]) => [x, -y]) };
  }
  return { names: lastCells.names, points: lastCells.points };
}

// A canvas with one pixel for each cell.
function imageOf(ground, { width, height }, palette) {
  const canvas = Object.assign(document.createElement("canvas"), { width, height }), image = new ImageData(width, height);
  image.data.fill(255);
  ground.forEach((value, i) => image.data.set(palette[value], 4 * i));
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas;
}

// The first cell has its centre at x and y, and each is `side` pixels wide.
function drawGround(pen, image, [x, y], side) {
  const box = [x - side / 2, y - side / 2, side * image.width, side * image.height];
  pen.imageSmoothingEnabled = side * devicePixelRatio < 1; // or a thin wall could fall between pixels
  pen.drawImage(image, ...box);
  Object.assign(pen, { strokeStyle: "#333", lineWidth: 1 }).strokeRect(...box);
}

// An arrow inside the cell at `from`, towards its neighbour at `to`.
function drawArrow(pen, from, to, side, colour) {
  const angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
  const off = ([x, y], length, turn = 0) => [x + side * length * Math.cos(angle + turn), y + side * length * Math.sin(angle + turn)];
  const tip = off(from, 0.3);
  Object.assign(pen, { strokeStyle: colour, lineWidth: Math.min(2, side / 14) }).beginPath();
  for (const point of [off(from, -0.3), tip, off(tip, -0.22, 0.5), tip, off(tip, -0.22, -0.5)]) pen.lineTo(...point);
  pen.stroke();
}

const isBlocked = (frame, v) => frame.ground?.[frame.points[2 * v] - frame.grid.width * frame.points[2 * v + 1]] === BLOCKED;
