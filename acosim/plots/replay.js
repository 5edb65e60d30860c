// Plays a run. The data is gzipped JSON, in which each of a frame's `lists`, and each of its paths and
// walks, is an index into `pool`, so that what does not change is stored once. Names only ever become text.
// The page has ants.js, flights.js, grid.js and fleet.js in front of this file.
const BLUE = "#0072B2", RED = "#C00028", ORANGE = "#E69F00", GREEN = "#009E73";
const STANDINGS = [ // as in _snapshot.py: the meaning, the face and the edge
  [null, "white", "#333"], ["shortest", "white", "#333"], ["not shortest", RED, RED],
  ["no path yet", "white", RED], ["cut off", "#bbb", "#bbb"],
];
const LEAST_FOR_CHOICES = 60; // pixels for each cell of a map
const MOST_LABELLED = 150, REACH = 9, MARGIN = { left: 70, right: 16, top: 22, bottom: 22 };
const $ = (id) => document.getElementById(id);

const bytes = Uint8Array.from(atob($("data").textContent), (letter) => letter.charCodeAt(0));
const run = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
const firstIteration = run.frames[0].iteration, lastIteration = Math.max(firstIteration + 1, run.frames.at(-1).iteration);
let place = 0, frame, animation = null;
let phase = null; // how much of the frame has been played, from 0 to 1; null after a jump
let view; // the point at the centre, and pixels for each unit
let pointed = null, kept = null; // each {vertex} or {tail, head}

// ---- The map ----

function context(canvas) {
  const { width, height } = canvas.getBoundingClientRect();
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = "11px system-ui, sans-serif";
  pen.lineJoin = pen.lineCap = "round";
  return [pen, width, height];
}

const range = (values) => values.reduce(([low, high], v) => [Math.min(low, v), Math.max(high, v)], [Infinity, -Infinity]);

function fit() {
  const points = frame.grid ? [-0.5, 0.5, frame.grid.width - 0.5, 0.5 - frame.grid.height] : frame.points;
  const [[left, right], [low, high]] = [0, 1].map((axis) => range(points.filter((_, i) => i % 2 === axis)));
  const scale = Math.min(($("map").clientWidth - 70) / (right - left), ($("map").clientHeight - 50) / (high - low));
  view = { x: (left + right) / 2, y: (low + high) / 2, scale: scale > 0 && scale < Infinity ? scale : 1, zoom: 1 };
  drawMap();
}

const pixelAt = (x, y) => [view.size[0] / 2 + (x - view.x) * view.scale, view.size[1] / 2 - (y - view.y) * view.scale];
const pixel = (v) => pixelAt(frame.points[2 * v], frame.points[2 * v + 1]);

function pan(dx, dy) {
  view.x -= dx / view.scale;
  view.y += dy / view.scale;
  drawMap();
}

// About a point that is so far from the centre.
function zoom(factor, dx = 0, dy = 0) {
  view.scale *= factor;
  view.zoom *= factor;
  pan(dx * (1 - factor), dy * (1 - factor));
}

function stroke(pen, points, colour, width, alpha = 1, dashes = []) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, globalAlpha: alpha });
  pen.setLineDash(dashes);
  pen.beginPath();
  for (const point of points) pen.lineTo(...point);
  pen.stroke();
  pen.setLineDash([]);
  pen.globalAlpha = 1;
}

// A walk with the corners of its arcs, which follow the vertices in `points`. See _corners.py.
function withCorners(walk) {
  if (!frame.corners.length) return walk;
  return walk.flatMap((v, i) => {
    const corner = frame.corners.findIndex((ends) => ends.includes(v) && ends.includes(walk[i - 1]));
    return corner < 0 ? [v] : [frame.names.length + corner, v];
  });
}

const line = (walk) => withCorners(walk).map(pixel);

