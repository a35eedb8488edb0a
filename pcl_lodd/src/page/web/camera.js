// Moves the camera: by the mouse and by touch, by keys, and in flights.

const FLIGHT_MILLISECONDS = 600;
// Nothing nearer than this share of the way to the focus is drawn, which keeps depths precise.
const NEAR_SHARE = 0.02;
// The scene is the unit ball, and strays are drawn to this distance from it.
const FARTHEST_STRAY = 20;

class Rig {
  /** `changed` is called whenever the picture must be drawn again. */
  constructor(scan, canvas, changed) {
    this.camera = new THREE.PerspectiveCamera();
    this.camera.up.copy(scan.zenith);
    this.toLevel = new THREE.Quaternion().setFromUnitVectors(scan.zenith, new THREE.Vector3(0, 1, 0));
    this.changed = changed;
    this.controls = new THREE.OrbitControls(this.camera, canvas);
    this.controls.enableKeys = false;
    this.controls.screenSpacePanning = true;
    // The controls have one speed. Under a pinch the picture must follow the fingers.
    for (const [type, speed] of [["touchstart", 1], ["wheel", 2]]) {
      canvas.addEventListener(type, () => this.controls.zoomSpeed = speed, {capture: true, passive: true});
    }
    // The controls report no small change, such as one beside a tiny hole, so every frame of a
    // gesture is drawn.
    this.controls.addEventListener("start", () => this.setHeld(true));
    this.controls.addEventListener("end", () => this.setHeld(false));
    this.setState(this.stateOf(scan.overview.pose));
  }

  setHeld(held) {
    this.held = held;
    if (held) this.flight = null;
    this.changed();
  }

  /** A pose with its eye in polar coordinates about the zenith, in which a flight stays upright. */
  stateOf({back, focus, distance, spread}) {
    const offset = back.clone().applyQuaternion(this.toLevel).setLength(distance);
    return {orbit: new THREE.Spherical().setFromVector3(offset), focus: focus.clone(), spread};
  }

  state() {
    const focus = this.controls.target;
    const back = this.camera.position.clone().sub(focus);
    return this.stateOf({back, focus, distance: back.length(), spread: this.spread});
  }

  setState({orbit, focus, spread}) {
    this.spread = spread;
    this.controls.target.copy(focus);
    this.camera.position.setFromSpherical(orbit.makeSafe())
        .applyQuaternion(this.toLevel.clone().inverse()).add(focus);
    this.camera.lookAt(focus);
  }

  flyTo(pose) {
    const isCalm = matchMedia("(prefers-reduced-motion)").matches;
    this.flight = {from: this.state(), to: this.stateOf(pose), start: isCalm ? -Infinity : performance.now()};
    this.changed();
  }

  /** Lets `change` alter the state at once. */
  nudge(change) {
    const state = this.state();
    change(state);
    this.setState(state);
    this.flight = null;
    this.changed();
  }

  turn(right, up) {
    this.nudge(({orbit}) => orbit.set(orbit.radius, orbit.phi - up, orbit.theta + right));
  }

  slide(right, up) {
    const step = new THREE.Vector3(right, up, 0).applyQuaternion(this.camera.quaternion);
    this.nudge(({focus}) => focus.addScaledVector(step, this.heightAtFocus()));
  }

  zoom(factor) {
    this.nudge(({orbit}) => orbit.radius /= factor);
  }

  heightAtFocus() {
    return 2 * this.state().orbit.radius * Math.tan(THREE.Math.degToRad(this.camera.fov / 2));
  }

  advanceFlight() {
    const {from, to, start} = this.flight;
    const share = THREE.Math.smoothstep(performance.now() - start, 0, FLIGHT_MILLISECONDS);
    const turn = THREE.Math.euclideanModulo(to.orbit.theta - from.orbit.theta + Math.PI, 2 * Math.PI) - Math.PI;
    this.setState({
      orbit: new THREE.Spherical(from.orbit.radius * (to.orbit.radius / from.orbit.radius) ** share,
                                 THREE.Math.lerp(from.orbit.phi, to.orbit.phi, share),
                                 from.orbit.theta + share * turn),
      focus: from.focus.clone().lerp(to.focus, share),
      spread: from.spread.clone().lerp(to.spread, share),
    });
    if (share === 1) this.flight = null;
  }

  /** Readies the camera for a frame. True if it is still on the move. */
  update(aspect) {
    if (this.flight) this.advanceFlight();
    const distance = this.state().orbit.radius;
    const tangent = Math.max(this.spread.y, this.spread.x / aspect);
    Object.assign(this.camera, {aspect, fov: 2 * THREE.Math.radToDeg(Math.atan(tangent)),
                                near: NEAR_SHARE * distance,
                                far: this.camera.position.length() + distance + FARTHEST_STRAY});
    this.camera.updateProjectionMatrix();
    this.camera.updateMatrixWorld();
    return Boolean(this.flight || this.held);
  }
}
