// The routes of a vehicle routing problem on the replay page. Place 0 is the depot. See _fleet.py.
const fleetRoutes = () => run.pool[frame.fleet.routes].map(([customers, colour]) => ({ customers: run.pool[customers], colour }));

function drawFleet(pen, chosen, _, size) {
  const faces = [], width = 0.8 + 1.8 * size;
  frame.tails.forEach((_, arc) => drawArc(pen, arc, size));
  for (const { customers, colour } of fleetRoutes()) {
    stroke(pen, line([customers[0], 0, customers.at(-1)]), colour, 0.6 * width, 0.4);
    stroke(pen, line(customers), colour, width);
    for (const customer of customers) faces[customer] = colour;
  }
  if (arcOf(chosen) >= 0) stroke(pen, line([chosen.tail, chosen.head]), "black", 2);
  for (let customer = 1; customer < frame.names.length; customer++) {
    Object.assign(pen, { fillStyle: faces[customer] ?? "white", strokeStyle: "#333", lineWidth: size }).beginPath();
    pen.arc(...pixel(customer), 4.5 * size, 0, 2 * Math.PI);
    pen.fill();
    pen.stroke();
  }
  const square = (v, half) => [...pixel(v).map((at) => at - half), 2 * half, 2 * half];
  Object.assign(pen, { fillStyle: "black", strokeStyle: "black", lineWidth: 1.5 }).fillRect(...square(0, 6));
  if (chosen?.vertex !== undefined) pen.strokeRect(...square(chosen.vertex, 9));
  drawNames(pen, ...view.size);
}

function describePlace(v) {
  const { names, fleet } = frame, demands = run.pool[fleet.demands];
  if (v === 0) return [["depot", names[0]]];
  const rows = [["customer", names[v]], ["demand", demands[v]]], route = fleetRoutes().find(({ customers }) => customers.includes(v));
  if (!route) return rows;
  const load = route.customers.reduce((sum, customer) => sum + demands[customer], 0);
  return [
    ...rows,
    ["route", [0, ...route.customers, 0].map((place) => names[place]).join(" → ")],
    ["route's load", `${+load.toPrecision(10)} of ${fleet.capacity}`],
  ];
}

const aboutFleetChoices = (ants) =>
  "This ignores the vehicle's load and the time, and assumes that no other customer has been served. "
  + "A real ant skips each customer that does not fit or that it would reach too late."
  + (ants.focused ? " These ants have a focus, so they copy most of their steps from an earlier solution." : "");
