// Follows the policy through the case that the user has ticked, and draws the route.
const boxes = new Map([...document.querySelectorAll("input[data-edge]")].map((box) => [+box.dataset.edge, box]));
const legRows = [...document.querySelectorAll("tr[data-leg]")];
const gap = (a, b) => Math.hypot(b[0] - a[0], b[1] - a[1]);

// The part of a path that is within `metres` of its beginning.
function beginning(path, metres) {
    for (let i = 1; i < path.length; i++) {
        const [from, to] = [path[i - 1], path[i]];
        const share = metres / gap(from, to);
        if (share < 1) return [...path.slice(0, i), from.map((v, axis) => v + share * (to[axis] - v))];
        metres -= gap(from, to);
    }
    return path;
}

// A blocked attempt costs the edge's length, so it is drawn half way out and back.
// The route is unfinished if it comes to a branch without a listed leg, or to a blocked edge that
// the leg takes to be open.
function followPolicy() {
    const route = { points: [], length: 0, legs: [], nodes: new Set(), edges: new Set() };
    for (let index = 0; data.legs[index]; ) {
        const leg = data.legs[index];
        const blocked = boxes.get(leg.attempt)?.checked;
        let node = leg.from;
        route.legs.push(index);
        route.nodes.add(node);
        for (const id of leg.attempt >= 0 ? [...leg.moves, leg.attempt] : leg.moves) {
            const edge = data.edges[id];
            const path = edge.u === node ? edge.path : [...edge.path].reverse();
            route.edges.add(id);
            route.length += edge.length;
            if (boxes.get(id)?.checked) {
                const half = beginning(path, edge.length / 2);
                route.points.push(...half, ...half.reverse());
                if (id !== leg.attempt) return { ...route, finished: false, surprised: true };
            } else {
                route.points.push(...path);
                route.nodes.add((node = edge.u === node ? edge.v : edge.u));
            }
        }
        route.finished = leg.attempt < 0;
        index = blocked ? leg.blocked : leg.open;
    }
    return route;
}

function drawRoute({ points, length, finished }) {
    element("map-overlay").replaceChildren();
    addShape("route", polyline(points)).id = "route";
    const spacing = 130 / frame.scale;
    for (let metres = spacing / 2; metres < length; metres += spacing) {
        const [from, to] = beginning(points, metres).slice(-2);
        place(addShape("arrow", "M6,0L-5,5V-5Z"), to, Math.atan2(to[1] - from[1], to[0] - from[0]));
    }
    if (!finished) place(addShape("handover", "M-17,0L0,17L17,0L0,-17Z"), points.at(-1), 0);
}

function showTables(route) {
    const siteRows = [...document.querySelectorAll("tr[data-node]")];
    const visits = [...route.nodes].filter((node) => siteRows.some((row) => +row.dataset.node === node));
    for (const row of siteRows) {
        const turn = visits.indexOf(+row.dataset.node);
        row.lastElementChild.textContent = turn >= 0 ? `stop ${turn + 1}` : route.finished ? "given up" : "not yet";
    }
    const shown = element("every-leg").checked ? legRows : route.legs.map((index) => legRows[index]);
    const table = element("legs").tBodies[0];
    table.replaceChildren(table.rows[0], ...shown);
    element("extent").textContent = route.finished ? "This route" : "The first part of this route";
    element("length").textContent = distanceText(route.length);
    element("length").dataset.metres = route.length;
    const handover = route.surprised ? "the boat meets what the causes rule out" : "the listed legs end";
    element("outcome").textContent =
        `${durationText(route.length / data.speed)}, ${visits.length} of ${siteRows.length} sites` +
        (route.finished ? "" : `. At the diamond ${handover}, and the boat's executor takes over.`);
}

// Where edges overlap, a click goes to a pinch point, else a blocked edge, else one on the route.
function raiseEdges(route) {
    const group = (edge) => element(`map-edge-${edge}`);
    const height = (edge) => 4 * group(edge).classList.contains("pinch") + 2 * boxes.get(edge).checked + route.edges.has(edge);
    element("map-overlay").before(...[...boxes.keys()].sort((a, b) => height(a) - height(b)).map(group));
}

function update() {
    for (const [edge, box] of boxes) markEdge(edge, box.checked ? "blocked" : null);
    const route = followPolicy();
    drawRoute(route);
    raiseEdges(route);
    showTables(route);
}

function blockWhere(test) {
    for (const [edge, box] of boxes) box.checked = test(data.edges[edge]);
    update();
}

// A pinch point is a few pixels long, so it gets a ring.
function addRing(group, edge) {
    const ring = group.appendChild(document.createElementNS(group.namespaceURI, "circle"));
    const [cx, cy] = onMap(beginning(edge.path, edge.length / 2).at(-1));
    for (const [name, value] of Object.entries({ class: "ring", cx, cy, r: 8 })) ring.setAttribute(name, value);
}

for (const [edge, box] of boxes) {
    const group = element(`map-edge-${edge}`);
    group.addEventListener("click", () => box.click());
    if (group.classList.contains("pinch")) addRing(group, data.edges[edge]);
}
document.addEventListener("change", update);
element("all-open")?.addEventListener("click", () => blockWhere(() => false));
element("likeliest")?.addEventListener("click", () => blockWhere((edge) => edge.likely));
update();
