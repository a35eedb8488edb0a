// Finds the loop that is seen at a pixel, as the viewer's picking.cpp does.

// A line is drawn this many pixels to each side, and this share of the way nearer than it is.
const LINE_PIXELS = 2;
const LINE_LIFT = 0.015;
// No disc is drawn with a smaller radius, in pixels.
const DISC_PIXELS = 0.75;

/** How far a ray goes before it meets a disc. `angle` is that of a pixel. */
function surfaceDepth(ray, angle, bytes, isDrawn) {
  const floats = new Float32Array(bytes.buffer);
  const [point, normal, at] = [0, 0, 0].map(() => new THREE.Vector3());
  let nearest = Infinity;
  for (let i = 0; i < bytes.length; i += SPLAT_BYTES) {
    point.fromArray(floats, i / 4);
    const depth = at.subVectors(point, ray.origin).dot(ray.direction);
    const aside = ray.distanceToPoint(point);
    const radius = 2 ** ((bytes[i + 15] - 240) / 8);
    const least = DISC_PIXELS * angle * depth;
    const isDot = bytes[i + 19] > 1;
    if (isDot || depth >= nearest || aside > Math.max(radius, least)) continue;
    normal.fromArray(bytes, i + 12).subScalar(128).divideScalar(127);
    const toPlane = normal.lengthSq() ? at.dot(normal) / ray.direction.dot(normal) : depth;
    const covers = aside < least || ray.at(toPlane, at).distanceTo(point) < radius;
    if (covers && isDrawn(point, normal)) nearest = depth;
  }
  return nearest;
}

/** Where a ray meets a loop's tint: it crosses the fan an odd number of times. */
function tintAlong(ray, {line, hub}) {
  const hits = line.slice(1).map((point, i) => ray.intersectTriangle(hub, line[i], point, false, new THREE.Vector3()))
      .filter(Boolean);
  return hits.length % 2 ? hits[0] : null;
}

/** The nearest loop whose tint or line is in sight at the pixel; or else the closest line within `reach` pixels. */
function loopAt(pixel, reach, loops, splats, camera, cut, size) {
  const caster = new THREE.Raycaster();
  caster.setFromCamera({x: 2 * pixel.x / size.x - 1, y: 1 - 2 * pixel.y / size.y}, camera);
  const {ray} = caster;
  const angle = 2 * Math.tan(THREE.Math.degToRad(camera.fov / 2)) / size.y;
  const depthOf = (point) => point.distanceTo(ray.origin);
  const isDrawn = (point, normal) => depthOf(point) > camera.near && !hides(cut, point, normal, ray.origin);
  const surface = surfaceDepth(ray, angle, splats, isDrawn);
  let best = {gap: reach, depth: Infinity};
  const offer = (loop, point, gap, depth) => {
    const isBetter = gap < best.gap || (gap === best.gap && depth < best.depth);
    if (isBetter && depth < surface && isDrawn(point, loop.facing)) best = {loop, gap, depth};
  };
  const point = new THREE.Vector3();
  for (const loop of loops) {
    const tint = loop.isTinted && tintAlong(ray, loop);
    if (tint) offer(loop, tint, 0, depthOf(tint));
    for (let i = 1; i < loop.line.length; i++) {
      const aside = Math.sqrt(Math.abs(ray.distanceSqToSegment(loop.line[i - 1], loop.line[i], undefined, point)));
      offer(loop, point, Math.max(0, aside / (angle * depthOf(point)) - LINE_PIXELS), (1 - LINE_LIFT) * depthOf(point));
    }
  }
  return best.loop;
}