function drawArc(pen, arc, size) {
  const points = line([frame.tails[arc], frame.heads[arc]]), [from, to] = points, share = frame.shares[arc];
  if (frame.weights[arc] === "inf") return stroke(pen, points, RED, 1.5, 1, [4, 4]);
  if (share < 0.05) return;
  if (frame.fleet) return stroke(pen, points, BLUE, 8 * size, 0.35 * share); // to show on both sides of a route
  stroke(pen, points, BLUE, 2.5 * size, share);
  if (run.isTour) return;
  const angle = Math.atan2(to[1] - from[1], to[0] - from[0]), tip = between(from, to, 0.65);
  const barb = (turn) => [tip[0] - 7 * size * Math.cos(angle + turn), tip[1] - 7 * size * Math.sin(angle + turn)];
  stroke(pen, [barb(0.5), tip, barb(-0.5)], BLUE, 2 * size, share);
}

function drawNames(pen, width, height) {
  const inView = frame.names.map((name, v) => [name, ...pixel(v)]).filter(([, x, y]) => x > 0 && x < width && y > 0 && y < height);
  const taken = [];
  pen.fillStyle = "#222";
  for (const [name, x, y] of inView.length <= MOST_LABELLED ? inView : []) {
    const end = x + pen.measureText(name).width + 8;
    if (taken.some(([left, right, level]) => x < right && left < end && Math.abs(y - level) < 11)) continue;
    taken.push([x, end, y]);
    pen.fillText(name, x + 7, y - 5);
  }
}

function drawMap() {
  const [pen, width, height] = context($("map")), chosen = pointed ?? kept;
  const path = run.pool[frame.paths[chosen?.vertex]] ?? frame.solution;
  view.size = [width, height];
  view.markSize = Math.min(1, Math.max(0.3, frame.grid ? view.scale / 20 : 12 * view.zoom / Math.sqrt(frame.names.length)));
  (frame.grid ? drawCells : frame.fleet ? drawFleet : drawGraph)(pen, chosen, path, view.markSize);
  if (!frame.grid || view.scale >= LEAST_FOR_CHOICES) drawChoices(pen, chosen?.vertex);
  drawAnts();
}

function drawCells(pen, chosen, path, size) {
  drawGround(pen, frame.image, pixelAt(0, 0), view.scale);
  stroke(pen, line(path.length ? path : frame.solution), ORANGE, 2 + 3 * size);
  for (const arc of view.scale >= LEAST_FOR_ARROWS ? frame.arrows : []) {
    const tail = frame.tails[arc], isWrong = STANDINGS[frame.standings[tail]][2] === RED;
    drawArrow(pen, pixel(tail), pixel(frame.heads[arc]), view.scale, isWrong ? RED : "#123");
  }
  const marks = new Path2D(), destination = new Path2D(), side = Math.max(12, 0.8 * view.scale);
  destination.arc(...pixel(0), side / 2, 0, 2 * Math.PI);
  marks.addPath(destination);
  for (const v of [frame.source, chosen?.vertex].filter(Number.isInteger)) marks.rect(...pixel(v).map((at) => at - side / 2), side, side);
  for (const [strokeStyle, lineWidth] of [["white", 4], ["black", 1.5]]) Object.assign(pen, { strokeStyle, lineWidth }).stroke(marks);
  Object.assign(pen, { fillStyle: "black" }).fill(destination);
}

function drawGraph(pen, chosen, path, size) {
  if (!run.isTour) frame.tails.forEach((tail, arc) => stroke(pen, line([tail, frame.heads[arc]]), "#ddd", 1));
  stroke(pen, line(path), ORANGE, 3 + 6 * size, 0.45);
  frame.tails.forEach((_, arc) => drawArc(pen, arc, size));
  if (arcOf(chosen) >= 0) stroke(pen, line([chosen.tail, chosen.head]), "black", 2);
  frame.standings.forEach((standing, v) => {
    const [, face, edge] = STANDINGS[standing], isEnd = !run.isTour && v === 0, [x, y] = pixel(v);
    Object.assign(pen, { fillStyle: isEnd ? "black" : face, strokeStyle: edge, lineWidth: 1.3 * size });
    pen.beginPath();
    pen.arc(x, y, isEnd ? 7 : 4.5 * size, 0, 2 * Math.PI);
    pen.fill();
    pen.stroke();
    Object.assign(pen, { strokeStyle: "black", lineWidth: 1.5 });
    if (v === frame.source || v === chosen?.vertex) pen.strokeRect(x - 8, y - 8, 16, 16);
  });
  drawNames(pen, ...view.size);
}

