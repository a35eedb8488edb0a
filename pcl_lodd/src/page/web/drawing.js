// Draws the points and the loops, with the viewer's shaders.

const SPLAT_BYTES = 20;
const CORNER_FLOATS = 13;

function splatGeometry(bytes) {
  const floats = new THREE.InterleavedBuffer(new Float32Array(bytes.buffer), SPLAT_BYTES / 4);
  const small = new THREE.InterleavedBuffer(bytes, SPLAT_BYTES);
  return new THREE.BufferGeometry()
      .setAttribute("position", new THREE.InterleavedBufferAttribute(floats, 3, 0))
      .setAttribute("facet", new THREE.InterleavedBufferAttribute(small, 4, 12))
      .setAttribute("paint", new THREE.InterleavedBufferAttribute(small, 4, 16));
}

/** `build` is called with a function that adds one corner of a triangle. */
function strokeGeometry(build) {
  const values = [];
  build((at, other, {facing, key}, side) => values.push(
      at.x, at.y, at.z, other.x, other.y, other.z, facing.x, facing.y, facing.z, side, ...key.colour));
  const floats = new THREE.InterleavedBuffer(new Float32Array(values), CORNER_FLOATS);
  return new THREE.BufferGeometry()
      .setAttribute("position", new THREE.InterleavedBufferAttribute(floats, 3, 0))
      .setAttribute("other", new THREE.InterleavedBufferAttribute(floats, 3, 3))
      .setAttribute("facing", new THREE.InterleavedBufferAttribute(floats, 3, 6))
      .setAttribute("side", new THREE.InterleavedBufferAttribute(floats, 1, 9))
      .setAttribute("paint", new THREE.InterleavedBufferAttribute(floats, 3, 10));
}

function linesOf(loops) {
  return strokeGeometry((add) => {
    for (const loop of loops) {
      const {line} = loop;
      for (let i = 1; i < line.length; i++) {
        for (const [a, b] of [[line[i - 1], line[i]], [line[i], line[i - 1]]]) {
          add(a, b, loop, 1);
          add(a, b, loop, -1);
          add(b, a, loop, 1);
        }
      }
    }
  });
}

/** Each batch of fans is drawn with the mask, and then with the tint: see kInsideBatches. */
function insidesOf(holes, batches) {
  const ends = [0];
  const geometry = strokeGeometry((add) => {
    for (let batch = 0, corners = 0; batch < Math.min(batches, holes.length); batch++) {
      for (const hole of holes.filter((_, i) => i % batches === batch)) {
        for (let i = 1; i < hole.line.length; i++, corners += 3) {
          for (const at of [hole.hub, hole.line[i - 1], hole.line[i]]) add(at, at, hole, 0);
        }
      }
      ends.push(corners);
    }
  });
  for (let i = 1; i < ends.length; i++) {
    for (const material of [0, 1]) geometry.addGroup(ends[i - 1], ends[i] - ends[i - 1], material);
  }
  return geometry;
}

// Stroke::Part.
const PARTS = ["insides", "otherLoops", "holes", "creases", "selected"];
const MASK = {colorWrite: false, depthTest: false, stencilWrite: true, stencilZPass: THREE.InvertStencilOp};
const TINT = {stencilWrite: true, stencilFunc: THREE.NotEqualStencilFunc,
              stencilZFail: THREE.ZeroStencilOp, stencilZPass: THREE.ZeroStencilOp};

class Drawing {
  /** Throws if the browser has no WebGL. `changed` is called when it takes the context, or gives it back. */
  constructor(scan, canvas, changed) {
    // The buffer is kept, so that the picture prints.
    const context = canvas.getContext("webgl", {alpha: false, antialias: false, stencil: true, preserveDrawingBuffer: true});
    if (!context) throw new Error("This browser has no WebGL, so it cannot show the picture.");
    this.renderer = new THREE.WebGLRenderer({canvas, context});
    for (const [type, isLost] of [["webglcontextlost", true], ["webglcontextrestored", false]]) {
      canvas.addEventListener(type, () => {
        this.isLost = isLost;
        changed();
      });
    }
    this.renderer.sortObjects = false;
    this.scan = scan;
    this.scene = Object.assign(new THREE.Scene(), {background: new THREE.Color("white")});
    this.shared = {
      viewport: {value: new THREE.Vector2()}, eye: {}, cutOrigin: {}, cutAxis: {}, cutRadius: {},
      cutSqueeze: {}, inside: {value: new THREE.Vector4()}, depthRamp: {value: scan.depthRamp},
      ownColours: {value: 0}, pixelRatio: {}, leastPixels: {},
    };
    this.add(new THREE.Points(splatGeometry(scan.splats), this.material(scan.splatShader, {}, {})));
    this.strokes = scan.strokes.map((stroke) => {
      const ink = stroke.colour ? [...stroke.colour.map((channel) => channel / 255), 1] : [0, 0, 0, 0];
      const uniforms = {ink: {value: ink}, opacity: {value: stroke.opacity}, width: {}, lift: {value: stroke.lift}};
      const material = (settings) => this.material(scan.strokeShader, uniforms, {
        transparent: true, depthWrite: false, depthTest: !stroke.through, side: THREE.DoubleSide, ...settings});
      const part = PARTS[stroke.part];
      const mesh = new THREE.Mesh(linesOf([]), part === "insides" ? [material(MASK), material(TINT)] : material({}));
      return {...stroke, part, uniforms, mesh: this.add(mesh)};
    });
    this.setPart("creases", linesOf(scan.creases));
  }

  material(shader, uniforms, settings) {
    const precision = "precision highp float;\n";
    return new THREE.RawShaderMaterial({
      vertexShader: precision + shader.vertex, fragmentShader: precision + shader.fragment,
      uniforms: {...this.shared, ...uniforms}, ...settings,
    });
  }

  add(object) {
    object.frustumCulled = false;
    this.scene.add(object);
    return object;
  }

  setPart(name, geometry) {
    for (const {mesh} of this.strokes.filter(({part}) => part === name)) {
      mesh.geometry.dispose();
      mesh.geometry = geometry;
    }
  }

  setLoops(loops) {
    this.setPart("insides", insidesOf(loops.filter((loop) => loop.isTinted), this.scan.insideBatches));
    this.setPart("otherLoops", linesOf(loops.filter((loop) => !loop.key.isClear)));
    this.setPart("holes", linesOf(loops.filter((loop) => loop.key.isClear)));
  }

  select(loop) {
    this.setPart("selected", linesOf(loop ? [loop] : []));
  }

  draw(camera, cut, width, height, ownColours) {
    const ratio = window.devicePixelRatio;
    const size = new THREE.Vector2(width, height).multiplyScalar(ratio).floor();
    if (!size.equals(this.shared.viewport.value)) this.renderer.setSize(size.x, size.y, false);
    const values = {
      viewport: size, eye: camera.position, cutOrigin: cut.origin, cutAxis: cut.axis,
      cutRadius: cut.radius, cutSqueeze: cut.squeeze,
      inside: cut.inside ? [...cut.inside.toArray(), 1] : [0, 0, 0, 0],
      ownColours: Number(ownColours), pixelRatio: ratio, leastPixels: 1.5 * ratio,
    };
    for (const [name, value] of Object.entries(values)) this.shared[name].value = value;
    for (const stroke of this.strokes) stroke.uniforms.width.value = stroke.width * ratio;
    this.renderer.render(this.scene, camera);
  }
}
