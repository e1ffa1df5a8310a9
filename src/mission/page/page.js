"use strict";
// What both pages' scripts need: the data, the map's frame, and numbers as describe.c words them.
const element = (id) => document.getElementById(id);
const data = JSON.parse(element("data").textContent);
const frame = element("map").dataset;

function onMap([east, north]) {
    return [(east - frame.west) * frame.scale, (frame.north - north) * frame.scale];
}

function polyline(points) {
    return points.map((point, i) => (i ? "L" : "M") + onMap(point).map((v) => v.toFixed(1))).join("");
}

function addShape(className, d) {
    const path = document.createElementNS("http://www.w3.org/2000/svg", "path");
    path.setAttribute("class", className);
    path.setAttribute("d", d);
    return element("map-overlay").appendChild(path);
}

// Moves a shape that points along x to a place on the lake, and turns it anticlockwise from east.
function place(shape, point, radians) {
    const [x, y] = onMap(point);
    shape.style.transform = `translate(${x}px, ${y}px) rotate(${-radians}rad) scale(var(--pixel))`;
}

function markEdge(edge, state) {
    for (const name of ["open", "blocked", "implied"])
        element(`map-edge-${edge}`).classList.toggle(name, name === state);
}

function distanceText(metres) {
    return metres < 999.5 ? `${metres.toFixed(0)} m` : `${(metres / 1000).toFixed(2)} km`;
}

function chanceText(chance) {
    if (chance > 0 && chance <= 0.005) return "<1%";
    return chance >= 0.995 && chance < 1 ? ">99%" : `${(100 * chance).toFixed(0)}%`;
}

function durationText(seconds) {
    const minutes = Math.round(seconds / 60);
    const whole = Math.round(seconds);
    const twoDigits = (value) => String(value % 60).padStart(2, "0");
    if (whole < 120) return `${whole} s`;
    if (whole < 600) return `${Math.floor(whole / 60)} min ${twoDigits(whole)} s`;
    if (minutes < 60) return `${minutes} min`;
    return `${Math.floor(minutes / 60)} h ${twoDigits(minutes)} min`;
}