// The likelier choices at a vertex, each with its probability.
function drawChoices(pen, v) {
  Object.assign(pen, { font: "600 12px system-ui, sans-serif", textAlign: "center", textBaseline: "middle" });
  const taken = [];
  for (const [head, perMille] of choicesAt(v).filter(([, perMille]) => perMille >= 50)) {
    const [from, to] = line([v, head]), spots = [0.5, 0.75, 0.3].map((part) => between(from, to, part));
    const [x, y] = spots.find(([x, y]) => taken.every(([a, b]) => Math.abs(x - a) > 34 || Math.abs(y - b) > 16)) ?? [];
    if (run.isTour) stroke(pen, [from, to], "black", 0.7, 0.6);
    if (x === undefined) continue;
    taken.push([x, y]);
    pen.fillStyle = "#222";
    pen.fillRect(x - 17, y - 8, 34, 16);
    pen.fillStyle = "white";
    pen.fillText(`${Math.round(perMille / 10)}%`, x, y + 1);
  }
}

const nextFlights = () => run.frames[place + 1]?.ants.flights;

function antsInFlight() {
  const isKnown = ({ from, to }) => Math.max(from, to) < frame.names.length; // the next frame may have more vertices
  return flightsAt(frame.ants.flights, nextFlights(), phase ?? 0).filter(isKnown).map(({ from, to, part, isReturning }) => {
    const route = routeOf(withCorners([from, to]), frame.points);
    return { ...placeOn(route, part * route.distances.at(-1)), isReturning };
  });
}

function drawAnts() {
  const [pen] = context($("ants")), size = Math.max(0.6, view.markSize);
  for (const { from, to, part, isStuck, isReturning } of frame.ants.flights ? antsInFlight() : antsAt(frame.routes, phase)) {
    const [start, end] = [pixel(from), pixel(to)], at = between(start, end, part), colour = isStuck ? RED : isReturning ? GREEN : "#2b1a0e";
    if (run.isTour) stroke(pen, [start, at], colour, 1, 0.4); // most edges of a tour have no line of their own
    drawAnt(pen, at, Math.atan2(end[1] - start[1], end[0] - start[0]), size, colour, frame.ants.flights ? 4 * size : 0);
  }
}

// ---- What is pointed at ----

const arcOf = (chosen) => (chosen?.tail === undefined ? -1 : frame.tails.findIndex((tail, arc) => tail === chosen.tail && frame.heads[arc] === chosen.head));

function cellAt(x, y) {
  const [left, top] = pixelAt(0, 0), vertex = frame.names.indexOf(String([x - left, y - top].map((at) => Math.round(at / view.scale))));
  return vertex < 0 ? null : { vertex };
}

// The nearest vertex, or else the nearest arc; of two opposite ones, that whose tail is nearer.
function nearest(x, y) {
  if (frame.grid) return cellAt(x, y);
  let found = null, least = REACH;
  frame.names.forEach((_, vertex) => {
    const [vx, vy] = pixel(vertex), distance = Math.hypot(x - vx, y - vy);
    if (distance < least) [found, least] = [{ vertex }, distance];
  });
  if (found) return found;
  frame.tails.forEach((tail, arc) => {
    const head = frame.heads[arc], points = line([tail, head]);
    points.slice(1).forEach(([bx, by], leg) => {
      const [ax, ay] = points[leg], dx = bx - ax, dy = by - ay;
      const along = Math.min(1, Math.max(0, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy)));
      const distance = Math.hypot(x - ax - along * dx, y - ay - along * dy) + (leg + along) / 100;
      if (distance < least) [found, least] = [{ tail, head }, distance];
    });
  });
  return found;
}

