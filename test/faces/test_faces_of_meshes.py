"""With --faces too, what a mesh's triangles cover is no gap."""

import open3d
from scipy.spatial import Delaunay
from support import HOLES, plate, report_of, write_pcd


def test_only_the_gap_that_the_triangles_leave_is_a_hole_of_the_face(tmp_path):
    points = plate(20_000)
    triangles = Delaunay(points[:, :2]).simplices
    centre, radius = HOLES[0]
    triangles = triangles[((points[triangles, :2].mean(1) - centre) ** 2).sum(1) > radius**2]
    open3d.io.write_triangle_mesh(str(tmp_path / "mesh.ply"), open3d.geometry.TriangleMesh(
        open3d.utility.Vector3dVector(points), open3d.utility.Vector3iVector(triangles)))

    def gaps(path):
        return [round(loop["diameter"] / 2, 2) for loop in report_of(path, "--faces")["loops"]
                if loop.get("relief") == "gap"]

    assert gaps(write_pcd(tmp_path / "cloud.pcd", points)) == [size for _, size in HOLES]
    assert gaps(tmp_path / "mesh.ply") == [radius]
