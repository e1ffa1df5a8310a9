// Fits the map to any screen, and zooms it. Symbols, lines and text keep their size in pixels, so
// labels are laid out again at each zoom, and the legend moves out of the picture to wrap as text.
const map = element("map");
const [viewLeft, viewTop, viewWidth, viewHeight] = frame.view.split(" ").map(Number);
const viewport = element("viewport");
let zoom = 1;
let pixelsPerUnit = 1;

// The first item is the scale bar, which the page draws for itself.
function moveLegend() {
    const legend = map.querySelector(".legend");
    const items = [...legend.children].slice(1).map((item) => [item, item.getBBox()]);
    for (const [item, { x, y, width, height }] of items) {
        const picture = element("legend").appendChild(document.createElementNS(map.namespaceURI, "svg"));
        picture.setAttribute("viewBox", [x - 2, y + height / 2 - 10, width + 4, 20]);
        picture.setAttribute("width", width + 4);
        picture.append(item);
    }
    legend.remove();
}

function showScale() {
    const pixelsPerMetre = pixelsPerUnit * frame.scale;
    const power = 10 ** Math.floor(Math.log10(110 / pixelsPerMetre));
    const metres = [5, 2, 1].map((times) => times * power).find((length) => length * pixelsPerMetre <= 110) ?? power;
    element("scale").style.width = `${metres * pixelsPerMetre}px`;
    element("scale").textContent = metres < 1000 ? `${metres} m` : `${metres / 1000} km`;
}

const labels = [...map.querySelectorAll(".label")].map((text) => {
    text.removeAttribute("display");
    text.setAttribute("text-anchor", "middle");
    const [x, y] = text.dataset.at.split(" ").map(Number);
    text.style.transformOrigin = `${x}px ${y}px`;
    return { text, x, y, owner: text.parentNode.classList };
});
for (const label of labels) label.width = label.text.getComputedTextLength();

// Lower comes first. Of very many edges, only those that are on the route or judged are named.
function labelRank({ owner }) {
    const rank = ["blocked", "start", "target", "pinch", "open", "driven"].findIndex((name) => owner.contains(name));
    return rank >= 0 ? rank : map.classList.contains("crowded") && zoom < 4 ? Infinity : 6;
}

function placeLabels() {
    const boxAround = ({ x, y }, dx, dy, halfWidth, halfHeight) => ({
        x: (x - viewLeft) * pixelsPerUnit + dx, y: (y - viewTop) * pixelsPerUnit + dy, dx, dy, halfWidth, halfHeight });
    const overlap = (a, b) => Math.abs(a.x - b.x) < a.halfWidth + b.halfWidth && Math.abs(a.y - b.y) < a.halfHeight + b.halfHeight;
    const inside = (box) => box.x >= box.halfWidth && box.x + box.halfWidth <= viewWidth * pixelsPerUnit &&
        box.y >= box.halfHeight && box.y + box.halfHeight <= viewHeight * pixelsPerUnit;
    const taken = labels.filter(({ owner }) => owner.contains("node") || owner.contains("pinch")).map((label) => boxAround(label, 0, 0, 6, 6));
    const sides = [[1, 0], [-1, 0], [0, -1], [0, 1], [1, -1], [-1, -1], [1, 1], [-1, 1]];
    for (const label of [...labels].sort((a, b) => labelRank(a) - labelRank(b) || 0)) {
        const half = label.width / 2 + 1;
        const gap = label.owner.contains("pinch") ? 12 : 8;
        const box = labelRank(label) < Infinity && sides
            .map(([right, down]) => boxAround(label, right * (half + gap), down * (8 + gap), half, 8))
            .find((candidate) => inside(candidate) && !taken.some((other) => overlap(candidate, other)));
        label.text.style.display = box ? "" : "none";
        if (!box) continue;
        taken.push(box);
        label.text.setAttribute("x", label.x + box.dx);
        label.text.setAttribute("y", label.y + box.dy + 4.5);
    }
}

// As shares of the map's width and height: the middle of the viewport, or at first that of the sites.
function zoomCentre() {
    if (zoom > 1)
        return [(viewport.scrollLeft + viewport.clientWidth / 2) / viewport.scrollWidth,
                (viewport.scrollTop + viewport.clientHeight / 2) / viewport.scrollHeight];
    const sites = labels.filter(({ owner }) => owner.contains("node"));
    const mean = (axis) => sites.reduce((sum, site) => sum + site[axis], 0) / sites.length;
    return [(mean("x") - viewLeft) / viewWidth, (mean("y") - viewTop) / viewHeight];
}

function zoomTo(level) {
    const middle = zoomCentre();
    const fitted = Math.min(viewport.offsetWidth / viewWidth, Math.max(innerHeight - 190, 240) / viewHeight);
    zoom = level;
    pixelsPerUnit = fitted * zoom;
    viewport.style.height = `${Math.ceil(fitted * viewHeight)}px`;
    viewport.style.overflow = zoom > 1 ? "auto" : "hidden";
    map.style.width = `${viewWidth * pixelsPerUnit}px`;
    map.style.setProperty("--pixel", 1 / pixelsPerUnit);
    viewport.scrollTo(middle[0] * viewport.scrollWidth - viewport.clientWidth / 2,
                      middle[1] * viewport.scrollHeight - viewport.clientHeight / 2);
    element("zoom-in").disabled = zoom >= 16;
    element("zoom-out").disabled = zoom <= 1;
    showScale();
    placeLabels();
}

moveLegend();
map.setAttribute("viewBox", frame.view);
element("zoom-in").addEventListener("click", () => zoomTo(zoom * 2));
element("zoom-out").addEventListener("click", () => zoomTo(zoom / 2));
addEventListener("resize", () => zoomTo(zoom));
zoomTo(1);