function describeVertex(v) {
  const { names, tails, heads } = frame, path = run.pool[frame.paths[v]] ?? [];
  const rows = frame.fleet ? describePlace(v)
    : [["vertex", names[v]], ["state", isBlocked(frame, v) ? "blocked" : STANDINGS[frame.standings[v]][0]], ["cost", frame.costs[v]]];
  if (path.length) rows.push(["path", path.map((step) => names[step]).join(" → ")]);
  tails.forEach((tail, arc) => {
    const other = tail === v ? heads[arc] : run.isTour && heads[arc] === v ? tail : null;
    const way = tail === v ? "to" : "from";
    if (other !== null) rows.push([`${way} ${names[other]}`, `weight ${frame.weights[arc]}, pheromone ${frame.pheromones[arc]}`]);
  });
  return rows;
}

// Pairs of a head and its probability in thousandths, the likeliest first.
function choicesAt(v) {
  const found = new Map(); // several candidates can lead to one city, where cities share a place
  for (let i = frame.choiceTails.indexOf(v); i >= 0 && frame.choiceTails[i] === v; i++) {
    found.set(frame.choiceHeads[i], (found.get(frame.choiceHeads[i]) ?? 0) + frame.perMille[i]);
  }
  return [...found].sort(([, a], [, b]) => b - a);
}

function describeChoices(v) {
  const choices = choicesAt(v), rows = choices.map(([head, perMille]) => [frame.names[head], perMille]);
  const rest = 1000 - choices.reduce((sum, [, perMille]) => sum + perMille, 0);
  if (run.isTour && rows.length && rest > rows.length / 2) rows.push(["all others", rest]); // more than rounding explains
  $("choice").hidden = !(v < frame.names.length);
  $("choices").replaceChildren();
  for (const [name, perMille] of rows) {
    const row = $("choices").insertRow();
    row.insertCell().textContent = name;
    row.insertCell().textContent = `${(perMille / 10).toFixed(1)}%`;
    row.style.setProperty("--part", `${perMille / 10}%`);
  }
  $("assumption").textContent =
    rows.length && frame.fleet ? aboutFleetChoices(frame.ants)
    : rows.length ? "This is for an ant that has visited no other vertex."
    : frame.ants.userChooses ? "The algorithm's own function makes the choices, so their probabilities are not known."
    : frame.grid?.isLarge ? `The page keeps no probabilities beyond ${run.mostCells} free cells.`
    : !run.isTour ? "No arc leads on from here."
    : frame.names.length > run.mostCities ? `The page keeps no probabilities beyond ${run.mostCities} ${frame.fleet ? "places" : "cities"}.`
    : frame.fleet ? "No arc leads on from here."
    : "None is known. Either the tour ends here, or the next iteration will first find this city's candidates.";
}

function describe() {
  const chosen = pointed ?? kept, arc = arcOf(chosen);
  let rows = chosen?.vertex < frame.names.length ? describeVertex(chosen.vertex) : [];
  if (arc >= 0) {
    const name = `${frame.names[chosen.tail]} → ${frame.names[chosen.head]}`;
    rows = [["arc", name], ["weight", frame.weights[arc]], ["pheromone", frame.pheromones[arc]]];
  }
  describeChoices(chosen?.vertex);
  $("details").replaceChildren();
  for (const cells of rows.filter(([, value]) => value !== null && value !== undefined)) {
    const row = $("details").insertRow();
    for (const cell of cells) row.insertCell().textContent = cell;
  }
}

// ---- The chart ----

