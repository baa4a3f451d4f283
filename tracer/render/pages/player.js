// The player. It shows the frames and the steps of the tour that player.py has embedded as JSON.
// A frame describes one event, and has a picture for each view. A step has one picture.
(() => {
  const { frames, steps } = JSON.parse(document.getElementById("run").textContent);
  const player = document.getElementById("player");
  const find = (selector) => player.querySelector(selector);
  const slider = find("input[type=range]");
  const speed = find("select");
  const stage = find("#stage");
  const tooltip = find("#pointed");
  const glossary = find("#terms");
  const viewButtons = [...player.querySelectorAll("[data-view]")];
  const views = viewButtons.map((button) => button.dataset.view);
  const last = frames.length - 1;

  let current = 0;
  let view = views[0];
  let touring = false;
  let step = 0;
  let timer = null; // Set while playing.

  const position = () => (touring ? step : current);
  const end = () => (touring ? steps.length - 1 : last);

  function render() {
    const frame = frames[current];
    const { story, picture = frame.pictures[view] } = touring ? steps[step] : frame;
    const where = touring ? `Step ${step + 1} of ${steps.length}` : frame.where;
    player.classList.toggle("touring", touring);
    find("#where").textContent = where;
    tooltip.textContent = "";
    insert(find("#story"), story[0]);
    insert(stage, picture[0]);
    const terms = new Set([...story[1], ...picture[1]]);
    glossary.querySelectorAll("dl > div").forEach((entry, i) => entry.classList.toggle("on-screen", terms.has(i)));
    slider.max = end();
    slider.value = position();
    slider.setAttribute("aria-valuetext", where);
    find("[data-do=tour]")?.setAttribute("aria-pressed", touring);
    viewButtons.forEach((button) => button.setAttribute("aria-pressed", button.dataset.view === view));
    Object.assign(player.dataset, { seq: frame.seq, shown: view });
  }

  // The replay follows the tour, so that leaving it continues from the event and view of its step.
  function goTo(index) {
    index = Math.max(0, Math.min(index, end()));
    if (touring) {
      step = index;
      view = steps[step].view;
      current = frames.findLastIndex((frame) => frame.seq <= steps[step].seq);
    } else {
      current = index;
    }
    render();
  }

  function setView(name) {
    view = name;
    render();
  }

  function setTouring(wanted) {
    setPlaying(false);
    touring = wanted && steps.length > 0;
    goTo(position());
    if (touring && !player.closest(".alone")) player.scrollIntoView();
  }

  function setPlaying(playing) {
    clearInterval(timer);
    timer = playing ? setInterval(advance, 1000 / speed.value) : null;
    find("[data-do=play]").textContent = playing ? "Pause" : "Play";
  }

  // Playing stops at a violation and at the end.
  function advance() {
    goTo(current + 1);
    if (current === last || frames[current].violation) setPlaying(false);
  }

  const indices = [...frames.keys()];
  const iterationStarts = indices.filter((i) => i > 0 && frames[i].iteration !== frames[i - 1].iteration);
  const violations = indices.filter((i) => frames[i].violation);

  // A button names its action in the attribute data-do.
  const actions = {
    first: () => goTo(0),
    back: () => goTo(position() - 1),
    forward: () => goTo(position() + 1),
    last: () => goTo(end()),
    nextIteration: () => goTo(iterationStarts.find((i) => i > current) ?? last),
    previousIteration: () => goTo(iterationStarts.filter((i) => i < current).pop() ?? 0),
    violation: () => goTo(violations.find((i) => i > current) ?? violations[0] ?? current),
    nextView: () => setView(views[(views.indexOf(view) + 1) % views.length]),
    tour: () => setTouring(!touring),
    terms() {
      setPlaying(false);
      glossary.showModal();
    },
    fullScreen() {
      if (document.fullscreenElement) document.exitFullscreen();
      else if (document.fullscreenEnabled) player.requestFullscreen();
    },
    play() {
      if (timer === null && current === last) goTo(0);
      setPlaying(timer === null);
    },
  };
  const commonKeys = {
    ArrowLeft: actions.back,
    ArrowRight: actions.forward,
    Home: actions.first,
    End: actions.last,
    t: actions.tour,
    f: actions.fullScreen,
    "?": actions.terms,
  };
  const replayKeys = {
    ...commonKeys,
    "[": actions.previousIteration,
    "]": actions.nextIteration,
    "!": actions.violation,
    " ": actions.play,
    m: actions.nextView,
    ...Object.fromEntries(views.map((name, i) => [i + 1, () => setView(name)])),
  };
  // A presenter's remote control sends PageUp and PageDown.
  const tourKeys = { ...commonKeys, PageUp: actions.back, PageDown: actions.forward, " ": actions.forward, Escape: actions.tour };

  document.addEventListener("keydown", (event) => {
    if (glossary.open && event.key === "?") return glossary.close();
    if (event.key === "Escape" && event.target.matches("dfn")) return event.target.blur();
    const keys = touring ? tourKeys : replayKeys;
    const { top, bottom } = player.getBoundingClientRect();
    const hidden = bottom < 0 || top > innerHeight || document.querySelector("dialog[open]");
    // Many keyboards need a modifier to type a bracket.
    const browserShortcut = (event.ctrlKey || event.metaKey || event.altKey) && !"[]".includes(event.key);
    const usedByControl = event.target.matches("select") || (event.key === " " && event.target.matches("button, summary, [type=checkbox]"));
    if (hidden || browserShortcut || usedByControl || !Object.hasOwn(keys, event.key)) return;
    event.preventDefault();
    keys[event.key]();
  });
  player.addEventListener("click", (event) => {
    if (event.target.closest("a") && document.fullscreenElement) document.exitFullscreen();
    const button = event.target.closest("[data-view], [data-do]");
    if (!button) return;
    // After a click with the mouse, Space should play, and not press this button again.
    if (event.detail) button.blur();
    if (button.dataset.view) setView(button.dataset.view);
    else actions[button.dataset.do]();
  });
  stage.addEventListener("pointerover", ({ target }) => {
    tooltip.textContent = target.closest("g")?.querySelector("title").textContent ?? target.closest("[title]")?.title ?? "";
  });
  slider.addEventListener("input", () => goTo(slider.valueAsNumber));
  speed.addEventListener("change", () => {
    setPlaying(timer !== null);
    speed.blur();
  });

  find("[data-do=fullScreen]").hidden = !document.fullscreenEnabled;
  player.hidden = false;
  goTo(violations[0] ?? 0);
  if (location.hash === "#tour") setTouring(true);
})();
