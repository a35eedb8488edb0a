// Joins the table, the picture and their controls.

// How many pixels from a line a click still counts, and a tap.
const MOUSE_REACH = 3;
const FINGER_REACH = 14;

function writeTexts(scan) {
  const holes = scan.loops.filter((loop) => loop.isHole).length;
  const unlisted = countsOf(scan.holeCount - holes, scan.rimCount - (scan.loops.length - holes));
  byId("listed").textContent = [
    scan.holeCount > 0 ? "" : byId("chosen").textContent ? "No such hole was found." : "No hole was found.",
    unlisted && `The page has no room for the last ${unlisted}. --report lists them all.`,
  ].filter(Boolean).join(" ");
  byId("thinned").textContent = scan.thinnedTo ? `The picture is thinned to ${scan.thinnedTo} points.` : "";
  for (const id of ["rows", "filters", "terms"]) byId(id).hidden = scan.loops.length === 0;
  for (const id of ["csv", "next", "previous"]) byId(id).hidden = holes === 0;
}

/** The holes that the table lists, in its order. */
function download(scan, loops) {
  const lines = loops.filter((loop) => loop.isHole).map((loop) => loop.csv);
  const href = URL.createObjectURL(new Blob([scan.header, ...lines], {type: "text/csv"}));
  html("a", {href, download: byId("name").textContent.replace(/\.\w+$/, "") + "_holes.csv"}).click();
}

class Page {
  constructor(scan) {
    this.scan = scan;
    this.selected = null;
    this.cutSteps = 0;
    this.labels = [];
    this.canvas = document.querySelector("canvas");
    this.table = new Table(scan, (loop) => this.select(loop));
    this.rig = new Rig(scan, this.canvas, () => this.redraw());
    writeTexts(scan);
    this.listen();
    this.listenToPointer();
    try {
      this.drawing = new Drawing(scan, this.canvas, () => this.redraw());
    } catch (error) {
      byId("view").replaceChildren(error.message);
    }
    this.show(new Filter(scan, (loops) => this.show(loops)).apply());
    new ResizeObserver(() => this.redraw()).observe(byId("view"));
  }

  show(loops) {
    this.loops = loops;
    this.table.setLoops(loops);
    this.drawing?.setLoops(loops);
    if (this.selected && !loops.includes(this.selected)) this.select(null);
    this.redraw();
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
    const {firstStep, lastStep} = this.shot().cut;
    this.cutSteps = THREE.Math.clamp(this.cutSteps + steps, firstStep, lastStep);
    this.redraw();
  }

  select(loop) {
    this.selected = loop;
    this.cutSteps = 0;
    this.table.select(loop);
    this.drawing?.select(loop);
    this.rig.flyTo(this.shot().pose);
    byId("view").scrollIntoView({block: "nearest"});
  }

  status(cut) {
    if (this.drawing?.isLost) return "The browser has taken the picture's memory. Load the page again if it stays away.";
    if (this.selected) return this.selected.description;
    return cut.inside ? "The ceiling and the near walls are cut away." : cut.radius > 0 ? "The near side is cut away." : "";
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
      byId("status").textContent = this.status(cut);
      byId("deeper").disabled = this.cutSteps <= cut.firstStep;
      byId("shallower").disabled = this.cutSteps >= cut.lastStep;
      if (!this.drawing || width * height === 0) return;
      if (this.rig.update(width / height)) this.redraw();
      this.drawing.draw(this.rig.camera, cut, width, height, byId("colours").checked);
      this.labels = drawOverlay(this.scan, this.loops, this.selected, this.rig, cut, width, height);
    });
  }

  step(rows, isHole) {
    const next = this.table.after(this.selected, rows, isHole);
    if (next) this.select(next);
  }

  listen() {
    const actions = {
      overview: () => this.select(null), next: () => this.step(1, true), previous: () => this.step(-1, true),
      deeper: () => this.moveCut(-1), shallower: () => this.moveCut(1),
      colours: () => void this.redraw(), csv: () => download(this.scan, this.table.loops),
    };
    for (const [id, action] of Object.entries(actions)) byId(id).onclick = action;
    byId("colours").parentElement.hidden = !this.scan.hasColours;

    // A press zooms by a quarter, turns by 7.5 degrees, or slides by an eighth of the height.
    const [ZOOM, STEP] = [1.25, Math.PI / 24];
    const stepAndFocus = (rows, isHole) => () => {
      this.step(rows, isHole);
      this.table.focus();
    };
    const keys = {
      z: actions.overview, Escape: actions.overview, "<": actions.deeper, ">": actions.shallower,
      n: stepAndFocus(1, true), b: stepAndFocus(-1, true), N: stepAndFocus(1, false), B: stepAndFocus(-1, false),
      "+": () => this.rig.zoom(ZOOM), "=": () => this.rig.zoom(ZOOM), "-": () => this.rig.zoom(1 / ZOOM),
    };
    const arrows = {ArrowLeft: [-STEP, 0], ArrowRight: [STEP, 0], ArrowUp: [0, STEP], ArrowDown: [0, -STEP]};
    document.addEventListener("keydown", (event) => {
      if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
      // The fields keep their keys, and beside the picture the arrows scroll.
      if (event.target.matches("select, [type=number]")) return;
      const arrow = !event.target.closest("section") && arrows[event.key];
      if (!arrow && !keys[event.key]) return;
      event.preventDefault();
      if (arrow) this.rig[event.shiftKey ? "slide" : "turn"](...arrow);
      else keys[event.key]();
    });
  }

  /** A tap or a click chooses a label or a loop. A drag or a pinch does not. */
  listenToPointer() {
    const pixelOf = (event) => new THREE.Vector2(event.offsetX, event.offsetY);
    const reachOf = (event) => event.pointerType === "touch" ? FINGER_REACH : MOUSE_REACH;
    let pressed = null;
    this.canvas.onpointerdown = (event) => {
      pressed = event.isPrimary && event.button === 0 ? pixelOf(event) : null;
    };
    this.canvas.onpointermove = (event) => {
      if (pressed?.distanceTo(pixelOf(event)) > reachOf(event)) pressed = null;
    };
    this.canvas.onpointerup = (event) => {
      if (!pressed) return;
      const size = new THREE.Vector2(this.canvas.clientWidth, this.canvas.clientHeight);
      const loop = this.labels.find(({box}) => box.containsPoint(pressed))?.loop ||
          loopAt(pressed, reachOf(event), this.loops, this.scan.splats, this.rig.camera, this.cut(), size);
      pressed = null;
      if (loop) this.select(loop);
    };
  }
}

new Page(readScan());