function drawChart() {
  const [pen, width, height] = context($("chart")), bottom = height - MARGIN.bottom;
  const [low, high] = range(run.scores.map(([, value]) => value).filter(Number.isFinite));
  const x = (iteration) => MARGIN.left + (width - MARGIN.left - MARGIN.right) * (iteration - firstIteration) / (lastIteration - firstIteration);
  const y = (value) => bottom - (bottom - MARGIN.top) * (value - low) / (high - low || 1);
  run.scores.forEach(([iteration, value], i) => {
    const [next, after] = run.scores[i + 1] ?? [iteration, value], steps = [[x(iteration), y(value)], [x(next), y(value)]];
    if (Number.isFinite(value)) stroke(pen, Number.isFinite(after) ? [...steps, [x(next), y(after)]] : steps, BLUE, 1.5);
  });
  // These go over the curve, since a change often makes it drop at that very place.
  for (const change of run.changes) stroke(pen, [[x(change), MARGIN.top], [x(change), bottom]], RED, 2, 1, [1, 5]);
  stroke(pen, [[x(frame.iteration), MARGIN.top], [x(frame.iteration), bottom]], "black", 1.5);
  pen.fillStyle = "#555";
  pen.fillText(run.measure + (run.changes.length ? "; dotted where the problem changed" : ""), MARGIN.left, 13);
  pen.fillText(firstIteration, MARGIN.left, height - 6);
  pen.textAlign = "right";
  pen.fillText(`${lastIteration} iterations`, width - MARGIN.right, height - 6);
  for (const value of low <= high ? [low, high] : []) pen.fillText(+value.toPrecision(7), MARGIN.left - 8, y(value) + 4);
}

// ---- The controls ----

function unpacked(packed) {
  const whole = { ...packed };
  for (const [name, index] of Object.entries(packed.lists)) whole[name] = run.pool[index];
  return packed.grid ? { ...whole, ...cellsOf(whole.cells, packed.grid.width) } : whole;
}

function go(to, newPhase = null) {
  phase = newPhase;
  place = $("scrubber").value = Math.min(run.frames.length - 1, Math.max(0, to));
  frame = unpacked(run.frames[place]);
  if (frame.grid) frame.image = imageOf(frame.ground, frame.grid, run.palette);
  const walks = frame.ants.isSample && !frame.grid?.isLarge ? sampleWalks(frame, run.mostAnts) : frame.walks.map((walk) => run.pool[walk]);
  const isStuck = (walk) => (frame.fleet ? walk.length < 2 : !run.isTour && endsEarly(walk, frame));
  frame.routes = walks.map((walk) => routeOf(withCorners(walk), frame.points, isStuck(walk)));
  $("about").textContent =
    frame.ants.flights ? aboutFlights(frame.ants.flights, nextFlights())
    : frame.ants.isSample && frame.grid?.isLarge ? `λ-MMAS keeps no ants, and the page draws no sample beyond ${run.mostCells} free cells.`
    : aboutAnts(frame.ants, frame.routes);
  $("marks").hidden = run.isTour || !!frame.grid;
  $("orange").hidden = !!frame.fleet;
  $("fleet").hidden = !frame.fleet;
  $("cells").hidden = !frame.grid;
  $("arrows").hidden = !frame.arrows?.length;
  $("blue").textContent = frame.blue;
  $("caption").textContent = `Iteration ${frame.iteration}: ${frame.caption}`;
  if (view) drawMap();
  else fit();
  drawChart();
  describe();
}

function pause() {
  animation = cancelAnimationFrame(animation);
  $("play").textContent = "Play";
}

const framesPerSecond = () => 2 ** $("speed").value;

function setSpeed(exponent) {
  $("speed").value = exponent;
  $("pace").textContent = framesPerSecond() > 1 ? `${framesPerSecond()} frames a second` : `${1 / framesPerSecond()} s a frame`;
}

