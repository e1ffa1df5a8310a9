// Plays back one simulated trial. trial_page.c gives the order of each frame's fields.
const frames = data.frames.map(
    ([time, x, y, heading, error, speed, driven, phase, leg, edge, timeLeft, verdicts, sites, collisions, seen]) =>
        ({ time, at: [x, y], heading, error, speed, driven, phase, leg, edge, timeLeft, verdicts, sites, collisions, seen }));
const slider = element("moment");
const trail = addShape("track", "");
const boat = addShape("boat", "M11,0L-7,7L-3,0L-7,-7Z");
element("map-line-1").style.opacity = 0.25;
slider.max = frames.length - 1;

function activity(now) {
    const label = data.labels[now.edge];
    return ["driving", `trying ${label}, ${durationText(now.timeLeft)} left`, `turning back from ${label}`, "home"][now.phase];
}

function showWindow(now) {
    let dots = "";
    for (let i = 0; i < now.seen.length; i += 2) dots += `M${now.seen[i] / 10},${-now.seen[i + 1] / 10}h0`;
    element("obstacles").setAttribute("d", dots);
    element("bow").setAttribute("transform", `rotate(${(-now.heading * 180) / Math.PI})`);
}

function show() {
    const index = +slider.value;
    const now = frames[index];
    trail.setAttribute("d", polyline(frames.slice(0, index + 1).map((past) => past.at)));
    place(boat, now.at, now.heading);
    data.verdicts.forEach(([edge, state], i) => markEdge(edge, i < now.verdicts ? state : null));
    showWindow(now);
    const status = {
        clock: durationText(now.time),
        activity: activity(now),
        leg: now.leg > 0 ? now.leg : "none: the fallback rule",
        speed: `${now.speed.toFixed(2)} m/s`,
        driven: distanceText(now.driven),
        reached: `${now.sites} of ${data.reachable}`,
        error: `${now.error.toFixed(1)} m`,
        collisions: now.collisions,
    };
    for (const [id, text] of Object.entries(status)) element(id).textContent = text;
}

let playback = null;

function pause() {
    clearInterval(playback);
    playback = null;
    element("play").textContent = "Play";
}

function play() {
    if (slider.value === slider.max) slider.value = 0;
    let time = frames[slider.value].time;
    element("play").textContent = "Pause";
    playback = setInterval(() => {
        time += 0.05 * element("pace").value;
        while (frames[+slider.value + 1]?.time <= time) slider.value++;
        show();
        if (slider.value === slider.max) pause();
    }, 50);
}

element("play").addEventListener("click", () => (playback ? pause() : play()));
slider.addEventListener("input", () => {
    pause();
    show();
});
slider.value = slider.max;
show();
