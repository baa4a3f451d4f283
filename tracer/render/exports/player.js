"use strict";
// The player of the HTML report. It only shows the frames that player.py has embedded as JSON.
// A frame describes one event, and has the index of a picture for each view. A picture is a list of
// indices into `elements`. Only `elements` is markup, and the labels in it are already escaped.
(() => {
  const { moments: frames, pictures, elements } = JSON.parse(document.getElementById("run").textContent);
  const player = document.getElementById("player");
  const find = (selector) => player.querySelector(selector);
  const slider = find("input");
  const speed = find("select");
  const pictureBox = find("#stage");
  const tooltip = find("#pointed");
  const viewButtons = [...player.querySelectorAll("[data-view]")];
  const views = viewButtons.map((button) => button.dataset.view);
  const last = frames.length - 1;

  let current = 0;
  let view = views[0];
  let timer = null; // Set while playing.

  function textElement(tag, text, className = "") {
    return Object.assign(document.createElement(tag), { textContent: text, className });
  }

  function render() {
    const frame = frames[current];
    const explanation = textElement("p", "");
    explanation.append(...frame.story.map(([text, isLabel]) => (isLabel ? textElement("code", text) : text)));
    find("#story").replaceChildren(
      ...frame.faults.map((text) => textElement("p", `✗ ${text}`, "fault")),
      ...frame.notes.map((text) => textElement("p", text, "incomplete")),
      explanation,
    );
    find("#where").textContent = frame.where;
    tooltip.textContent = "";
    pictureBox.innerHTML = pictures[frame.pictures[view]].map((index) => elements[index]).join("");
    slider.value = current;
    slider.setAttribute("aria-valuetext", frame.where);
    viewButtons.forEach((button) => button.setAttribute("aria-pressed", button.dataset.view === view));
    Object.assign(player.dataset, { seq: frame.seq, shown: view });
  }

  function goTo(index) {
    current = Math.max(0, Math.min(index, last));
    render();
  }

  function setView(name) {
    view = name;
    render();
  }

  function setPlaying(playing) {
    clearInterval(timer);
    timer = playing ? setInterval(advance, 1000 / speed.value) : null;
    find("[data-do=play]").textContent = playing ? "Pause" : "Play";
  }

  // Playing stops at a violation and at the end.
  function advance() {
    goTo(current + 1);
    if (current === last || frames[current].faults.length) setPlaying(false);
  }

  const indices = [...frames.keys()];
  const iterationStarts = indices.filter((i) => i > 0 && frames[i].iteration !== frames[i - 1].iteration);
  const violations = indices.filter((i) => frames[i].faults.length);

  // A button names its action in the attribute data-do.
  const actions = {
    first: () => goTo(0),
    back: () => goTo(current - 1),
    forward: () => goTo(current + 1),
    last: () => goTo(last),
    nextIteration: () => goTo(iterationStarts.find((i) => i > current) ?? last),
    previousIteration: () => goTo(iterationStarts.filter((i) => i < current).pop() ?? 0),
    violation: () => goTo(violations.find((i) => i > current) ?? violations[0] ?? current),
    nextView: () => setView(views[(views.indexOf(view) + 1) % views.length]),
    play() {
      if (timer === null && current === last) goTo(0);
      setPlaying(timer === null);
    },
  };
  const keys = {
    ArrowLeft: actions.back,
    ArrowRight: actions.forward,
    Home: actions.first,
    End: actions.last,
    "[": actions.previousIteration,
    "]": actions.nextIteration,
    "!": actions.violation,
    " ": actions.play,
    m: actions.nextView,
    ...Object.fromEntries(views.map((name, i) => [i + 1, () => setView(name)])),
  };

  document.addEventListener("keydown", (event) => {
    const { top, bottom } = player.getBoundingClientRect();
    const offScreen = bottom < 0 || top > innerHeight;
    // Many keyboards need a modifier to type a bracket.
    const browserShortcut = (event.ctrlKey || event.metaKey || event.altKey) && !"[]".includes(event.key);
    const usedByControl = event.target.matches("select") || (event.key === " " && event.target.matches("button, summary"));
    if (offScreen || browserShortcut || usedByControl || !Object.hasOwn(keys, event.key)) return;
    event.preventDefault();
    keys[event.key]();
  });
  player.addEventListener("click", (event) => {
    const button = event.target.closest("button");
    if (!button) return;
    if (button.dataset.view) setView(button.dataset.view);
    else actions[button.dataset.do]();
    // After a click with the mouse, Space should play, and not press this button again.
    if (event.detail) button.blur();
  });
  pictureBox.addEventListener("pointerover", (event) => {
    tooltip.textContent = event.target.closest("g")?.querySelector("title").textContent ?? "";
  });
  slider.addEventListener("input", () => goTo(slider.valueAsNumber));
  speed.addEventListener("change", () => {
    setPlaying(timer !== null);
    speed.blur();
  });

  player.hidden = false;
  goTo(violations[0] ?? 0);
})();