function advance(seconds) {
  phase += seconds * (frame.routes.length || frame.ants.flights?.count ? framesPerSecond() : Math.max(4, framesPerSecond())); // nobody waits for no ants
  if (phase < 1) drawAnts();
  else if (place < run.frames.length - 1) go(place + 1, phase % 1);
  else jump(place);
}

function playOrPause() {
  if (animation) return pause();
  if (phase === null) go(place < run.frames.length - 1 ? place : 0, 0);
  $("play").textContent = "Pause";
  const tick = (before) => (now) => {
    animation = requestAnimationFrame(tick(now));
    advance(Math.min(0.25, (now - (before ?? now)) / 1000)); // a hidden tab gets no ticks, and must not leap afterwards
  };
  animation = requestAnimationFrame(tick());
}

function jump(to) {
  pause();
  go(to);
}

function choose(now, forGood = kept) {
  [pointed, kept] = [now, forGood];
  drawMap();
  describe();
}

const KEYS = {
  " ": playOrPause, ArrowLeft: () => jump(place - 1), ArrowRight: () => jump(place + 1),
  Home: () => jump(0), End: () => jump(Infinity), Escape: () => choose(null, null),
  "+": () => zoom(1.4), "=": () => zoom(1.4), "-": () => zoom(1 / 1.4), 0: fit,
  "[": () => setSpeed($("speed").valueAsNumber - 1), "]": () => setSpeed($("speed").valueAsNumber + 1),
  w: () => pan(0, 60), a: () => pan(60, 0), s: () => pan(0, -60), d: () => pan(-60, 0),
};
const BUTTONS = { play: " ", back: "ArrowLeft", forward: "ArrowRight", in: "+", out: "-", fit: 0 };
for (const [id, key] of Object.entries(BUTTONS)) $(id).onclick = () => KEYS[key]();
onkeydown = (event) => {
  const isTaken = event.target === $("find") || (event.key === " " && event.target.tagName === "BUTTON");
  const movesSpeed = event.target === $("speed") && event.key.startsWith("Arrow");
  if (isTaken || movesSpeed || event.ctrlKey || event.metaKey || event.altKey || !KEYS[event.key]) return;
  event.preventDefault();
  KEYS[event.key]();
};
onresize = () => go(place, phase);
$("speed").oninput = () => setSpeed($("speed").value);
$("scrubber").oninput = () => jump(+$("scrubber").value);
$("find").oninput = () => {
  const vertex = frame.names.indexOf($("find").value);
  choose(null, vertex < 0 ? null : { vertex });
};
$("chart").onpointerdown = $("chart").onpointermove = (event) => {
  const wanted = firstIteration + (lastIteration - firstIteration) * (event.offsetX - MARGIN.left) / ($("chart").clientWidth - MARGIN.left - MARGIN.right);
  if (event.buttons) jump(run.frames.findLastIndex((each) => each.iteration <= wanted));
};
let dragged = false;
$("map").onpointerdown = () => { dragged = false; };
$("map").onpointermove = (event) => {
  if (!event.buttons) return choose(nearest(event.offsetX, event.offsetY));
  dragged = true;
  pan(event.movementX, event.movementY);
};
$("map").onclick = (event) => dragged || choose(null, nearest(event.offsetX, event.offsetY));
$("map").onpointerleave = () => choose(null);
$("map").onwheel = (event) => {
  event.preventDefault();
  zoom(Math.exp(-event.deltaY / 400), event.offsetX - view.size[0] / 2, event.offsetY - view.size[1] / 2);
};

document.title = $("title").textContent = run.title;
$("scrubber").max = run.frames.length - 1;
$("names").append(...unpacked(run.frames.at(-1)).names.slice(0, 3000).map((name) => new Option("", name)));
if (run.frames[0].fleet) {
  $("part").textContent = "customer, the depot";
  $("find").placeholder = $("find").ariaLabel = "Find a customer by name";
}
setSpeed(run.isTour ? -3 : run.frames.at(-1).ants.flights ? 2 : -1);
go(0);
