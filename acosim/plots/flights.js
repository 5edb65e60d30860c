// Ants in flight. A frame has the crossing that each is on: [number, from, to, takes, left, returning].
// An ant is only ever drawn where it truly was, so it is hidden on an arc that no frame has seen it on.

// The time until the next frame, and how much of it is played. Most ants must stay on arcs that are known.
function timesOf(flights, next) {
  const gap = Math.max(0, next ? next.time - flights.time : 0);
  const usual = flights.crossings.map(([, , , takes]) => takes).sort((a, b) => a - b)[flights.crossings.length >> 1] ?? gap;
  return { gap, played: gap <= usual ? gap : usual / 4 };
}

// Each ant with the part of its arc that it has crossed, at that phase of the way to the next frame.
function flightsAt(flights, next, phase) {
  const { gap, played } = timesOf(flights, next), now = played * phase, ants = new Map();
  for (const [crossings, ahead] of [[flights.crossings, -now], [now ? next.crossings : [], gap - now]]) {
    for (const [number, from, to, takes, left, isReturning] of crossings) {
      const part = 1 - (left + ahead) / takes;
      if (part > -1e-9 && part <= 1) ants.set(number, { from, to, part: Math.max(0, part), isReturning });
    }
  }
  return [...ants.values()];
}

function aboutFlights(flights, next) {
  const { crossings, count, time, lost } = flights, { gap, played } = timesOf(flights, next), when = `at time ${+time.toPrecision(7)}`;
  return [
    !count ? `No ant is in flight ${when}.`
    : crossings.length < count ? `The page shows only ${crossings.length} of the ${count} real ants in flight ${when}.`
    : count === 1 ? `This is the real ant in flight ${when}.`
    : `These are the ${count} real ants in flight ${when}.`,
    count && "Dark ants seek the destination, and green ants return from it.",
    lost && `${lost} ${lost === 1 ? "has" : "have"} been lost so far.`,
    played < gap && "The next frame is too much later to follow them, so they jump.",
  ].filter(Boolean).join(" ");
}
