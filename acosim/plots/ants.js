// The ants of the replay page: their walks, where they are at a moment, and how they look.
const DEPARTURES = 0.35; // the part of a frame during which ants set out, one after another

const between = (from, to, part) => from.map((start, i) => start + part * (to[i] - start));

// With sharing by joins, an ant of λ-MMAS is done at the first vertex that has a complete path.
const endsWalk = (v, frame) => v === 0 || (frame.ants.join === true && Number.isFinite(frame.costs[v]));
const endsEarly = (walk, frame) => (walk.length < 2 ? walk[0] !== 0 : !endsWalk(walk.at(-1), frame));

// Mulberry32. The page has its own random numbers, and a frame always shows the same sample.
function randomNumbers(seed) {
  return () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 15), seed | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

// λ-MMAS keeps no ants, so these walk by its rule: to a new vertex, in proportion to pheromone.
function sampleWalks(frame, most) {
  const { names, tails, heads, pheromones, ants } = frame, random = randomNumbers(frame.iteration);
  const arcsOut = names.map(() => []);
  tails.forEach((tail, arc) => arcsOut[tail].push(arc));

  function walkFrom(start) {
    const visited = new Set([start]);
    for (let at = start; at === start || !endsWalk(at, frame); visited.add(at)) {
      const arcs = arcsOut[at].filter((arc) => !visited.has(heads[arc]));
      if (!arcs.length) break;
      const total = arcs.reduce((sum, arc) => sum + pheromones[arc], 0);
      let left = random() * (total || arcs.length);
      at = heads[arcs.find((arc) => (left -= total ? pheromones[arc] : 1) < 0) ?? arcs.at(-1)];
    }
    return [...visited];
  }

  const starts = ants.fromAll ? [...names.keys()].slice(1) : [frame.source];
  const count = Math.min(most, starts.length * ants.perVertex), offset = random();
  return Array.from({ length: count }, (_, ant) => walkFrom(starts[Math.floor((ant + offset) * starts.length / count)]));
}

// A walk, with the distance on the map from its start to each of its vertices.
function routeOf(walk, points, isStuck) {
  let sum = 0;
  const apart = (a, b) => Math.hypot(points[2 * a] - points[2 * b], points[2 * a + 1] - points[2 * b + 1]);
  return { walk, isStuck, distances: walk.map((v, i) => (sum += i && apart(walk[i - 1], v))) };
}

// The place that is so far along a route.
function placeOn({ walk, distances }, gone) {
  const next = distances.findIndex((distance) => distance > gone);
  if (next < 0) return { from: walk.at(-2) ?? walk[0], to: walk.at(-1), part: 1 };
  return { from: walk[next - 1], to: walk[next], part: (gone - distances[next - 1]) / (distances[next] - distances[next - 1]) };
}

// All ants are equally fast, so those on a short way arrive first. Without a phase, they stand spread along their walks.
function antsAt(routes, phase) {
  const longest = Math.max(...routes.map((route) => route.distances.at(-1)));
  return routes.flatMap((route, ant) => {
    const { distances, isStuck } = route, turn = (ant + 0.5) / routes.length, length = distances.at(-1);
    const gone = phase === null ? turn * length : longest * (phase - DEPARTURES * turn) / (1 - DEPARTURES);
    return gone < 0 || (gone > length && !isStuck) ? [] : [{ ...placeOn(route, gone), isStuck }];
  });
}

// An ant may walk some pixels to the right of its line, to pass those that come the other way.
function drawAnt(pen, [x, y], angle, size, colour, aside) {
  const legs = new Path2D("M5 -5L2 -3L-2 3L-5 5M5 5L2 3L-2 -3L-5 -5M0 -5.5V5.5M8.5 -2.5L5 0L8.5 2.5"), body = new Path2D();
  for (const [centre, length, width] of [[-4.8, 3.4, 2.4], [0, 2.2, 1.5], [4, 2, 1.8]]) {
    body.moveTo(centre + length, 0);
    body.ellipse(centre, 0, length, width, 0, 0, 2 * Math.PI);
  }
  pen.save();
  pen.translate(x, y);
  pen.rotate(angle);
  pen.translate(0, aside);
  pen.scale(size, size);
  Object.assign(pen, { strokeStyle: "white", lineWidth: 2.5 }).stroke(body);
  Object.assign(pen, { strokeStyle: colour, fillStyle: colour, lineWidth: 0.9 }).stroke(legs);
  pen.fill(body);
  pen.restore();
}

function aboutAnts(ants, routes) {
  const shown = routes.length, stuck = routes.filter((route) => route.isStuck).length;
  if (!ants.isSample && !shown) return "No ant has walked yet. Press Play.";
  return [
    ants.isSample ? `A sample of ${shown} ${shown === 1 ? "ant" : "ants"}, drawn from these pheromones. They are not the run's own ants.`
    : shown < ants.sent ? `The page shows only ${shown} of this iteration's ${ants.sent} real ants.`
    : shown === 1 ? "This is the real ant of this iteration."
    : `These are the ${shown} real ants of this iteration.`,
    stuck && `${stuck} ${stuck === 1 ? "gets" : "get"} stuck.`,
    ants.improved && "Each ant is shown after local search.",
    ants.retreats && "An ant is shown without the dead ends that it has left.",
    ants.straightened && !ants.retreats && "An ant that arrives is shown without its loops.",
  ].filter(Boolean).join(" ");
}
