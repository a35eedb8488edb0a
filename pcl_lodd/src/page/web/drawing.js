// Draws the points and the loops, with the viewer's shaders.

const SPLAT_BYTES = 20;
const CORNER_FLOATS = 10;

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
  build((at, other, facing, side) => values.push(
      at.x, at.y, at.z, other.x, other.y, other.z, facing.x, facing.y, facing.z, side));
  const floats = new THREE.InterleavedBuffer(new Float32Array(values), CORNER_FLOATS);
  return new THREE.BufferGeometry()
      .setAttribute("position", new THREE.InterleavedBufferAttribute(floats, 3, 0))
      .setAttribute("other", new THREE.InterleavedBufferAttribute(floats, 3, 3))
      .setAttribute("facing", new THREE.InterleavedBufferAttribute(floats, 3, 6))
      .setAttribute("side", new THREE.InterleavedBufferAttribute(floats, 1, 9));
}

/** A rim need not be flat, so it faces no way. */
function linesOf(loops, areFlat) {
  return strokeGeometry((add) => {
    for (const {line, normal} of loops) {
      const facing = areFlat ? normal : new THREE.Vector3();
      for (let i = 1; i < line.length; i++) {
        for (const [a, b] of [[line[i - 1], line[i]], [line[i], line[i - 1]]]) {
          add(a, b, facing, 1);
          add(a, b, facing, -1);
          add(b, a, facing, 1);
        }
      }
    }
  });
}

function insidesOf(holes) {
  return strokeGeometry((add) => {
    for (const {line, flat, normal, shape} of holes) {
      if (!shape) continue;  // An open loop has no inside.
      for (const corner of THREE.ShapeUtils.triangulateShape(flat.slice(0, -1), []).flat()) {
        add(line[corner], line[corner], normal, 0);
      }
    }
  });
}

class Drawing {
  /** Throws if the browser has no WebGL. */
  constructor(scan, canvas) {
    // The buffer is kept, so that the picture prints.
    const context = canvas.getContext("webgl", {alpha: false, antialias: false, preserveDrawingBuffer: true});
    if (!context) throw new Error("This browser has no WebGL, so it cannot show the picture.");
    this.renderer = new THREE.WebGLRenderer({canvas, context});
    this.renderer.setClearColor("white");
    this.renderer.sortObjects = false;
    this.scan = scan;
    this.scene = new THREE.Scene();
    this.shared = {
      viewport: {value: new THREE.Vector2()}, eye: {}, cutOrigin: {}, cutAxis: {}, cutRadius: {},
      cutSqueeze: {}, inside: {value: new THREE.Vector4()}, depthRamp: {value: scan.depthRamp},
      ownColours: {value: 0}, pixelRatio: {}, leastPixels: {},
    };
    this.add(THREE.Points, splatGeometry(scan.splats), scan.splatShader, {}, {});
    const parts = [insidesOf(scan.holes), linesOf(scan.rims, false), linesOf(scan.holes, true), linesOf([])];
    this.strokes = scan.strokes.map((stroke) => {
      const ink = [...stroke.colour.map((channel) => channel / 255), stroke.opacity];
      const mesh = this.add(
          THREE.Mesh, parts[stroke.part], scan.strokeShader,
          {ink: {value: ink}, width: {}, lift: {value: stroke.lift}},
          {transparent: true, depthWrite: false, depthTest: !stroke.through, side: THREE.DoubleSide});
      return {...stroke, mesh, isSelection: stroke.part === parts.length - 1};
    });
  }

  add(Kind, geometry, shader, uniforms, settings) {
    const precision = "precision highp float;\n";
    const object = new Kind(geometry, new THREE.RawShaderMaterial({
      vertexShader: precision + shader.vertex, fragmentShader: precision + shader.fragment,
      uniforms: {...this.shared, ...uniforms}, ...settings,
    }));
    object.frustumCulled = false;
    this.scene.add(object);
    return object;
  }

  select(hole) {
    const {mesh} = this.strokes.find((stroke) => stroke.isSelection);
    mesh.geometry.dispose();
    mesh.geometry = linesOf(hole ? [hole] : [], true);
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
    for (const stroke of this.strokes) stroke.mesh.material.uniforms.width.value = stroke.width * ratio;
    this.renderer.render(this.scene, camera);
  }
}
