// Joins the table, the picture and their controls.

const CAUSES = {
  opening: "An opening lets rays through to something beyond.",
  shadow: "A shadow is hidden from the sensor by something nearer.",
  no_return: "No return means that nothing came back.",
};

function writeTexts(scan) {
  const key = (name, style) => html("span", {}, html("i", {style}), name);
  const css = (colour) => `rgb(${colour.join()})`;
  const [inside, rim, hole] = [0, 1, 2].map((part) => css(scan.strokes.find((it) => it.part === part).colour));
  byId("legend").append(
      key("hole", `height: 12px; border: 2px solid ${hole}; background: ${inside.replace(")", ",0.4)")}`),
      key("rim, where the scan ends", `border-top: 1px solid ${rim}`),
      ...Object.entries(scan.marks).map(([name, colour]) => key(name, `width: 5px; height: 5px; background: ${css(colour)}`)),
      html("span", {}, scan.holes.length ? "Faint holes lie behind the surface." : ""),
      html("span", {}, scan.thinnedTo ? `The picture is thinned to ${scan.thinnedTo} points.` : ""));
  const listed = scan.holes.length;
  byId("listed").textContent =
      listed === 0 ? "No hole was found." :
      listed < scan.holeCount ? `The ${listed} largest of ${scan.holeCount} holes. --holes-table lists them all.` :
      "";
  for (const id of ["rows", "hint", "csv", "terms", "next", "previous"]) byId(id).hidden = listed === 0;
  byId("terms").textContent = [
    "Size is a circle's diameter, or else length × width.",
    "Missing is how many points the hole lacks.",
    ...Object.keys(CAUSES).filter((cause) => scan.holes.some((it) => it.cause === cause)).map((cause) => CAUSES[cause]),
  ].join(" ");
}

function download(scan) {
  const href = URL.createObjectURL(new Blob([scan.csv], {type: "text/csv"}));
  html("a", {href, download: byId("name").textContent.replace(/\.\w+$/, "") + "_holes.csv"}).click();
}

function describe(hole) {
  const error = hole.error && ` ± ${hole.error}`;
  const cause = hole.cause === "unknown" ? "" : `, ${causeOf(hole)}`;
  return `Hole ${hole.id}: ${hole.shape || "open"}, ${hole.size}${error}${cause}`;
}

class Page {
  constructor(scan) {
    this.scan = scan;
    this.selected = null;
    this.cutSteps = 0;
    this.canvas = document.querySelector("canvas");
    this.table = new Table(scan, (hole) => this.select(hole));
    this.rig = new Rig(scan, this.canvas, () => this.redraw());
    writeTexts(scan);
    this.listen();
    try {
      this.drawing = new Drawing(scan, this.canvas);
    } catch (error) {
      byId("view").replaceChildren(error.message);
    }
    new ResizeObserver(() => this.redraw()).observe(byId("view"));
  }

  shot() {
    return this.selected?.shot || this.scan.overview;
  }

  cut() {
    const {cut} = this.shot();
    if (this.cutSteps >= cut.lastStep) return {...cut, radius: 0};
    const origin = cut.origin.clone().addScaledVector(cut.axis, this.cutSteps * cut.step);
    return {...cut, origin, inside: this.scan.inside};
  }

  moveCut(steps) {
    this.cutSteps = Math.min(this.cutSteps + steps, this.shot().cut.lastStep);
    this.redraw();
  }

  select(hole) {
    this.selected = hole;
    this.cutSteps = 0;
    this.table.select(hole);
    this.drawing?.select(hole);
    this.rig.flyTo(this.shot().pose);
    byId("view").scrollIntoView({block: "nearest"});
  }

  /** The view is busy from the request until the camera has come to rest. */
  redraw() {
    const view = byId("view");
    if (view.ariaBusy === "true") return;
    view.ariaBusy = "true";
    requestAnimationFrame(() => {
      view.ariaBusy = "false";
      const {clientWidth: width, clientHeight: height} = view;
      const cut = this.cut();
      byId("status").textContent =
          this.selected ? describe(this.selected) :
          cut.inside ? "The ceiling and the near walls are cut away." :
          cut.radius > 0 ? "The near side is cut away." : "";
      if (!this.drawing || width * height === 0) return;
      if (this.rig.update(width / height)) this.redraw();
      this.drawing.draw(this.rig.camera, cut, width, height, byId("colours").checked);
      const others = this.scan.holes.filter((hole) => hole !== this.selected);
      drawOverlay(this.scan, this.selected ? [this.selected, ...others] : others, this.rig, cut, width, height);
    });
  }

  listen() {
    const step = (rows) => this.scan.holes.length && this.select(this.table.after(this.selected, rows));
    const actions = {
      overview: () => this.select(null), next: () => step(1), previous: () => step(-1),
      deeper: () => this.moveCut(-1), shallower: () => this.moveCut(1),
      colours: () => void this.redraw(), csv: () => download(this.scan),
    };
    for (const [id, action] of Object.entries(actions)) byId(id).onclick = action;
    byId("colours").parentElement.hidden = !this.scan.hasColours;

    // A press zooms by a quarter, turns by 7.5 degrees, or slides by an eighth of the height.
    const [ZOOM, STEP] = [1.25, Math.PI / 24];
    const keys = {
      z: actions.overview, Escape: actions.overview, n: actions.next, b: actions.previous,
      "<": actions.deeper, ">": actions.shallower,
      "+": () => this.rig.zoom(ZOOM), "=": () => this.rig.zoom(ZOOM), "-": () => this.rig.zoom(1 / ZOOM),
    };
    const arrows = {ArrowLeft: [-STEP, 0], ArrowRight: [STEP, 0], ArrowUp: [0, STEP], ArrowDown: [0, -STEP]};
    document.addEventListener("keydown", (event) => {
      if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
      const arrow = arrows[event.key];
      if (!arrow && !keys[event.key]) return;
      event.preventDefault();
      if (arrow) this.rig[event.shiftKey ? "slide" : "turn"](...arrow);
      else keys[event.key]();
    });

    // A tap or a click on a hole chooses it. A drag does not.
    const pixelOf = (event) => new THREE.Vector2(event.offsetX, event.offsetY);
    const SLIP_PIXELS = 4;
    let pressed = new THREE.Vector2();
    this.canvas.onpointerdown = (event) => pressed = pixelOf(event);
    this.canvas.onpointerup = (event) => {
      if (event.button !== 0 || !event.isPrimary || pixelOf(event).distanceTo(pressed) > SLIP_PIXELS) return;
      const {clientWidth, clientHeight} = this.canvas;
      const hole = holeAt(pressed, this.scan.holes, this.rig.camera, this.cut(), clientWidth, clientHeight);
      if (hole) this.select(hole);
    };
    byId("overlay").onclick = (event) => {
      const {hole: id} = event.target.closest(".label").dataset;
      this.select(this.scan.holes.find((hole) => hole.id === id));
    };
  }
}

new Page(readScan());
