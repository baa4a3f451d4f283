"use strict";
// Shows moments that Python has prepared. Only `elements` is markup, and its labels are escaped.
(() => {
  const { moments, pictures, elements } = JSON.parse(document.getElementById("run").textContent);
  const player = document.getElementById("player");
  const part = (selector) => player.querySelector(selector);
  const [slider, speed, stage] = ["input", "select", "#stage"].map(part);
  const tabs = [...player.querySelectorAll("[data-view]")];
  const views = tabs.map((tab) => tab.dataset.view);
  const last = moments.length - 1;
  let [at, view, timer] = [0, views[0], null];

  function element(tag, text, className = "") {
    return Object.assign(document.createElement(tag), { textContent: text, className });
  }

  function show() {
    const moment = moments[at];
    const sentence = element("p", "");
    sentence.append(...moment.story.map(([text, isLabel]) => (isLabel ? element("code", text) : text)));
    part("#story").replaceChildren(
      ...moment.faults.map((text) => element("p", `✗ ${text}`, "fault")),
      ...moment.notes.map((text) => element("p", text, "incomplete")),
      sentence,
    );
    part("#where").textContent = moment.where;
    part("#pointed").textContent = "";
    stage.innerHTML = pictures[moment.pictures[view]].map((number) => elements[number]).join("");
    slider.value = at;
    slider.setAttribute("aria-valuetext", moment.where);
    tabs.forEach((tab) => tab.setAttribute("aria-pressed", tab.dataset.view === view));
    Object.assign(player.dataset, { seq: moment.seq, shown: view });
  }

  function go(to) {
    at = Math.max(0, Math.min(to, last));
    show();
  }

  function play(on) {
    clearInterval(timer);
    timer = on ? setInterval(advance, 1000 / speed.value) : null;
    part("[data-do=play]").textContent = on ? "Pause" : "Play";
  }

  function advance() {
    go(at + 1);
    if (at === last || moments[at].faults.length) play(false);
  }

  function look(name) {
    view = name;
    show();
  }

  const opens = (i) => i === 0 || i === last || moments[i].iteration !== moments[i - 1].iteration;
  const faulty = [...moments.keys()].filter((i) => moments[i].faults.length);
  const actions = {
    first: () => go(0),
    back: () => go(at - 1),
    forward: () => go(at + 1),
    last: () => go(last),
    next: () => go([...moments.keys()].find((i) => i > at && opens(i)) ?? last),
    previous: () => go([...moments.keys()].filter((i) => i < at && opens(i)).pop() ?? 0),
    violation: () => go(faulty.find((i) => i > at) ?? faulty[0] ?? at),
    view: () => look(views[(views.indexOf(view) + 1) % views.length]),
    play() {
      if (timer === null && at === last) go(0);
      play(timer === null);
    },
  };
  const keys = {
    ArrowLeft: actions.back, ArrowRight: actions.forward, Home: actions.first, End: actions.last,
    "[": actions.previous, "]": actions.next, "!": actions.violation, " ": actions.play, m: actions.view,
    ...Object.fromEntries(views.map((name, i) => [i + 1, () => look(name)])),
  };

  document.addEventListener("keydown", (event) => {
    const { top, bottom } = player.getBoundingClientRect();
    const shortcut = (event.ctrlKey || event.metaKey || event.altKey) && !"[]".includes(event.key);
    const taken = event.target.matches("select") || (event.key === " " && event.target.matches("button, summary"));
    if (shortcut || taken || bottom < 0 || top > innerHeight || !Object.hasOwn(keys, event.key)) return;
    event.preventDefault();
    keys[event.key]();
  });
  player.addEventListener("click", (event) => {
    const button = event.target.closest("button");
    if (!button) return;
    if (button.dataset.view) look(button.dataset.view);
    else actions[button.dataset.do]();
    // After a click with the mouse, Space should play, and not press this button again.
    if (event.detail) button.blur();
  });
  stage.addEventListener("pointerover", (event) => {
    part("#pointed").textContent = event.target.closest("g")?.querySelector("title").textContent ?? "";
  });
  slider.addEventListener("input", () => go(slider.valueAsNumber));
  speed.addEventListener("change", () => {
    play(timer !== null);
    speed.blur();
  });

  player.hidden = false;
  go(faulty[0] ?? 0);
})();
