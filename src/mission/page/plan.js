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

// Each edge's chance of being blocked given the ticked ones, by Bayes' rule as in graph/belief.c;
// NaN where no state of its cause blocks all of those.
function chancesGivenTicks() {
    const posteriors = data.causes.map((weights) => [...weights]);
    for (const [id, box] of boxes)
        if (box.checked) data.edges[id].given?.forEach((p, state) => (posteriors[data.edges[id].cause][state] *= p));
    const mean = (weights, values) =>
        weights.reduce((sum, weight, i) => sum + weight * values[i], 0) / weights.reduce((sum, weight) => sum + weight);
    return new Map([...boxes].map(([id, box]) => {
        const edge = data.edges[id];
        return [id, box.checked ? 1 : edge.given ? mean(posteriors[edge.cause], edge.given) : edge.p];
    }));
}

function showChances(chances) {
    if (!element("effect")) return;
    const changes = [];
    for (const [id, chance] of chances) {
        const { label, p } = data.edges[id];
        const changed = !boxes.get(id).checked && !isNaN(chance) && chanceText(chance) !== chanceText(p);
        const cell = element(`then-${id}`);
        cell.textContent = isNaN(chance) ? "?" : chanceText(chance);
        cell.className = `number ${changed ? (chance > p ? "rose" : "fell") : ""}`;
        if (changed) changes.push({ label, p, chance });
    }
    const sure = changes.filter(({ chance }) => chance === 1).length;
    const most = changes.sort((a, b) => Math.abs(b.chance - b.p) - Math.abs(a.chance - a.p)).slice(0, 3);
    element("effect").textContent = [...chances.values()].some(isNaN)
        ? "No wind or water level in the model blocks all of the ticked edges."
        : changes.length === 0 ? ""
        : `Other edges whose chance changes: ${changes.length}` +
          (sure > 0 ? `, of which ${sure} must be blocked too (thin red on the map)` : "") +
          `. Most of all: ${most.map(({ label, p, chance }) => `${label} from ${chanceText(p)} to ${chanceText(chance)}`).join(", ")}.`;
}

// A blocked attempt costs the edge's length, so it is drawn half way out and back.
// The route is unfinished if it comes to a branch without a listed leg, or to a blocked edge that
// the leg takes to be open.
function followPolicy(isBlocked) {
    const route = { points: [], length: 0, legs: [], nodes: new Set(), edges: new Set() };
    for (let index = 0; data.legs[index]; ) {
        const leg = data.legs[index];
        const blocked = isBlocked(leg.attempt);
        let node = leg.from;
        route.legs.push(index);
        route.nodes.add(node);
        for (const id of leg.attempt >= 0 ? [...leg.moves, leg.attempt] : leg.moves) {
            const edge = data.edges[id];
            const path = edge.u === node ? edge.path : [...edge.path].reverse();
            route.edges.add(id);
            route.length += edge.length;
            if (isBlocked(id)) {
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
        (route.finished ? "" : `. At the diamond ${handover}, and "pcctp next" or the boat's executor takes over.`);
}

// Where edges overlap, a click goes to a pinch point, else a blocked edge, else one on the route.
function raiseEdges(route) {
    const group = (edge) => element(`map-edge-${edge}`);
    const height = (edge) => 4 * group(edge).classList.contains("pinch") + 2 * boxes.get(edge).checked + route.edges.has(edge);
    element("map-overlay").before(...[...boxes.keys()].sort((a, b) => height(a) - height(b)).map(group));
}

function update() {
    const chances = chancesGivenTicks();
    const route = followPolicy((edge) => chances.get(edge) === 1);
    for (const [edge, box] of boxes) {
        markEdge(edge, box.checked ? "blocked" : chances.get(edge) === 1 ? "implied" : null);
        element(`map-edge-${edge}`).classList.toggle("driven", route.edges.has(edge));
    }
    showChances(chances);
    placeLabels();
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
